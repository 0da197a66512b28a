// Package tsql is the database of a run, as its tasks and data flows see it.
//
// It runs a stated subset of T-SQL, exactly or not at all, in a private SQLite database. Its packages import one
// another in this order: syntax parses; scalar has the types and functions; query translates to SQLite's SQL;
// storage keeps rows; catalog resolves names; store runs single statements; and batch runs batches.
//
// An error that is about the package or its inputs is an *expr.Error. Any other comes from the host, such as an
// interrupt, and must end the run. Everything must be used by the one goroutine that SQLite called in on.
package tsql

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
)

// Options are what a Database needs of the run.
type Options struct {
	// Connect opens an empty database. It is called at the first need, and once more if spools outgrow memory.
	Connect func() (privatedb.Conn, error)
	// Clock gives the run's time, in ticks.
	Clock       func() (local, utc int64)
	Interrupted func() error
	Tables      privatedb.UserTables // may be nil
}

// Database is all the tables of a run.
type Database struct {
	options Options
	spooler *storage.Spooler
	store   *store.Database // nil until it is needed
	err     error           // why it could not be opened
}

// Open returns a Database without tables.
func Open(o Options) *Database {
	return &Database{options: o, spooler: storage.NewSpooler(o.Connect, o.Interrupted)}
}

func (d *Database) open() error {
	if d.store != nil || d.err != nil {
		return d.err
	}
	o := d.options
	conn, err := o.Connect()
	if err == nil {
		d.store, err = store.Open(store.Options{
			Conn: conn, Spooler: d.spooler, Clock: o.Clock, Interrupted: o.Interrupted, Tables: o.Tables,
		})
	}
	d.err = err
	return err
}

// Close deletes every table and spool.
func (d *Database) Close() {
	if d.store != nil {
		d.store.Close()
	}
	d.spooler.Close()
}

// TakeWarnings returns the warnings since its last call.
func (d *Database) TakeWarnings() []string {
	if d.store == nil {
		return nil
	}
	return d.store.Catalog().TakeWarnings()
}

// Savepoint is a moment to which the tables can return. It must be ended by Keep or Undo.
type Savepoint struct{ point *storage.Savepoint }

// Begin returns a Savepoint.
func (d *Database) Begin() (*Savepoint, error) {
	if err := d.open(); err != nil {
		return nil, err
	}
	return &Savepoint{d.store.Begin()}, nil
}

// Keep keeps the changes since p.
func (p *Savepoint) Keep() error { return export(p.point.Keep()) }

// Undo takes back the changes since p. A table that a destination has brought into being stays, without those rows.
func (p *Savepoint) Undo() error { return export(p.point.Undo()) }
