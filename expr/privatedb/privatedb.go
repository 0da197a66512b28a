// Package privatedb describes the SQLite connection that one run of packages has to itself.
//
// It is the seam between the pure Go that translates a package's SQL and package sqliteext, which
// implements it. It is public only because those two share no internal folder: programs have no
// use for it, and it may change in any release.
package privatedb

import "github.com/sqlite-ssis/sqlite-ssis/typebridge"

// Conn is a connection to an empty database that is gone once it is closed. What does not fit
// its cache goes to SQLite's own temporary file. Transactions and savepoints can be rolled back.
//
// Foreign keys are not enforced, and double quotes never make a string. Preparing a statement fails
// if it attaches, detaches, is a pragma, uses a virtual table, or calls a function that was neither
// added nor allowed. Only a column's DEFAULT escapes that, as SQLite asks nobody about its functions.
//
// A Conn and its statements may be used only by the goroutine that SQLite called in on. When the user
// interrupts the run, a running statement fails with the host's own error, which is not an *Error.
type Conn interface {
	// Version returns SQLite's version, as 3031000 for 3.31.0, which is the oldest possible.
	Version() int
	// Limits returns what this SQLite allows.
	Limits() Limits

	// Exec runs one statement that has no parameters, and drops any rows.
	Exec(sql string) error
	// Prepare compiles one statement. Several may be running at a time.
	Prepare(sql string) (Stmt, error)
	// Changes counts the rows that the last INSERT, UPDATE or DELETE changed, without those of triggers.
	Changes() int64
	// LastRowid returns the rowid of the last row that was inserted.
	LastRowid() int64
	// InTransaction reports whether a transaction or a savepoint is open.
	// SQLite itself ends them all after an interrupt, or when the disk is full.
	InTransaction() bool

	// AddScalar, AddAggregate and AddCollation may be called at any time, but replace nothing while a
	// statement is running. An error of a callback comes back unchanged from the statement that called it,
	// and so does a panic, as an internal error.
	AddScalar(f Scalar) error
	AddAggregate(f Aggregate) error
	// AddCollation adds an order of texts. compare must not keep a or b.
	AddCollation(name string, compare func(a, b string) int) error
	// AllowFunctions lets statements call these functions of SQLite's own, such as count, coalesce
	// and row_number. The operators LIKE and GLOB count as functions.
	AllowFunctions(names ...string)

	// Close closes every statement, and deletes the database. A second call does nothing.
	Close()
}

// Limits are the most that SQLite allows.
type Limits struct {
	Parameters int // of a statement: 999 before SQLite 3.32, and at least 32,766 since
	Columns    int // of a table or a result
	Arguments  int // of a function
	Depth      int // of an expression; 0 for no limit
	ValueSize  int // in bytes
}

// Stmt is a compiled statement. It keeps none of the memory of the cells that it is given.
type Stmt interface {
	// Columns returns the names of the result's columns, as they were when it was prepared.
	Columns() []string
	// Parameters returns the highest number among the parameters, such as ? and ?3.
	Parameters() int

	// Query starts the statement anew, with a cell for each parameter. Next then gives its rows.
	Query(args []typebridge.Cell) error
	// Next returns the cells of at most maxRows more rows, row after row, and none at the end.
	// They last until the next call. An error comes after the rows that preceded it.
	Next(maxRows int) ([]typebridge.Cell, error)
	// Reset gives up the rest of the rows. Until they end, no table can be dropped.
	Reset()

	// Exec runs the statement once for each row of args, which has Parameters cells to a row, or
	// just once if it has no parameters. It drops any result, and stops at the first row that fails.
	// All of that is one call into SQLite, so give it hundreds of rows, within a transaction.
	Exec(args []typebridge.Cell) (Done, error)

	// Close frees the statement. A second call does nothing, nor does one after the Conn's.
	Close()
}

// Done is what Stmt.Exec did before it ended or failed.
type Done struct {
	Rows    int   // of arguments; after an error, also the index of the row that failed
	Changes int64 // the sum of Conn.Changes, for an INSERT, UPDATE or DELETE
}

// Scalar is an SQL function. It may be used in indexes, checks, defaults, views and triggers.
type Scalar struct {
	Name      string
	Arguments int // or -1 for any number
	// Deterministic lets SQLite call it just once for constant arguments, and is needed in an index.
	Deterministic bool
	// Call must not keep the memory of args. Its result is copied at once, so it may lie in args or in a reused buffer.
	Call func(args []typebridge.Cell) (typebridge.Cell, error)
}

// Aggregate is an aggregate function, which also serves as a window function.
type Aggregate struct {
	Name      string
	Arguments int // or -1 for any number
	// New returns the state of one group or partition.
	New func() Accumulator
}

// Accumulator is the state of an Aggregate. Its methods treat memory as Scalar.Call does.
type Accumulator interface {
	Add(args []typebridge.Cell) error
	// Result returns the value so far. A window calls it for each row, and an empty group without any Add.
	Result() (typebridge.Cell, error)
}

// Remover is an Accumulator that can also serve a window whose start moves. Any other fails there.
type Remover interface {
	Accumulator
	// Remove takes back the oldest Add, which had these arguments.
	Remove(args []typebridge.Cell) error
}

// Error is an error of SQLite's own.
type Error struct {
	Code    Code
	Message string // such as "UNIQUE constraint failed: t.a"
}

func (e *Error) Error() string { return e.Message }

// Code is one of SQLite's extended result codes.
type Code int

// Primary returns the kind of c, such as Constraint for ConstraintUnique.
func (c Code) Primary() Code { return c & 0xff }

// The codes that callers tell apart.
const (
	Generic    Code = 1 // the statement is wrong, or calls a function that is not allowed
	NoMemory   Code = 7
	Full       Code = 13
	TooBig     Code = 18
	Constraint Code = 19
	Mismatch   Code = 20 // a rowid that is no integer
	Refused    Code = 23 // by the authorizer

	ConstraintCheck      = Constraint | 1<<8
	ConstraintNotNull    = Constraint | 5<<8
	ConstraintPrimaryKey = Constraint | 6<<8
	ConstraintTrigger    = Constraint | 7<<8
	ConstraintUnique     = Constraint | 8<<8
	ConstraintRowid      = Constraint | 10<<8
)
