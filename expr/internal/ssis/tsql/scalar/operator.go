package scalar

import (
	"math/big"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

// Unary applies -, + or ~.
func (l *Library) Unary(op string, x Expr) (Expr, error) {
	t := x.Type.Concrete()
	var compute func(s *Scratch, args []Cell) (Cell, error)
	switch k := t.Kind; {
	case op == "+":
		return x, nil
	case op == "-" && k.isFloat():
		compute = func(_ *Scratch, args []Cell) (Cell, error) { return t.fitFloat(-args[0].Real()) }
	case op == "-" && k.isExact() && k != Bit:
		if k == TinyInt {
			t = Of(SmallInt)
		}
		compute = func(s *Scratch, args []Cell) (Cell, error) { return t.fit(s, coefficient(args[0]).Neg(), true) }
	case op == "~" && (k == Bit || k.IsInteger()):
		ones := int64(-1)
		if k <= TinyInt {
			ones = [...]int64{1, 0xFF}[k-Bit]
		}
		compute = func(_ *Scratch, args []Cell) (Cell, error) { return integerCell(args[0].Integer() ^ ones), nil }
	default:
		return Expr{}, invalidOperand(op, t)
	}
	result := l.apply(operation{name: op, result: t, compute: compute}, x)
	result.literal = x.literal
	return result, nil
}

// Binary applies one of + - * / % & | ^.
func (l *Library) Binary(op string, x, y Expr) (Expr, error) {
	if x.Type.Kind == Null {
		x.Type = y.Type.Concrete()
	}
	if y.Type.Kind == Null {
		y.Type = x.Type
	}
	t := higher(x.Type, y.Type)
	if err := checkOperands(op, x.Type, y.Type); err != nil {
		return Expr{}, err
	}
	// Exact numbers keep their own scales, from which that of the result follows.
	for _, operand := range [...]*Expr{&x, &y} {
		k := operand.Type.Kind
		if k.isExact() && t.Kind.isExact() || k.IsText() && t.Kind.IsText() || k.IsBinary() && t.Kind.IsBinary() {
			continue
		}
		to := t
		if t.Kind.IsText() {
			to = t.varying(operand.Type.Length)
		}
		var err error
		*operand, err = l.Coerce(*operand, to)
		if err != nil {
			return Expr{}, err
		}
	}
	switch k := t.Kind; {
	case k.hasLength():
		return l.apply(concatenation(x.Type, y.Type), x, y), nil
	case k.countsDays():
		return l.apply(dayArithmetic(op, t), x, y), nil
	case k.isFloat():
		return l.apply(floatArithmetic(op, t), x, y), nil
	case isBitwise(op):
		return l.apply(bitwise(op, t), x, y), nil
	case k == Decimal:
		t = decimalResult(op, x.digits(), y.digits())
	}
	return l.apply(exactArithmetic(op, x.Type.Scale, y.Type.Scale, t), x, y), nil
}

func isBitwise(op string) bool { return op == "&" || op == "|" || op == "^" }

func checkOperands(op string, x, y Type) error {
	low := min(x.Kind, y.Kind)
	high := max(x.Kind, y.Kind)
	var valid bool
	switch {
	case isBitwise(op):
		valid = high == Bit || high.IsInteger()
	case high.hasLength():
		valid = op == "+"
	case high.countsDays():
		valid = (op == "+" || op == "-") && low != Time && low != Date
	case high.isFloat():
		valid = op != "%"
	default:
		valid = high.isExact() && high != Bit
	}
	switch {
	case valid:
		return nil
	case low == high:
		return invalidOperand(op, x)
	case !convertible(low, high):
		return checkConversion(low, high, implicit)
	}
	return incompatible(op, x, y)
}

// concatenation cuts its result at 8,000 bytes, unless an operand has the length Max.
func concatenation(x, y Type) operation {
	t := higher(x, y)
	if t.Length != Max {
		padded := t.Kind
		t = t.varying(x.Length + y.Length)
		if x.Kind.isPadded() && y.Kind.isPadded() {
			t.Kind = padded
		}
	}
	return operation{name: "+", result: t, compute: func(s *Scratch, args []Cell) (Cell, error) {
		return t.join(s, args[0].Data(), args[1].Data())
	}}
}

// join returns pieces of text or bytes as one value of type t.
func (t Type) join(s *Scratch, pieces ...string) (Cell, error) {
	size := 0
	for _, piece := range pieces {
		size += len(piece)
	}
	if size > dt.MaxValueSize {
		return Cell{}, tooLarge()
	}
	bytes := s.bytes
	for _, piece := range pieces {
		bytes = append(bytes, piece...)
	}
	joined := s.keep(bytes)
	switch {
	case t.Kind.IsText():
		return textCell(t.cut(joined)), nil
	case t.Length != Max && size > t.Length:
		joined = joined[:t.Length]
	}
	return blobCell(joined), nil
}

func dayArithmetic(op string, t Type) operation {
	sign := int64(1)
	if op == "-" {
		sign = -1
	}
	return operation{name: op, result: t, compute: func(_ *Scratch, args []Cell) (Cell, error) {
		return t.fitSteps(stepsOf(args[0].Integer()) + sign*stepsOf(args[1].Integer()))
	}}
}

func floatArithmetic(op string, t Type) operation {
	return operation{name: op, result: t, compute: func(_ *Scratch, args []Cell) (Cell, error) {
		switch x, y := args[0].Real(), args[1].Real(); {
		case op == "+":
			return t.fitFloat(x + y)
		case op == "-":
			return t.fitFloat(x - y)
		case op == "*":
			return t.fitFloat(x * y)
		case y == 0:
			return Cell{}, divisionByZero()
		default:
			return t.fitFloat(x / y)
		}
	}}
}

func bitwise(op string, t Type) operation {
	return operation{name: op, result: t, compute: func(_ *Scratch, args []Cell) (Cell, error) {
		x, y := args[0].Integer(), args[1].Integer()
		switch op {
		case "&":
			return integerCell(x & y), nil
		case "|":
			return integerCell(x | y), nil
		default:
			return integerCell(x ^ y), nil
		}
	}}
}

// leastScale is the scale that a quotient always has, and below which no product or quotient is cut to fit.
const leastScale = 6

// decimalResult returns the type of a calculation with decimals. Where 38 digits are too few, the scale gives way.
func decimalResult(op string, x, y Type) Type {
	var whole, scale int
	switch op {
	case "+", "-":
		whole = max(x.wholeDigits(), y.wholeDigits())
		scale = min(max(x.Scale, y.Scale), dec.MaxDigits-whole)
		return Numeric(min(whole+1+scale, dec.MaxDigits), scale)
	case "%":
		scale = max(x.Scale, y.Scale)
		return Numeric(min(x.wholeDigits(), y.wholeDigits())+scale, scale)
	case "*":
		whole = x.wholeDigits() + y.wholeDigits() + 1
		scale = x.Scale + y.Scale
	default:
		whole = x.wholeDigits() + y.Scale
		scale = max(leastScale, x.Scale+y.Precision+1)
	}
	scale = min(scale, max(dec.MaxDigits-whole, leastScale))
	return Numeric(min(whole+scale, dec.MaxDigits), scale)
}

// exactArithmetic serves integers, money and decimals. A quotient is cut, and other results are rounded.
func exactArithmetic(op string, xScale, yScale int, t Type) operation {
	sign := op[0]
	return operation{name: op, result: t, compute: func(s *Scratch, args []Cell) (Cell, error) {
		x, y := coefficient(args[0]), coefficient(args[1])
		var result dec.Int
		var fits bool
		switch {
		case sign == '+':
			result, fits = dec.Add(x, xScale, y, yScale, t.Scale, dec.HalfAway)
		case sign == '-':
			result, fits = dec.Add(x, xScale, y.Neg(), yScale, t.Scale, dec.HalfAway)
		case sign == '*':
			result, fits = dec.Mul(x, xScale, y, yScale, t.Scale, dec.HalfAway)
		case y.IsZero():
			return Cell{}, divisionByZero()
		case sign == '/':
			result, fits = dec.Quo(x, xScale, y, yScale, t.Scale, dec.TowardZero)
		default:
			result, fits = remainder(x, t.Scale-xScale, y, t.Scale-yScale)
		}
		return t.fit(s, result, fits)
	}}
}

// remainder returns that of x * 10^xShift by y * 10^yShift, which has the sign of x.
func remainder(x dec.Int, xShift int, y dec.Int, yShift int) (dec.Int, bool) {
	a, aFits := dec.Rescale(x, 0, xShift, dec.TowardZero)
	b, bFits := dec.Rescale(y, 0, yShift, dec.TowardZero)
	if aFits && bFits && a.IsInt64() && b.IsInt64() {
		return dec.FromInt64(int64(a.Lo) % int64(b.Lo)), true
	}
	shifted := func(n dec.Int, places int) *big.Int {
		z := n.Big(new(big.Int))
		return z.Mul(z, dec.Pow10(places).Big(new(big.Int)))
	}
	n, _ := scanInteger(new(big.Int).Rem(shifted(x, xShift), shifted(y, yShift)).String())
	result, _, fits := n.Round(0, dec.TowardZero)
	return result, fits
}
