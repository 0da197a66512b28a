package flow

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// derivedColumn computes columns. Every expression sees the row as it came in.
type derivedColumn struct {
	*node
	columns []derivation
	out     *output
}

type derivation struct {
	expression
	convert convert.Func // to the type of the column
}

func newDerivedColumn(n *node) component {
	d := &derivedColumn{node: n, out: n.main()}
	derive := func(saved *model.Column, to *column) {
		if saved.Formula == nil {
			n.refuse(newError(expr.CodeSyntax, "Write one in the designer", "the column %s has no expression", quote(to.Name)))
			return
		}
		e := n.compile(saved.Formula, site{Dispositions: saved.Dispositions, column: to})
		d.columns = append(d.columns, derivation{e, n.converter(e.typ, to.Type, n.Place.LocaleID)})
	}
	added := slices.Clone(d.out.schema.own)
	for _, c := range n.Inputs[0].Columns {
		if c.Formula != nil {
			derive(c, n.overwrite(d.out, n.read(0, c.Lineage)))
		}
	}
	for _, c := range added {
		derive(c.Column, c)
	}
	return d
}

func (d *derivedColumn) take(int) {
	f := &d.run.frame
	for i := range d.columns {
		c := &d.columns[i]
		v, _ := d.evaluate(&c.expression)
		if c.convert != nil && !v.IsNull() {
			var err *diag.Error
			if v, err = c.convert(&f.Arena, v); err != nil {
				d.expressionFault(&c.expression, forColumn(err))
			}
		}
		f.Slots[c.column.slot] = v
	}
	d.pass(d.out)
}
