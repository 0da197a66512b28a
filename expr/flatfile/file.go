// Package flatfile reads a delimited or fixed-width file as it was saved.
//
// What the Options do not say is found from the file: its encoding, delimiter and qualifier, title rows, the
// header, and how its numbers and dates are written. Where two readings fit, the error names the option that
// settles it. Every error but io.EOF is an *expr.Error.
//
// Files come from an fs.FS, and are opened anew for each pass over them.
package flatfile

import (
	"io/fs"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// File is a file whose layout is known. It holds nothing open, and is safe for concurrent use.
type File struct {
	source   *source
	findings *sniff.Findings
	columns  []Column
	topics   sniff.Columns
	reading  *reading                // from the start of the file
	thorough atomic.Pointer[reading] // from all of it, once a pass has needed that
}

// Column is a column of a file.
type Column struct {
	// Name is spelled as it was declared, or else as in the header, without the spaces around it. A column
	// without a name is Column1, Column2 and so on by its place, and a repeated name gets _2, _3 and so on.
	Name string
	// Declaration counts the calls of Options.Declare before the one for this column. It is -1 if there was none.
	Declaration int
	// Type is the declared type, or the zero Type.
	Type expr.Type
}

// Open finds the layout of the file at path. It reads the start of the file, and more only while the
// encoding or the style of the declared columns is in doubt.
func Open(files fs.FS, path string, options Options) (*File, error) {
	f := &File{source: &source{files: files, path: path}}
	var err error
	if f.findings, err = sniff.Find(f.source.open, options.hints); err != nil {
		return nil, f.source.explain(err)
	}
	if doubts := f.findings.Doubts; len(doubts) > 0 {
		return nil, f.source.explain(doubts[0])
	}
	if len(f.findings.Names) > records.MaxColumns {
		return nil, f.source.fail(expr.CodeLimit, "Check the delimiter", "line %d has over %d columns", f.findings.Skip+1, records.MaxColumns)
	}
	if err := f.matchColumns(options); err != nil {
		return nil, err
	}
	if f.reading, err = f.firstReading(options.locale); err != nil {
		return nil, f.source.explain(err)
	}
	return f, nil
}

// Columns returns the columns in the file's order.
func (f *File) Columns() []Column { return slices.Clone(f.columns) }

// Size returns the number of bytes that a pass reads, or -1 if that is not known beforehand.
func (f *File) Size() int64 { return f.source.size }

// matchColumns gives each declaration its column: by name, or in order if the file has no header.
func (f *File) matchColumns(options Options) error {
	names, declared := f.findings.Names, options.hints.Declared
	for _, name := range names {
		f.columns = append(f.columns, Column{Name: name, Declaration: -1})
	}
	find := func(names []string, name string) int {
		return slices.IndexFunc(names, func(other string) bool { return sniff.SameName(other, name) })
	}
	inOrder := !f.findings.Header && slices.ContainsFunc(declared, func(name string) bool { return find(names, name) < 0 })
	switch unasked := options.hints.Header == nil; {
	case inOrder && len(declared) > len(names):
		return f.source.fail(expr.CodeInput, "Check the delimiter, or declare fewer",
			"%d columns are declared, but line %d has only %d", len(declared), f.findings.Skip+1, len(names))
	case inOrder && unasked && len(declared) < len(names):
		return f.source.fail(expr.CodeInput, "Give header=0 to name the first columns in the order of the declarations",
			"line %d looks like data, so there is no header in which to find the column %s", f.findings.Skip+1, phrase.Shorten(declared[0]))
	}
	for i, name := range declared {
		if find(declared, name) < i {
			return usage("Declare it once", "the column %s is declared twice", phrase.Shorten(name))
		}
		place := find(names, name)
		switch {
		case inOrder && place >= len(declared):
			return usage("Choose another name", "the name %s belongs to a later column", phrase.Shorten(name))
		case inOrder:
			place = i
		case place < 0:
			return f.lacks(name)
		}
		f.columns[place] = Column{Name: name, Declaration: i, Type: options.types[i]}
	}
	return nil
}

func (f *File) lacks(name string) error {
	names := f.findings.Names
	cure := "Its columns are " + phrase.Fit(strings.Join(names, ", "), 200) + ". If that is not the header, give skip, delimiter or header=0"
	if nearest := phrase.Nearest(name, names); nearest != "" {
		cure = "Did you mean " + nearest + "?"
	}
	return f.source.fail(expr.CodeInput, cure, "the header on line %d has no column %s", f.findings.Skip+1, phrase.Shorten(name))
}
