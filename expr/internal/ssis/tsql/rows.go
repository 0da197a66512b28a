package tsql

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
)

// Rows is a result set. It was computed whole, so no later change shows in it.
type Rows struct {
	columns []Column
	types   []scalar.Type
	spool   *storage.Spool
}

// collector is the store.Output that makes Rows.
type collector struct {
	spooler *storage.Spooler
	rows    *Rows
}

func (c *collector) Start(columns []store.Column) error {
	c.rows.Close() // those of a statement whose error was caught
	c.rows = &Rows{spool: c.spooler.New(len(columns))}
	for _, column := range columns {
		c.rows.columns = append(c.rows.columns, Column{Name: column.Name, Type: column.Type.Engine()})
		c.rows.types = append(c.rows.types, column.Type)
	}
	return nil
}

func (c *collector) Row(cells []scalar.Cell) error { return c.rows.spool.Append(cells) }

// Columns returns the columns of r. One that the SQL has not named has an empty name.
func (r *Rows) Columns() []Column { return r.columns }

// Len returns the number of rows.
func (r *Rows) Len() int64 { return r.spool.Len() }

// Close frees r, which may be nil.
func (r *Rows) Close() {
	if r != nil {
		r.spool.Close()
	}
}

// Cursor reads Rows. It needs no closing.
type Cursor struct {
	types      []scalar.Type
	cursor     *storage.Cursor
	row, ahead []scalar.Cell
	scratch    scalar.Scratch
}

// Scan returns a Cursor that is before the first row.
func (r *Rows) Scan() *Cursor { return &Cursor{types: r.types, cursor: r.spool.Scan()} }

// Next moves to the next row, and reports whether there is one.
func (c *Cursor) Next() (_ bool, err error) {
	if len(c.ahead) == 0 {
		c.ahead, err = c.cursor.Next()
		if len(c.ahead) == 0 {
			return false, export(err)
		}
	}
	c.scratch.Reset()
	c.row = c.ahead[:len(c.types)]
	c.ahead = c.ahead[len(c.types):]
	return true, nil
}

// Value returns a value of the type that Columns gives. It lasts until Next.
func (c *Cursor) Value(column int) dt.Value {
	return c.types[column].ToEngine(&c.scratch, c.row[column])
}

// Export returns a value that has memory of its own.
func (c *Cursor) Export(column int) expr.Value { return c.types[column].Value(c.row[column]) }
