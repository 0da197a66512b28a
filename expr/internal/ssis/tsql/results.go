package tsql

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Table is a table as the run has left it.
type Table struct {
	Database, Schema, Name string // the first two may be empty
	Rows                   int64
	Columns                []TableColumn

	heap  *storage.Heap
	types []scalar.Type
}

// TableColumn is a column of a Table.
type TableColumn struct{ Name, SQLType string }

// Tables returns every table but the temporary ones. Nothing may change them afterwards.
func (d *Database) Tables() ([]*Table, error) {
	if d.store == nil {
		return nil, nil
	}
	var tables []*Table
	for _, t := range d.store.Catalog().Tables() {
		stored, err := d.store.Materialize(t)
		if e := catalog.ErrorOf(err); e != nil {
			d.store.Catalog().Warn("the table %s is left out, as its rows cannot be read: %s", t, e.Message)
			continue
		}
		if err != nil {
			return nil, export(err)
		}
		name := t.Name()
		table := &Table{Database: name.Database, Schema: name.Schema, Name: name.Name, Rows: stored.Heap.Len(), heap: stored.Heap}
		for _, column := range t.Columns {
			table.types = append(table.types, column.Type)
			// SQLite takes only numbers in the parentheses of a type.
			declared := strings.ToUpper(strings.TrimSuffix(column.Type.String(), "(max)"))
			table.Columns = append(table.Columns, TableColumn{column.Name, declared})
		}
		tables = append(tables, table)
	}
	return tables, nil
}

// Scan reads a Table or a Spool, in the order of insertion. Any number may be open at a time.
type Scan struct {
	cursor  *storage.Cursor
	types   []scalar.Type // nil for a Spool
	scratch scalar.Scratch
}

// Scan starts to read t.
func (t *Table) Scan() *Scan { return &Scan{cursor: t.heap.Scan(), types: t.types} }

// Next appends some whole rows to buffer, as the user's SQL should see them, and none at the end.
// They last until the next call.
func (s *Scan) Next(buffer []typebridge.Cell) ([]typebridge.Cell, error) {
	cells, err := s.cursor.Next()
	if s.types == nil {
		return append(buffer, cells...), export(err)
	}
	s.scratch.Reset()
	for i, cell := range cells {
		buffer = append(buffer, s.types[i%len(s.types)].Show(&s.scratch, cell))
	}
	return buffer, export(err)
}

// Close ends s.
func (s *Scan) Close() { s.cursor.Close() }

// Spool is rows that no rollback touches, of which there may be more than memory holds.
type Spool struct{ spool *storage.Spool }

// NewSpool returns an empty Spool for rows of width cells. It lasts as long as d.
func (d *Database) NewSpool(width int) *Spool { return &Spool{d.spooler.New(width)} }

// Append adds a row, and keeps none of its memory.
func (s *Spool) Append(row []typebridge.Cell) error { return export(s.spool.Append(row)) }

// Len returns the number of rows.
func (s *Spool) Len() int64 { return s.spool.Len() }

// Scan starts to read s, to which nothing may be appended meanwhile.
func (s *Spool) Scan() *Scan { return &Scan{cursor: s.spool.Scan()} }
