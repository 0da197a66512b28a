package control

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/ispac"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// Topic is what a Finding is about.
type Topic string

// The topics. Package dtsx describes them.
const (
	Mapping     Topic = "mapping"
	Unsupported Topic = "unsupported"
	Broken      Topic = "broken"
	Reads       Topic = "reads"
	Writes      Topic = "writes"
)

// Finding is something that can be said of a package without any data.
type Finding struct {
	Path         string
	Topic        Topic
	Object, Name string
	Err          *expr.Error // nil for Reads and Writes
	IsError      bool        // whether SSIS would fail for it
}

// survey gathers the findings of one package.
type survey struct {
	*Run
	findings   []Finding
	procedures map[string]bool // that the package makes, by their last names in lower case
}

// Survey says what the enabled tasks of a package read and write, which of their mappings SSIS would refuse or cut,
// and what we could not run. Mistakes in expressions are left to the audit of those.
func Survey(files fs.FS, path string) ([]Finding, error) {
	r, err := New(Options{Files: files, Folder: ispac.FolderOf(path), Now: time.Now()}, nil)
	if err != nil {
		return nil, err
	}
	packages, err := r.loadAll([]string{path})
	if err != nil {
		return nil, err
	}
	s := &survey{Run: r, procedures: map[string]bool{}}
	for e := range packages[0].Root.All() {
		if !e.Place.Disabled {
			s.task(&frame{Executable: e, pkg: packages[0]})
		}
	}
	return slices.DeleteFunc(s.findings, func(f Finding) bool {
		return f.Object == procedureObject && s.procedures[lastName(f.Name)]
	}), nil
}

// The objects that a package reads and writes.
const (
	tableObject     = "table"
	fileObject      = "file"
	procedureObject = "procedure"
)

func lastName(name string) string { return strings.ToLower(name[strings.LastIndexByte(name, '.')+1:]) }

func (s *survey) add(f *frame, finding Finding) {
	finding.Name = s.redact(finding.Name)
	finding.Err = s.redactError(finding.Err)
	if f.read.Secret && finding.Err == nil {
		finding.Name = model.Hidden
	}
	isSame := func(other Finding) bool {
		return other.Err == nil && other.Path == finding.Path && other.Topic == finding.Topic && other.Name == finding.Name
	}
	// Only the findings of this task, which are the last, can be the same.
	const lookBack = 64
	if finding.Err != nil || finding.Name != "" && !slices.ContainsFunc(s.findings[max(len(s.findings)-lookBack, 0):], isSame) {
		s.findings = append(s.findings, finding)
	}
}

func (s *survey) use(f *frame, at *model.Place, topic Topic, object, name string) {
	s.add(f, Finding{Path: at.String(), Topic: topic, Object: object, Name: name})
}

func (s *survey) task(f *frame) {
	s.focus(f)
	unapplied := f.pkg.Prepare(f.Executable)
	err := taskOf(f.Executable).describe(s.Run, f)
	if err == nil && f.Kind == model.SQLTask {
		err = s.checkSQL(f)
	}
	if err == nil && f.Kind == model.EventHandler && alwaysFires(f.Name) && len(f.Children) > 0 {
		err = neverRaised(f.Name)
	}
	if own, ok := errors.AsType[*expr.Error](err); ok {
		switch {
		case own.Code == expr.CodeUnsupported:
			s.add(f, Finding{Path: f.Place.String(), Topic: Unsupported, Err: s.withStandIn(f, own)})
		case own.Code != expr.CodeInput && unapplied == nil && !f.readsVariables():
			s.add(f, Finding{Path: f.Place.String(), Topic: Broken, Err: own, IsError: true})
		}
	}
	s.uses(f)
}

// readsVariables reports whether what is wrong with a task may be only that a variable has no value yet.
func (f *frame) readsVariables() bool {
	return len(f.List("PropertyExpression"))+len(f.List("ParameterBinding")) > 0 || f.Kind == model.FileSystemTask ||
		f.Get("SqlStmtSourceType") == "Variable" || f.Get("MessageSourceType") == "Variable"
}

func (s *survey) uses(f *frame) {
	switch f.Kind {
	case model.DataFlowTask:
		s.flow(f)
	case model.SQLTask:
		if text, err := s.statement(f); err == nil {
			s.sql(f, f.Place, text)
		}
	case model.ForeachLoop:
		if f.Enumerator != nil && f.Enumerator.Name == fileEnumerator {
			s.use(f, f.Place, Reads, fileObject, f.detail)
		}
	case model.PackageTask:
		s.use(f, f.Place, Reads, fileObject, f.detail)
	case model.BulkInsertTask:
		path, _ := f.connectionPath(f.Get("SourceConnectionName"))
		s.use(f, f.Place, Reads, fileObject, path)
		s.use(f, f.Place, Writes, tableObject, tsql.PlainName(f.Get("DestinationTableName")))
	case model.FileSystemTask:
		op, _ := s.fileOperation(f) // it has as much as is known
		if op.to == "" {
			s.use(f, f.Place, Writes, fileObject, op.from)
			return
		}
		s.use(f, f.Place, Reads, fileObject, op.from)
		s.use(f, f.Place, Writes, fileObject, op.to)
	}
}

func (s *survey) sql(f *frame, at *model.Place, text string) {
	uses := tsql.UsesOf(text)
	for _, name := range uses.Reads {
		s.use(f, at, Reads, tableObject, name)
	}
	for _, name := range uses.Writes {
		s.use(f, at, Writes, tableObject, name)
	}
	for _, name := range uses.MadeProcedures {
		s.procedures[lastName(name)] = true
	}
	for _, name := range uses.Calls {
		err := external.Errorf(expr.CodeInput, "Give its script in the setting schema, or stand in for the task",
			"the procedure %s is not in the package", name)
		s.add(f, Finding{Path: at.String(), Topic: Unsupported, Object: procedureObject, Name: name, Err: err})
	}
}

func (s *survey) flow(f *frame) {
	hindrances, err := s.hindrances(f.Flow)
	if broken, ok := errors.AsType[*expr.Error](err); ok {
		s.add(f, Finding{Path: f.Place.String(), Topic: Broken, Err: broken, IsError: true})
	}
	types := map[string]*model.Column{} // by lineage id
	for _, c := range f.Flow.Components {
		for _, output := range c.Outputs {
			for _, column := range output.Columns {
				types[column.Lineage] = column
			}
		}
	}
	for _, c := range f.Flow.Components {
		s.componentUses(f, c)
		isRefused := c.Kind == model.Destination && s.mappings(f, c, types)
		for _, h := range hindrances {
			if h.Component == c && !isRefused && !c.HasBrokenFormula() {
				s.hindrance(f, h)
			}
		}
	}
}

func (s *survey) hindrance(f *frame, h flow.Skipped) {
	// A mistake that is repaired in the designer stops SSIS too. Anything else that is missing, SSIS may well have.
	isMistake := !isLack(h.Err) || h.Err.Code == expr.CodeInput && strings.Contains(h.Err.Cure, "in the designer")
	finding := Finding{Path: h.Component.Place.String(), Topic: Broken, Err: h.Err, IsError: isMistake}
	if h.Err.Code == expr.CodeUnsupported {
		finding.Topic = Unsupported
	}
	s.add(f, finding)
}

func (s *survey) componentUses(f *frame, c *model.Component) {
	topic := Reads
	if c.Kind.IsDestination() {
		topic = Writes
	}
	if c.Connection != nil && c.Connection.IsFile() {
		s.use(f, c.Place, topic, fileObject, c.Connection.Path)
		return
	}
	if text, isQuery, _ := c.TableText(); isQuery {
		s.sql(f, c.Place, text)
	} else {
		s.use(f, c.Place, topic, tableObject, tsql.PlainName(text))
	}
}

// mappings reports those of a destination that SSIS would refuse or cut, and whether it would refuse any.
func (s *survey) mappings(f *frame, c *model.Component, types map[string]*model.Column) (isRefused bool) {
	for _, mapped := range c.Inputs[0].Columns {
		from := types[mapped.Lineage]
		if from == nil || mapped.External == nil || from.Type.Kind == dt.Null || mapped.External.Type.Kind == dt.Null {
			continue
		}
		to := mapped.External.TableType()
		finding := Finding{Path: c.Place.String(), Topic: Mapping, Name: mapped.External.Name}
		finding.Err, finding.IsError = errors.AsType[*expr.Error](component.CheckMapping(c, from.Name, from.Type, to))
		isRefused = isRefused || finding.IsError
		mayBeTooLong := from.Type.Kind.HoldsText() && to.Kind.IsString() && from.Type.CanBeLongerThan(to)
		if !finding.IsError && c.UsesFastLoad() && mayBeTooLong {
			finding.Err = external.Errorf(expr.CodeTruncation, "Widen the table's column, or check the length before it",
				"the column %s, a %s, is mapped to a %s, and fast load cuts what is too long without a word",
				external.Quote(from.Name), from.Type, to)
		}
		if finding.Err != nil {
			s.add(f, finding)
		}
	}
	return isRefused
}
