package dt

import (
	"math"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// Value is a value of a type that is known from elsewhere. It is three words, so it travels in registers.
//
//	                  lo                  hi                  data
//	Boolean           0 or 1
//	integer, decimal  the 128-bit coefficient
//	float             its bits
//	date, time        ticks, in UTC       offset in minutes
//	text              UTF-16 units        bytes               see package wstr
//	bytes, GUID                           bytes               the bytes
//	NULL                                  nullMark
type Value struct {
	lo   uint64
	hi   int64
	data *byte
}

// nullMark is below the high word of any 38-digit coefficient.
const nullMark = math.MinInt64

// NullValue returns the NULL of every type.
func NullValue() Value { return Value{hi: nullMark} }

// IsNull reports whether v is NULL.
func (v Value) IsNull() bool { return v.hi == nullMark }

// SameWords reports whether two values that have no data, such as Booleans or NULL, are the same.
func (v Value) SameWords(w Value) bool { return v.lo^w.lo|uint64(v.hi^w.hi) == 0 }

// BoolValue returns a Boolean.
func BoolValue(b bool) Value {
	var lo uint64
	if b {
		lo = 1
	}
	return Value{lo: lo}
}

// Bool returns a Boolean. It is false for NULL.
func (v Value) Bool() bool { return v.lo != 0 }

// IntValue returns an integer.
func IntValue(n int64) Value { return Value{lo: uint64(n), hi: n >> 63} }

// Int returns an integer that is known to fit.
func (v Value) Int() int64 { return int64(v.lo) }

// Count returns an integer that serves as a count or a position; the top half of DT_UI8 saturates.
func (v Value) Count() int64 {
	if !v.Exact().IsInt64() {
		return math.MaxInt64
	}
	return v.Int()
}

// ExactValue returns an integer, or a decimal by its coefficient.
func ExactValue(a dec.Int) Value { return Value{lo: a.Lo, hi: a.Hi} }

// Exact returns an integer, or the coefficient of a decimal.
func (v Value) Exact() dec.Int { return dec.Int{Lo: v.lo, Hi: v.hi} }

// FloatValue returns a float. A DT_R4 is held widened.
func FloatValue(f float64) Value { return Value{lo: math.Float64bits(f)} }

// Float returns a float.
func (v Value) Float() float64 { return math.Float64frombits(v.lo) }

// TimeValue returns a moment in UTC or a time of day. Only DT_DBTIMESTAMPOFFSET has an offset.
func TimeValue(ticks int64, offset int) Value { return Value{lo: uint64(ticks), hi: int64(offset)} }

// Ticks returns a moment in UTC or a time of day.
func (v Value) Ticks() int64 { return int64(v.lo) }

// Offset returns the minutes by which a moment's local time is ahead of UTC.
func (v Value) Offset() int { return int(v.hi) }

// TextValue returns text, in the encoding of package wstr, that has the given number of units.
func TextValue(s string, units int) Value {
	return Value{lo: uint64(units), hi: int64(len(s)), data: unsafe.StringData(s)}
}

// ASCIIValue returns text that is known to be ASCII.
func ASCIIValue(s string) Value { return TextValue(s, len(s)) }

// WideValue returns text in the encoding of package wstr, and counts its units.
func WideValue(s string) Value { return TextValue(s, wstr.Len(s)) }

// BytesValue returns bytes or a GUID.
func BytesValue(s string) Value { return TextValue(s, 0) }

// Data returns the content of text, bytes or a GUID that is not NULL.
func (v Value) Data() string { return unsafe.String(v.data, v.hi) }

// Size returns len(v.Data()).
func (v Value) Size() int { return int(v.hi) }

// Units returns the length of text in UTF-16 units.
func (v Value) Units() int { return int(v.lo) }

// IsASCII reports whether each unit of text is one byte.
func (v Value) IsASCII() bool { return int64(v.lo) == v.hi }

// Slice returns the units of text from start up to end, which must be in range.
func (v Value) Slice(start, end int) Value {
	s := v.Data()
	if v.IsASCII() {
		return ASCIIValue(s[start:end])
	}
	s = s[wstr.Offset(s, start):]
	if end < v.Units() {
		s = s[:wstr.Offset(s, end-start)]
	}
	return TextValue(s, end-start)
}

// Part returns a substring of v's data as text.
func (v Value) Part(s string) Value {
	if v.IsASCII() {
		return ASCIIValue(s)
	}
	return WideValue(s)
}

// Clone returns a copy of v that shares no memory with it.
func (v Value) Clone() Value {
	if v.data != nil {
		v.data = unsafe.SliceData([]byte(v.Data()))
	}
	return v
}
