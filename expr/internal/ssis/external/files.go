package external

import (
	"io"
	"io/fs"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Files finds the files that sources read.
type Files interface {
	// Find returns the file of a Flat File Source or the workbook of an Excel Source.
	// Only a connection for several flat files has more than one. They are read in the order given.
	Find(source *model.Component) ([]File, error)
}

// File is a file that has been found, but not opened.
type File struct {
	// Name is what messages, rejects and the source's column for the file name show.
	Name string
	// Open opens it for reading. The flow calls Stat for its size, and again at the end to see that it has not changed.
	// A workbook must also be an io.ReaderAt or an io.Seeker.
	Open func() (fs.File, error)
}

// FileWriter takes what Flat File Destinations write.
type FileWriter interface {
	// Create is called when the flow starts, even if no row comes. It empties the file if overwrite is set, and reports
	// whether the file is then empty. The writer gets bytes in that code page, which is 1200 for Unicode.
	Create(destination *model.Component, codePage int, overwrite bool) (w io.Writer, isEmpty bool, err error)
}
