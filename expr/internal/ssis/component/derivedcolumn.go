package component

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// derivedColumn computes columns. Every expression sees the row as it came in.
type derivedColumn struct {
	*Context
	columns []derivation
	out     *Output
}

type derivation struct {
	expression
	convert convert.Func // to the type of the column
	slot    int
}

func newDerivedColumn(c *Context) (Component, error) {
	d := &derivedColumn{Context: c, out: c.Main()}
	added := slices.Clone(d.out.schema.own)
	for _, saved := range c.inputColumns() {
		if saved.Formula == nil {
			continue
		}
		old, err := c.read(0, saved.Lineage)
		if err != nil {
			return nil, err
		}
		replaced := c.overwrite(d.out, old)
		if errorOutput := c.ErrorOutput(); errorOutput != nil {
			errorOutput.schema.add(replaced) // SSIS computes in place, so a redirected row has the new values
		}
		if err := d.derive(replaced, saved.Formula, saved.Dispositions); err != nil {
			return nil, err
		}
	}
	for _, to := range added {
		if err := d.derive(to, to.Formula, to.Dispositions); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (d *derivedColumn) derive(to *Column, formula *model.Formula, on model.Dispositions) error {
	if formula == nil {
		return newError(expr.CodeSyntax, "Write one in the designer", "the column %s has no expression", quote(to.Name))
	}
	e, err := d.compile(formula, failurePoint{Dispositions: on, column: to})
	if err != nil {
		return err
	}
	d.columns = append(d.columns, derivation{e, d.converter(e.typ, to.Type, d.Saved.Place.LocaleID), to.slot})
	return nil
}

func (d *derivedColumn) Take(int) error {
	var row outcome
	d.compute(&row)
	return d.pass(&row, d.out)
}

func (d *derivedColumn) compute(row *outcome) {
	frame := &d.Row.Frame
	for i := range d.columns {
		c := &d.columns[i]
		v := c.compute(frame)
		failed := frame.Failure.Err != nil
		if failed {
			v = d.takeFailure(row, &c.expression, v)
		}
		if c.convert != nil && !v.IsNull() {
			var err *diag.Error
			v, err = c.convert(&frame.Arena, v)
			if err != nil {
				failed = true
				d.failInExpression(row, &c.expression, forColumn(err))
			}
		}
		if failed && d.dispositionOf(&c.failurePoint, diag.Truncation) != model.Ignore { // only then is cut text kept
			v = dt.NullValue()
		}
		frame.Slots[c.slot] = v
	}
}
