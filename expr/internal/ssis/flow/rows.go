package flow

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Output is the rows that leave a component by one output, or that arrive in a destination.
type Output struct {
	// Columns are those on the path. A destination has its mapped columns, with their names and types there.
	Columns []Column

	pkg   *Package
	flow  *model.Flow
	place place
}

// Output finds a component by its name or its path. If output is "", it takes the first that is no error output.
// It is an error if that component, or one before it, could not run on any data.
func (p *Package) Output(component, output string) (*Output, error) {
	o, err := p.findOutput(component, output)
	if err != nil {
		return nil, err
	}
	s := &session{Package: p}
	r, err := s.newRun(o.flow, &o.place)
	if err == nil {
		err = r.firstRefusal()
	}
	if err != nil {
		return nil, err
	}
	columns := r.target.schema.all()
	for i, name := range distinctNames(columns) {
		c := columns[i]
		isLine := c.Lineage == lineColumn && r.target.node.Kind == model.FlatFileDestination
		o.Columns = append(o.Columns, Column{name, expr.Type(variant.Hide(c.Type)), sqlType(c.Type), isLine})
	}
	return o, s.err
}

// distinctNames names columns that share a name as the designer does, Component.Name, and numbers those that still do.
func distinctNames(columns []*column) []string {
	sharing, taken := map[string]int{}, map[string]bool{}
	for _, c := range columns {
		sharing[strings.ToLower(c.Name)]++
	}
	names := make([]string, len(columns))
	for i, c := range columns {
		if names[i] = c.Name; sharing[strings.ToLower(c.Name)] > 1 {
			names[i] = c.maker + "." + c.Name
		}
		for taken[strings.ToLower(names[i])] {
			names[i] += ":" + strconv.Itoa(i+1)
		}
		taken[strings.ToLower(names[i])] = true
	}
	return names
}

func (p *Package) findOutput(component, output string) (*Output, *expr.Error) {
	type located struct {
		*model.Component
		flow *model.Flow
	}
	var components directory[located]
	for _, flow := range p.flows {
		for _, c := range flow.Components {
			components.add(located{c, flow}, c.Name, c.Place.String())
		}
	}
	found, err := components.find("component", component)
	if err != nil {
		return nil, err
	}
	if len(found) > 1 {
		return nil, newError(expr.CodeUsage, "Choose one with the setting flow, or write its path, such as "+found[0].Place.String(),
			"%d components are named %s", len(found), quote(component))
	}
	nodes, err := wire(found[0].flow)
	if err != nil {
		return nil, err
	}
	n := nodes[slices.IndexFunc(nodes, func(n *node) bool { return n.Component == found[0].Component })]
	chosen := []int{slices.Index(n.outputs, n.main())}
	if output != "" {
		var outputs directory[int]
		for i, o := range n.outputs {
			if o.Name != "" {
				outputs.add(i, o.Name)
			}
		}
		if chosen, err = outputs.find("output of "+quote(n.Name), output); err != nil {
			return nil, err
		}
	}
	return &Output{pkg: p, flow: found[0].flow, place: place{n.Component, chosen[0]}}, nil
}

// Rows runs what lies before o, and gives each row as one value for each of its Columns.
// A row that fails a component is an error, as in SSIS, unless keepGoing is set, which drops it.
func (o *Output) Rows(keepGoing bool) *Cursor[[]expr.Value] {
	c := &Cursor[[]expr.Value]{session: &session{Package: o.pkg, raises: true}, flows: []*model.Flow{o.flow}, target: &o.place}
	var values []expr.Value
	var data []byte
	c.reset = func() { values, data = values[:0], data[:0] }
	c.listen = func(r *run) {
		r.stopsAtFailure = !keepGoing
		columns := r.target.schema.all()
		tags := make([]*variant.Tag, len(columns))
		for i, column := range columns {
			tags[i] = variant.NewTag(column.Type)
		}
		r.target.next = listener(func() {
			if r.err != nil {
				return
			}
			start, size := len(values), len(data)
			for i, column := range columns {
				v := variant.Export(&r.frame.Arena, r.frame.Slots[column.slot], tags[i])
				if raw := v.Raw(); v.Family() >= variant.Text && v.Family() != variant.Time {
					data = append(data, raw.Data()...)
					v = variant.New(dt.BytesValue(view(data[len(data)-raw.Size():])), tags[i])
				}
				values = append(values, expr.Value(v))
			}
			c.add(values[start:len(values):len(values)], len(data)-size+(len(columns)+1)*int(unsafe.Sizeof(expr.Value{})))
		})
	}
	return c
}
