package expr

import (
	"time"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/bind"
)

// Evaluator evaluates programs row after row without allocating, for one goroutine at a time.
// The zero Evaluator is ready to use.
type Evaluator struct {
	// Now is the time for programs whose clock is not pinned. While it is zero, the first row
	// that needs the time sets it, so all rows see the same time until it is cleared.
	Now time.Time
	// MaxValueSize lowers the limit of 64 MiB on one value, if it is not 0.
	MaxValueSize int

	runner bind.Runner
}

// Eval is Program.Eval, but text and bytes in the result are borrowed: they last
// until the next use of e, and no longer than the memory of args.
func (e *Evaluator) Eval(p *Program, args []Value) (Value, error) { return e.evaluate(p, args, false) }

// Try is Eval with SSIS's "Ignore failure": a failure in the row's values gives NULL, or the cut value
// after a truncation, and no error. That is much faster than having Eval word an error and dropping it.
func (e *Evaluator) Try(p *Program, args []Value) (Value, error) { return e.evaluate(p, args, true) }

func (e *Evaluator) evaluate(p *Program, args []Value, ignoresFailures bool) (Value, error) {
	v, err := e.runner.Run(&p.bound, e.context(), innerValues(args), ignoresFailures)
	if err != nil {
		return Value(v), newError(p.bound.Text, err)
	}
	return Value(v), nil
}

// Explain evaluates p, and draws each subexpression with its type and value, the implicit
// conversions, the branches not taken, and the origin of each NULL or error.
// A failure in the row's values is part of the drawing, not an error.
func (e *Evaluator) Explain(p *Program, args []Value) (string, error) {
	drawing, err := e.runner.Explain(&p.bound, e.context(), innerValues(args))
	if err != nil {
		return "", newError(p.bound.Text, err)
	}
	return drawing, nil
}

func (e *Evaluator) context() bind.Context {
	return bind.Context{Now: &e.Now, MaxValueSize: e.MaxValueSize}
}

// innerValues converts a slice in place, which Go allows only for each of its elements.
func innerValues(values []Value) []variant.Value {
	return unsafe.Slice((*variant.Value)(unsafe.SliceData(values)), len(values))
}
