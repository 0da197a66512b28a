package valuerange

import (
	"math/big"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// Of returns the bounds of an expression, given those of its inputs by slot.
func Of(root *check.Node, inputs []Bounds) Bounds { return (&walker{inputs: inputs}).of(root) }

type walker struct {
	inputs []Bounds
	carry  Bounds
}

func (w *walker) of(n *check.Node) Bounds {
	switch n.Form {
	case check.Constant:
		return ofValue(n.Type, n.Value)
	case check.Input:
		return w.inputs[n.Slot]
	case check.Carry:
		return w.carry
	case check.Sequence:
		for _, segment := range n.Args {
			w.carry = w.of(segment)
		}
		return w.carry
	case check.Conditional:
		return w.given(n.Args[0], true, n.Args[1]).or(w.given(n.Args[0], false, n.Args[2]))
	}
	args := make([]Bounds, len(n.Args))
	for i, arg := range n.Args {
		args[i] = w.of(arg)
	}
	b := operation(n, args)
	switch {
	case n.Type.Kind.IsExact():
		return b.widened(n.Type.Scale).within(OfType(n.Type))
	case n.Type.Kind == dt.WStr && n.Form != check.Cast: // a computed length describes a result, and never cuts it
		return b.within(between(0, endless))
	case n.Type.Kind.IsFloat():
		return b.widened(dt.MaxDecimalScale).within(OfType(n.Type))
	}
	return b.within(OfType(n.Type))
}

// given returns the bounds of a branch. A condition such as LEN(x) > 10 or x < 0 narrows x there.
func (w *walker) given(condition *check.Node, holds bool, branch *check.Node) Bounds {
	if condition.Form != check.Compare || !condition.Args[0].Type.Kind.IsExact() {
		return w.of(branch)
	}
	subject := unconverted(condition.Args[0])
	if subject.Form == check.Call && subject.Func.Name == "LEN" && subject.Args[0].Type.Kind == dt.WStr {
		subject = unconverted(subject.Args[0])
	}
	limit := unconverted(condition.Args[1])
	if subject.Form != check.Input || limit.Form != check.Constant || limit.Value.IsNull() || w.inputs[subject.Slot].isEmpty() {
		return w.of(branch)
	}
	before := w.inputs[subject.Slot]
	edge := ofValue(limit.Type, limit.Value).low
	step := new(big.Rat)
	op := condition.Op
	if strict := (op == syntax.Less || op == syntax.Greater) == holds; strict && subject.Type.Scale == 0 && edge.IsInt() {
		step.SetInt64(1)
	}
	switch {
	case op == syntax.Equal && holds, op == syntax.NotEqual && !holds:
		w.inputs[subject.Slot] = Bounds{edge, edge}.within(before)
	case op.IsEquality():
	case (op == syntax.Less || op == syntax.LessEqual) == holds:
		w.inputs[subject.Slot] = Bounds{before.low, step.Sub(edge, step)}.within(before)
	default:
		w.inputs[subject.Slot] = Bounds{step.Add(edge, step), before.high}.within(before)
	}
	defer func() { w.inputs[subject.Slot] = before }()
	return w.of(branch)
}

func unconverted(n *check.Node) *check.Node {
	for n.Form == check.Implicit {
		n = n.Args[0]
	}
	return n
}

func operation(n *check.Node, args []Bounds) Bounds {
	switch n.Form {
	case check.Cast, check.Implicit:
		return args[0].converted(n.Args[0].Type, n.Type)
	case check.Concat:
		sum := between(0, 0)
		for _, arg := range args {
			sum = combine(sum, arg, (*big.Rat).Add)
		}
		return sum
	case check.Call:
		return call(n, args)
	case check.Unary:
		if n.Op == syntax.Sub {
			return combine(between(0, 0), args[0], (*big.Rat).Sub)
		}
	case check.Arithmetic:
		return arithmetic(n, args[0], args[1])
	}
	return OfType(n.Type)
}

func arithmetic(n *check.Node, a, b Bounds) Bounds {
	switch {
	case a.isEmpty() || b.isEmpty():
		return Bounds{}
	case n.Op == syntax.Add:
		return combine(a, b, (*big.Rat).Add)
	case n.Op == syntax.Sub:
		return combine(a, b, (*big.Rat).Sub)
	case n.Op == syntax.Mul:
		return combine(a, b, (*big.Rat).Mul)
	case n.Op == syntax.Div && b.low.Sign()*b.high.Sign() > 0:
		return combine(a, b, (*big.Rat).Quo)
	case n.Op == syntax.Mod:
		return a.or(between(0, 0)).within(combine(b, between(-1, 1), (*big.Rat).Mul))
	}
	return OfType(n.Type)
}

func call(n *check.Node, args []Bounds) Bounds {
	if n.Func.Name == "REPLACENULL" {
		return args[0].or(args[1])
	}
	if n.Func.Name != "ISNULL" && slices.ContainsFunc(args, Bounds.isEmpty) {
		return Bounds{}
	}
	zero := between(0, 0)
	switch n.Func.Name {
	case "UPPER", "LOWER", "REVERSE":
		return args[0]
	case "TRIM", "LTRIM", "RTRIM", "TOKEN", "FINDSTRING":
		return args[0].or(zero)
	case "LEFT", "RIGHT":
		return args[0].or(zero).within(args[1].or(zero))
	case "SUBSTRING":
		skipped := combine(args[1].within(between(1, endless)), between(1, 1), (*big.Rat).Sub)
		return combine(args[0], skipped, (*big.Rat).Sub).or(zero).within(args[2].or(zero))
	case "REPLICATE":
		return combine(args[0], args[1], (*big.Rat).Mul)
	case "REPLACE":
		growth := new(big.Rat).Quo(args[2].high, greatest(args[1].low, big.NewRat(1, 1)))
		return combine(args[0], Bounds{zero.low, greatest(growth, big.NewRat(1, 1))}, (*big.Rat).Mul)
	case "LEN":
		if n.Args[0].Type.Kind == dt.WStr {
			return args[0]
		}
	case "ABS":
		return combine(args[0], between(-1, 1), (*big.Rat).Mul).within(Bounds{zero.low, OfType(n.Type).high})
	case "ROUND", "FLOOR", "CEILING":
		return args[0].widened(placesKept(n))
	case "SIGN":
		return between(-1, 1)
	case "YEAR":
		return ofPart(calendar.Years)
	case "MONTH":
		return ofPart(calendar.Months)
	case "DAY":
		return ofPart(calendar.Days)
	case "DATEPART":
		return ofPart(n.Part)
	}
	return OfType(n.Type)
}

func placesKept(n *check.Node) int {
	if last := n.Args[len(n.Args)-1]; len(n.Args) == 2 && last.Form == check.Constant {
		return int(min(max(last.Value.Count(), 0), dt.MaxDecimalScale))
	}
	return 0
}

func ofPart(part calendar.Part) Bounds {
	return between(0, [...]int64{
		calendar.Years: 9999, calendar.Quarters: 4, calendar.Months: 12,
		calendar.DayOfYear: 366, calendar.Days: 31, calendar.Weeks: 54,
		calendar.Weekday: 7, calendar.Hours: 23, calendar.Minutes: 59, calendar.Seconds: 59, calendar.Milliseconds: 999,
	}[part])
}
