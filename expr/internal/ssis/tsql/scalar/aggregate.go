package scalar

import (
	"errors"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// The aggregates that a Library adds to SQLite, whose own sum overflows at 64 bits and, in later versions,
// compensates the rounding of floats.
const (
	exactSumFunction  = "tsql_sum"
	floatSumFunction  = "tsql_float_sum"
	windowSumFunction = "tsql_window_sum"
)

func addAggregates(conn privatedb.Conn) error {
	add := func(name string, create func() privatedb.Accumulator) error {
		return conn.AddAggregate(privatedb.Aggregate{Name: name, Arguments: 1, New: create})
	}
	return errors.Join(
		add(exactSumFunction, func() privatedb.Accumulator { return new(exactSum) }),
		add(floatSumFunction, func() privatedb.Accumulator { return new(floatSum) }),
		add(windowSumFunction, func() privatedb.Accumulator { return new(windowSum) }),
	)
}

// IsAggregate reports whether Aggregate takes that name.
func IsAggregate(name string) bool {
	switch strings.ToUpper(name) {
	case "AVG", "COUNT", "COUNT_BIG", "MAX", "MIN", "SUM":
		return true
	}
	return false
}

// Aggregate applies an aggregate function. For COUNT(*), x is nil. over is empty, or SQLite's "OVER (...)".
func (l *Library) Aggregate(name string, x *Expr, distinct bool, over string) (Expr, error) {
	name = strings.ToUpper(name)
	counts := strings.HasPrefix(name, "COUNT")
	argument := "*"
	switch {
	case x == nil && !counts:
		return Expr{}, refuse(102, "%s does not take *", name)
	case distinct && over != "":
		return Expr{}, refuse(10759, "DISTINCT cannot be used with OVER")
	case x == nil:
	case x.Type.Kind == Null, x.Type.Kind.IsLOB():
		return Expr{}, invalidOperand(name, x.Type)
	case distinct:
		argument = "DISTINCT " + x.Keyed()
	default:
		argument = x.Keyed()
	}
	of := func(function string, t Type) Expr {
		return Raw(strings.TrimSpace(function+"("+argument+") "+over), t)
	}
	switch {
	case name == "COUNT":
		return of("count", Of(Int)), nil
	case counts:
		return of("count", Of(BigInt)), nil
	case x.Type.Kind == Bit:
		return Expr{}, invalidOperand(name, x.Type)
	case name == "MIN", name == "MAX":
		return of(strings.ToLower(name), x.Type), nil
	case !x.Type.Kind.IsNumber():
		return Expr{}, invalidOperand(name, x.Type)
	}
	t := sumType(x.Type)
	sum := of(sumFunction(x.Type, over != ""))
	sum, err := l.Coerce(sum, t)
	if name == "SUM" || err != nil {
		return sum, err
	}
	count := of("count", Of(BigInt))
	if t.Kind == Decimal {
		average := Numeric(dec.MaxDigits, max(t.Scale, leastScale))
		return l.apply(exactArithmetic("/", t.Scale, 0, average), sum, count), nil
	}
	count, err = l.Coerce(count, t)
	if err != nil {
		return Expr{}, err
	}
	return l.Binary("/", sum, count)
}

func sumType(t Type) Type {
	switch {
	case t.Kind.IsInteger():
		return Of(max(t.Kind, Int))
	case t.Kind.isMoney():
		return Of(Money)
	case t.Kind == Decimal:
		return Numeric(dec.MaxDigits, t.Scale)
	}
	return Of(Float)
}

// sumFunction returns the aggregate that adds values of type t, and the type in which it gives the sum.
func sumFunction(t Type, windowed bool) (string, Type) {
	const smallDigits = 9 // a billion of these stay within 18 digits
	switch {
	case t.Kind.isFloat() && windowed:
		return windowSumFunction, Of(Float)
	case t.Kind.isFloat():
		return floatSumFunction, Of(Float)
	case t.Kind <= Int:
		return "sum", Of(BigInt)
	case t.Precision <= smallDigits:
		return "sum", Numeric(wordDigits, t.Scale)
	}
	return exactSumFunction, Numeric(dec.MaxDigits, t.Scale)
}

// exactSum adds coefficients, and gives a decimal of 38 digits.
type exactSum struct {
	sum     dec.Int
	count   int64
	scratch Scratch
}

func (a *exactSum) Add(args []Cell) error { return a.change(args[0], 1) }

func (a *exactSum) Remove(args []Cell) error { return a.change(args[0], -1) }

func (a *exactSum) change(c Cell, sign int64) error {
	if isNull(c) {
		return nil
	}
	term := coefficient(c)
	if sign < 0 {
		term = term.Neg()
	}
	sum, fits := a.sum.Add(term)
	if !fits {
		return overflow(Numeric(dec.MaxDigits, 0))
	}
	a.sum = sum
	a.count += sign
	return nil
}

func (a *exactSum) Result() (Cell, error) {
	if a.count == 0 {
		return Cell{}, nil
	}
	a.scratch.Reset()
	return Numeric(dec.MaxDigits, 0).fit(&a.scratch, a.sum, true)
}

// floatSum adds floats in the order in which they come.
type floatSum struct {
	sum     float64
	present bool
}

func (a *floatSum) Add(args []Cell) error {
	if args[0].Class() == typebridge.Real {
		a.sum += args[0].Real()
		a.present = true
	}
	return nil
}

func (a *floatSum) Result() (Cell, error) {
	if !a.present {
		return Cell{}, nil
	}
	return Of(Float).fitFloat(a.sum)
}

// windowSum keeps the floats of its frame and adds them anew when it moves, since subtracting one would leave its rounding.
type windowSum struct {
	floatSum
	frame []Cell
}

func (a *windowSum) Add(args []Cell) error {
	a.frame = append(a.frame, args[0])
	return a.floatSum.Add(args)
}

func (a *windowSum) Remove([]Cell) error {
	a.frame = a.frame[1:]
	a.floatSum = floatSum{}
	for i := range a.frame {
		if err := a.floatSum.Add(a.frame[i:]); err != nil {
			return err
		}
	}
	return nil
}
