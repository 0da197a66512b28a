package component

import (
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
)

// recordset is a Recordset Destination. It keeps its rows only in a run that writes, as no other has a use for them.
type recordset struct {
	*filler
	kept keeper
}

func newRecordset(c *Context) (Component, error) {
	r := &recordset{filler: &filler{Context: c, out: c.Main()}}
	for _, saved := range c.inputColumns() {
		from, err := c.read(0, saved.Lineage)
		if err != nil {
			return nil, err
		}
		r.out.schema.add(from)
		r.kept.addColumn(from.Name, from)
	}
	if c.Env.TableWriter == nil {
		return r.filler, nil
	}
	return r, nil
}

func (r *recordset) Take(int) error {
	r.kept.keep(r.Context)
	r.out.send()
	return nil
}

func (r *recordset) Assignment() external.Assignment {
	return external.Assignment{Component: r.Saved, Count: r.out.Rows, Recordset: &r.kept.rows}
}

// keeper copies some columns of each row, for a use after the flow has ended.
type keeper struct {
	columns []*Column
	rows    external.Rows
}

func (k *keeper) addColumn(name string, from *Column) {
	k.columns = append(k.columns, from)
	k.rows.Columns = append(k.rows.Columns, external.Column{Name: name, Type: from.Type})
}

func (k *keeper) keep(c *Context) {
	values := make([]expr.Value, len(k.columns))
	size := len(values) * int(unsafe.Sizeof(expr.Value{}))
	for i, column := range k.columns {
		values[i] = clone(c.Row.Export(column))
		size += len(values[i].Bytes())
	}
	c.Host.Hold(size)
	k.rows.Values = grow(c.Host, k.rows.Values, values)
}
