package catalog

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Origin is where the definition of a table comes from.
type Origin uint8

// The origins.
const (
	Defined Origin = iota // by SQL
	Copied                // from the user's table
	Assumed               // from the columns that destinations have saved
	System                // it is a view of sys or INFORMATION_SCHEMA
)

// Table is a table, a temporary table or a table variable.
type Table struct {
	Origin Origin
	Definition
	Counter Counter

	name     string
	id       int64    // the OBJECT_ID of a #table
	entry    *entry   // nil if the Catalog has no name for it
	children []*Table // all that ever had a foreign key to it
	user     *userTable
	system   *systemView
}

// Definition is the part of a Table that a Savepoint restores. Its slices are replaced, never changed.
type Definition struct {
	Columns     []Column
	Constraints []Constraint
	// Heap has a cell for every column. That of a computed one is NULL.
	Heap *storage.Heap

	unwritable error // why its rows and its definition cannot be changed faithfully
	discarded  bool
	linked     bool  // whether a Copied table has its foreign keys yet
	filledAt   int64 // the version at which the rows of a Copied or System table were put in, or 0
}

// Column is a column of a Table.
type Column struct {
	Name      string
	Type      scalar.Type
	Nullable  bool
	Identity  *syntax.Identity
	Computed  syntax.Expr
	Persisted bool
	Unpadded  bool // made under SET ANSI_PADDING OFF, so that it drops the spaces at the end of a value
}

// Constraint is a constraint or an index of a Table.
type Constraint struct {
	Kind    Kind
	Name    string
	Columns []string // of a key or an index, or the one of a default

	Parent     *Table // of a foreign key
	Referenced []string
	Cascades   bool // the foreign key is of a user's table, and has an action
	Check      syntax.Cond
	Default    syntax.Expr
	Included   []string // of an index
	Disabled   bool
}

// Kind is a kind of Constraint.
type Kind uint8

// The kinds.
const (
	PrimaryKey Kind = iota
	Unique
	UniqueIndex
	Index
	ForeignKey
	Check
	Default
)

// IsKey reports whether no two rows may agree in the columns.
func (k Kind) IsKey() bool { return k <= UniqueIndex }

// IsIndex reports whether it is made by CREATE INDEX, and so is no object with a name in the schema.
func (k Kind) IsIndex() bool { return k == UniqueIndex || k == Index }

// String returns the kind as SQL Server's messages spell it.
func (k Kind) String() string {
	return [...]string{"PRIMARY KEY", "UNIQUE KEY", "unique index", "index", "FOREIGN KEY", "CHECK", "DEFAULT"}[k]
}

// NewTable returns an empty table that has no place in the Catalog yet.
func (c *Catalog) NewTable(name string, columns []Column) *Table {
	return &Table{
		name: name, id: firstObjectID + c.nextSerial(),
		Definition: Definition{Columns: columns, Heap: c.NewHeap(columns)},
	}
}

// TemporaryID returns the OBJECT_ID of a #table, which is negative.
func (t *Table) TemporaryID() int64 { return -t.id }

// NewHeap returns an empty Heap for these columns.
func (c *Catalog) NewHeap(columns []Column) *storage.Heap {
	declarations := make([]string, len(columns))
	for i, column := range columns {
		declarations[i] = column.Type.Storage()
	}
	return c.db.NewHeap(declarations)
}

// Name returns the name of t, with its database and its schema if it has them.
func (t *Table) Name() syntax.ObjectName {
	if t.entry == nil {
		return syntax.ObjectName{Name: t.name}
	}
	return t.entry.fullName()
}

// String returns the name that a message shows.
func (t *Table) String() string {
	if t.entry == nil {
		return t.name
	}
	return t.entry.String()
}

// Column returns the position of a column, or -1.
func (d *Definition) Column(name string) int { return indexOfColumn(d.Columns, name) }

func indexOfColumn(columns []Column, name string) int {
	return slices.IndexFunc(columns, func(c Column) bool { return syntax.SameName(c.Name, name) })
}

// Positions returns those of columns that are known to exist.
func (d *Definition) Positions(names []string) []int {
	positions := make([]int, len(names))
	for i, name := range names {
		positions[i] = d.Column(name)
	}
	return positions
}

// IdentityColumn returns the position of the identity column, or -1.
func (d *Definition) IdentityColumn() int {
	return slices.IndexFunc(d.Columns, func(c Column) bool { return c.Identity != nil })
}

// Constraint returns the position of the first constraint or index that passes a test, or -1.
func (d *Definition) Constraint(test func(Constraint) bool) int {
	return slices.IndexFunc(d.Constraints, test)
}

// DefaultOf returns the default of a column, or nil.
func (d *Definition) DefaultOf(column int) syntax.Expr {
	for _, k := range d.Constraints {
		if k.Kind == Default && syntax.SameName(k.Columns[0], d.Columns[column].Name) {
			return k.Default
		}
	}
	return nil
}

// Edit must be called before the Definition of t changes. It gives t slices of its own, which may then be changed.
func (c *Catalog) Edit(t *Table) {
	storage.Remember(c.db, &t.Definition)
	t.Columns = slices.Clone(t.Columns)
	t.Constraints = slices.Clone(t.Constraints)
	c.changed()
}

// AddConstraint adds a constraint that was checked. If it has no name, it gets one.
func (c *Catalog) AddConstraint(t *Table, k Constraint) {
	if k.Name == "" {
		k.Name = c.inventName(t, k.Kind)
	}
	t.Constraints = append(t.Constraints, k)
	if k.Parent != nil && !slices.Contains(k.Parent.children, t) {
		k.Parent.children = append(k.Parent.children, t)
	}
}

// Discard frees the rows of a table that is dropped.
func (c *Catalog) Discard(t *Table) error {
	storage.Remember(c.db, &t.Definition)
	t.discarded = true
	return t.Heap.Drop()
}

// Fill brings the rows of a Copied or System table into its Heap, unless they are there.
func (c *Catalog) Fill(t *Table) error {
	switch {
	case t.Origin == Copied && t.filledAt == 0:
		return c.copyRows(t)
	case t.Origin == System && (t.filledAt != c.version || t.system.database == c.tempdb()):
		return c.fillSystemView(t)
	}
	return nil
}

// Reference is a foreign key, with the table that has it.
type Reference struct {
	Child *Table
	Constraint
}

// References returns the foreign keys to t, also those that are switched off.
func (c *Catalog) References(t *Table) ([]Reference, error) {
	if err := c.linkReferrers(t); err != nil {
		return nil, err
	}
	var references []Reference
	for _, child := range t.children {
		// A table whose making was undone is no longer its entry's.
		if child.discarded || child.Origin == Defined && child.entry.object().Table != child {
			continue
		}
		for _, k := range child.Constraints {
			if k.Parent == t {
				references = append(references, Reference{child, k})
			}
		}
	}
	return references, nil
}

// IsDropped reports whether t was given to Discard.
func (t *Table) IsDropped() bool { return t.discarded }
