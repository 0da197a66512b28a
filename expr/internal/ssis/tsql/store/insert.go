package store

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

const insertVerb = string(syntax.InsertAction)

func (t *translation) insert(stmt *syntax.Insert) (program, error) {
	if err := t.With(stmt.With); err != nil {
		return program{}, err
	}
	table, err := t.target(stmt.Table)
	if err != nil {
		return program{}, err
	}
	var given []int
	if stmt.Values != nil || stmt.Query != nil {
		given, err = listedColumns(tableOf(table), stmt.Columns)
		if err != nil {
			return program{}, err
		}
	}
	in, err := t.session.newInsertion(tableOf(table), given)
	if err != nil {
		return program{}, err
	}
	rows, err := t.insertedRows(stmt, in)
	if err != nil {
		return program{}, err
	}
	lists := make([][]query.Column, len(stmt.Outputs))
	for i, clause := range stmt.Outputs {
		lists[i], err = t.Output(clause, table)
		if err != nil {
			return program{}, err
		}
	}
	outputs, err := t.newOutputs(in.table, stmt.Outputs, lists, 0)
	if err != nil {
		return program{}, err
	}
	run := &insertRun{in, rows, outputs}
	return program{ready: run.ready, run: run.run}, nil
}

// insertRun is a translated INSERT.
type insertRun struct {
	insertion *insertion
	rows      rowSource
	outputs   *outputs
}

func (r *insertRun) ready() error {
	if err := r.insertion.ready(); err != nil {
		return err
	}
	return r.outputs.ready()
}

func (r *insertRun) run(args []scalar.Cell, out Output) (count int64, err error) {
	in := r.insertion
	in.begin()
	// SQL does not see the rows that are appended, so a statement may read its own table.
	err = r.rows(args, func(values []scalar.Cell) error {
		count++
		if err := in.add(values); err != nil {
			return err
		}
		return r.outputs.add(nil, in.row, nil)
	})
	if err != nil {
		return 0, err
	}
	if err := in.finish(insertVerb); err != nil {
		return 0, err
	}
	return count, r.outputs.finish(args, out)
}

func (t *translation) insertedRows(stmt *syntax.Insert, in *insertion) (rowSource, error) {
	isListed := len(stmt.Columns) > 0
	switch {
	case stmt.Query != nil:
		rows, err := t.QueryFor(stmt.Query, in.types())
		const tooFewItems, tooManyItems = 120, 121
		if e := sqlError(err); e != nil && !isListed && (e.Number == tooFewItems || e.Number == tooManyItems) {
			return nil, countError()
		}
		if err != nil {
			return nil, err
		}
		return t.session.db.rowsOf(rows.SQL, len(in.given)), nil
	case stmt.Values != nil:
		if err := checkCount(in.table, isListed, len(in.given), len(stmt.Values.Rows[0])); err != nil {
			return nil, err
		}
		return t.valueRows(stmt.Values.Rows, in)
	}
	return func(_ []scalar.Cell, each func([]scalar.Cell) error) error { return each(nil) }, nil
}

func isDefault(e syntax.Expr) bool {
	_, ok := e.(*syntax.Default)
	return ok
}

func (t *translation) valueRows(items [][]syntax.Expr, in *insertion) (rowSource, error) {
	rows := make([]valueRow, len(items))
	for i, column := range in.given {
		values, err := t.valueColumn(items, i, in.table.Columns[column].Type)
		if err != nil {
			return nil, err
		}
		for j, value := range values {
			if column == in.identity && isDefault(items[j][i]) {
				return nil, syntax.Refused(items[j][i].Position(), 339,
					"DEFAULT or NULL are not allowed as explicit identity values.")
			}
			rows[j].add(value)
		}
	}
	return func(args []scalar.Cell, each func([]scalar.Cell) error) (err error) {
		for j := range rows {
			for i, item := range items[j] {
				if !isDefault(item) {
					continue
				}
				rows[j].cells[i], err = in.defaultOf(in.given[i])
				if err != nil {
					return err
				}
			}
			if err := rows[j].evaluate(in.db, args, each); err != nil {
				return err
			}
		}
		return nil
	}, nil
}

// valueColumn translates one item of each row of VALUES, for a column of a type. DEFAULT gives NULL.
// The items first take a common type, as in a UNION ALL.
func (t *translation) valueColumn(items [][]syntax.Expr, i int, to scalar.Type) (values []scalar.Expr, err error) {
	values = make([]scalar.Expr, len(items))
	for j, row := range items {
		if isDefault(row[i]) {
			continue
		}
		values[j], err = t.Expr(row[i])
		if err != nil {
			return nil, err
		}
	}
	common, err := scalar.CommonOf(values...)
	if err != nil {
		return nil, err
	}
	library := t.session.db.library
	for j, value := range values {
		if len(values) > 1 && common.Kind != scalar.Null {
			value, err = library.Coerce(value, common)
		}
		if err == nil {
			values[j], err = library.Assign(value, to)
		}
		if err != nil {
			return nil, syntax.At(items[j][i].Position(), err)
		}
	}
	return values, nil
}
