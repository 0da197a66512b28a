package store

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

func (t *translation) selectStmt(stmt *syntax.SelectStmt) (program, error) {
	rows, err := t.Select(stmt)
	switch {
	case err != nil:
		return program{}, err
	case stmt.Into != nil:
		return t.session.selectInto(*stmt.Into, rows), nil
	case isWholeTable(stmt.Query) && len(t.reads) == 1 && t.isStoredAsNamed(stmt.Query):
		table := t.reads[0]
		t.reads = nil
		return t.session.db.wholeTable(table, rows.Columns), nil
	}
	return t.session.db.resultSet(rows.SQL, rows.Columns), nil
}

// isWholeTable reports whether q is SELECT * FROM one name.
func isWholeTable(q *syntax.Query) bool {
	s, ok := q.Body.(*syntax.Select)
	if !ok || len(q.With) > 0 || len(q.OrderBy) > 0 || len(s.From) != 1 || len(s.Items) != 1 {
		return false
	}
	_, isName := s.From[0].(*syntax.TableRef)
	return isName && s.Items[0].X == nil && !s.Distinct && s.Top == nil && s.Where == nil && s.GroupBy == nil && s.Having == nil
}

// isStoredAsNamed reports whether the one name of q is a table, with no computed column.
func (t *translation) isStoredAsNamed(q *syntax.Query) bool {
	name := q.Body.(*syntax.Select).From[0].(*syntax.TableRef).Name
	found, err := t.session.relation(t.session.Scope(), name)
	return err == nil && found.Table != nil && !hasComputed(found.Table)
}

func hasComputed(t *catalog.Table) bool {
	return slices.ContainsFunc(t.Columns, func(c catalog.Column) bool { return c.Computed != nil })
}

func resultColumns(columns []query.Column) []Column {
	result := make([]Column, len(columns))
	for i, c := range columns {
		result[i] = Column{c.Name, c.Type}
	}
	return result
}

// rowSource calls each for every row of a result.
type rowSource func(args []scalar.Cell, each func(row []scalar.Cell) error) error

func (d *Database) rowsOf(sql string, width int) rowSource {
	return func(args []scalar.Cell, each func(row []scalar.Cell) error) error {
		return d.storage.Query(sql, args, width, each)
	}
}

// giving returns the program that gives rows to its caller.
func giving(rows rowSource, columns []query.Column) program {
	result := resultColumns(columns)
	return program{run: func(args []scalar.Cell, out Output) (count int64, err error) {
		if err := out.Start(result); err != nil {
			return 0, err
		}
		err = rows(args, func(row []scalar.Cell) error {
			count++
			return out.Row(row)
		})
		return count, err
	}}
}

func (d *Database) resultSet(sql string, columns []query.Column) program {
	return giving(d.rowsOf(sql, len(columns)), columns)
}

// wholeTable gives the rows of t without unpacking them.
func (d *Database) wholeTable(t *catalog.Table, columns []query.Column) program {
	return giving(func(_ []scalar.Cell, each func(row []scalar.Cell) error) error {
		d.catalog.NoteRead(t)
		if err := d.catalog.Fill(t); err != nil {
			return err
		}
		return t.Heap.Scan().Each(each)
	}, columns)
}

// Materialize returns t if its heap has the value of every column, and else a copy whose heap has.
func (d *Database) Materialize(t *catalog.Table) (*catalog.Table, error) {
	if !hasComputed(t) {
		return t, d.catalog.Fill(t)
	}
	table, err := d.describe(t, t.Heap)
	if err != nil {
		return nil, err
	}
	if err := d.unpack(t); err != nil {
		return nil, err
	}
	d.running = d.Connect(d.catalog.DefaultDatabase())
	copied := d.catalog.NewTable(t.Name().Name, catalogColumns(table.Columns))
	sql := "SELECT * FROM " + table.From + " ORDER BY " + table.RowID
	return copied, d.storage.Query(sql, nil, 1+len(t.Columns), func(row []scalar.Cell) error {
		return copied.Heap.Append(row[1:])
	})
}

func (s *Session) selectInto(name syntax.ObjectName, rows *query.Rows) program {
	run := func(args []scalar.Cell, _ Output) (int64, error) {
		t := s.db.catalog.NewTable(name.Name, catalogColumns(rows.Columns))
		if err := s.nameTable(name, t); err != nil {
			return 0, err
		}
		identity := t.IdentityColumn()
		err := s.db.storage.Query(rows.SQL, args, len(rows.Columns), func(row []scalar.Cell) error {
			if identity >= 0 {
				t.Counter.Pass(&t.Columns[identity], row[identity])
			}
			return t.Heap.Append(row)
		})
		return t.Heap.Len(), err
	}
	return program{ready: nothing, run: run}
}

func nothing() error { return nil }
