// Package flatfile reads a delimited or fixed-width file as it was saved, also if it is packed with gzip,
// or a sheet of an .xlsx workbook.
//
// What the Options do not say is found from the file: its encoding, delimiter and qualifier, title rows, the
// header, and how its numbers and dates are written. Where two readings fit, the error names the option that
// settles it. Every error but io.EOF is an *expr.Error.
//
// Files come from an fs.FS, and are opened anew for each pass over them. Those of a workbook must be able to seek.
package flatfile

import (
	"io/fs"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// File is a file whose layout is known. It holds nothing open, and is safe for concurrent use.
type File struct {
	input    *input
	hints    sniff.Hints
	findings *sniff.Findings
	columns  []Column
	topics   sniff.Columns
	reading  *reading                // from the start of the file
	thorough atomic.Pointer[reading] // from all of it, once a pass has needed that
}

// Column is a column of a file.
type Column struct {
	// Name is spelled as it was declared, or else as in the header, without the spaces around it. A column
	// without a name is Column1, Column2 and so on by its position, and a repeated name gets _2, _3 and so on.
	Name string
	// Declaration counts the calls of Options.Declare before the one for this column. It is -1 if there was none.
	Declaration int
	// Type is the declared type, or the zero Type.
	Type expr.Type
}

// Open finds the layout of the file at path. It reads the start and the end of the file, and more only while the
// encoding or the style of the declared columns is open. A workbook or a packed file is read through once.
func Open(files fs.FS, path string, options Options) (*File, error) {
	in := &input{files: files, path: path}
	findings, err := in.find(options, func(book *workbook.Book) (workbook.Area, error) { return book.Find(options.sheet) })
	if err != nil {
		return nil, err
	}
	if len(findings.Questions) > 0 {
		return nil, in.explain(findings.Questions[0])
	}
	if len(findings.Names) > records.MaxColumns {
		return nil, in.fail(expr.CodeLimit, "Check the delimiter", "line %d has over %d columns", findings.Skip+1, records.MaxColumns)
	}
	f := &File{input: in, hints: options.hints, findings: findings}
	if err := f.matchColumns(options.types); err != nil {
		return nil, err
	}
	f.reading, err = f.firstReading(options.locale)
	if err != nil {
		return nil, in.explain(err)
	}
	return f, nil
}

// Columns returns the columns in the file's order.
func (f *File) Columns() []Column { return slices.Clone(f.columns) }

// Size returns the number of bytes that a pass reads, or -1 if that is not known beforehand.
func (f *File) Size() int64 {
	if f.input.isPacked || f.input.sheet != nil {
		return -1
	}
	return f.input.size
}

// matchColumns gives each declaration its column: by name, or in order if the file has no header.
func (f *File) matchColumns(types []expr.Type) error {
	names := f.findings.Names
	declared := f.hints.Declared
	for _, name := range names {
		f.columns = append(f.columns, Column{Name: name, Declaration: -1})
	}
	isUnknown := func(name string) bool { return findName(names, name) < 0 }
	inOrder := !f.findings.Header && slices.ContainsFunc(declared, isUnknown)
	line := f.findings.Skip + 1
	switch {
	case inOrder && len(declared) > len(names):
		return f.input.fail(expr.CodeInput, "Check the delimiter, or declare fewer",
			"%d columns are declared, but line %d has only %d", len(declared), line, len(names))
	case inOrder && f.hints.Header == nil && len(declared) < len(names):
		return f.input.fail(expr.CodeInput, "Give header=0 to name the first columns in the order of the declarations",
			"line %d looks like data, so there is no header in which to find the column %s", line, phrase.Shorten(declared[0]))
	}
	for i, name := range declared {
		column := findName(names, name)
		switch {
		case inOrder && findName(declared[:i], name) >= 0, !inOrder && column >= 0 && f.columns[column].Declaration >= 0:
			return usage("Declare it once", "the column %s is declared twice", phrase.Shorten(name))
		case inOrder && column >= len(declared):
			return usage("Choose another name", "the name %s belongs to a later column", phrase.Shorten(name))
		case inOrder:
			column = i
		case column < 0:
			return f.lacks(name)
		}
		f.columns[column] = Column{Name: name, Declaration: i, Type: types[i]}
	}
	return nil
}

// findName prefers the exact spelling, since two names may differ only as µ and μ do, which have one capital.
func findName(names []string, name string) int {
	if exact := slices.Index(names, name); exact >= 0 {
		return exact
	}
	return slices.IndexFunc(names, func(other string) bool { return sniff.SameName(other, name) })
}

func (f *File) lacks(name string) error {
	const longestList = 200
	names := f.findings.Names
	cure := "Its columns are " + phrase.Fit(strings.Join(names, ", "), longestList) +
		". If that is not the header, give skip, delimiter or header=0"
	if nearest := phrase.Nearest(name, names); nearest != "" {
		cure = "Did you mean " + nearest + "?"
	}
	return f.input.fail(expr.CodeInput, cure, "the header on line %d has no column %s", f.findings.Skip+1, phrase.Shorten(name))
}
