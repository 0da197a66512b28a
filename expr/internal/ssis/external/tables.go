package external

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Tables finds the rows that sources, Lookups and dimensions read.
type Tables interface {
	// Replaces reports whether the user has put a table in the place of a component that would otherwise read none.
	Replaces(c *model.Component) (bool, error)
	// IsGiven reports whether the user has named the table of a component, instead of leaving it to the package.
	IsGiven(c *model.Component) bool
	// Open returns the table for a request, as it was when the flow started. If there is none, the error is a Missing.
	Open(request Request) (Table, error)
}

// Request asks for the table or the query of a component.
type Request struct {
	Component *model.Component
	// Output is nil, unless the rows are for a further output of the component, such as an XML Source has.
	Output  *model.Port
	Columns []Wanted
	// Where is a dimension's CurrentRowWhere, in T-SQL. A Table says in IsFiltered whether it has applied that.
	Where string
}

// Wanted is a column that a component reads. One that is optional is NULL if the table lacks it.
type Wanted struct {
	Column
	Optional bool
}

// Missing is the error for a table that does not exist. An Excel Source then looks for its workbook.
type Missing struct{ Err *expr.Error }

func (m Missing) Error() string { return m.Err.Error() }

func (m Missing) Unwrap() error { return m.Err }

// Table is rows that have the wanted columns.
type Table interface {
	// Next reads the next row into row, or returns io.EOF after the last.
	Next(row *Row) error
	// IsFiltered reports whether it has only the rows that meet the request's Where.
	IsFiltered() bool
	Close()
}

// TypedTable is a Table of a database, whose columns each have one type. Its rows have Values and no Cells.
type TypedTable interface {
	Table
	// Types returns those of the wanted columns.
	Types() []dt.Type
}

// Row is a row of a Table. It lasts until the next.
type Row struct {
	Number int64
	// Cells has one value for each wanted column, of any type. The flow makes it, and converts what it holds.
	Cells []expr.Value
	// Values is the same for a TypedTable.
	Values []dt.Value
	// Misfits is nil, or has for each cell why it must not be read as it stands, or nil.
	Misfits []*expr.Error
	// Fault says why the whole row is a broken record of a file, or is "".
	Fault string
}

// TableWriter takes what destinations and OLE DB Commands write.
type TableWriter interface {
	// Load is called when the flow starts, even if no row comes.
	Load(request Load) (Loader, error)
	// Prepare returns the statement of an OLE DB Command, whose parameters have these types.
	Prepare(c *model.Component, parameters []Column) (Command, error)
}

// Load asks for the table of a destination.
type Load struct {
	Component *model.Component
	Columns   []Column // those that are mapped, as the destination has saved them

	// Row by row, every constraint applies and NULL is NULL. The other three are the options of a fast load.
	Fast, KeepNulls, KeepIdentity, CheckConstraints bool
}

// Loader adds rows to a table.
type Loader interface {
	// Types returns the types that the mapped columns really have.
	Types() []dt.Type
	// Insert adds a row that has those types, or says why the table does not take it. It does not keep the values.
	Insert(row []dt.Value) (*Violation, error)
	// SpoilsBatches reports whether any Violation may have SpoilsBatch.
	SpoilsBatches() bool
	// EndBatch keeps the rows that Insert has taken since the last call, or takes them out again.
	EndBatch(keep bool) error
}

// Violation is why a table does not take a row.
type Violation struct {
	Code    expr.Code
	Message string
	Column  int // the position of the mapped column in which the reason lies, or -1
	// SpoilsBatch says that a fast load loses the whole batch for it, as for a duplicate key or a CHECK.
	SpoilsBatch bool
}

// Command is the statement of an OLE DB Command.
type Command interface {
	// Execute runs it for one row.
	Execute(parameters []dt.Value) (*Violation, error)
	// Output returns the value that the last Execute left in a parameter, if that is an output.
	Output(parameter int) (expr.Value, bool)
}
