package convert

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

// rounding returns what a cast to the exact kind k does with surplus digits.
func rounding(k dt.Kind) dec.Rounding {
	if k == dt.Numeric || k == dt.Decimal {
		return dec.TowardZero
	}
	return dec.HalfEven
}

// exactTarget finishes conversions to an integer or a decimal.
type exactTarget struct {
	*conversion
	bounds   dec.Range
	rounding dec.Rounding
}

func (t *exactTarget) accept(a *dt.Arena, v dt.Value, n dec.Int, exact, fits bool) (dt.Value, *diag.Error) {
	switch {
	case !fits || !t.bounds.Holds(n):
		return t.overflowed(a, v)
	case !exact && t.mode == locale.Strict:
		return t.inexact(a, v)
	}
	return dt.ExactValue(n), nil
}

func (c *conversion) exactTarget() *exactTarget {
	return &exactTarget{c, c.to.Range(), rounding(c.to.Kind)}
}

func (c *conversion) toExact() Func {
	t := c.exactTarget()
	switch k := c.from.Kind; {
	case k.IsExact():
		if from := c.from.Range(); c.from.Scale == c.to.Scale && t.bounds.Holds(from.Min) && t.bounds.Holds(from.Max) {
			return nil
		}
		return t.inWords()
	case k.IsFloat() && c.to.Kind.IsInteger():
		return t.integerFromFloat
	case k == dt.R8:
		scale := c.to.Scale
		low, high := t.bounds.Words()
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			if n, ok := dec.FromShortFloat(v.Float(), scale); ok && low <= n && n <= high {
				return dt.IntValue(n), nil
			}
			return t.decimalFromFloat(a, v)
		}
	case k == dt.R4:
		return t.decimalFromFloat
	case k == dt.Bool && c.to.Kind.IsUnsigned():
		return fromBool(dt.ExactValue(t.bounds.Max))
	case k == dt.Bool:
		return Then(fromBool(dt.IntValue(-1)), Cast(dt.Of(dt.I1), c.to, c.locale))
	case k == dt.Date:
		return c.via(dt.Of(dt.R8))
	case k == dt.FileTime:
		return fileTimeToCount
	case k == dt.Bytes:
		return c.numberFromBytes
	}
	return t.fromText
}

// fromBool maps TRUE to the given number, and FALSE to zero.
func fromBool(truth dt.Value) Func {
	return func(_ *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		if v.Bool() {
			return truth, nil
		}
		return dt.Value{}, nil
	}
}

// inWords is fromExact with a fast way for a value that fits a word before and after.
//
//go:noinline
func (t *exactTarget) inWords() Func {
	const wordDigits = 18
	places := t.to.Scale - t.from.Scale
	if places < 0 || places > wordDigits {
		return t.fromExact
	}
	factor := int64(dec.Pow10(places).Lo)
	low, high := t.bounds.Words()
	low /= factor
	high /= factor
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		if n := v.Int(); v.Exact().IsInt64() && low <= n && n <= high {
			return dt.IntValue(n * factor), nil
		}
		return t.fromExact(a, v)
	}
}

func (t *exactTarget) fromExact(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	number, fits := dec.Rescale(v.Exact(), t.from.Scale, t.to.Scale, t.rounding)
	exact := t.mode == locale.Lenient || t.from.Scale <= t.to.Scale || dec.Compare(number, t.to.Scale, v.Exact(), t.from.Scale) == 0
	return t.accept(a, v, number, exact, fits)
}

func (t *exactTarget) integerFromFloat(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	whole := math.RoundToEven(v.Float())
	if !(math.Abs(whole) < 1<<64) {
		return t.overflowed(a, v)
	}
	number := dec.FromUint64(uint64(math.Abs(whole)))
	if whole < 0 {
		number = number.Neg()
	}
	return t.accept(a, v, number, whole == v.Float(), true)
}

func (t *exactTarget) decimalFromFloat(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	if !isFinite(v.Float()) {
		return t.overflowed(a, v)
	}
	number, exact, fits := dec.FromFloat(v.Float(), 8*t.from.Kind.Size(), t.to.Scale, t.rounding)
	return t.accept(a, v, number, exact, fits)
}

// fromPlain is fromText for a number that plainNumber reads, and that fits without rounding.
func (t *exactTarget) fromPlain(text string) (dt.Value, bool) {
	n, scale, ok := plainNumber(text, t.locale.Decimal)
	if !ok || scale > t.to.Scale || !t.locale.NumbersKnown() {
		return dt.Value{}, false
	}
	number := dec.FromInt64(n)
	if scale < t.to.Scale {
		number, ok = dec.Rescale(number, scale, t.to.Scale, t.rounding)
	}
	return dt.ExactValue(number), ok && t.bounds.Holds(number)
}

func (t *exactTarget) fromText(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	if number, ok := t.fromPlain(v.Data()); ok {
		return number, nil
	}
	n, problem := t.readNumber(v.Data())
	if problem != locale.None {
		return t.notANumber(a, v, problem)
	}
	number, exact, fits := n.Round(t.to.Scale, t.rounding)
	return t.accept(a, v, number, exact, fits)
}

// plainNumber reads up to 15 digits with perhaps a minus and a decimal separator.
// It is the fast way past the general number reader.
func plainNumber(s string, decimal byte) (coefficient int64, scale int, ok bool) {
	digits := strings.TrimPrefix(s, "-")
	if len(digits) == 0 || len(digits) > 15 {
		return 0, 0, false
	}
	for i := range len(digits) {
		switch c := digits[i]; {
		case c-'0' <= 9:
			coefficient = coefficient*10 + int64(c-'0')
		case c == decimal && scale == 0 && i < len(digits)-1:
			scale = len(digits) - 1 - i
		default:
			return 0, 0, false
		}
	}
	if len(digits) < len(s) {
		coefficient = -coefficient
	}
	return coefficient, scale, true
}

// readNumber is the locale's reader, and for a cast also Automation's &H1F and &O17.
func (c *conversion) readNumber(s string) (dec.Numeral, locale.Problem) {
	s = locale.Trim(s)
	if c.mode == locale.Lenient && len(s) > 2 && s[0] == '&' {
		base := 8
		if s[1]|0x20 == 'h' {
			base = 16
		}
		if n, err := strconv.ParseUint(s[2:], base, 64); err == nil && (base == 16 || s[1]|0x20 == 'o') {
			return dec.Numeral{Whole: strconv.FormatUint(n, 10)}, locale.None
		}
	}
	return c.locale.ReadNumber(s, c.mode)
}

// numberFromBytes takes bytes as the number's memory, lowest first, as on Windows.
func (c *conversion) numberFromBytes(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	size := c.to.Kind.Size()
	if v.Size() > size {
		return c.overflowed(a, v)
	}
	var memory [8]byte
	copy(memory[:], v.Data())
	bits := binary.LittleEndian.Uint64(memory[:])
	unused := 64 - 8*size
	switch {
	case c.to.Kind.IsSigned():
		return dt.IntValue(int64(bits<<unused) >> unused), nil
	case c.to.Kind.IsUnsigned():
		return dt.ExactValue(dec.FromUint64(bits)), nil
	}
	return c.acceptFloat(a, v, float64(math.Float32frombits(uint32(bits))))
}

func (c *conversion) toFloat() Func {
	switch k := c.from.Kind; {
	case k == dt.R4:
		return nil
	case k == dt.R8:
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) { return c.acceptFloat(a, v, v.Float()) }
	case k.IsExact():
		return c.floatFromExact
	case k == dt.Bool:
		return fromBool(dt.FloatValue(-1))
	case k == dt.Date:
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) { return c.acceptFloat(a, v, dayCount(v.Ticks())) }
	case k == dt.Bytes:
		return c.numberFromBytes
	}
	return c.floatFromText
}

func isFinite(f float64) bool { return f-f == 0 }

func (c *conversion) acceptFloat(a *dt.Arena, v dt.Value, f float64) (dt.Value, *diag.Error) {
	if c.to.Kind == dt.R4 {
		f = float64(float32(f))
	}
	if !isFinite(f) {
		return c.overflowed(a, v)
	}
	return dt.FloatValue(f), nil
}

func (c *conversion) floatFromExact(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	f, err := c.acceptFloat(a, v, dec.Float(v.Exact(), c.from.Scale))
	if c.mode == locale.Strict && c.from.Kind.IsInteger() && math.Abs(f.Float()) >= 1<<24 {
		back := exactTarget{conversion: c, bounds: c.from.Range()}
		if whole, _ := back.integerFromFloat(a, f); whole != v {
			return c.inexact(a, v)
		}
	}
	return f, err
}

func (c *conversion) floatFromText(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	if n, scale, ok := plainNumber(v.Data(), c.locale.Decimal); ok && n != 0 && c.to.Kind == dt.R8 && c.locale.NumbersKnown() {
		return dt.FloatValue(dec.Float(dec.FromInt64(n), scale)), nil
	}
	n, problem := c.readNumber(v.Data())
	if problem != locale.None {
		return c.notANumber(a, v, problem)
	}
	f, fits := n.Float(8 * c.to.Kind.Size())
	if !fits {
		return c.overflowed(a, v)
	}
	return dt.FloatValue(f), nil
}
