package eval

import (
	"math"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// operator computes a binary operation on two values that are not NULL.
type operator = func(f *Frame, a, b dt.Value) dt.Value

const widenFirst = "Cast an operand to a wider type first"

func arithmetic(n *check.Node, x, y operand) Op {
	switch k := n.Args[0].Type.Kind; {
	case n.Op.IsBitwise():
		return strict2(x, y, bitwise(n.Op))
	case k.IsFloat():
		return strict2(x, y, floatOperator(n))
	case k.IsInteger() && k != dt.UI8 && (n.Op == syntax.Div || n.Op == syntax.Mod):
		return strict2(x, y, wordDivision(n))
	case k.IsInteger() && k.Size() <= halfWord:
		return inHalfWords(n, x, y)
	case k.IsInteger() && k != dt.UI8: // what does not fit a word does not fit the type
		return inWords(n, x, y, func(f *Frame, a, b dt.Value) dt.Value { return overflowed(f, n, a, b) })
	case k.IsExact():
		return inWords(n, x, y, exactOperator(n))
	}
	return strict2(x, y, nil) // both are untyped NULLs
}

// bitwise works on all 128 bits, so the sign extension of a result is right by itself.
func bitwise(op syntax.Op) operator {
	return func(_ *Frame, a, b dt.Value) dt.Value {
		x, y := a.Exact(), b.Exact()
		switch op {
		case syntax.BitAnd:
			return dt.ExactValue(dec.Int{Lo: x.Lo & y.Lo, Hi: x.Hi & y.Hi})
		case syntax.BitOr:
			return dt.ExactValue(dec.Int{Lo: x.Lo | y.Lo, Hi: x.Hi | y.Hi})
		default:
			return dt.ExactValue(dec.Int{Lo: x.Lo ^ y.Lo, Hi: x.Hi ^ y.Hi})
		}
	}
}

const halfWord = 4 // bytes

// inHalfWords adds, subtracts or multiplies the usual integers. They are too small for a word to overflow unseen.
//
//go:noinline
func inHalfWords(n *check.Node, x, y operand) Op {
	bounds := n.Type.Range()
	low, high := bounds.Words()
	op := n.Op
	return func(f *Frame) dt.Value {
		a, b := x.get(f), y.get(f)
		if a.IsNull() || b.IsNull() {
			return dt.NullValue()
		}
		result := a.Int() + b.Int()
		switch op {
		case syntax.Sub:
			result = a.Int() - b.Int()
		case syntax.Mul:
			result = a.Int() * b.Int() // two of DT_UI4 may come out negative, which is no DT_UI4 either
		}
		if result < low || result > high {
			return overflowed(f, n, a, b)
		}
		return dt.IntValue(result)
	}
}

// wordDivision serves the integer types that an int64 holds.
func wordDivision(n *check.Node) operator {
	bounds := n.Type.Range()
	low, _ := bounds.Words()
	remainder := n.Op == syntax.Mod
	return func(f *Frame, a, b dt.Value) dt.Value {
		switch x, y := a.Int(), b.Int(); {
		case y == 0:
			return dividedByZero(f, n, a)
		case remainder:
			return dt.IntValue(x % y)
		case y == -1 && x == low:
			return overflowed(f, n, a, b)
		default:
			return dt.IntValue(x / y)
		}
	}
}

// inWords computes a decimal sum, difference or product in machine words, as long as the operands
// and the result fit in them, and the result keeps all its scale. Anything else is left to general.
//
//go:noinline
func inWords(n *check.Node, x, y operand, general operator) Op {
	const wordDigits = 18
	aScale := n.Args[0].Type.Scale
	bScale := n.Args[1].Type.Scale
	scale := n.Type.Scale
	multiplies := n.Op == syntax.Mul && scale == aScale+bScale
	adds := (n.Op == syntax.Add || n.Op == syntax.Sub) && scale == max(aScale, bScale) && scale-min(aScale, bScale) <= wordDigits
	if !multiplies && !adds {
		return strict2(x, y, general)
	}
	bounds := n.Type.Range()
	aFactor := int64(1)
	bFactor := int64(1)
	low, high := bounds.Words()
	if adds {
		aFactor = int64(dec.Pow10(scale - aScale).Lo)
		bFactor = int64(dec.Pow10(scale - bScale).Lo)
	}
	if n.Op == syntax.Sub {
		bFactor = -bFactor
	}
	both := func(f *Frame) dt.Value {
		a, b := x.get(f), y.get(f)
		if a.Exact().IsInt64() && b.Exact().IsInt64() { // NULL is not
			var result dec.Int
			if multiplies {
				result = dec.Product(a.Int(), b.Int())
			} else {
				result, _ = dec.Product(a.Int(), aFactor).Add(dec.Product(b.Int(), bFactor))
			}
			if word := int64(result.Lo); result.IsInt64() && low <= word && word <= high {
				return dt.ExactValue(result)
			}
		}
		if a.IsNull() || b.IsNull() {
			return dt.NullValue()
		}
		return general(f, a, b)
	}
	if factor, known := y.known(); known && multiplies && x.isInput() && factor.Exact().IsInt64() && low < 0 {
		return scaleInput(x.slot, factor.Int(), min(high, -(low+1)), both)
	}
	return both
}

// scaleInput multiplies an input by a constant. Any input up to a size known beforehand has a product of at most limit.
//
//go:noinline
func scaleInput(slot int, factor, limit int64, general Op) Op {
	largest := int64(uint64(limit) / max(dec.FromInt64(factor).Abs().Lo, 1))
	return func(f *Frame) dt.Value {
		if a := f.Slots[slot]; a.Exact().IsInt64() && -largest <= a.Int() && a.Int() <= largest {
			return dt.IntValue(a.Int() * factor)
		}
		return general(f)
	}
}

// exactOperator serves the decimals and DT_UI8.
func exactOperator(n *check.Node) operator {
	compute, rounding := dec.Add, dec.HalfAway
	divides := n.Op == syntax.Div || n.Op == syntax.Mod
	subtracts := n.Op == syntax.Sub
	switch n.Op {
	case syntax.Mul:
		compute = dec.Mul
	case syntax.Div:
		compute, rounding = dec.Quo, dec.TowardZero
	case syntax.Mod:
		compute = func(a dec.Int, _ int, b dec.Int, _, _ int, _ dec.Rounding) (dec.Int, bool) {
			return dec.FromUint64(a.Lo % b.Lo), true
		}
	}
	if n.Type.Kind == dt.CY {
		rounding = dec.HalfEven
	}
	bounds := n.Type.Range()
	aScale, bScale := n.Args[0].Type.Scale, n.Args[1].Type.Scale
	scale := n.Type.Scale
	return func(f *Frame, a, b dt.Value) dt.Value {
		y := b.Exact()
		if subtracts {
			y = y.Neg()
		} else if divides && y.IsZero() {
			return dividedByZero(f, n, a)
		}
		if result, fits := compute(a.Exact(), aScale, y, bScale, scale, rounding); fits && bounds.Holds(result) {
			return dt.ExactValue(result)
		}
		return overflowed(f, n, a, b)
	}
}

func floatOperator(n *check.Node) operator {
	op := n.Op[0]
	single := n.Type.Kind == dt.R4
	return func(f *Frame, a, b dt.Value) dt.Value {
		x, y := a.Float(), b.Float()
		switch op {
		case '+':
			x += y
		case '-':
			x -= y
		case '*':
			x *= y
		default:
			if y == 0 {
				return dividedByZero(f, n, a)
			}
			x /= y
		}
		if single {
			x = float64(float32(x))
		}
		if math.Abs(x) > math.MaxFloat64 {
			return overflowed(f, n, a, b)
		}
		return dt.FloatValue(x)
	}
}

func overflowed(f *Frame, n *check.Node, a, b dt.Value) dt.Value {
	if f.Arena.Terse {
		return f.Fail(n, f.Arena.Unworded(diag.Overflow))
	}
	number := diag.BinaryOverflow
	cure := widenFirst
	if n.Type.Kind == dt.Numeric {
		number = diag.NumericOverflow
		cure = "Cast the operands to a smaller scale, or to DT_R8"
	}
	return f.Fail(n, diag.New(diag.Overflow, number, "%s %s %s does not fit %s",
		n.Args[0].Type.Show(a), n.Op, n.Args[1].Type.Show(b), n.Type).Advise("%s", cure))
}

func dividedByZero(f *Frame, n *check.Node, a dt.Value) dt.Value {
	if f.Arena.Terse {
		return f.Fail(n, f.Arena.Unworded(diag.DivisionByZero))
	}
	return f.Fail(n, diag.New(diag.DivisionByZero, diag.DivByZero, "cannot divide %s by zero", n.Args[0].Type.Show(a)).
		Advise("Test the divisor first, as in b == 0 ? NULL(%s) : a %s b", n.Type, n.Op))
}

func unary(n *check.Node, x operand) Op {
	t := n.Args[0].Type
	bounds := t.Range()
	switch {
	case n.Op == syntax.Not:
		return strict1(x, func(_ *Frame, a dt.Value) dt.Value { return dt.BoolValue(!a.Bool()) })
	case n.Op == syntax.Complement && t.Kind.IsUnsigned():
		return strict1(x, func(_ *Frame, a dt.Value) dt.Value {
			return dt.ExactValue(dec.FromUint64(a.Exact().Lo ^ bounds.Max.Lo))
		})
	case n.Op == syntax.Complement:
		return strict1(x, func(_ *Frame, a dt.Value) dt.Value { return dt.IntValue(^a.Int()) })
	case t.Kind.IsFloat():
		return strict1(x, func(_ *Frame, a dt.Value) dt.Value { return dt.FloatValue(0 - a.Float()) })
	}
	return strict1(x, func(f *Frame, a dt.Value) dt.Value {
		if negated := a.Exact().Neg(); bounds.Holds(negated) {
			return dt.ExactValue(negated)
		}
		return f.Fail(n, diag.New(diag.Overflow, diag.UnaryOverflow, "-(%s) does not fit %s", t.Show(a), t).
			Advise(widenFirst))
	})
}
