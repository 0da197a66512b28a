package expr

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
)

// Code is the class of an Error. Codes are stable; messages are not.
type Code string

// The codes of mistakes in the call or the expression.
const (
	CodeUsage  = Code(diag.Usage)  // the arguments around the expression are wrong
	CodeSyntax = Code(diag.Syntax) // the expression cannot be parsed
	CodeName   = Code(diag.Name)   // an input or a function is unknown or ambiguous
	CodeType   = Code(diag.Type)   // the types do not fit
)

// The codes of failures in one row's values.
const (
	CodeConversion     = Code(diag.Conversion)     // a value cannot be read as its type
	CodeOverflow       = Code(diag.Overflow)       // a number or a date is out of range
	CodeTruncation     = Code(diag.Truncation)     // a string is too long, or not in its code page
	CodeDivisionByZero = Code(diag.DivisionByZero) // a divisor is zero
	CodeArgument       = Code(diag.Argument)       // a function is not defined for a value
)

// The codes of files and data flows.
const (
	CodeInput         = Code("input")          // a file or a table is missing, or does not have the expected form
	CodeUnsupported   = Code("unsupported")    // a component or a setting is not implemented
	CodeNoMatch       = Code("no_match")       // a Lookup finds no row
	CodeNullCondition = Code("null_condition") // a condition of a Conditional Split is NULL
)

// The codes of what the database of a run refuses.
const (
	CodeSQL        = Code("sql")        // SQL Server would refuse a statement
	CodeConstraint = Code("constraint") // a row breaks a constraint of its table
)

// The codes that nothing swallows.
const (
	CodeLimit    = Code(diag.Limit) // something is too large
	CodeInternal = Code("internal") // a bug in this module
)

// InRow reports whether c is a failure in one row's values, which other rows need not have.
func (c Code) InRow() bool { return diag.Code(c).InRow() }

// Error is something that went wrong, with its position and its cure.
type Error struct {
	Code    Code
	Message string // what is wrong
	Cure    string // what to do about it

	// Line and Column count from 1, in characters. They are 0 if the error has no position in the expression.
	Line, Column int
	// Input is the first input to blame, if there is one, and Value its value, shortened.
	Input, Value string
	// SSISName and SSISNumber are how SSIS logs the error, if it has a name for it.
	SSISName   string
	SSISNumber uint32

	before, at, after string // the line of the expression, split around the error
}

func newError(source string, d *diag.Error) *Error {
	e := &Error{
		Code: Code(d.Code), Message: d.Message, Cure: d.Cure, Input: d.Input, Value: d.Value,
		SSISName: d.Number.Name, SSISNumber: d.Number.Value,
	}
	if d.Placed {
		before := source[:d.Span.Start]
		e.before = before[strings.LastIndexByte(before, '\n')+1:]
		e.Line = strings.Count(before, "\n") + 1
		e.Column = utf8.RuneCountInString(e.before) + 1
		rest, _, _ := strings.Cut(source[d.Span.Start:], "\n")
		end := min(d.Span.End-d.Span.Start, len(rest))
		e.at, e.after = rest[:end], rest[end:]
	}
	return e
}

// Within returns a copy of e whose message starts with where it happened, as in "rule 2: ".
func (e *Error) Within(where string) *Error {
	placed := *e
	placed.Message = where + ": " + e.Message
	return &placed
}

// Detail returns the message, its position, the cure and SSIS's number, on one line and without the code.
func (e *Error) Detail() string {
	s := e.Message
	if e.Line > 0 {
		s += fmt.Sprintf(" (line %d, column %d)", e.Line, e.Column)
	}
	if e.Cure != "" {
		s += ". " + e.Cure
	}
	if e.SSISName != "" {
		s += fmt.Sprintf(" [%s 0x%08X]", e.SSISName, e.SSISNumber)
	}
	return s
}

// Error returns "code: detail", and below it the line of the expression with a caret.
func (e *Error) Error() string {
	const context = 50 // characters on each side of a long line
	s := string(e.Code) + ": " + e.Detail()
	if e.Line == 0 {
		return s
	}
	before, rest := []rune(e.before), []rune(strings.TrimRight(e.at+e.after, "\r"))
	marked := min(utf8.RuneCountInString(e.at), len(rest), context)
	if len(before) > context {
		before = append([]rune("…"), before[len(before)-context:]...)
	}
	if len(rest) > context+marked {
		rest = append(rest[:context+marked], '…')
	}
	line := strings.Map(func(r rune) rune { return max(r, ' ') }, string(before)+string(rest))
	return s + "\n  " + line + "\n  " + strings.Repeat(" ", cells(before)) + "^" + strings.Repeat("~",
		max(cells(rest[:marked])-1, 0))
}

// cells returns how wide text is in a terminal.
func cells(text []rune) int {
	n := len(text)
	for _, r := range text {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			n++
		}
	}
	return n
}
