package model

import (
	"cmp"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// Flow is a Data Flow Task, as it was saved: nothing says yet that its paths lead anywhere.
type Flow struct {
	Place      *Place
	Name       string
	Components []*Component
	Paths      []Path
}

// Path leads from an output to an input, each by its ID.
type Path struct{ Name, From, To string }

// Properties are the custom properties of an object. Each kind of component has its own.
type Properties interface {
	Has(name string) bool
	Get(name string) string
	Flag(name string) bool
	Number(name string) int
}

// Reference returns the id that a property holds, which the newer format writes as #{id}.
func Reference(p Properties, name string) string {
	id := strings.TrimSpace(p.Get(name))
	if inner, braced := strings.CutPrefix(id, "#{"); braced {
		return strings.TrimSuffix(inner, "}")
	}
	return id
}

// Component is a source, a transformation or a destination.
type Component struct {
	Properties
	Place           *Place
	Name            string
	Kind            Kind
	Title           string // of its kind, as the designer's toolbox has it
	Inputs, Outputs []*Port
	Connection      *Connection // its first, or nil if it has none that the project holds
	StandIn         *StandIn    // what the user has put in its place, or nil
	Warnings        []string    // of how a run of the whole package could differ
	FlatFile        *FlatFile   // its connection, if that is a flat file which the project has
	Err             *expr.Error // why a property expression that it depends on has no value

	element       *pkgxml.Element
	connectionIDs []string
	table         tableSettings
}

// Variable returns a variable or a parameter in the scope of c, by its name or by its DTSID. It is nil if there is none.
func (c *Component) Variable(name string) *Input { return c.Place.Variable(name) }

// Port is an input or an output.
type Port struct {
	Properties
	Dispositions
	ID, Name string
	Columns  []*Column
	External []*Column // the columns of the file or table behind it

	IsError     bool
	IsSpare     bool     // whether the designer keeps it only for the next path to be drawn
	SameRowAs   string   // the ID of the input whose rows an output passes on, or "" if it makes rows of its own
	Formula     *Formula // the condition of a split
	isExclusive bool
}

// Column is a column that an output adds, that an input reads, or that a file or table has.
type Column struct {
	Properties
	Dispositions
	ID, Name string
	Lineage  string  // the same for a column wherever it is read
	Type     dt.Type // zero if the package has none that is usable
	External *Column
	Formula  *Formula // of a Derived Column
	Audit    *Input   // the variable that an Audit puts in it

	SortKey    int // its position among the keys that the rows are sorted by, negative if descending
	Comparison int // the flags of that order
	Special    Special
	Replaced   bool // whether the component writes a new value into it
}

// Special marks the columns that an error output adds.
type Special int

// The special columns.
const (
	ErrorCode   Special = 1
	ErrorColumn Special = 2
)

// Disposition is what becomes of a row that fails. It is empty where the object has none of its own.
type Disposition string

// The dispositions.
const (
	Fail     Disposition = "fail"
	Redirect Disposition = "redirect"
	Ignore   Disposition = "ignore"
)

// Dispositions are those of a column or a port.
type Dispositions struct{ OnError, OnTruncation Disposition }

func dispositionsOf(e *pkgxml.Element) Dispositions {
	named := func(setting string) Disposition {
		switch strings.TrimPrefix(e.Get(setting), "RD_") {
		case "FailComponent":
			return Fail
		case "RedirectRow":
			return Redirect
		case "IgnoreFailure":
			return Ignore
		}
		return ""
	}
	return Dispositions{named("errorRowDisposition"), named("truncationRowDisposition")}
}

func idOf(e *pkgxml.Element) string { return cmp.Or(e.Get("refId"), e.Get("id")) }

func (l *loader) dataFlow(pipeline *pkgxml.Element, task *Place) *Flow {
	flow := &Flow{Place: task, Name: strings.TrimPrefix(task.step, `\`)}
	for _, e := range pipeline.All("component") {
		flow.Components = append(flow.Components, l.component(e, task))
	}
	for _, e := range pipeline.All("path") {
		flow.Paths = append(flow.Paths, Path{e.Get("name"), e.Get("startId"), e.Get("endId")})
	}
	l.flowFormulas(flow)
	l.componentStandIns(flow)
	return flow
}

func (l *loader) component(e *pkgxml.Element, task *Place) *Component {
	c := &Component{Properties: e, element: e, Name: e.Get("name"), Place: task.enter(`\`+e.Get("name"), e.Number("localeId"))}
	l.checkSettled(c, e)
	for _, child := range e.Children {
		switch child.Name {
		case "input":
			c.Inputs = append(c.Inputs, l.port(c, child))
		case "output":
			c.Outputs = append(c.Outputs, l.port(c, child))
		case "connection":
			c.connectionIDs = append(c.connectionIDs, strings.TrimSuffix(child.Get("connectionManagerID"), ":external"),
				child.Get("connectionManagerRefId"))
		}
	}
	c.Kind, c.Title = classify(c, e)
	c.table = l.tableSettingsOf(c, e)
	return c
}

// checkSettled looks for a property that decides what becomes of rows, and whose expression has no value.
func (l *loader) checkSettled(c *Component, e *pkgxml.Element) {
	c.Err = cmp.Or(c.Err, l.unsettledIn(e, func(key string) bool {
		return key == "FriendlyExpression" || key == "PivotKeyValue" || key == lostProperty
	}))
}

func (l *loader) port(c *Component, e *pkgxml.Element) *Port {
	p := &Port{
		Properties: e, Dispositions: dispositionsOf(e), ID: idOf(e), Name: e.Get("name"),
		IsError: e.Flag("isErrorOut"), IsSpare: e.Flag("dangling"), isExclusive: e.Number("exclusionGroup") != 0,
	}
	if id := e.Get("synchronousInputId"); id != "0" {
		p.SameRowAs = id
	}
	l.checkSettled(c, e)
	external := map[string]*Column{}
	for _, child := range e.All("externalMetadataColumn") {
		column := l.column(c, child)
		p.External = append(p.External, column)
		external[column.ID] = column
	}
	for _, child := range e.All(e.Name + "Column") {
		column := l.column(c, child)
		if id := child.Get("externalMetadataColumnId"); id != "" {
			column.External = external[id]
		}
		p.Columns = append(p.Columns, column)
	}
	return p
}

func (l *loader) column(c *Component, e *pkgxml.Element) *Column {
	l.checkSettled(c, e)
	column := &Column{
		Properties: e, Dispositions: dispositionsOf(e), ID: idOf(e), Name: cmp.Or(e.Get("cachedName"), e.Get("name")),
		Lineage: cmp.Or(e.Get("lineageId"), idOf(e)), Type: Inner(columnType(e)), Special: Special(e.Number("specialFlags")),
		SortKey:    cmp.Or(e.Number("sortKeyPosition"), e.Number("cachedSortKeyPosition")),
		Comparison: cmp.Or(e.Number("comparisonFlags"), e.Number("cachedComparisonFlags")),
		Replaced:   e.Get("usageType") == "readWrite",
	}
	audited := [...]string{"ExecutionInstanceGUID", "PackageID", "PackageName", "VersionGUID", "StartTime", "MachineName",
		"UserName", "TaskName", "TaskID"}
	if item := e.Number("LineageItemSelected"); e.Has("LineageItemSelected") && uint(item) < uint(len(audited)) {
		column.Audit = l.systemVariable(syntax.Name{Kind: syntax.Variable, Text: audited[item]}, c.Place)
	}
	return column
}
