package dtsx

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Output is the rows that leave a component by one output, or that arrive in a destination.
type Output struct {
	// Columns are those on the path. A destination has its mapped columns, with their names and types there.
	Columns []Column

	pkg    *Package
	flow   *model.Flow
	target flow.Target
}

// Column is a column of the rows that leave a component.
type Column struct {
	Name    string
	Type    expr.Type
	SQLType string // the nearest, such as NVARCHAR(20) for DT_STR,20,1252
	IsLine  bool   // whether it is the text that a Flat File Destination writes for the row
}

// Output finds a component by its name or its path. If output is "", it takes the first that is no error output.
// It is an error if that component, or one before it, could not run on any data.
func (p *Package) Output(component, output string) (*Output, error) {
	o, err := p.findComponent(component)
	if err != nil {
		return nil, err
	}
	o.target.Output, err = findOutput(o.target.Component, output)
	if err != nil {
		return nil, err
	}
	r, err := flow.NewRunner(o.flow, p.options([]*model.Flow{o.flow}), &o.target)
	if err != nil {
		return nil, err
	}
	if err := r.Hindrance(); err != nil {
		return nil, err
	}
	columns := r.Columns()
	for i, name := range distinctNames(columns) {
		t := expr.Type(variant.Hide(columns[i].Type))
		o.Columns = append(o.Columns, Column{name, t, typebridge.SQLType(t), columns[i].IsLine})
	}
	return o, nil
}

func (p *Package) findComponent(name string) (*Output, error) {
	var components inputs.Directory[*Output]
	for _, f := range p.flows {
		for _, c := range f.Components {
			components.Add(&Output{pkg: p, flow: f, target: flow.Target{Component: c}}, c.Name, c.Place.String())
		}
	}
	found, err := components.Find("component", name)
	if err != nil {
		return nil, err
	}
	if len(found) > 1 {
		cure := "Choose one with the setting flow, or write its path, such as " + found[0].target.Component.Place.String()
		return nil, external.Errorf(expr.CodeUsage, cure, "%d components are named %s", len(found), external.Quote(name))
	}
	return found[0], nil
}

func findOutput(c *model.Component, name string) (*model.Port, error) {
	if name == "" {
		return nil, nil
	}
	var outputs inputs.Directory[*model.Port]
	for _, port := range c.Outputs {
		if !port.IsSpare {
			outputs.Add(port, port.Name)
		}
	}
	found, err := outputs.Find("output of "+external.Quote(c.Name), name)
	if err != nil {
		return nil, err
	}
	return found[0], nil
}

// distinctNames names columns that share a name as the designer does, Component.Name, and numbers those that still do.
func distinctNames(columns []*component.Column) []string {
	sharing := map[string]int{}
	for _, c := range columns {
		sharing[strings.ToLower(c.Name)]++
	}
	var names []string
	isTaken := map[string]bool{}
	for i, c := range columns {
		name := c.Name
		if sharing[strings.ToLower(name)] > 1 {
			name = c.Maker + "." + name
		}
		for isTaken[strings.ToLower(name)] {
			name += ":" + strconv.Itoa(i+1)
		}
		isTaken[strings.ToLower(name)] = true
		names = append(names, name)
	}
	return names
}

// Rows runs what lies before o, and gives each row as one value for each of its Columns.
// A row that fails a component is an error, as in SSIS, unless keepGoing is set, which drops it.
func (o *Output) Rows(keepGoing bool) *Cursor[[]expr.Value] {
	isOwn := func(f *model.Flow) bool { return f == o.flow }
	fillers := slices.DeleteFunc(o.pkg.cacheFillers([]*model.Flow{o.flow}), isOwn)
	c := newCursor[[]expr.Value](o.pkg, append(fillers, o.flow))
	options := o.pkg.options(c.flows)
	options.NeedsAll = true
	options.StopsAtFailure = !keepGoing
	var rows rowCopier
	c.reset = rows.reset
	c.start = func(f *model.Flow) (*flow.Runner, error) {
		if !isOwn(f) {
			return flow.NewRunner(f, options, nil)
		}
		r, err := flow.NewRunner(f, options, &o.target)
		if err != nil {
			return nil, err
		}
		rows.setColumns(r.Columns())
		r.Listen(func(row *component.Row) error { return c.add(rows.copy(row)) })
		return r, nil
	}
	return c
}

// rowCopier keeps the rows of one batch in two slices, which the next batch reuses.
type rowCopier struct {
	columns   []*component.Column
	borrowing []int // the positions of the columns whose values have text or bytes
	values    []expr.Value
	data      []byte
}

func (r *rowCopier) setColumns(columns []*component.Column) {
	r.columns = columns
	for i, c := range columns {
		if c.Type.Kind.HoldsText() || c.Type.Kind.IsBinary() || c.Type.Kind == dt.GUID {
			r.borrowing = append(r.borrowing, i)
		}
	}
}

func (r *rowCopier) reset() {
	r.values = r.values[:0]
	r.data = r.data[:0]
}

// copy returns the values of a row, and the bytes that they take.
func (r *rowCopier) copy(row *component.Row) (values []expr.Value, size int) {
	firstValue, firstByte := len(r.values), len(r.data)
	r.values = row.AppendValues(r.values, r.columns)
	values = slices.Clip(r.values[firstValue:])
	for _, i := range r.borrowing {
		v := variant.Value(values[i])
		if v.Tag() == nil {
			continue
		}
		start := len(r.data)
		r.data = append(r.data, v.Raw().Data()...)
		kept := unsafe.String(unsafe.SliceData(r.data[start:]), len(r.data)-start)
		values[i] = expr.Value(variant.New(dt.BytesValue(kept), v.Tag()))
	}
	size = len(r.data) - firstByte + (len(r.columns)+1)*int(unsafe.Sizeof(expr.Value{}))
	return values, size
}
