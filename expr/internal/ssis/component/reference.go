package component

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// reference is a table that rows are looked up in.
// Each of its columns has a slot of its own, for the row that is being read or has been found.
type reference struct {
	*Context
	columns []*Column
	wanted  []external.Wanted
	where   string
}

// column adds a column of the table, unless it has it with that type.
func (r *reference) column(name string, t dt.Type) *Column {
	for _, c := range r.columns {
		if c.Name == name && c.Type == t {
			return c
		}
	}
	added := r.newColumn(&model.Column{Name: name, Type: t})
	r.columns = append(r.columns, added)
	r.wanted = append(r.wanted, external.Wanted{Column: external.Column{Name: name, Type: t}})
	return added
}

// keyPair is a key of the row, and the key of the table's row that must equal it.
type keyPair struct {
	ours, theirs keyMaker
	columns      []*Column // ours
	byDatabase   bool      // whether SQL Server compares them, and not SSIS
}

// match adds a column of the row to a key, and the table's column of that name and saved type beside it.
func (r *reference) match(key *keyPair, ours *Column, name string, saved dt.Type) {
	if saved.Kind == dt.Null || !areComparable(saved, ours.Type) {
		saved = ours.Type
	}
	theirs := r.column(name, unbounded(saved))
	add := (*keyMaker).addExactBeside
	if key.byDatabase {
		add = (*keyMaker).addAsDatabase
	}
	add(&key.ours, ours, theirs.Type)
	add(&key.theirs, theirs, ours.Type)
	key.columns = append(key.columns, ours)
	if key.byDatabase && ours.Type.Kind.HoldsText() {
		r.Warn("the database matches its keys, so letter case and trailing spaces are ignored, as by SQL Server's default collation")
	}
}

func (r *reference) Requests() []external.Request {
	return []external.Request{{Component: r.Saved, Columns: r.wanted, Where: r.where}}
}

func (r *reference) open() (*tableReader, error) { return r.openTable(r.Requests()[0]) }

// Close has nothing to do, as the whole table is read when the component is opened.
func (r *reference) Close() {}

// load puts each row of the table into the slots, and calls visit. A cell that does not fit is an error.
func (r *reference) load(table *tableReader, visit func(number int64) error) error {
	for r.Host.Err() == nil {
		if more, err := table.next(); !more {
			return err
		}
		if err := r.readRow(table); err != nil {
			return err
		}
		if err := visit(table.row.Number); err != nil {
			return err
		}
	}
	return r.Host.Err()
}

func (r *reference) readRow(table *tableReader) error {
	const cure = "Correct the table"
	if table.row.Fault != "" {
		return newError(expr.CodeInput, cure, "row %d of its table: %s", table.row.Number, table.row.Fault)
	}
	r.Row.Arena.Reset()
	for i, c := range r.columns {
		v, err := table.value(i)
		if err != nil {
			return newError(expr.CodeInput, cure, "row %d of its table, column %s: %s", table.row.Number, c.Name, err.Message)
		}
		r.Row.Slots[c.slot] = v
	}
	return nil
}
