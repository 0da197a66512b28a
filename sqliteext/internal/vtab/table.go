// Package vtab makes SQLite's virtual tables of table functions and modules: it plans queries,
// gives rows their rowids, keeps joins from scanning again for each row, and keeps each table
// for as long as the schema has it.
package vtab

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Function is a table function.
type Function struct {
	Name      string
	Columns   []string // at most 32
	Hidden    int      // how many of the last Columns SELECT * leaves out
	Arguments []string // at most 3
	Required  int      // how many of the first Arguments must be given
	// DirectOnly keeps a function that reads tables or files out of a database's views and triggers, which could call it unasked.
	DirectOnly bool
	// Open starts a scan whose rows have a cell for each column. It keeps none of the memory of args.
	// wanted has a bit for each column that the query reads.
	Open func(db host.Database, args []typebridge.Cell, wanted uint32) (host.Cursor, error)
}

// Module is what CREATE VIRTUAL TABLE can use. Its tables exist only in the temp schema, and are direct-only.
type Module struct {
	Name    string
	Example string // of its arguments
	// Create makes a table from the arguments, each as it was written: see sqltext.Unquote. There is at least one.
	Create func(db host.Database, args []string) (host.Table, error)
	// CreateFamily is Create for a module that makes several tables at once, and holds their rows. It is given the
	// name of the main table. Whatever becomes of the schema, it is called only for the user's CREATE VIRTUAL TABLE.
	CreateFamily func(db host.Database, name string, args []string) (*host.Family, error)
	// Suffixes make the names of the members that every family has, so that a clash is found before any work is done.
	Suffixes []string
}

// Table is a function, or a module's table, on one connection.
type Table struct {
	Name    string // of the function or the module
	Columns []host.Column
	// Own is what the module made, or nil for a function.
	Own host.Table

	shared   *Shared
	function *Function
	creation *creation // or nil for a function

	plans           int             // how many were made
	mayLoopOverList map[string]bool // the shapes of the plans whose keys may be the values of an IN
	readers         int             // how many are open
	fresh           *Reader         // the last one opened, until it starts
}

// Table returns f for one connection.
func (f *Function) Table(shared *Shared) *Table {
	t := &Table{Name: f.Name, shared: shared, function: f, mayLoopOverList: map[string]bool{}}
	for i, name := range f.Columns {
		t.Columns = append(t.Columns, host.Column{Name: name, Hidden: i >= len(f.Columns)-f.Hidden})
	}
	return t
}

func (s *Shared) newTable(m *Module, own host.Table, c *creation) *Table {
	return &Table{Name: m.Name, Columns: own.Columns(), Own: own, shared: s, creation: c, mayLoopOverList: map[string]bool{}}
}

// check refuses a use of the module as a function, or outside the temp schema.
func (m *Module) check(schema string, args []string) error {
	cure := "Write CREATE VIRTUAL TABLE temp.name USING " + m.Name + "(" + m.Example + ")"
	switch {
	case len(args) == 0:
		return host.Usage(cure, "it is no function, but makes a table, and needs a path to do so")
	case schema != "temp":
		return host.Usage(cure, "its tables can exist only in the temp schema, so that no database file can read other files")
	}
	return nil
}

// DirectOnly reports whether a database's views and triggers must not use t.
func (t *Table) DirectOnly() bool { return t.function == nil || t.function.DirectOnly }

// Declaration returns t as SQLite must be told of it. A function's arguments are its first hidden columns.
func (t *Table) Declaration() string {
	var columns []string
	for _, c := range t.Columns {
		column := sqltext.QuoteName(c.Name)
		if c.Hidden {
			column += " HIDDEN"
		}
		columns = append(columns, column+" "+c.SQLType)
	}
	first, _ := t.Arguments()
	for i, name := range t.arguments() {
		columns = slices.Insert(columns, first+i, sqltext.QuoteName(name)+" HIDDEN")
	}
	return "CREATE TABLE x(" + strings.Join(columns, ", ") + ")"
}

// Arguments returns where a function's arguments stand in the Declaration.
// Any Columns that follow them come that much later there.
func (t *Table) Arguments() (first, count int) {
	if t.function == nil {
		return len(t.Columns), 0
	}
	return len(t.Columns) - t.function.Hidden, len(t.function.Arguments)
}

func (t *Table) arguments() []string {
	if t.function == nil {
		return nil
	}
	return t.function.Arguments
}

// scan returns rows as a host.Table does. A function's rowids follow lastRowid.
func (t *Table) scan(db host.Database, args []typebridge.Cell, columns []int, lastRowid int64) (host.Cursor, error) {
	f := t.function
	if f == nil {
		return t.Own.Scan(db, columns)
	}
	if len(args) < f.Required {
		call := f.Name + "(" + strings.Join(f.Arguments[:f.Required], ", ") + ")"
		return nil, host.Usage("Write "+call, "the argument %s is missing", f.Arguments[len(args)])
	}
	var wanted uint32
	for _, column := range columns {
		wanted |= 1 << column
	}
	cursor, err := f.Open(db, args, wanted)
	if err != nil {
		return nil, err
	}
	return &numbered{Cursor: cursor, width: len(f.Columns), columns: columns, rowid: lastRowid}, nil
}

// numbered narrows the rows of a function to some columns, and adds their rowids.
type numbered struct {
	host.Cursor
	width   int
	columns []int
	rowid   int64
	whole   []typebridge.Cell
}

func (n *numbered) Next(cells []typebridge.Cell) (_ []typebridge.Cell, err error) {
	n.whole, err = n.Cursor.Next(n.whole[:0])
	if err != nil {
		return nil, err
	}
	for start := 0; start < len(n.whole); start += n.width {
		for _, column := range n.columns {
			cells = append(cells, n.whole[start+column])
		}
		n.rowid++
		cells = append(cells, typebridge.IntegerCell(n.rowid))
	}
	return cells, nil
}
