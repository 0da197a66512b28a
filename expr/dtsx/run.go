package dtsx

import (
	"io/fs"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
)

type (
	// Package is a package whose data flows are ready to run. Its method Run counts the rows on every path, Rejects
	// lists the rows that fail, and Output gives those that leave one component.
	Package = flow.Package
	// Settings say what a package is run with: its variables, its files and its tables.
	Settings = flow.Settings
	// Table is rows from outside the package, for a source, a Lookup or a dimension.
	Table = flow.Table

	// Count is what left a component by one output.
	Count = flow.Count
	// Reject is one failure of one row.
	Reject = flow.Reject
	// Output is the rows that leave one component, with their columns.
	Output = flow.Output
	// Cursor gives the results of a run as it goes.
	Cursor[T any] = flow.Cursor[T]
)

// Open reads a package, and the Project.params and .conmgr files beside it, to run its data flows.
// Every file is opened through files, and only for reading. Control flow, SQL and scripts are never run.
//
// An error of the package, its settings or its data is an *expr.Error. Those of a Table or a context are passed on as they are.
func Open(files fs.FS, name string, settings Settings) (*Package, error) {
	return flow.Open(files, name, settings)
}
