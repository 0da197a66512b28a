package records

import (
	"fmt"
	"strconv"
)

// MaxRecordSize is the limit on one record, in bytes of UTF-8.
const MaxRecordSize = 64 << 20

// Problem is why a file cannot be read on.
type Problem uint8

// The problems. TooLong is reported with the code limit, and the others with the code input.
const (
	BadLayout  Problem = iota + 1 // no file can have this layout, or its code page is unknown
	Unreadable                    // the io.Reader failed
	BadBytes                      // bytes, or a byte-order mark, are not of the code page
	Unclosed                      // a qualifier opens and never closes
	TooLong                       // a record is over MaxRecordSize
)

// Error ends the reading of a file. It names neither the file nor a cure, as those depend on who chose the layout.
type Error struct {
	Problem Problem
	Line    int    // counts from 1, and is 0 for BadLayout
	Message string // a clause that names the line, as in `line 7 has the byte E9, which is not UTF-8`
	cause   error
}

func (e *Error) Error() string { return e.Message }

// Unwrap returns the error of the io.Reader, for Unreadable.
func (e *Error) Unwrap() error { return e.cause }

func newError(problem Problem, line int, format string, args ...any) *Error {
	return &Error{Problem: problem, Line: line, Message: fmt.Sprintf(format, args...)}
}

// Fault is what is wrong with one record. Such a record is still read, and loses nothing.
type Fault uint8

// The faults. A record that has several gets the last of them.
const (
	NoFault      Fault = iota
	TooFewCells        // the row or the file ends before the last column
	TooManyCells       // the last column holds a further delimiter, or is longer than its Width
	CutShort           // the file ends inside a record of fixed width that has no row delimiter
	// BrokenQualifier is a closing qualifier that no delimiter follows. The cell then keeps its qualifiers,
	// and ends at the next delimiter. If it has passed a row delimiter by then, its opening qualifier is
	// taken for a stray one, and is read as data, so that the following rows are not swallowed.
	BrokenQualifier
)

// Describe words the fault of a record, as in "the record has 4 cells instead of 6". It is "" if there is none.
func (b *Batch) Describe(row int) string {
	switch r := &b.records[row]; {
	case r.fault == NoFault:
		return ""
	case r.fault == BrokenQualifier:
		return fmt.Sprintf("cell %d opens with %s, but does not close with it", r.broken+1, b.layout.Qualifier)
	case r.fault == CutShort:
		return "the file ends in the middle of the record"
	case r.fault == TooManyCells && b.layout.last().Width > 0:
		return "the record is longer than the widths of its columns"
	case r.count == 1:
		return fmt.Sprintf("the record has 1 cell instead of %d", len(b.layout.Columns))
	default:
		return fmt.Sprintf("the record has %d cells instead of %d", r.count, len(b.layout.Columns))
	}
}

// EncodingName names a code page in a message, as in "UTF-8" or "code page 1252".
func EncodingName(codePage int) string {
	for _, m := range marks {
		if m.codePage == codePage {
			return m.name
		}
	}
	return "code page " + strconv.Itoa(codePage)
}
