// Package sniff finds the layout of a flat file, and the locale of its numbers and dates.
//
// It always gives its best guess. Where that could be a misreading, it adds a Doubt.
package sniff

import (
	"fmt"
	"io"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// Opener opens a file at its start, anew at each call.
type Opener func() (io.ReadCloser, error)

// Hints are what the user has said of a file. A zero field is left to be found.
type Hints struct {
	CodePage  int // may be UTF16
	Delimiter string
	Qualifier *string
	Skip      *int
	Header    *bool
	Widths    []int
	Declared  []string // names of columns
}

// Doubt is a reason not to read a file without a further option. It is also the error for a file that has no table.
type Doubt struct{ Message, Cure string }

func (d *Doubt) Error() string { return d.Message + ". " + d.Cure }

func doubt(cure, format string, args ...any) *Doubt {
	return &Doubt{fmt.Sprintf(format, args...), cure}
}

// Findings are what is known of a file after a look at its start.
type Findings struct {
	Layout    records.Layout // reads the records of data
	Delimiter string         // a guess even for one column, and "" for fixed widths
	Skip      int            // the lines above the header, or above the data if there is none
	Header    bool
	Names     []string // one for each column, none empty and no two alike
	Widths    []int    // for a file that is aligned with spaces, if its columns can be told apart
	Totals    string   // the last record without its line end, if that is clearly a row of totals
	// Unsupported names an encoding that cannot be read. The other findings are then only good for a report.
	Unsupported string
	// OnlyASCII says that the code page is provisional, since the start of the file would fit nearly any.
	OnlyASCII bool

	Doubts []*Doubt
	Notes  []*Doubt // remarks that do not stand in the way of reading

	open Opener
	rows []row // the first records of data
}

// Find looks at a file. An error is a *Doubt, a *records.Error, or that of open.
func Find(open Opener, hints Hints) (*Findings, error) {
	f := &Findings{open: open, Layout: records.Layout{Blanks: records.SkipBlank}}
	if err := f.findEncoding(hints.CodePage); err != nil {
		return nil, err
	}
	s, err := f.takeSample(hints)
	if err != nil {
		return nil, err
	}
	if hints.Widths != nil {
		f.Layout.Columns = fixedColumns(hints.Widths, s)
	} else {
		f.findDialect(&s, hints)
	}
	rows, failure := s.split(f.Layout)
	if len(rows) == 0 && failure != nil {
		// The first record never ends, but its names may still be worth showing.
		f.Doubts = append(f.Doubts, Explain(failure))
		unqualified := f.Layout
		unqualified.Qualifier = ""
		rows, _ = s.split(unqualified)
	} else if failure != nil && s.whole {
		f.Notes = append(f.Notes, Explain(failure))
	}
	if len(rows) == 0 {
		return nil, doubt("Export it again", "the file has only blank rows")
	}
	f.findTable(rows, hints)
	f.findTotals(s.whole && len(rows) < mostRows)
	return f, nil
}

// Explain adds a cure to an error of the reader.
func Explain(err *records.Error) *Doubt {
	cure := "Check that the file can be read"
	switch err.Problem {
	case records.BadBytes:
		cure = "Name the encoding that the file was saved in, as in encoding=1252, or save it again as UTF-8"
	case records.Unclosed:
		cure = "Close the quote, or give qualifier='' if quotes are ordinary characters in this file"
	case records.TooLong:
		cure = "Check that the file has line ends, or give qualifier='' if quotes are ordinary characters in it"
	}
	return &Doubt{err.Message, cure}
}
