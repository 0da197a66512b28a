package batch

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// value is a cell with memory of its own, and its type.
type value struct {
	cell scalar.Cell
	typ  scalar.Type
}

func isNull(c scalar.Cell) bool { return c.Class() == typebridge.Null }

// textOf returns a cell of a text type as UTF-8, and NULL as no text.
func textOf(c scalar.Cell) string {
	if isNull(c) {
		return ""
	}
	return wstr.UTF8(c.Data())
}

// firstRow is a store.Output that keeps the first cell of a result.
type firstRow struct {
	value
	found bool
}

func (r *firstRow) Start(columns []store.Column) error {
	if len(columns) > 0 {
		r.typ = columns[0].Type
	}
	return nil
}

func (r *firstRow) Row(cells []scalar.Cell) error {
	if !r.found && len(cells) > 0 {
		r.cell = scalar.Clone(cells[0])
	}
	r.found = true
	return nil
}

// isVariable reports whether e is a variable or a question mark, which a frame holds.
func isVariable(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Parameter:
		return true
	case *syntax.Variable:
		return !strings.HasPrefix(e.Name, "@@")
	}
	return false
}

func (x *execution) evaluate(f *frame, e syntax.Expr) (value, error) {
	if isVariable(e) {
		slot, err := f.slotOf(e)
		if err != nil {
			return value{}, err
		}
		return value{f.cells[slot], f.variables[slot].typ}, nil
	}
	if literal, ok := e.(*syntax.Literal); ok && literal.Kind == syntax.NullLiteral {
		return value{}, nil
	}
	var row firstRow
	_, err := x.plan(f, e).Run(f, &row)
	return row.value, err
}

// coerce converts v implicitly, into memory of its own.
func (x *execution) coerce(v value, to scalar.Type) (scalar.Cell, error) {
	if v.typ == to {
		return v.cell, nil
	}
	convert, err := scalar.Coercion(v.typ, to)
	if err != nil {
		return scalar.Cell{}, err
	}
	x.scratch.Reset()
	c, err := convert(&x.scratch, v.cell)
	return scalar.Clone(c), err
}

func (x *execution) valueAs(f *frame, e syntax.Expr, to scalar.Type) (scalar.Cell, error) {
	v, err := x.evaluate(f, e)
	if err != nil {
		return scalar.Cell{}, err
	}
	return x.coerce(v, to)
}

// assign gives a variable or a question mark a value. After an error it has its old one.
func (x *execution) assign(f *frame, target syntax.Expr, v value) error {
	slot, err := f.slotOf(target)
	if err != nil {
		return err
	}
	to := f.variables[slot].typ
	if to.Kind == scalar.Null && !isNull(v.cell) {
		return syntax.Unsupported(target.Position(), "giving a value to a parameter that has no type")
	}
	if to.Kind == scalar.Null {
		return nil
	}
	c, err := x.coerce(v, to)
	if err != nil {
		return err
	}
	x.spend(int64(len(c.Data()) / bytesPerStep))
	if c != f.cells[slot] {
		f.cells[slot] = c
		x.changes++
	}
	return nil
}

func (x *execution) set(f *frame, target, e syntax.Expr) error {
	v, err := x.evaluate(f, e)
	if err != nil {
		return err
	}
	x.rowCount = 1
	return x.assign(f, target, v)
}

// initialize runs a DECLARE. A variable without a value keeps the one that it has, as in the next turn of a loop.
func (x *execution) initialize(f *frame, stmt *syntax.Declare) error {
	for _, v := range stmt.Variables {
		if v.Value == nil {
			continue
		}
		if err := x.set(f, &syntax.Variable{Pos: v.Pos, Name: v.Name}, v.Value); err != nil {
			return err
		}
	}
	return nil
}

// assigner is the store.Output of SELECT @a = x. Each row is assigned, so the last one stays.
type assigner struct {
	execution *execution
	frame     *frame
	statement *syntax.SelectStmt
	types     []scalar.Type
}

// Start refuses a type that cannot be assigned, even if no row comes.
func (a *assigner) Start(columns []store.Column) error {
	for i, target := range a.statement.Assign {
		a.types = append(a.types, columns[i].Type)
		slot, err := a.frame.slotOf(target)
		if err != nil {
			return err
		}
		if to := a.frame.variables[slot].typ; to.Kind != scalar.Null {
			if _, err := scalar.Coercion(columns[i].Type, to); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *assigner) Row(cells []scalar.Cell) error {
	for i, target := range a.statement.Assign {
		if err := a.execution.assign(a.frame, target, value{scalar.Clone(cells[i]), a.types[i]}); err != nil {
			return err
		}
	}
	return nil
}
