package eval

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// logic is three-valued: one TRUE decides ||, and one FALSE decides &&, whatever else is NULL.
//
//go:noinline
func logic(n *check.Node, operands []operand) Op {
	if len(operands) == 1 {
		return operands[0].op()
	}
	half := len(operands) / 2 // a balanced tree of pairs stays shallow, and is quicker than a loop
	x := logic(n, operands[:half])
	y := logic(n, operands[half:])
	decisive := dt.BoolValue(n.Op == syntax.Or)
	return func(f *Frame) dt.Value {
		a := x(f)
		if a.SameWords(decisive) {
			return a
		}
		if !a.IsNull() {
			return y(f)
		}
		if b := y(f); b.SameWords(decisive) {
			return b
		}
		return dt.NullValue()
	}
}

//go:noinline
func conditional(condition Op, then, otherwise operand) Op {
	return func(f *Frame) dt.Value {
		switch v := condition(f); {
		case v.Bool():
			return then.get(f)
		case v.IsNull():
			return v
		}
		return otherwise.get(f)
	}
}

// sequence needs no stack: a segment reads the carry first, before any nested sequence can change it.
func sequence(segments []operand) Op {
	return func(f *Frame) dt.Value {
		for i := range segments {
			f.carry = segments[i].get(f)
		}
		return f.carry
	}
}

func isNull(_ *check.Node, args []operand) Op {
	x := args[0]
	return func(f *Frame) dt.Value { return dt.BoolValue(x.get(f).IsNull()) }
}

func replaceNull(_ *check.Node, args []operand) Op {
	x, replacement := args[0], args[1]
	return func(f *Frame) dt.Value {
		if v := x.get(f); !v.IsNull() {
			return v
		}
		return replacement.get(f)
	}
}

// sharedSequence is sequence for segments that may stand in several places. It plans each of those once.
func (p *planner) sharedSequence(n *check.Node) Op {
	if p.shared == nil {
		p.shared = map[*check.Node]Op{}
	}
	segments := make([]Op, len(n.Args))
	shifts := make([]int32, len(n.Args))
	copy(shifts, *n.Shifts)
	for i, segment := range n.Args {
		segments[i] = p.shared[segment]
		if segments[i] == nil {
			segments[i] = p.plan(segment).op()
		}
		if shifts[i] != 0 {
			p.shared[segment] = segments[i]
		}
	}
	return func(f *Frame) dt.Value {
		for i, segment := range segments {
			earlier := f.Failure.Err
			f.carry = segment(f)
			if f.Failure.Err != earlier {
				f.Failure.Err.Span.Start += int(shifts[i])
				f.Failure.Err.Span.End += int(shifts[i])
			}
		}
		return f.carry
	}
}
