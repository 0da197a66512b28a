package store

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// changeRun is one run of a change.
type changeRun struct {
	*change
	rows *storage.Spool // what the query found, as it must have ended before the table changes
	// oldRows are those that were updated or deleted, if another table may refer to them.
	oldRows *storage.Spool
	values  []scalar.Cell
}

func (c *change) run(args []scalar.Cell, out Output) (int64, error) {
	r := changeRun{change: c, rows: c.db.spooler.New(c.width), oldRows: c.db.spooler.New(len(c.table.Columns))}
	defer r.rows.Close()
	defer r.oldRows.Close()
	for _, k := range c.clauses {
		k.pending = k.pending[:0]
		k.changed = rowidSet{}
	}
	if err := r.find(args); err != nil {
		return 0, err
	}
	// Rows are inserted last, as a deletion lets SQLite use a rowid again.
	if err := r.apply(false); err != nil {
		return 0, err
	}
	if i := slices.IndexFunc(c.clauses, func(k *clause) bool { return k.insertion != nil }); i >= 0 {
		c.clauses[i].insertion.begin()
		if err := r.apply(true); err != nil {
			return 0, err
		}
		if err := c.clauses[i].insertion.finish(c.verb); err != nil {
			return 0, err
		}
	}
	if err := r.check(); err != nil {
		return 0, err
	}
	return r.rows.Len(), c.outputs.finish(args, out)
}

// find runs the query. A row of the table that a join finds more than once changes only once.
func (r *changeRun) find(args []scalar.Cell) error {
	return r.db.storage.Query(r.sql, args, r.width, func(row []scalar.Cell) error {
		k := r.clauses[row[clauseCell].Integer()]
		if k.insertion != nil {
			return r.rows.Append(row)
		}
		if isNull(row[rowidCell]) { // the table is on the side of an outer join that had no row
			return nil
		}
		rowid := row[rowidCell].Integer()
		for _, earlier := range r.clauses {
			switch {
			case !earlier.changed.has(rowid):
			case r.verb == mergeVerb && (k.Action != syntax.DeleteAction || earlier.Action != syntax.DeleteAction):
				return syntax.Refused(syntax.Pos{}, 8672, "The MERGE statement attempted to UPDATE or DELETE the same row"+
					" more than once. This happens when a target row matches more than one source row.")
			default:
				return nil
			}
		}
		k.changed.add(rowid)
		return r.rows.Append(row)
	})
}

// apply makes the insertions, or else the other changes.
func (r *changeRun) apply(inserts bool) error {
	cursor := r.rows.Scan()
	for {
		cells, err := cursor.Next()
		if err != nil || len(cells) == 0 {
			return err
		}
		for row := range slices.Chunk(cells, r.width) {
			if k := r.clauses[row[clauseCell].Integer()]; inserts == (k.insertion != nil) {
				if err := r.applyRow(k, row); err != nil {
					return err
				}
			}
		}
		if err := r.flush(); err != nil { // while the cells last
			return err
		}
	}
}

func (r *changeRun) applyRow(k *clause, row []scalar.Cell) error {
	r.values = r.values[:0]
	for _, cell := range k.cells {
		r.values = append(r.values, row[cell])
	}
	carried := row[r.width-r.carried:]
	if k.insertion != nil {
		if err := k.insertion.add(r.values); err != nil {
			return err
		}
		return r.outputs.add(nil, k.insertion.row, carried)
	}
	if err := r.completeValues(k); err != nil {
		return err
	}
	k.pending = append(append(k.pending, r.values...), row[rowidCell])
	if r.outputs == nil && len(r.neededOrphans) == 0 {
		return nil
	}
	return r.table.Heap.Row(row[rowidCell], func(old []scalar.Cell) error {
		if err := r.oldRows.Append(old); err != nil {
			return err
		}
		var updated []scalar.Cell
		if k.Action == syntax.UpdateAction {
			updated = slices.Clone(old)
			for i, column := range k.columns {
				updated[column] = r.values[i]
			}
		}
		return r.outputs.add(old, updated, carried)
	})
}

// completeValues adds the defaults to the values of an update, and checks them all.
func (r *changeRun) completeValues(k *clause) error {
	for _, column := range k.Defaults {
		value, err := r.defaultOf(column)
		if err != nil {
			return err
		}
		r.values = append(r.values, value)
	}
	for i, position := range k.columns {
		switch column := &r.table.Columns[position]; {
		case !column.Nullable && isNull(r.values[i]):
			return nullError(r.table, position)
		case column.Unpadded:
			if err := unpad(&r.values[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *changeRun) flush() (err error) {
	for _, k := range r.clauses {
		switch {
		case len(k.pending) == 0:
		case k.Action == syntax.DeleteAction:
			err = r.table.Heap.Delete(k.pending)
		default:
			err = r.table.Heap.Update(k.columns, k.pending)
		}
		if err != nil {
			return err
		}
		k.pending = k.pending[:0]
	}
	return r.db.Interrupted()
}

// check checks the rows that were updated, and that none is missed.
func (r *changeRun) check() error {
	for _, k := range r.clauses {
		for _, p := range k.probes {
			for first, last := range k.changed.ranges() {
				if err := p.check(r.db, r.verb, first, last); err != nil {
					return err
				}
			}
		}
	}
	if len(r.neededOrphans) == 0 {
		return nil
	}
	if err := r.table.Heap.Unpack(); err != nil {
		return err
	}
	return r.oldRows.Scan().Each(func(old []scalar.Cell) error {
		for _, p := range r.neededOrphans {
			if err := p.check(r.db, r.verb, old); err != nil {
				return err
			}
		}
		return nil
	})
}
