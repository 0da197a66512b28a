// Package store runs the statements that read, change or define the tables of a run, one at a time.
//
// SQLite finds the rows that a statement is about. They then pass through here, which fills defaults and identity,
// and changes the table. Constraints are checked afterwards, on the rows that changed, so that they apply to a
// statement as a whole. A statement that fails changes nothing.
package store

import (
	"cmp"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Options are what a Database needs of the run.
type Options struct {
	Conn        privatedb.Conn // the Database closes it
	Spooler     *storage.Spooler
	Clock       func() (local, utc int64)
	Interrupted func() error
	Tables      privatedb.UserTables // may be nil
}

// Database is all the tables of a run.
type Database struct {
	storage *storage.DB
	spooler *storage.Spooler
	catalog *catalog.Catalog
	library *scalar.Library

	running      *Session                           // whose statement runs, for the functions that depend on it
	statements   int64                              // counts those that have run
	transactions []*Savepoint                       // those that are open
	counters     map[*catalog.Table]catalog.Counter // as they were when the last Attempt began

	rules    map[*catalog.Table]*rules // as of rulesAt, a version of the catalog
	rulesAt  int64
	searches map[search]int
	work     map[workKey]*storage.Heap
}

// Open returns a Database without tables.
func Open(o Options) (*Database, error) {
	db, err := storage.Open(o.Conn, o.Interrupted)
	if err != nil {
		return nil, err
	}
	d := &Database{
		storage: db, spooler: o.Spooler, catalog: catalog.New(db, o.Spooler, o.Tables),
		counters: map[*catalog.Table]catalog.Counter{},
		rules:    map[*catalog.Table]*rules{}, searches: map[search]int{}, work: map[workKey]*storage.Heap{},
	}
	d.library, err = scalar.NewLibrary(o.Conn, o.Clock)
	if err == nil {
		err = query.Register(o.Conn)
	}
	if err != nil {
		db.Close()
		return nil, err
	}
	d.catalog.ViewColumns = d.viewColumns
	d.catalog.Temporaries = func() []*catalog.Table { return d.running.temporaryTables() }
	d.defineFunctions()
	return d, nil
}

// Close deletes every table.
func (d *Database) Close() { d.storage.Close() }

// Library returns the functions of d.
func (d *Database) Library() *scalar.Library { return d.library }

// Catalog returns the names of d.
func (d *Database) Catalog() *catalog.Catalog { return d.catalog }

// Interrupted returns the host's error once the run was told to stop.
func (d *Database) Interrupted() error { return d.storage.Interrupted() }

// Begin returns a point to which all of d can return, whichever sessions change it.
func (d *Database) Begin() *storage.Savepoint { return d.storage.Begin() }

// Attempt runs the SQL of a task. If that stops for a reason that SQL Server would not have, it leaves no trace,
// not even in identity values.
func (d *Database) Attempt(run func() error) error {
	clear(d.counters)
	start := d.storage.Begin()
	err := run()
	if err == nil || sqlError(err) != nil {
		return cmp.Or(start.Keep(), err)
	}
	err = start.Fail(err)
	for t, counter := range d.counters {
		t.Counter = counter
	}
	return err
}

// noteCounter must be called before a statement changes the counter of t.
func (d *Database) noteCounter(t *catalog.Table) {
	if _, isNoted := d.counters[t]; !isNoted {
		d.counters[t] = t.Counter
	}
}

func isNull(c scalar.Cell) bool { return c.Class() == typebridge.Null }
