package flow

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// column is a column with its slot in the flow's row.
type column struct {
	*model.Column
	slot  int
	maker string // the component that added it
}

// schema is the columns on a path: those of the rows that an output passes on, and its own.
// A column that a component overwrites gets a new slot, so that other branches and the error output keep the old value.
type schema struct {
	base      *schema
	own       []*column
	byLineage map[string]*column
}

func (s *schema) add(c *column) *column {
	if s.byLineage == nil {
		s.byLineage = map[string]*column{}
	}
	s.own, s.byLineage[c.Lineage] = append(s.own, c), c
	return c
}

func (s *schema) find(lineage string) *column {
	for ; s != nil; s = s.base {
		if c := s.byLineage[lineage]; c != nil {
			return c
		}
	}
	return nil
}

// all returns every column, in the order in which they were first added.
func (s *schema) all() []*column {
	var layers []*schema
	for ; s != nil; s = s.base {
		layers = append(layers, s)
	}
	var columns []*column
	position := map[string]int{}
	for _, layer := range slices.Backward(layers) {
		for _, c := range layer.own {
			if at, replaces := position[c.Lineage]; replaces {
				columns[at] = c
			} else {
				position[c.Lineage], columns = len(columns), append(columns, c)
			}
		}
	}
	return columns
}

// layOut gives the outputs of n their columns. That needs no knowledge of its kind, so it is also done for a node that cannot run.
func (n *node) layOut() {
	for _, o := range n.outputs {
		o.schema = &schema{}
		for i, in := range n.inputs {
			if in != nil && o.SameRowAs != "" && n.Inputs[i].ID == o.SameRowAs {
				o.schema.base = in.schema
			}
		}
		for _, c := range o.Columns {
			n.addColumn(o, c)
		}
	}
}

func (n *node) addColumn(o *output, c *model.Column) *column {
	if c.Type.Kind == dt.Null {
		c = new(*c)
		if external := o.externalOf(c); external != nil && external.Type.Kind != dt.Null {
			c.Type = external.Type
			n.warn("the column %s has no usable type, so that of its external column is used", quote(c.Name))
		} else {
			c.Type = dt.Of(dt.WStr)
			n.refuse(unsupported("the column %s has a data type or a code page that is not supported", quote(c.Name)))
		}
	}
	n.run.slots++
	return o.schema.add(&column{c, n.run.slots - 1, n.Name})
}

// externalOf returns the column of the file or table behind c. Where the link is lost, it goes by the name.
func (o *output) externalOf(c *model.Column) *model.Column {
	if i := slices.IndexFunc(o.External, func(e *model.Column) bool { return e.Name == c.Name }); c.External == nil && i >= 0 {
		return o.External[i]
	}
	return c.External
}

// read returns a column of an input. If that is lost, n cannot run, and the result only lets its builder finish.
func (n *node) read(input int, lineage string) *column {
	if c := n.inputs[input].schema.find(lineage); c != nil {
		return c
	}
	name := lineage
	for _, c := range n.Inputs[input].Columns {
		if c.Lineage == lineage {
			name = cmp.Or(c.Name, name)
		}
	}
	n.refuse(newError(expr.CodeInput, "Open the component in the designer, and map or remove that column",
		"it reads the column %s, which nothing before it makes", quote(name)))
	return &column{Column: &model.Column{Properties: &pkgxml.Element{}, Type: dt.Of(dt.WStr)}}
}

// overwrite returns the slot for the new value of an input column, as it leaves by an output.
func (n *node) overwrite(o *output, old *column) *column {
	c := n.addColumn(o, old.Column)
	c.maker = old.maker
	return c
}

// sqlType returns the SQL type that comes nearest to t.
func sqlType(t dt.Type) string {
	switch k := t.Kind; {
	case k == dt.Bool:
		return "BIT"
	case k == dt.UI1:
		return "TINYINT"
	case k == dt.I1, k == dt.I2:
		return "SMALLINT"
	case k == dt.UI2, k == dt.I4:
		return "INT"
	case k == dt.UI4, k == dt.I8:
		return "BIGINT"
	case k == dt.CY:
		return "MONEY"
	case k.IsExact():
		return fmt.Sprintf("DECIMAL(%d,%d)", t.Precision, t.Scale)
	case k.IsFloat():
		return "FLOAT"
	case k.IsTime():
		return fmt.Sprintf("TIME(%d)", t.Scale)
	case k == dt.DBDate:
		return "DATE"
	case k == dt.DBTimestamp2:
		return fmt.Sprintf("DATETIME2(%d)", t.Scale)
	case k == dt.DBTimestampOffset:
		return fmt.Sprintf("DATETIMEOFFSET(%d)", t.Scale)
	case k.IsDate():
		return "DATETIME"
	case k == dt.GUID:
		return "UNIQUEIDENTIFIER"
	case k.IsBinary():
		return "BLOB"
	case t.Length > 0:
		return fmt.Sprintf("NVARCHAR(%d)", t.Length)
	}
	return "TEXT"
}
