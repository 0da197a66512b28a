// Package eval turns a typed tree into closures, and calls them.
//
// Every choice that depends on a type is made once, in Plan. What is left for a row is a tree of
// calls that pass three-word values in registers and take their strings from an arena.
package eval

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

// Op evaluates a subexpression. It keeps no state, so goroutines can share it.
type Op func(*Frame) dt.Value

// The memory for folded strings. Larger ones are built for each row, which keeps programs small.
const (
	maxFoldedValue = 8 << 10
	maxFoldedTotal = 64 << 10
)

type planner struct {
	locale  *locale.Locale
	folding *Frame
	trace   Trace // if set, nothing is folded
	shared  map[*check.Node]Op
}

// Plan returns the Op of a tree, with its constant parts already evaluated.
func Plan(root *check.Node, l *locale.Locale) Op {
	p := planner{locale: l, folding: newFoldingFrame()}
	return p.plan(root).op()
}

// Fold evaluates a tree that reads no input and no clock.
func Fold(root *check.Node) (dt.Value, *diag.Error) {
	f := newFoldingFrame()
	v := Plan(root, locale.Default())(f)
	return v, f.Failure.Err
}

func newFoldingFrame() *Frame {
	f := new(Frame)
	f.Arena.SetLimits(maxFoldedValue, maxFoldedTotal)
	return f
}

func (p *planner) plan(n *check.Node) operand {
	if n.Shifts != nil {
		return operand{compute: p.sharedSequence(n)}
	}
	args := make([]operand, len(n.Args))
	foldable := n.Form != check.Input && n.Form != check.Carry && !n.ReadsClock()
	for i, arg := range n.Args {
		args[i] = p.plan(arg)
		foldable = foldable && args[i].isConstant()
	}
	planned := p.operand(n, args)
	if p.trace != nil {
		return operand{compute: p.trace.watch(n, planned.op())}
	}
	if foldable && !planned.isConstant() {
		// A part that fails stays as it is, to fail only for the rows that reach it.
		p.folding.Failure = Failure{}
		p.folding.Fatal = false
		v := planned.get(p.folding)
		if p.folding.Failure.Err == nil {
			return constant(v)
		}
	}
	return planned
}

func (p *planner) operand(n *check.Node, args []operand) operand {
	switch n.Form {
	case check.Constant:
		return constant(n.Value)
	case check.Input:
		return operand{slot: n.Slot}
	case check.Cast, check.Implicit, check.Infer:
		return p.conversion(n, args[0])
	default:
		return operand{compute: p.operation(n, args)}
	}
}

func (p *planner) operation(n *check.Node, args []operand) Op {
	switch n.Form {
	case check.Unary:
		return unary(n, args[0])
	case check.Arithmetic:
		return arithmetic(n, args[0], args[1])
	case check.Compare:
		return p.compare(n, args[0], args[1])
	case check.Logic:
		return logic(n, args)
	case check.Concat:
		return concat(n, args)
	case check.Conditional:
		return conditional(args[0].op(), args[1], args[2])
	case check.Sequence:
		return sequence(args)
	case check.Carry:
		return func(f *Frame) dt.Value { return f.carry }
	default:
		return call(n, args)
	}
}
