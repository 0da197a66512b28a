// Package sniff finds the layout of a flat file, and the locale of its numbers and dates.
//
// It always gives its best guess. Where that could well be a misreading it adds a question, which only an option
// can answer. Where it is less likely one, or the file has more than a plain table, it adds a warning.
package sniff

import (
	"fmt"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// Opener opens a file at its start, anew at each call. What it returns may also be an io.Seeker.
type Opener func() (io.ReadCloser, error)

// Hints are what the user has said of a file. A zero field is left to be found.
type Hints struct {
	CodePage   int // may be UTF16
	Delimiter  string
	Terminator string // a row delimiter of package records
	Qualifier  *string
	Escape     *string
	Skip       *int
	Header     *bool
	Widths     []int
	Declared   []string // names of columns

	// These are never applied unless they are given, but Suggest finds them.
	Null   *string
	Pad    bool
	Footer int
	Years  Years

	// IsSheet says that the text stands for a sheet of a workbook. Just the cells that hold text are qualified,
	// and the others are written in the default locale.
	IsSheet bool
	// Tail has the last lines of the file, if they are known and it would take long to get there.
	Tail []byte
}

// Remark is a question or a warning. It is also the error for a file that has no table.
type Remark struct{ Message, Cure string }

func (r *Remark) Error() string { return r.Message + ". " + r.Cure }

func remark(cure, format string, args ...any) *Remark {
	return &Remark{fmt.Sprintf(format, args...), cure}
}

// Findings are what is known of a file after a look at its start and its end.
type Findings struct {
	Layout     records.Layout // reads the records of data
	Delimiter  string         // a guess even for one column, and "" if widths were given
	Terminator string         // the row delimiter, or "" for fixed widths without one
	Skip       int            // the lines above the header, or above the data if there is none
	Header     bool
	Names      []string // one for each column, none empty and no two alike
	Widths     []int    // that were given, or that the spaces of an aligned file show
	Asides     Asides
	// Unsupported names an encoding that cannot be read. The other findings are then only good for a report.
	Unsupported string
	// OnlyASCII says that the code page is provisional, since the start of the file would fit nearly any.
	OnlyASCII bool
	// NULIsEmpty says that a cell of one NUL stands for an empty string, as bcp writes it.
	NULIsEmpty bool
	// These say that the sample has what could be taken for an escape or a terminator if less of it were seen.
	HasBackslash, HasEndMarks bool

	Questions []*Remark // reasons not to read the file without a further option
	Warnings  []*Remark

	hints  Hints
	open   Opener
	rows   []row // the first records of data
	footer int   // the lines at the end that are no data
}

// Find looks at a file. An error is a *Remark, a *records.Error, or that of open.
func Find(open Opener, hints Hints) (*Findings, error) {
	f := &Findings{open: open, hints: hints, Layout: records.Layout{Blanks: records.SkipBlank}}
	if err := f.findEncoding(); err != nil {
		return nil, err
	}
	if err := f.cutFooter(); err != nil {
		return nil, err
	}
	s, err := f.takeSample()
	if err != nil {
		return nil, err
	}
	f.findLayout(&s)
	rows := f.firstRows(s)
	if len(rows) == 0 {
		return nil, remark("Export it again", "the file has only blank rows")
	}
	header := f.findTable(rows, s.skipped)
	f.findAsides(header, s, s.whole && len(rows) < mostRows)
	f.warnOfRecords(header)
	return f, nil
}

// HasLines reports whether each record starts on a line of its own.
func (f *Findings) HasLines() bool { return endsLine(f.Terminator) }

func endsLine(terminator string) bool {
	return strings.HasSuffix(terminator, records.LineEnd) || strings.ContainsAny(terminator, "\r\n")
}

func (f *Findings) ask(cure, format string, args ...any) {
	f.Questions = append(f.Questions, remark(cure, format, args...))
}

func (f *Findings) warn(cure, format string, args ...any) {
	f.Warnings = append(f.Warnings, remark(cure, format, args...))
}

// firstRows splits the sample by the layout that was found.
func (f *Findings) firstRows(s sample) []row {
	rows, err := s.split(f.Layout)
	switch {
	case err != nil && len(rows) == 0:
		// The first record never ends, but its names may still be worth showing.
		f.Questions = append(f.Questions, Explain(err))
		unqualified := f.Layout
		unqualified.Qualifier = ""
		rows, _ = s.split(unqualified)
	case err != nil && s.whole:
		f.Warnings = append(f.Warnings, Explain(err))
	}
	if f.hints.Null != nil {
		markNulls(rows, *f.hints.Null)
	}
	return rows
}

// Explain adds a cure to an error of the reader.
func Explain(err *records.Error) *Remark {
	cure := "Check that the file can be read"
	switch err.Problem {
	case records.BadBytes:
		cure = "Name the encoding that the file was saved in, as in encoding=1252, or save it again as UTF-8"
	case records.Unclosed:
		cure = `Close the quote, or give qualifier='' if quotes are ordinary characters in this file, ` +
			`or escape='\' if it writes them as \"`
	case records.TooLong:
		cure = "Give the terminator if the file has no line ends, or qualifier='' if quotes are ordinary characters in it"
	}
	return &Remark{err.Message, cure}
}

// Literal spells s as the value of an option.
func Literal(s string) string {
	spelling := strings.NewReplacer("\t", `\t`, "\r", `\r`, "\n", `\n`, records.LineEnd, `\n`, "'", "''")
	return "'" + spelling.Replace(s) + "'"
}
