package eval

import (
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

// Frame is everything that changes while one row is evaluated. It is reused from row to row.
type Frame struct {
	Arena dt.Arena
	Slots []dt.Value // the inputs
	Clock dt.Clock

	// Failure is the first error of the row. A failing operation records it and gives NULL,
	// which the language passes on by itself, so no operation has to check for errors.
	Failure Failure
	// Fatal is false while every error was a truncation, after which the row goes on with the cut value.
	Fatal bool

	latest     Failure
	carry      dt.Value
	operands   []dt.Value
	delimiters *unitSet
	lastDate   splitDate
}

// Failure is an error with the node that raised it.
type Failure struct {
	Err  *diag.Error
	Node *check.Node
}

// Reset prepares f for a row with that many inputs.
func (f *Frame) Reset(slots, maxValueSize int, now *time.Time) {
	f.Arena.Reset()
	f.Arena.SetLimits(maxValueSize, dt.MaxRowMemory)
	f.Failure = Failure{}
	f.latest = Failure{}
	f.Fatal = false
	f.Clock = dt.Clock{Now: now}
	f.Arena.Clock = &f.Clock
	if len(f.Slots) < slots {
		f.Slots = make([]dt.Value, slots)
	}
}

// Latest returns the last error of the row. It differs from Failure if the row went on after a truncation.
func (f *Frame) Latest() Failure { return f.latest }

// Release drops every reference to the values of the last row.
func (f *Frame) Release() {
	clear(f.Slots)
	clear(f.operands[:cap(f.operands)])
	f.carry = dt.Value{}
}

// Fail records an error of n, and returns NULL.
func (f *Frame) Fail(n *check.Node, err *diag.Error) dt.Value {
	if !f.Fatal {
		f.latest = Failure{err.At(n.At), n}
		if f.Failure.Err == nil || err.Code == diag.Limit || err.Code == diag.Usage { // no failure of a row may hide these
			f.Failure = f.latest
		}
		f.Fatal = err.Code != diag.Truncation
	}
	return dt.NullValue()
}
