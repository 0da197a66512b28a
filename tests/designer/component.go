package designer

import (
	"fmt"
	"hash/fnv"
	"slices"
)

// Rows is an output of a component, to which the next can be connected.
type Rows struct {
	*component
	port    *element
	columns []column
}

type column struct{ name, typ, lineage string }

type component struct {
	flow    *Flow
	element *element
	name    string
	from    []*Rows
	inputs  []*element
	outputs map[string]*Rows
	file    *element // its connection manager
}

func (f *Flow) component(class, name string, from ...*Rows) *component {
	class = "Microsoft." + class
	if f.old {
		hash := fnv.New32()
		hash.Write([]byte(class))
		class = fmt.Sprintf("{%08X-0000-0000-0000-000000000000}", hash.Sum32())
	}
	c := &component{flow: f, name: name, from: from, outputs: map[string]*Rows{}}
	c.element = f.identified(f.pipeline.list("components"), "component", "name", name, "componentClassID", class)
	for _, rows := range from {
		input := f.identified(c.element.list("inputs"), "input", "name", "Input")
		f.pipeline.list("paths").add("path", "name", rows.name, "startId", rows.port.id, "endId", input.id)
		c.inputs = append(c.inputs, input)
	}
	return c
}

// Set gives the component custom properties, each as name=value.
func (r *Rows) Set(properties ...string) *Rows {
	r.element.apply(properties...)
	return r
}

// Marked says that the rows are sorted by one of the output's own columns.
func (r *Rows) Marked(key string) *Rows {
	for _, e := range r.port.list("outputColumns").children {
		if e.id == r.column(key).lineage {
			e.set("sortKeyPosition", "1")
		}
	}
	return r
}

// Lineage returns the id of a column as a property holds it.
func (r *Rows) Lineage(name string) string { return r.flow.reference(r.column(name).lineage) }

// Output returns another output of the same component. The error output is named Errors.
func (r *Rows) Output(name string) *Rows { return r.outputs[name] }

// newRows adds an output that makes rows of its own.
func (c *component) newRows(name string) *Rows {
	c.outputs[name] = &Rows{component: c, port: c.flow.identified(c.element.list("outputs"), "output", "name", name)}
	return c.outputs[name]
}

// sameRows adds an output that passes on the rows of the input.
func (c *component) sameRows(name string) *Rows {
	r := c.newRows(name)
	r.port.set("synchronousInputId", c.inputs[0].id, "exclusionGroup", "1")
	r.columns = slices.Clone(c.from[0].columns)
	return r
}

// asErrors makes r an error output.
func (r *Rows) asErrors() {
	r.port.set("isErrorOut", "true")
	r.add("ErrorCode", "i4").set("specialFlags", "1")
	r.add("ErrorColumn", "i4").set("specialFlags", "2")
}

func (r *Rows) add(name, typ string) *element {
	e := r.flow.identified(r.port.list("outputColumns"), "outputColumn", "name", name).typed(typ)
	r.columns = append(r.columns, column{name, typ, e.id})
	return e.set("lineageId", e.id)
}

func (r *Rows) column(name string) column {
	for _, c := range slices.Backward(r.columns) {
		if c.name == name {
			return c
		}
	}
	panic("there is no column " + name + " after " + r.name)
}

// read adds an input column.
func (c *component) read(input int, name string) *element {
	return c.flow.identified(c.inputs[input].list("inputColumns"), "inputColumn", "lineageId",
		c.from[input].column(name).lineage, "cachedName", name)
}

// refer adds an input column, and returns its lineage id as a property holds it.
func (c *component) refer(name string) string {
	c.read(0, name)
	return c.flow.reference(c.from[0].column(name).lineage)
}

// external adds an external column to a port, and maps a column of the port to it.
func (c *component) external(port, mapped *element, name, typ string) {
	e := c.flow.identified(port.list("externalMetadataColumns"), "externalMetadataColumn", "name", name).typed(typ)
	if mapped != nil {
		mapped.set("externalMetadataColumnId", e.id)
	}
}
