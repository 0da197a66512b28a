// Package external is what a data flow sees of the world outside it: files and tables to read, and to write.
//
// Whoever runs a flow fills these interfaces. They are called only on the goroutine that runs the flow.
//
// All their methods share one rule for errors. An *expr.Error keeps the component that asked from running, and the other
// branches of the flow go on. Any other error ends the run and is passed on as it is, and so does an *expr.Error with the
// code limit or internal, or one that is wrapped in Fatal.
package external

import (
	"cmp"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// World is all that one run of a flow may read and write.
type World struct {
	Files  Files
	Tables Tables

	// Without these two, destinations only check their rows, and an OLE DB Command is not run.
	FileWriter  FileWriter
	TableWriter TableWriter

	// Caches is shared by all the flows of a run, so that a Lookup finds what an earlier Cache Transform filled.
	Caches *Caches

	Advisor Advisor // may be nil
}

// Advisor words the cures that lie outside the package, such as a setting.
type Advisor interface {
	Cure(need Need, c *model.Component) string
}

// Need is something that only the user can give.
type Need int

// The needs.
const (
	StandIn     Need = iota // for a component that cannot run
	CurrentRows             // of a dimension whose CurrentRowWhere cannot be run
	AnyLineEnds             // for a file whose line ends are not its connection's
	MoreMemory
)

// Cure returns the advisor's cure, or "" if there is none.
func (w *World) Cure(need Need, c *model.Component) string {
	if w.Advisor == nil {
		return ""
	}
	return w.Advisor.Cure(need, c)
}

// Column is a column by its name and type.
type Column struct {
	Name string
	Type dt.Type
}

// Rows is rows that are held in memory. Their values borrow nothing.
type Rows struct {
	Columns []Column
	Values  [][]expr.Value
}

// Assignment is what a Row Count or a Recordset Destination puts into its variable when the flow ends.
type Assignment struct {
	Component *model.Component
	Count     int64
	Recordset *Rows // nil for a Row Count
}

// Caches holds the rows of Cache connection managers. The zero value is empty.
type Caches struct {
	byConnection map[string]*Rows
	writers      map[*model.Connection]*model.Component
}

// Claim returns the first Cache Transform to have claimed the connection of the given one, which may be itself.
func (c *Caches) Claim(writer *model.Component) *model.Component {
	if c.writers == nil {
		c.writers = map[*model.Connection]*model.Component{}
	}
	c.writers[writer.Connection] = cmp.Or(c.writers[writer.Connection], writer)
	return c.writers[writer.Connection]
}

// Get returns the rows of a connection manager, or nil if nothing has filled it.
func (c *Caches) Get(connection string) *Rows { return c.byConnection[connection] }

// Put replaces the rows of a connection manager.
func (c *Caches) Put(connection string, rows *Rows) {
	if c.byConnection == nil {
		c.byConnection = map[string]*Rows{}
	}
	c.byConnection[connection] = rows
}
