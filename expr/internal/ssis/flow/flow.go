// Package flow runs the data flows of a package.
//
// A flow has one row, with a slot for every column of every component. A source fills its slots and
// sends the row on; each component after it reads some slots, fills its own, and sends it further.
// So a row is never copied on its way, and branches cannot disturb each other. Components that
// hold rows back, such as Sort, give them out later as a source does. One goroutine does all that, in an
// order that depends on the rows alone. Others only read files ahead.
package flow

import (
	"io/fs"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Settings say what a package is run with. In its maps, a component goes by its name or its path, in any letter case.
type Settings struct {
	// Flow is a Data Flow Task, by its path or its name. The default is every one that is enabled.
	Flow string
	// Variables replace the saved values of variables and parameters, such as "User::Rate" and "$Project::Folder".
	Variables map[string]expr.Value
	// Now is the time of the run. The default is the time at which the package is opened.
	Now time.Time

	// Files has the path of the file for a Flat File Source, or for its connection manager.
	Files map[string]string
	// Folder is where other files are looked for. The default is the package's folder.
	Folder string

	// Tables has the rows of a source, the reference of a Lookup, a dimension, or the output of a component that is not to be run.
	// "Component.Output" names one of several outputs. The function may return nil if there is no such table.
	Tables map[string]func() (Table, error)
	// FindTable returns the table of a name that the package gives, or nil. It serves the components that are not in Tables.
	FindTable func(name string) (Table, error)

	// Memory limits the bytes of the rows that components hold. The default is 2 GiB.
	Memory int64
}

// Table is rows from outside the package. It is used only on the goroutine that reads the results.
type Table interface {
	// Columns returns the names of the columns.
	Columns() []string
	// Next reads the given columns of the next row into cells, and returns the number of that row, or io.EOF after the last.
	// The columns are the same in every call. The cells need last only until the next.
	Next(columns []int, cells []expr.Value) (row int64, err error)
	// Close ends the reading.
	Close()
}

// Count is what left a component by one output, or what arrived in a destination.
type Count struct {
	Flow, Component string
	Kind            string // as in the designer's toolbox, such as Derived Column
	Output          string // "" for a destination
	LeadsTo         string // the component at the end of its path, or ""

	Ran     bool // if not, there are no counts, and Err says why
	Rows    int64
	Failed  int64       // the rows at which SSIS would have stopped
	Err     *expr.Error // of the first of those
	Warning string      // several are joined with "; "
}

// Reject is one failure of one row.
type Reject struct {
	Flow, Component string
	Source          string // the component that the row stems from, or "" if it stems from several rows
	Row             int64  // its line or its number there
	Column          string // "" if the failure is not that of one column
	Action          string // "fail", "redirect" or "ignore"
	Err             *expr.Error
	Inputs          []Cell // what the failing step read
}

// Cell is the value of a column.
type Cell struct {
	Name  string
	Value expr.Value
}

// Column is a column of the rows that leave a component.
type Column struct {
	Name    string
	Type    expr.Type
	SQLType string // the nearest, such as NVARCHAR(20) for DT_STR,20,1252
	IsLine  bool   // whether it is the text that a Flat File Destination writes for the row
}

// Package is a package that is ready to run. It may be run any number of times, by one goroutine at a time.
type Package struct {
	files    fs.FS
	settings Settings
	flows    []*model.Flow // those to run

	fileOf  map[*model.Component]string
	tableOf map[tableKey]func() (Table, error)
	// bufferSize is that of reading a file, or 0. It changes no result, which tests show by setting it.
	bufferSize int
}
