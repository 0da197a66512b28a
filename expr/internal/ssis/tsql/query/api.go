// Package query resolves the names of T-SQL's expressions and queries, finds their types, and translates them to
// SQLite's SQL.
//
// No name of the package's reaches that SQL: tables and columns have the names that the Catalog gives, or numbered
// ones. Variables are bound, so that a statement is translated once and run many times. Every error is a *syntax.Error,
// or else one of the Catalog's.
package query

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Env is what a statement is translated against.
type Env struct {
	Library   *scalar.Library
	Catalog   Catalog   // nil where no subquery may stand, as in a CHECK
	Variables Variables // nil where there are none
}

// Catalog finds tables, table variables and views.
type Catalog interface {
	// Table returns what has this name, or the error for its absence.
	Table(name syntax.ObjectName) (*Table, error)
}

// Variables finds the values that are bound when a statement runs. Names that start with @@ are the Library's.
type Variables interface {
	// Variable finds @name, in any letter case.
	Variable(name string) (Slot, bool)
	// Parameter finds a question mark.
	Parameter(index int) (Slot, bool)
}

// Slot is a variable or a parameter.
type Slot struct {
	ID   int // whatever tells it from the others
	Type scalar.Type
}

// Table is a table or a view.
type Table struct {
	Name syntax.ObjectName // with its database and schema, if it has them
	View *View             // if it is set, the fields below are not

	From    string // what stands for it in SQLite's FROM: a name, or a query in parentheses
	RowID   string // its column that numbers the rows in the order of insertion; empty if it cannot be changed
	Columns []Column
	// Partial says that SQL Server has more columns, as for sys.tables. Asking for those is then unsupported.
	Partial bool
	Handle  any // the Catalog's own
}

// View is a query with a name.
type View struct {
	Columns []syntax.Ident
	Query   *syntax.Query
	Catalog Catalog // that of its database
}

// Column is a column of a table or of a result.
type Column struct {
	Name     string // empty for a result's column that has none
	SQL      string // its name in SQLite; for WithColumns and in an Output, any SQL that is safe as an operand
	Type     scalar.Type
	Nullable bool
	Identity *syntax.Identity // in a result, set only if SELECT INTO would keep it
	Computed bool
}

// Rows is a translated query. Its SQL is a SELECT that may start with WITH, and names its columns c0, c1 and so on.
// A column that is only the word NULL has the type scalar.Null.
type Rows struct {
	SQL     string
	Columns []Column
}

// Change is a translated UPDATE, DELETE or MERGE.
//
// Its SQL is a SELECT, which may start with WITH, and which changes nothing. A row of it has:
//   - the rowid of a row of Table, or NULL for one to insert; a join can give the same rowid several times;
//   - the index of its clause in Clauses;
//   - for each of Columns the new value, converted for storing, or NULL if that clause gives it none;
//   - Carried more values, for Outputs.
type Change struct {
	SQL     string
	Table   *Table // never a view
	Columns []int  // indexes into Table.Columns
	Clauses []Clause
	Carried int
	Outputs [][]Column // for each of the statement's, as Translator.Output gives them
}

// Clause is what a Change does to some of its rows. An UPDATE and a DELETE have one.
// Whether an identity or a computed column may be given a value is left to the caller.
type Clause struct {
	Action   syntax.Action
	Assigned []int // the columns of the table that get a value from the SELECT
	Defaults []int // those that are set to DEFAULT
}

// The aliases that the SQL of an OUTPUT clause reads, and its caller must supply.
const (
	InsertedAlias = "i" // the new row, with the table's SQL names; all NULL for a deleted one
	DeletedAlias  = "d" // the old row likewise; all NULL for an inserted one
	CarriedAlias  = "w" // the carried values of a Change, as x0, x1 and so on
)

// Key is a column that a statement compares by = with a variable, a parameter, a constant or a column of an outer
// query. An index on it helps if the statement is run again and again.
type Key struct {
	Table      *Table
	Column     int
	Collation  string // that the index needs; empty unless it is text
	Correlated bool   // it is searched for each row of an outer query, so an index helps even once
}
