// Package records reads delimited and fixed-width files whose layout is known, in batches of records:
//
//	reader, err := records.NewReader(file, layout, 0)
//	var batch records.Batch
//	for err == nil {
//		err = reader.Read(&batch)
//		for row := range batch.Len() {
//			use(batch.Line(row), batch.Cell(row, 0))
//		}
//	}
//
// The last error is io.EOF or an *Error. What is wrong with a single record is no error, but its Fault.
package records

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// The code pages of UTF-16, which a Layout takes beside those of package codepage.
const (
	UTF16LE = 1200
	UTF16BE = 1201
)

// MaxColumns is the most that any build of SQLite allows.
const MaxColumns = 32767

// LineEnd is a row delimiter that stands for CRLF, LF and CR alike, in any mix. Every other delimiter is
// matched exactly, so "\n" leaves the CR of a CRLF in the last cell.
//
// It may also end a longer row delimiter, as in "&|" + LineEnd. The end of the file then counts as a line end.
const LineEnd = "\xff"

// Layout is how a file is written. Its strings are UTF-8, whatever the code page.
type Layout struct {
	// CodePage is UTF16LE, UTF16BE or a number that codepage.Find knows. A byte-order mark is dropped.
	CodePage int
	// Columns has at least one column. The Delimiter of the last is the row delimiter.
	Columns []Column
	// Qualifier may enclose a cell of a Qualified column, which can then hold delimiters, and the
	// qualifier itself if that is doubled. In a cell that does not start with it, it is data.
	Qualifier string
	// Escape makes data of a qualifier, a delimiter or another Escape that follows it, in a cell without a Width.
	Escape string
	// EscapesLetters makes an Escape before n, r, t or 0 stand for LF, CR, a tab or NUL.
	EscapesLetters bool

	// Skip is the number of leading rows to pass over, without regard to columns or qualifiers. Each ends
	// at SkipDelimiter, or if that is "" at the row delimiter, or if there is none after the columns' widths.
	Skip          int
	SkipDelimiter string

	// Blanks says which rows without data are left out.
	Blanks Blanks
	// RunOn looks for the row delimiter in the last column only, so that a short row takes its missing
	// cells from the next line. SSIS reads so unless AlwaysCheckForRowDelimiters is set.
	RunOn bool
	// WidthInBytes counts a Width in bytes of the code page, or in units of UTF-16, instead of characters.
	// A character that straddles two cells goes to the first.
	WidthInBytes bool
	// SplitSurplus makes each surplus cell a cell of its own, instead of leaving it in the last column.
	// The cell after MaxColumns takes the rest.
	SplitSurplus bool
	// Trailing is how many column delimiters may follow the last cell of a row without being surplus.
	Trailing int
	// LooseQualifiers drops spaces and tabs before a cell's opening qualifier and after its closing one.
	LooseQualifiers bool
	// Spaced drops one space after each column delimiter, if there is one.
	Spaced bool
}

// Column says where a cell ends: after Width characters if that is not 0, and otherwise at Delimiter.
//
// The last column's Delimiter ends the row, so that column tells the fixed-width formats apart:
//
//	Column{Width: 8, Delimiter: "\r\n"}  fixed width, with a row delimiter
//	Column{Width: 8}                     fixed width, without one
//	Column{Delimiter: "\r\n"}            ragged right
type Column struct {
	Delimiter string
	Width     int
	Qualified bool // whether the Qualifier applies. It never does to a column that has a Width.
}

// Blanks is a choice of rows to leave out.
type Blanks uint8

// The choices.
const (
	KeepAll   Blanks = iota // an empty row is a record with one empty cell
	SkipEmpty               // leaves out rows that are only a row delimiter
	// SkipBlank also leaves out rows whose cells have only spaces and control characters, except a lone qualified cell.
	SkipBlank
)

// Delimited returns count qualified columns that have one delimiter between them.
func Delimited(count int, delimiter, rowDelimiter string) []Column {
	columns := make([]Column, count)
	for i := range columns {
		columns[i] = Column{Delimiter: delimiter, Qualified: true}
		if i == count-1 {
			columns[i].Delimiter = rowDelimiter
		}
	}
	return columns
}

func (l *Layout) last() Column { return l.Columns[len(l.Columns)-1] }

func (l *Layout) check() error {
	if len(l.Columns) == 0 {
		return errors.New("the layout has no columns")
	}
	if !utf8.ValidString(l.Qualifier) || !utf8.ValidString(l.Escape) {
		return errors.New("the qualifier or its escape is not valid text")
	}
	for i, c := range l.Columns {
		text := c.Delimiter
		if i == len(l.Columns)-1 {
			text = strings.TrimSuffix(text, LineEnd)
		}
		switch {
		case c.Width < 0 || c.Width > MaxRecordSize:
			return fmt.Errorf("column %d has a width of %d", i+1, c.Width)
		case c.Width == 0 && c.Delimiter == "":
			return fmt.Errorf("column %d has neither a delimiter nor a width", i+1)
		case !utf8.ValidString(text):
			return fmt.Errorf("the delimiter of column %d is not valid text", i+1)
		}
	}
	return nil
}
