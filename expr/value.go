package expr

import (
	"math/big"
	"strings"
	"time"
	"unsafe"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
)

// Value is an input or a result. It is not boxed, so making one allocates nothing. The zero Value is NULL.
//
// Each accessor serves the kinds that it names, and returns a zero for any other.
type Value variant.Value

func plain(raw dt.Value, family variant.Family) Value {
	return Value(variant.New(raw, &variant.Plain[family]))
}

func (v Value) raw() dt.Value { return variant.Value(v).Raw() }

func (v Value) tag() *variant.Tag { return variant.Value(v).Tag() }

// Bool returns a DT_BOOL.
func Bool(b bool) Value { return plain(dt.BoolValue(b), variant.Bool) }

// Int returns a DT_I8.
func Int(n int64) Value { return plain(dt.IntValue(n), variant.Int) }

// Float returns a DT_R8.
func Float(f float64) Value { return plain(dt.FloatValue(f), variant.Float) }

// Text returns a DT_WSTR of open length.
func Text(s string) Value { return plain(dt.BytesValue(s), variant.Text) }

// Bytes returns a DT_BYTES of open length. It shares b, which must not change while the Value is in use.
func Bytes(b []byte) Value {
	return plain(dt.BytesValue(unsafe.String(unsafe.SliceData(b), len(b))), variant.Bytes)
}

// GUID returns a DT_GUID.
func GUID(id uuid.UUID) Value { return plain(dt.BytesValue(string(id[:])), variant.GUID) }

// Time returns a DT_DBTIMESTAMPOFFSET,7. A time outside the years 1 to 9999 becomes its text, which no date type takes.
func Time(t time.Time) Value {
	ticks, offset := calendar.FromTime(t)
	if local := ticks + int64(offset)*calendar.Minute; min(ticks, local) < 0 || max(ticks, local) >= calendar.End {
		return Text(t.String())
	}
	return plain(dt.TimeValue(ticks, offset), variant.Time)
}

// Decimal returns a DT_NUMERIC with the digits of d. One of more than 38 digits becomes its text,
// which a declared input reads or refuses like any other.
func Decimal(d decimal.Decimal) Value {
	digits, negative := strings.CutPrefix(d.Coefficient().String(), "-")
	n := dec.Numeral{Whole: digits, Exponent: int(d.Exponent()), Negative: negative}
	scale := max(-n.Exponent, 0)
	precision := max(len(digits)+max(n.Exponent, 0), scale)
	if precision > dec.MaxDigits {
		return Text(d.Coefficient().String() + "e" + Int(int64(n.Exponent)).String())
	}
	coefficient, _, _ := n.Round(scale, dec.TowardZero)
	tag := variant.NewTag(dt.Type{Kind: dt.Numeric, Precision: precision, Scale: scale})
	return Value(variant.New(dt.ExactValue(coefficient), tag))
}

// IsNull reports whether v is NULL.
func (v Value) IsNull() bool { return v.tag() == nil }

// Kind returns the family of v's type, or KindNull.
func (v Value) Kind() Kind { return Kind(variant.Value(v).Family()) }

// Type returns v's type. That of NULL is the zero Type.
func (v Value) Type() Type {
	if v.tag() == nil {
		return Type{}
	}
	return publicType(v.tag().Type)
}

// Bool reports whether v is TRUE.
func (v Value) Bool() bool { return v.raw().Bool() && v.tag().Family == variant.Bool }

// Int returns an integer, or a decimal of scale 0, and whether v is one that fits.
func (v Value) Int() (int64, bool) {
	if v.tag() == nil || v.tag().Scale != 0 || !v.tag().Kind.IsExact() || !v.raw().Exact().IsInt64() {
		return 0, false
	}
	return v.raw().Int(), true
}

// Float returns the float64 nearest to a number.
func (v Value) Float() float64 {
	switch v.Kind() {
	case KindFloat:
		return v.raw().Float()
	case KindInt, KindDecimal:
		if f, ok := dec.ShortFloat(v.raw().Exact(), v.tag().Scale); ok {
			return f
		}
		return dec.Float(v.raw().Exact(), v.tag().Scale)
	default:
		return 0
	}
}

// Decimal returns an integer or a decimal exactly, at its type's scale.
func (v Value) Decimal() decimal.Decimal {
	if v.tag() == nil || !v.tag().Kind.IsExact() {
		return decimal.Zero
	}
	return decimal.NewFromBigInt(v.raw().Exact().Big(new(big.Int)), -int32(v.tag().Scale))
}

// Time returns a date or a time, in UTC unless its type has an offset. A time of day falls on 0001-01-01.
func (v Value) Time() time.Time {
	if v.Kind() != KindTime {
		return time.Time{}
	}
	return calendar.Time(v.raw().Ticks(), v.raw().Offset())
}

// GUID returns a GUID.
func (v Value) GUID() uuid.UUID {
	if v.Kind() != KindGUID {
		return uuid.Nil
	}
	return uuid.UUID([]byte(v.raw().Data()))
}

// Bytes returns the content of bytes or text, which must not be changed.
func (v Value) Bytes() []byte {
	if k := v.Kind(); k != KindBytes && k != KindText {
		return nil
	}
	return unsafe.Slice(unsafe.StringData(v.raw().Data()), v.raw().Size())
}

// Append writes v as String spells it.
func (v Value) Append(dst []byte) []byte {
	switch v.Kind() {
	case KindNull:
		return append(dst, "NULL"...)
	case KindText:
		return append(dst, v.raw().Data()...)
	default:
		return v.tag().Append(dst, v.raw())
	}
}

// String returns v as text that loses nothing and depends on no locale: every digit of a
// decimal's scale, ISO dates, hexadecimal bytes, True or False, and NULL for NULL.
func (v Value) String() string {
	if v.Kind() == KindText {
		return v.raw().Data()
	}
	return string(v.Append(nil))
}
