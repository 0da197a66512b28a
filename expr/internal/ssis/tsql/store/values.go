package store

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

func (t *translation) values(values []syntax.Expr) (program, error) {
	var columns []Column
	var row valueRow
	for _, value := range values {
		e, err := t.Expr(value)
		if err != nil {
			return program{}, err
		}
		columns = append(columns, Column{Type: e.Type})
		row.add(e)
	}
	db := t.session.db
	return program{run: func(args []scalar.Cell, out Output) (int64, error) {
		if err := out.Start(columns); err != nil {
			return 0, err
		}
		return 1, row.evaluate(db, args, out.Row)
	}}, nil
}

// valueRow is a row of expressions, of which only those that are not constant go to SQLite.
type valueRow struct {
	cells    []scalar.Cell
	computed []int // positions in cells
	list     []string
	sql      string
}

func (r *valueRow) add(e scalar.Expr) {
	cell, isConstant := e.Constant()
	if !isConstant {
		r.computed = append(r.computed, len(r.cells))
		r.list = append(r.list, e.SQL())
	}
	r.cells = append(r.cells, cell)
}

func (r *valueRow) evaluate(d *Database, args []scalar.Cell, use func(row []scalar.Cell) error) error {
	if len(r.computed) == 0 {
		return use(r.cells)
	}
	if r.sql == "" {
		r.sql = "SELECT " + strings.Join(r.list, ", ")
	}
	return d.storage.Query(r.sql, args, len(r.computed), func(row []scalar.Cell) error {
		for i, position := range r.computed {
			r.cells[position] = row[i]
		}
		return use(r.cells)
	})
}

func (t *translation) condition(c syntax.Cond) (program, error) {
	condition, err := t.Cond(c)
	return t.session.db.resultSet("SELECT 1 WHERE "+condition, []query.Column{{Type: scalar.Of(scalar.Int)}}), err
}
