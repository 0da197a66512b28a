package catalog

import (
	"cmp"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Scope is where a name without a database or a schema is looked for.
type Scope struct {
	Database *Database
	Schema   string // that of the running procedure or view, which is tried before defaultSchema; may be empty
}

// Object is a table, a view or a procedure. One of its fields is set.
type Object struct {
	Table     *Table
	View      *syntax.CreateView
	Procedure *syntax.CreateProcedure
}

// Kind returns what o is, or "" for the zero Object.
func (o Object) Kind() syntax.ObjectKind {
	switch {
	case o.Table != nil:
		return syntax.TableObject
	case o.View != nil:
		return syntax.ViewObject
	case o.Procedure != nil:
		return syntax.ProcedureObject
	}
	return ""
}

// key is the folded schema and name of an entry.
type key struct{ schema, name string }

// entry is what is known about one name in one database. It is never removed.
type entry struct {
	database     *Database
	schema, name string
	id           int64 // its OBJECT_ID

	made    definition
	given   *Table   // the user's or the assumed table, once it was asked for; made comes first
	saved   []Column // what destinations have saved
	suspect suspicion
}

// definition is what SQL has done to a name.
type definition struct {
	Object
	dropped bool
	// unusable says why a statement of a script that makes or changes an object of unusableKind was not run.
	unusable     *syntax.Error
	unusableKind syntax.ObjectKind
}

func (e *entry) object() Object {
	if e.made.Object == (Object{}) && !e.made.dropped {
		return Object{Table: e.given}
	}
	return e.made.Object
}

func (e *entry) kind() syntax.ObjectKind { return cmp.Or(e.object().Kind(), e.made.unusableKind) }

func (e *entry) exists() bool { return e.kind() != "" }

// isSettled reports whether it is known what e is, if only that it is gone.
func (e *entry) isSettled() bool { return e.exists() || e.made.dropped }

func (e *entry) key() key { return key{syntax.Fold(e.schema), syntax.Fold(e.name)} }

func (e *entry) fullName() syntax.ObjectName {
	return syntax.ObjectName{Database: e.database.Name, Schema: e.schema, Name: e.name}
}

// String returns the name that a message shows.
func (e *entry) String() string { return syntax.ObjectName{Schema: e.schema, Name: e.name}.String() }

func (c *Catalog) define(e *entry, made definition) {
	storage.Remember(c.db, &e.made)
	e.made = made
	c.changed()
}

// own returns the entry of d itself.
func (c *Catalog) own(d *Database, schema, name string) *entry {
	k := key{syntax.Fold(schema), syntax.Fold(name)}
	e := d.entries[k]
	if e == nil {
		e = &entry{database: d, schema: schema, name: name, id: firstObjectID + c.nextSerial()}
		d.entries[k] = e
		d.ordered = append(d.ordered, e)
	}
	return e
}

// firstObjectID keeps the ids of objects apart from the small ones of SQL Server's own.
const firstObjectID = 1_000_000

// qualify returns the database and the schema in which a new object of this name would be.
func (c *Catalog) qualify(in Scope, name syntax.ObjectName) (*Database, string) {
	switch {
	case name.IsTemporary():
		return c.tempdb(), defaultSchema
	case in.Database.isWorkbook:
		return in.Database, ""
	case name.Database != "":
		return c.Database(name.Database), cmp.Or(name.Schema, defaultSchema)
	}
	return in.Database, cmp.Or(name.Schema, defaultSchema)
}

// place returns the entry in which an object of this name would be made.
func (c *Catalog) place(in Scope, name syntax.ObjectName) *entry {
	d, schema := c.qualify(in, name)
	if d.isWorkbook {
		return c.own(d, schema, name.Name)
	}
	e := c.own(d, schema, name.Name)
	if homeless := c.unnamed().entries[e.key()]; homeless != nil && homeless != e && homeless.exists() &&
		!e.isSettled() && !d.isSystem {
		return c.adopt(homeless, e)
	}
	return e
}

// adopt puts an entry that had no database in the place of an empty one.
func (c *Catalog) adopt(homeless, empty *entry) *entry {
	from, to := homeless.database, empty.database
	delete(from.entries, homeless.key())
	from.ordered = slices.DeleteFunc(from.ordered, func(e *entry) bool { return e == homeless })
	to.entries[homeless.key()] = homeless
	to.ordered[slices.Index(to.ordered, empty)] = homeless
	homeless.database = to
	homeless.saved = mergeColumns(homeless.saved, empty.saved)
	homeless.suspect = cmp.Or(homeless.suspect, empty.suspect)
	return homeless
}

// find returns the entry that a name refers to.
func (c *Catalog) find(in Scope, name syntax.ObjectName) *entry {
	if name.Schema == "" && in.Schema != "" {
		near := name
		near.Schema = in.Schema
		if e := c.place(in, near); e.exists() {
			return e
		}
	}
	e := c.place(in, name)
	if e.database != c.unnamed() || e.isSettled() {
		return e
	}
	if found := c.namesakes(e, (*entry).exists); len(found) == 1 {
		return found[0]
	}
	return e
}

// namesakes returns the entries of other named databases that have the name of e, and pass a test.
func (c *Catalog) namesakes(e *entry, test func(*entry) bool) []*entry {
	var found []*entry
	for _, d := range c.named() {
		if other := d.entries[e.key()]; other != nil && other != e && test(other) {
			found = append(found, other)
		}
	}
	return found
}

// visibleEntries returns the entries that names in d may refer to.
func (c *Catalog) visibleEntries(d *Database) []*entry {
	entries := slices.Clone(d.ordered)
	others := []*Database{c.unnamed()}
	switch {
	case d.isSystem || d.isWorkbook:
		return entries
	case d == c.unnamed():
		others = c.named()
	}
	for _, other := range others {
		for _, e := range other.ordered {
			if own := d.entries[e.key()]; own == nil || !own.isSettled() {
				entries = append(entries, e)
			}
		}
	}
	return entries
}
