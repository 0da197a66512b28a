package component

import (
	"cmp"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Column is a column with its slot in the flow's row.
type Column struct {
	*model.Column
	Maker  string // the component that added it
	IsLine bool   // whether it is the text that a Flat File Destination writes for the row

	slot int
	tag  *variant.Tag
}

// schema is the columns on a path: those of the rows that an output passes on, and its own.
// A column that a component overwrites gets a new slot, so that other branches keep the old value.
type schema struct {
	base      *schema
	own       []*Column
	byLineage map[string]*Column
}

func (s *schema) add(c *Column) *Column {
	if s.byLineage == nil {
		s.byLineage = map[string]*Column{}
	}
	s.own = append(s.own, c)
	s.byLineage[c.Lineage] = c
	return c
}

func (s *schema) find(lineage string) *Column {
	for ; s != nil; s = s.base {
		if c := s.byLineage[lineage]; c != nil {
			return c
		}
	}
	return nil
}

// Schema returns every column on the path, in the order in which they were first added.
func (o *Output) Schema() []*Column {
	var layers []*schema
	for s := &o.schema; s != nil; s = s.base {
		layers = append(layers, s)
	}
	var columns []*Column
	position := map[string]int{}
	for _, layer := range slices.Backward(layers) {
		for _, c := range layer.own {
			if at, replaces := position[c.Lineage]; replaces {
				columns[at] = c
				continue
			}
			position[c.Lineage] = len(columns)
			columns = append(columns, c)
		}
	}
	return columns
}

// LayOut gives the outputs their columns. That needs no knowledge of the component's kind, so it is also done for one
// that cannot run. All columns are there even after an error.
func LayOut(c *Context) error {
	var first error
	for _, o := range c.Outputs {
		for i, in := range c.Inputs {
			if in != nil && o.SameRowAs != "" && c.Saved.Inputs[i].ID == o.SameRowAs {
				o.schema.base = &in.schema
			}
		}
		for _, saved := range o.Columns {
			typed, err := c.withType(saved, o)
			first = cmp.Or(first, err)
			c.addColumn(o, typed)
		}
	}
	return first
}

// withType returns a column, or for one without a usable type a copy that has some.
func (c *Context) withType(saved *model.Column, o *Output) (*model.Column, error) {
	if saved.Type.Kind != dt.Null {
		return saved, nil
	}
	typed := new(*saved)
	if behind := externalOf(saved, o.Port); behind != nil && behind.Type.Kind != dt.Null {
		typed.Type = behind.Type
		c.Warn("the column %s has no usable type, so that of its external column is used", quote(saved.Name))
		return typed, nil
	}
	typed.Type = dt.Of(dt.WStr)
	return typed, unsupported("the column %s has a data type or a code page that is not supported", quote(saved.Name))
}

// externalOf returns the column of the file or table behind a column. Where the link is lost, it goes by the name.
func externalOf(c *model.Column, port *model.Port) *model.Column {
	if c.External != nil {
		return c.External
	}
	if i := slices.IndexFunc(port.External, func(e *model.Column) bool { return e.Name == c.Name }); i >= 0 {
		return port.External[i]
	}
	return nil
}

// newColumn returns a column with a slot of its own.
func (c *Context) newColumn(saved *model.Column) *Column {
	return &Column{Column: saved, Maker: c.Saved.Name, slot: c.Row.newSlot(), tag: variant.NewTag(saved.Type)}
}

func (c *Context) addColumn(o *Output, saved *model.Column) *Column {
	return o.schema.add(c.newColumn(saved))
}

// overwrite returns the slot for the new value of an input column, as it leaves by an output.
func (c *Context) overwrite(o *Output, old *Column) *Column {
	replaced := c.addColumn(o, old.Column)
	replaced.Maker = old.Maker
	return replaced
}

// read returns a column of an input.
func (c *Context) read(input int, lineage string) (*Column, error) {
	if found := c.Inputs[input].schema.find(lineage); found != nil {
		return found, nil
	}
	name := lineage
	for _, saved := range c.Saved.Inputs[input].Columns {
		if saved.Lineage == lineage {
			name = cmp.Or(saved.Name, name)
		}
	}
	return nil, newError(expr.CodeInput, "Open the component in the designer, and map or remove that column",
		"it reads the column %s, which nothing before it makes", quote(name))
}

// readNamedBy returns the column of the first input that a property of a column refers to.
func (c *Context) readNamedBy(column model.Properties, property string) (*Column, error) {
	return c.read(0, model.Reference(column, property))
}

// inputColumns returns what the component has saved of the columns of its first input.
func (c *Context) inputColumns() []*model.Column { return c.Saved.Inputs[0].Columns }

func named(columns []*Column, name string) *Column {
	if i := slices.IndexFunc(columns, func(c *Column) bool { return c.Name == name }); i >= 0 {
		return columns[i]
	}
	return nil
}
