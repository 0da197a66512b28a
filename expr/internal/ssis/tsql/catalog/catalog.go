// Package catalog knows which databases, tables, views and procedures a run has, and what a name refers to.
//
// A table comes from a script or from the package's own SQL; or else from the user's table of the most exact
// name; or else from the columns that a destination has saved. Whatever SQL defines is undone by a
// storage.Savepoint. The other two kinds stand for tables that were there before the run, so they stay.
package catalog

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
)

// defaultSchema is the schema of a name that has none.
const defaultSchema = "dbo"

// Catalog is all the databases of a run.
type Catalog struct {
	// ViewColumns must be set. It returns the columns of a view, or none if that cannot be translated.
	ViewColumns func(view Found) []Column
	// Temporaries must be set. It returns the #tables of the session whose statement is running.
	Temporaries func() []*Table

	db      *storage.DB
	spooler *storage.Spooler
	user    userTables

	databases []*Database // the first has no name
	version   int64
	serial    int64 // the last number that was given to a version or an object
	warnings  []string
}

// New returns a Catalog that has nothing but the user's tables, which may be nil.
func New(db *storage.DB, spooler *storage.Spooler, user privatedb.UserTables) *Catalog {
	c := &Catalog{db: db, spooler: spooler, user: userTables{source: user, loaded: map[privatedb.UserName]*Table{}}}
	c.Database("")
	for _, name := range systemDatabases() {
		c.Database(name).isSystem = true
	}
	return c
}

// systemDatabases are in the order of their ids.
func systemDatabases() []string { return []string{"master", "tempdb", "model", "msdb"} }

// Version returns a number that is the same only as long as every name means the same.
func (c *Catalog) Version() int64 { return c.version }

func (c *Catalog) changed() {
	storage.Remember(c.db, &c.version)
	c.version = c.nextSerial()
}

func (c *Catalog) nextSerial() int64 {
	c.serial++
	return c.serial
}

// Warn adds a warning, unless it is waiting already.
func (c *Catalog) Warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(c.warnings, warning) {
		c.warnings = append(c.warnings, warning)
	}
}

// TakeWarnings returns the warnings since its last call.
func (c *Catalog) TakeWarnings() []string {
	warnings := c.warnings
	c.warnings = nil
	return warnings
}

// Database is a database or a workbook. The one without a name has what a script makes outside any database,
// until another asks for it.
type Database struct {
	Name       string
	isWorkbook bool
	isSystem   bool
	id         int64
	entries    map[key]*entry
	ordered    []*entry          // the same, oldest first
	views      map[string]*Table // those of sys and INFORMATION_SCHEMA that were asked for
	suspect    suspicion
	databaseState
}

type databaseState struct {
	dropped bool
	schemas []string // those that CREATE SCHEMA made
}

// IsWorkbook reports whether the tables of d are sheets, which have no schema.
func (d *Database) IsWorkbook() bool { return d.isWorkbook }

// Database returns the database with a name. A run cannot know which exist, so any does once it is named.
func (c *Catalog) Database(name string) *Database { return c.database(name, false) }

// Workbook returns the database whose tables are the sheets of a workbook.
func (c *Catalog) Workbook(name string) *Database { return c.database(name, true) }

func (c *Catalog) database(name string, isWorkbook bool) *Database {
	if d := c.findDatabase(name, isWorkbook); d != nil {
		return d
	}
	d := &Database{
		Name: name, isWorkbook: isWorkbook, id: int64(len(c.databases)),
		entries: map[key]*entry{}, views: map[string]*Table{},
	}
	c.databases = append(c.databases, d)
	c.changed()
	return d
}

func (c *Catalog) findDatabase(name string, isWorkbook bool) *Database {
	for _, d := range c.databases {
		if d.isWorkbook == isWorkbook && syntax.SameName(d.Name, name) {
			return d
		}
	}
	return nil
}

func (c *Catalog) tempdb() *Database { return c.Database("tempdb") }

func (c *Catalog) unnamed() *Database { return c.databases[0] }

// named returns the databases that the run's connections and scripts have named.
func (c *Catalog) named() []*Database {
	return slices.DeleteFunc(slices.Clone(c.databases[1:]), func(d *Database) bool { return d.isSystem || d.isWorkbook })
}

// DefaultDatabase returns the database of a connection that names none.
func (c *Catalog) DefaultDatabase() *Database {
	if named := c.named(); len(named) == 1 {
		return named[0]
	}
	return c.unnamed()
}

// DatabaseID is DB_ID.
func (c *Catalog) DatabaseID(name string) (int64, bool) {
	d := c.findDatabase(name, false)
	if d == nil || d == c.unnamed() || d.dropped {
		return 0, false
	}
	return d.id, true
}

// CreateDatabase makes a database, if there is none with that name.
func (c *Catalog) CreateDatabase(name string) { c.editDatabase(c.Database(name)).dropped = false }

// DropDatabase drops what SQL has made in a database.
func (c *Catalog) DropDatabase(name string) error {
	d := c.findDatabase(name, false)
	if d == nil {
		return nil
	}
	*c.editDatabase(d) = databaseState{dropped: true}
	for _, e := range d.ordered {
		if t := e.made.Table; t != nil {
			if err := c.Discard(t); err != nil {
				return err
			}
		}
		c.define(e, definition{})
	}
	return nil
}

func (c *Catalog) editDatabase(d *Database) *databaseState {
	storage.Remember(c.db, &d.databaseState)
	c.changed()
	return &d.databaseState
}

// schemas returns the schemas that a database is known to have.
func (c *Catalog) schemas(d *Database) ([]string, error) {
	schemas := []string{defaultSchema, "guest", "INFORMATION_SCHEMA", "sys"}
	add := func(schema string) {
		if indexOfName(schemas, schema) < 0 {
			schemas = append(schemas, schema)
		}
	}
	for _, schema := range slices.Concat(d.schemas, c.unnamed().schemas) {
		add(schema)
	}
	objects, err := c.listObjects(d)
	for _, o := range objects {
		add(o.schema)
	}
	return schemas, err
}

func indexOfName(names []string, name string) int {
	return slices.IndexFunc(names, func(other string) bool { return syntax.SameName(other, name) })
}

// CreateSchema is CREATE SCHEMA. A table needs none, as the run cannot know which schemas were there before.
func (c *Catalog) CreateSchema(d *Database, name syntax.Ident) error {
	if indexOfName(d.schemas, name.Name) >= 0 || syntax.SameName(name.Name, defaultSchema) {
		return AlreadyExists(name.Pos, name.Name)
	}
	c.editDatabase(d).schemas = append(slices.Clip(d.schemas), name.Name)
	return nil
}

// DropSchema is DROP SCHEMA.
func (c *Catalog) DropSchema(d *Database, name syntax.ObjectName) error {
	for _, e := range c.visibleEntries(d) {
		if e.exists() && syntax.SameName(e.schema, name.Name) {
			return syntax.Refused(name.Pos, 3729,
				"Cannot drop schema '%s' because it is being referenced by object '%s'.", name.Name, e.name)
		}
	}
	for _, owner := range []*Database{d, c.unnamed()} {
		if i := indexOfName(owner.schemas, name.Name); i >= 0 {
			c.editDatabase(owner).schemas = slices.Delete(slices.Clone(owner.schemas), i, i+1)
		}
	}
	return nil
}

// AlreadyExists returns the error for a name that is taken.
func AlreadyExists(at syntax.Pos, name string) error {
	return syntax.Refused(at, 2714, "There is already an object named '%s' in the database.", name)
}

// ErrorOf returns err if it is about the SQL or its inputs, rather than an interrupt or a failure of SQLite's,
// and else nil.
func ErrorOf(err error) *syntax.Error {
	e, _ := errors.AsType[*syntax.Error](err)
	return e
}
