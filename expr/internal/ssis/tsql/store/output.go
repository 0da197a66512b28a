package store

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// outputs are the OUTPUT clauses of a statement. A nil one has none.
//
// Each row that changes leaves a row in three work heaps, and the clauses are then queries over those.
type outputs struct {
	deleted, inserted, carried *storage.Heap
	blank                      []scalar.Cell // a row of the table, all NULL

	clauses []program
}

// workKey names a work heap, which is empty between statements.
type workKey struct {
	alias string
	width int
}

func (d *Database) workHeap(alias string, width int) *storage.Heap {
	key := workKey{alias, width}
	if d.work[key] == nil {
		d.work[key] = d.storage.NewHeap(make([]string, width))
	}
	return d.work[key]
}

func (t *translation) newOutputs(
	table *catalog.Table, clauses []*syntax.Output, lists [][]query.Column, carried int,
) (*outputs, error) {
	if len(clauses) == 0 {
		return nil, nil
	}
	db := t.session.db
	o := &outputs{
		deleted:  db.workHeap(query.DeletedAlias, len(table.Columns)),
		inserted: db.workHeap(query.InsertedAlias, len(table.Columns)),
		carried:  db.workHeap(query.CarriedAlias, max(carried, 1)),
		blank:    make([]scalar.Cell, len(table.Columns)),
	}
	from, err := o.from(db, table, carried)
	if err != nil {
		return nil, err
	}
	for i, clause := range clauses {
		p := db.resultSet(selectList(lists[i])+from, lists[i])
		if clause.Into != nil {
			p, err = t.outputInto(clause, lists[i], from)
			if err != nil {
				return nil, syntax.At(clause.Pos, err)
			}
		}
		o.clauses = append(o.clauses, p)
	}
	return o, nil
}

func selectList(columns []query.Column) string {
	list := make([]string, len(columns))
	for i, column := range columns {
		list[i] = column.SQL
	}
	return "SELECT " + strings.Join(list, ", ")
}

// from returns what follows the select list of a clause.
func (o *outputs) from(d *Database, t *catalog.Table, carried int) (string, error) {
	deleted, err := d.describe(t, o.deleted)
	if err != nil {
		return "", err
	}
	inserted, err := d.describe(t, o.inserted)
	if err != nil {
		return "", err
	}
	values := "rowid AS position"
	for i := range carried {
		values += fmt.Sprintf(", %s AS x%d", storage.ColumnName(i), i)
	}
	sql := fmt.Sprintf(" FROM (SELECT %s FROM %s) %s", values, o.carried.Name(), query.CarriedAlias)
	join := func(table *query.Table, alias string) string {
		return fmt.Sprintf(" CROSS JOIN %s %s ON %[2]s.%s = %s.position", table.From, alias, table.RowID, query.CarriedAlias)
	}
	return sql + join(deleted, query.DeletedAlias) + join(inserted, query.InsertedAlias), nil
}

func (t *translation) outputInto(clause *syntax.Output, list []query.Column, from string) (program, error) {
	target, err := t.target(*clause.Into)
	if err != nil {
		return program{}, err
	}
	table := tableOf(target)
	given, err := listedColumns(table, clause.Columns)
	if err != nil {
		return program{}, err
	}
	if err := checkCount(table, len(clause.Columns) > 0, len(given), len(list)); err != nil {
		return program{}, err
	}
	in, err := t.session.newInsertion(table, given)
	if err != nil {
		return program{}, err
	}
	assigned := make([]query.Column, len(list))
	for i, to := range in.types() {
		value, err := in.db.library.Assign(scalar.Raw(list[i].SQL, list[i].Type), to)
		if err != nil {
			return program{}, err
		}
		assigned[i].SQL = value.SQL()
	}
	run := &insertRun{insertion: in, rows: in.db.rowsOf(selectList(assigned)+from, len(list))}
	return program{ready: run.ready, run: run.run}, nil
}

func (o *outputs) ready() error {
	if o == nil {
		return nil
	}
	for _, clause := range o.clauses {
		if clause.ready == nil {
			continue
		}
		if err := clause.ready(); err != nil {
			return err
		}
	}
	return nil
}

// add notes a row that has changed. What it lacks is nil.
func (o *outputs) add(deleted, inserted, carried []scalar.Cell) error {
	if o == nil {
		return nil
	}
	if deleted == nil {
		deleted = o.blank
	}
	if inserted == nil {
		inserted = o.blank
	}
	if len(carried) == 0 {
		carried = o.blank[:1]
	}
	if err := o.deleted.Append(deleted); err != nil {
		return err
	}
	if err := o.inserted.Append(inserted); err != nil {
		return err
	}
	return o.carried.Append(carried)
}

// finish runs the clauses, once every row has changed.
func (o *outputs) finish(args []scalar.Cell, out Output) error {
	if o == nil {
		return nil
	}
	if err := o.eachHeap((*storage.Heap).Unpack); err != nil {
		return err
	}
	for _, clause := range o.clauses {
		if _, err := clause.run(args, out); err != nil {
			return err
		}
	}
	return o.eachHeap((*storage.Heap).Clear)
}

func (o *outputs) eachHeap(do func(*storage.Heap) error) error {
	for _, heap := range []*storage.Heap{o.deleted, o.inserted, o.carried} {
		if err := do(heap); err != nil {
			return err
		}
	}
	return nil
}
