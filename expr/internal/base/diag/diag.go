// Package diag describes what went wrong in an expression, and where.
package diag

import "fmt"

// Code is the stable class of an error.
type Code string

// The codes. Package expr documents them.
const (
	Usage          Code = "usage"
	Syntax         Code = "syntax"
	Name           Code = "name"
	Type           Code = "type"
	Conversion     Code = "conversion"
	Overflow       Code = "overflow"
	Truncation     Code = "truncation"
	DivisionByZero Code = "division_by_zero"
	Argument       Code = "argument"
	Limit          Code = "limit"
)

// InRow reports whether c is a failure of one row's values, which other rows need not have.
func (c Code) InRow() bool {
	return c == Conversion || c == Overflow || c == Truncation || c == DivisionByZero || c == Argument
}

// Span is a range of bytes in the text of an expression.
type Span struct{ Start, End int }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Start, last.End} }

// Error says what went wrong, where, and its cure.
type Error struct {
	Code    Code
	Number  Number
	Message string
	Cure    string
	Input   string // the input to blame, as an expression spells it
	Value   string // its value, as a message shows it
	Span    Span
	Placed  bool // whether Span is set
}

// New returns an error that has no span yet.
func New(code Code, number Number, format string, args ...any) *Error {
	return &Error{Code: code, Number: number, Message: fmt.Sprintf(format, args...)}
}

// At gives e a span, unless a more precise one is already known.
func (e *Error) At(span Span) *Error {
	if !e.Placed {
		e.Span = span
		e.Placed = true
	}
	return e
}

// Advise says what to do about e.
func (e *Error) Advise(format string, args ...any) *Error {
	e.Cure = fmt.Sprintf(format, args...)
	return e
}

// About names the input to blame.
func (e *Error) About(input string) *Error {
	e.Input = input
	return e
}
