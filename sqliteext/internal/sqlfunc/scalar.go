// Package sqlfunc implements the SQL functions, in pure Go. Package capi connects them to SQLite.
package sqlfunc

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// version is the release. The Makefile reads it from this line.
const version = "0.3.0"

// Scalar is a scalar function. Its number is its position in Scalars.
type Scalar struct {
	Name          string
	Arguments     int // -1 for any number
	Deterministic bool
	// Direct is set for a function that takes values and no expression, and so needs no Site.
	Direct func(args []typebridge.Cell) (typebridge.Cell, error)
}

const (
	evalFunction = iota
	tryFunction
	errorFunction
	textFunction
	typeFunction
	pureFunction
	explainFunction
)

// Scalars lists the scalar functions. Of those that take an expression only ssis_pure is deterministic,
// as GETDATE() can hide in the others' expression.
var Scalars = [...]Scalar{
	evalFunction:    {Name: "ssis_eval", Arguments: -1},
	tryFunction:     {Name: "ssis_try", Arguments: -1},
	errorFunction:   {Name: "ssis_error", Arguments: -1},
	textFunction:    {Name: "ssis_text", Arguments: -1},
	typeFunction:    {Name: "ssis_type", Arguments: -1},
	pureFunction:    {Name: "ssis_pure", Arguments: -1, Deterministic: true},
	explainFunction: {Name: "ssis_explain", Arguments: -1},
	{Name: "ssis_version", Direct: versionOf},
	{Name: "ssis_sort_key", Arguments: 1, Deterministic: true, Direct: sortKey},
	{Name: "ssis_sort_key", Arguments: 2, Deterministic: true, Direct: sortKey},
}

// Session is the scratch memory of one connection.
type Session struct {
	evaluator expr.Evaluator
	encoder   typebridge.Encoder
}

// Statement is what the calls of one execution of an SQL statement share. The C shim keeps it, as its struct ssis_statement.
type Statement struct {
	Now          int64 // in Unix milliseconds, or 0 until a call needs the time
	MaxValueSize int64 // SQLite's length limit
}

// Call runs the site's function on the values of its Wanted arguments.
// The result lasts until the session's next call.
func (s *Site) Call(cells []typebridge.Cell, statement *Statement) (typebridge.Cell, error) {
	s.args.Set(cells)
	evaluator := &s.session.evaluator
	evaluator.MaxValueSize = int(statement.MaxValueSize)
	if statement.Now != 0 {
		evaluator.Now = time.UnixMilli(statement.Now)
	}
	if !s.givesValue {
		result, err := s.otherResult()
		return s.finish(result, err, statement)
	}
	var v expr.Value
	var err error
	if s.function == tryFunction {
		v, err = evaluator.Try(s.program, s.args.Values)
	} else {
		v, err = evaluator.Eval(s.program, s.args.Values)
	}
	if err == nil && evaluator.Now.IsZero() {
		if result, err := s.session.encoder.Result(v); err == nil && len(result.Data()) <= evaluator.MaxValueSize {
			return result, nil
		}
	}
	result, encodingErr := s.session.encoder.Result(v) // with a truncation, the cut value
	return s.finish(result, cmp.Or(err, encodingErr), statement)
}

// otherResult serves the functions that give something other than the value.
func (s *Site) otherResult() (typebridge.Cell, error) {
	evaluator, encoder := &s.session.evaluator, &s.session.encoder
	switch {
	case s.program == nil:
		return typebridge.Cell{}, s.err
	case s.function == typeFunction:
		t, err := s.program.Type(s.args.Values...)
		return typebridge.TextCell(t.String()), err
	case s.function == explainFunction:
		drawing, err := evaluator.Explain(s.program, s.args.Values)
		return typebridge.TextCell(drawing), err
	}
	v, err := evaluator.Eval(s.program, s.args.Values)
	if s.function == textFunction {
		if v.Kind() == expr.KindBytes {
			if tooLong := CheckSize(2*len(v.Bytes()), evaluator.MaxValueSize); tooLong != nil {
				return typebridge.Cell{}, tooLong
			}
		}
		return encoder.Text(v), err
	}
	if err == nil { // ssis_error also reports a result that SQLite cannot hold
		_, err = encoder.Result(v)
	}
	return typebridge.Cell{}, err
}

// finish keeps the time if the call read the clock, and decides whether an error is raised or becomes a value.
func (s *Site) finish(result typebridge.Cell, err error, statement *Statement) (typebridge.Cell, error) {
	evaluator := &s.session.evaluator
	if !evaluator.Now.IsZero() {
		statement.Now = evaluator.Now.UnixMilli()
		evaluator.Now = time.Time{}
		if s.function == pureFunction {
			return typebridge.Cell{}, errImpure
		}
	}
	if tooLong := CheckSize(len(result.Data()), evaluator.MaxValueSize); tooLong != nil {
		return typebridge.Cell{}, tooLong
	}
	if err == nil {
		return result, nil
	}
	e, ok := errors.AsType[*expr.Error](err)
	switch {
	case ok && s.function == tryFunction && e.Code.InRow():
		return result, nil
	case ok && s.function == errorFunction && e.Code != expr.CodeUsage && e.Code != expr.CodeLimit:
		return typebridge.TextCell(describe(e)), nil
	}
	return typebridge.Cell{}, err
}

// describe returns an error as a value of one line.
func describe(e *expr.Error) string { return string(e.Code) + ": " + e.Detail() }

var errImpure = host.Usage("Pin the clock by passing 'GETDATE()' with a date, or use ssis_eval",
	"the expression reads the clock, so its result would change under an index")

const largestValue = 64 << 20

// CheckSize refuses a result that is longer than a value may be.
func CheckSize(size, maxValueSize int) error {
	maxValueSize = min(maxValueSize, largestValue)
	if size <= maxValueSize {
		return nil
	}
	return &expr.Error{
		Code: expr.CodeLimit, Cure: "Work on a shorter value",
		Message: fmt.Sprintf("a result of %d bytes is over the limit of %d", size, maxValueSize),
	}
}
