// Package valuerange bounds the values that an expression can take, which are often far fewer than its type holds.
package valuerange

import (
	"math"
	"math/big"
	"sort"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// Bounds holds every value that is not NULL: of a number its range, and of a string or bytes its length.
type Bounds struct {
	low, high *big.Rat // both nil if it is always NULL
}

// endless stands for a length that nothing bounds.
const endless = math.MaxInt32

func between(low, high int64) Bounds { return Bounds{big.NewRat(low, 1), big.NewRat(high, 1)} }

func (b Bounds) isEmpty() bool { return b.low == nil }

// OfText returns the bounds of one string.
func OfText(text string) Bounds {
	units, _ := wstr.Measure(text)
	return between(int64(units), int64(units))
}

// OfType returns the bounds of all values of a type.
func OfType(t dt.Type) Bounds {
	switch k := t.Kind; {
	case k.IsExact():
		r := t.Range()
		return Bounds{exact(r.Min, t.Scale), exact(r.Max, t.Scale)}
	case k.IsFloat():
		largest := math.MaxFloat64
		if k == dt.R4 {
			largest = math.MaxFloat32
		}
		return Bounds{new(big.Rat).SetFloat64(-largest), new(big.Rat).SetFloat64(largest)}
	case k == dt.Bool:
		return between(-1, 0)
	case hasLength(t) && t.Length != dt.Open:
		return between(0, int64(t.Length))
	}
	return between(0, endless)
}

func hasLength(t dt.Type) bool { return t.Kind.HoldsText() || t.Kind.IsBinary() }

func ofValue(t dt.Type, v dt.Value) Bounds {
	switch k := t.Kind; {
	case v.IsNull():
		return Bounds{}
	case k.IsExact():
		return Bounds{exact(v.Exact(), t.Scale), exact(v.Exact(), t.Scale)}
	case k.IsFloat():
		return Bounds{new(big.Rat).SetFloat64(v.Float()), new(big.Rat).SetFloat64(v.Float())}
	case k.HoldsText():
		return between(int64(v.Units()), int64(v.Units()))
	}
	return OfType(t)
}

func exact(coefficient dec.Int, scale int) *big.Rat {
	return new(big.Rat).SetFrac(coefficient.Big(new(big.Int)), dec.Pow10(scale).Big(new(big.Int)))
}

func least(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) <= 0 {
		return a
	}
	return b
}

func greatest(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) >= 0 {
		return a
	}
	return b
}

func (b Bounds) or(other Bounds) Bounds {
	switch {
	case b.isEmpty():
		return other
	case other.isEmpty():
		return b
	}
	return Bounds{least(b.low, other.low), greatest(b.high, other.high)}
}

// within returns b cut to the limits. A value beyond them is an error of the expression, and never reaches the column.
func (b Bounds) within(limits Bounds) Bounds {
	if b.isEmpty() || limits.isEmpty() {
		return Bounds{}
	}
	clamp := func(x *big.Rat) *big.Rat { return least(greatest(x, limits.low), limits.high) }
	return Bounds{clamp(b.low), clamp(b.high)}
}

// combine bounds an operation that has its extremes where its operands have theirs.
func combine(a, b Bounds, op func(z, x, y *big.Rat) *big.Rat) Bounds {
	var result Bounds
	if a.isEmpty() || b.isEmpty() {
		return result
	}
	for _, x := range [...]*big.Rat{a.low, a.high} {
		for _, y := range [...]*big.Rat{b.low, b.high} {
			z := op(new(big.Rat), x, y)
			result = result.or(Bounds{z, z})
		}
	}
	return result
}

// widened moves both ends outward to that many decimals, which covers every way of rounding.
func (b Bounds) widened(scale int) Bounds {
	if b.isEmpty() {
		return b
	}
	unit := dec.Pow10(scale).Big(new(big.Int))
	floor := func(x *big.Rat) *big.Rat {
		steps := new(big.Int).Mul(x.Num(), unit)
		return new(big.Rat).SetFrac(steps.Div(steps, x.Denom()), unit)
	}
	ceiling := floor(new(big.Rat).Neg(b.high))
	return Bounds{floor(b.low), ceiling.Neg(ceiling)}
}

// converted returns the bounds after a cast, before the limits of the new type.
func (b Bounds) converted(from, to dt.Type) Bounds {
	switch {
	case b.isEmpty():
		return b
	case from.Kind.HoldsText() && to.Kind.HoldsText(),
		from.Kind.IsBinary() && to.Kind.IsBinary(),
		from.Kind.IsNumber() && to.Kind.IsFloat():
		return b
	case from.Kind.IsNumber() && to.Kind.IsExact(), from.Kind == dt.Bool && to.Kind.IsExact() && !to.Kind.IsUnsigned():
		return b.widened(to.Scale)
	case from.Kind.IsExact() && to.Kind.HoldsText():
		return between(1, int64(max(len(b.low.FloatString(from.Scale)), len(b.high.FloatString(from.Scale)))))
	case to.Kind.IsString() || to.Kind == dt.Bytes:
		return between(0, longest(from, to))
	}
	return OfType(to)
}

// longest returns the shortest length of a type like to that holds every value of from.
func longest(from, to dt.Type) int64 {
	return int64(sort.Search(endless, func(length int) bool {
		to.Length = length
		return !from.CanBeLongerThan(to)
	}))
}

// Fit reports whether a column holds every value within b of a result of the given type. A smaller scale only rounds.
func (b Bounds) Fit(result, column dt.Type) bool {
	if b.isEmpty() {
		return true
	}
	room := OfType(column)
	if column.Kind.IsDecimal() && result.Kind.IsNumber() { // digits beyond the scale are cut off
		room = room.widened(0)
		return b.low.Cmp(room.low) > 0 && b.high.Cmp(room.high) < 0
	}
	need := b.converted(result, column)
	return need.low.Cmp(room.low) >= 0 && need.high.Cmp(room.high) <= 0
}
