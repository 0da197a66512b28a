package eval

import (
	"cmp"
	"math"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

const widenArgument = "Cast the argument to a wider type first"

func abs(n *check.Node, args []operand) Op {
	if n.Args[0].Type.Kind.IsFloat() {
		return strict1(args[0], func(_ *Frame, a dt.Value) dt.Value { return dt.FloatValue(math.Abs(a.Float())) })
	}
	bounds := n.Args[0].Type.Range()
	return strict1(args[0], func(f *Frame, a dt.Value) dt.Value {
		if magnitude := a.Exact().Abs(); bounds.Holds(magnitude) {
			return dt.ExactValue(magnitude)
		}
		return resultOverflowed(f, n, widenArgument)
	})
}

func sign(n *check.Node, args []operand) Op {
	if n.Args[0].Type.Kind.IsFloat() {
		return strict1(args[0], func(_ *Frame, a dt.Value) dt.Value { return dt.IntValue(int64(cmp.Compare(a.Float(), 0))) })
	}
	return strict1(args[0], func(_ *Frame, a dt.Value) dt.Value { return dt.IntValue(int64(a.Exact().Cmp(dec.Int{}))) })
}

// rounder returns the function that rounds n's first argument to some places, keeping its type.
func rounder(n *check.Node, rounding dec.Rounding) func(f *Frame, a dt.Value, places int64) dt.Value {
	t := n.Args[0].Type
	if t.Kind.IsFloat() {
		return func(_ *Frame, a dt.Value, places int64) dt.Value {
			x := roundFloat(a.Float(), places, rounding)
			if t.Kind == dt.R4 {
				x = float64(float32(x))
			}
			return dt.FloatValue(x)
		}
	}
	bounds := t.Range()
	return func(f *Frame, a dt.Value, places int64) dt.Value {
		kept := int(min(places, int64(t.Scale)))
		rounded, _ := dec.Rescale(a.Exact(), t.Scale, kept, rounding)
		if result, fits := dec.Rescale(rounded, kept, t.Scale, rounding); fits && bounds.Holds(result) {
			return dt.ExactValue(result)
		}
		return resultOverflowed(f, n, widenArgument)
	}
}

// roundFloat rounds as Automation does: it scales x as a float, and takes a tie to the even neighbour.
func roundFloat(x float64, places int64, rounding dec.Rounding) float64 {
	const mostPlaces, alreadyWhole = 308, 1 << 52
	scale := math.Pow10(int(min(places, mostPlaces)))
	switch {
	case rounding == dec.Floor:
		x = math.Floor(x)
	case rounding == dec.Ceiling:
		x = math.Ceil(x)
	case math.Abs(x*scale) < alreadyWhole && places <= mostPlaces:
		x = math.RoundToEven(x*scale) / scale
	}
	return x + 0 // turns -0 into 0
}

func toWhole(rounding dec.Rounding) builder {
	return func(n *check.Node, args []operand) Op {
		apply := rounder(n, rounding)
		return strict1(args[0], func(f *Frame, a dt.Value) dt.Value { return apply(f, a, 0) })
	}
}

func round(n *check.Node, args []operand) Op {
	apply := rounder(n, dec.HalfAway)
	return strict2(args[0], args[1], func(f *Frame, a, places dt.Value) dt.Value {
		if places.Count() < 0 {
			return badArgument(f, n, 1, places, diag.FunctionFailed, "0 or more")
		}
		return apply(f, a, places.Count())
	})
}

func finite(f *Frame, n *check.Node, x float64) dt.Value {
	if math.IsInf(x, 0) {
		return resultOverflowed(f, n, "Guard the call with ? : for such rows")
	}
	return dt.FloatValue(x)
}

func exp(n *check.Node, args []operand) Op {
	return strict1(args[0], func(f *Frame, a dt.Value) dt.Value { return finite(f, n, math.Exp(a.Float())) })
}

func square(n *check.Node, args []operand) Op {
	return strict1(args[0], func(f *Frame, a dt.Value) dt.Value { return finite(f, n, a.Float()*a.Float()) })
}

func sqrt(n *check.Node, args []operand) Op {
	return strict1(args[0], func(f *Frame, a dt.Value) dt.Value {
		if a.Float() < 0 {
			return badArgument(f, n, 0, a, diag.SqrtArgument, "0 or more")
		}
		return dt.FloatValue(math.Sqrt(a.Float()))
	})
}

func ln(n *check.Node, args []operand) Op { return logarithm(n, args[0], diag.LnArgument, math.Log) }

func log10(n *check.Node, args []operand) Op {
	return logarithm(n, args[0], diag.LogArgument, func(x float64) float64 {
		// math.Log10 misses some powers of ten by a hair, and FLOOR(LOG(x)) is how people count digits.
		if whole := math.Round(math.Log10(x)); math.Pow10(int(whole)) == x {
			return whole
		}
		return math.Log10(x)
	})
}

func logarithm(n *check.Node, x operand, number diag.Number, log func(float64) float64) Op {
	return strict1(x, func(f *Frame, a dt.Value) dt.Value {
		if a.Float() <= 0 {
			return badArgument(f, n, 0, a, number, "more than 0")
		}
		return dt.FloatValue(log(a.Float()))
	})
}

func power(n *check.Node, args []operand) Op {
	return strict2(args[0], args[1], func(f *Frame, a, b dt.Value) dt.Value {
		switch x, y := a.Float(), b.Float(); {
		case x == 0 && y < 0:
			return badArgument(f, n, 1, b, diag.PowerArgument, "0 or more when the number is 0")
		case x < 0 && y != math.Trunc(y):
			return badArgument(f, n, 1, b, diag.PowerArgument, "whole when the number is negative")
		default:
			return finite(f, n, math.Pow(x, y))
		}
	})
}
