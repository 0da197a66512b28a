// Package host is what the SQL functions may ask of the SQLite that they run in.
package host

import (
	"fmt"
	"io/fs"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Database is a connection. It and its statements may be used only by the goroutine that SQLite called in on.
type Database interface {
	// Prepare compiles sql, which must be one statement that cannot write.
	Prepare(sql string) (Statement, error)
	// HasColumn reports whether there is a table, not a view, with this column or this name of the rowid.
	// An empty schema stands for any, and so does an empty column. It takes no lock, and asks no authorizer.
	HasColumn(schema, table, column string) (bool, error)
	// OwnTable returns the Table behind the quoted name of a table, or nil if none of our modules made it.
	OwnTable(name string) (Table, error)
	// Interrupted returns SQLite's error once the running statement was told to stop. It is cheap enough for each batch.
	Interrupted() error
	// Files returns the files that may be read, or why none may. Its names are paths as the user writes them.
	// Any goroutine may use the result.
	Files() (fs.FS, error)
	// MaxValueSize returns SQLite's length limit.
	MaxValueSize() int
	// OpenPrivate opens an empty database on a connection of its own, which the caller must close.
	// Its statements fail with the error of Interrupted. It may be kept, and used in later calls from SQLite.
	OpenPrivate() (privatedb.Conn, error)
}

// Statement is a prepared query.
type Statement interface {
	Columns() []Column
	// Parameters counts the parameters, such as ? and :name.
	Parameters() int
	// Scan returns the given columns of up to maxRows more rows, row after row, and no rows at the end.
	// The cells last until the Scan after the next. An error comes after the rows that preceded it.
	Scan(columns []int, maxRows int) (cells []typebridge.Cell, rows int, err error)
	// EndBatch is for a table that the statement reads. It makes the Scan that is under way return after one more row
	// at most, and returns how many that has so far.
	EndBatch() int
	Close()
}

// Column is a column of a query or a table.
type Column struct {
	Name, SQLType string
	Hidden        bool // from SELECT *
}

// Table is what CREATE VIRTUAL TABLE made. Only its cursors hold files or goroutines.
type Table interface {
	// Columns have names that differ in more than the case of ASCII letters, and an SQL type. Hidden ones come last.
	Columns() []Column
	// Scan starts a scan whose rows have a cell for each of the given columns, and then the rowid.
	// No two rows may share a rowid, and a row must have the same one in every scan.
	Scan(db Database, columns []int) (Cursor, error)
}

// Family is the tables that one CREATE VIRTUAL TABLE made. Several scans of each may go on at a time.
type Family struct {
	Main    Table
	Members []Member
	// Close is called once: when Main is gone for good or could not be created, and no Cursor is open.
	Close func()
}

// Member is a further table of the temp schema, which is dropped with its family's Main.
type Member struct {
	Name  string // which differs from the others in more than the case of ASCII letters
	Table Table
}

// Cursor is a running scan.
type Cursor interface {
	// Next returns the cells of some more rows, and none at the end or with an error.
	// It may append them to buffer, which is empty. They last until the next call.
	Next(buffer []typebridge.Cell) ([]typebridge.Cell, error)
	// Close is called once: as soon as the scan has ended or failed, or else when the statement ends.
	Close()
}

// Misfit is a cell that stayed text because it is not of its column's type.
// To read it as that type after all could give a wrong value, as the table may have another locale.
type Misfit struct {
	Cell int // its position among the cells of the rows
	Err  *expr.Error
}

// MisfitsOf returns the misfits among the rows that a Cursor last gave, in order. A Cursor that can have any has the method Misfits.
func MisfitsOf(cursor Cursor) []Misfit {
	if c, ok := cursor.(interface{ Misfits() []Misfit }); ok {
		return c.Misfits()
	}
	return nil
}

// Error is an error of SQLite's own.
type Error struct {
	Code    int
	Message string
}

func (e *Error) Error() string { return e.Message }

// Some of SQLite's result codes.
const (
	codeError  = 1
	codeLocked = 6
	codeSchema = 17
	codeAuth   = 23
)

// ErrLocked refuses to drop a table that is being read, and ErrSchemaChanged has SQLite start the statement again.
var (
	ErrLocked        = &Error{Code: codeLocked, Message: "database table is locked"}
	ErrSchemaChanged = &Error{Code: codeSchema, Message: "database schema has changed"}
)

// InSQL reports whether the statement is wrong, rather than stopped by an interrupt, a lock or the disk.
func (e *Error) InSQL() bool { return e.Code == codeError }

// Refusal reports whether SQLite merely would not compile the statement: it is wrong, the
// authorizer forbids it, or it names a table that is still being created.
func (e *Error) Refusal() bool { return e.InSQL() || e.Code == codeAuth || e.Code == codeLocked }

// Usage returns the error for a wrong call.
func Usage(cure, format string, args ...any) error {
	return &expr.Error{Code: expr.CodeUsage, Message: fmt.Sprintf(format, args...), Cure: cure}
}

// Panicked returns the error for a recovered panic.
func Panicked(reason any) error {
	return &expr.Error{Code: expr.CodeInternal, Message: fmt.Sprint(reason), Cure: "This is a bug in sqlite-ssis; please report it"}
}
