package dt

import (
	"math"
	"slices"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Append writes a value that is not NULL as UTF-8 text that loses nothing and depends on no locale.
func (t *Type) Append(dst []byte, v Value) []byte {
	switch k := t.Kind; {
	case k.HoldsText():
		if v.IsASCII() {
			return append(dst, v.Data()...)
		}
		return wstr.AppendUTF8(dst, v.Data())
	case k == Bool:
		if v.Bool() {
			return append(dst, "True"...)
		}
		return append(dst, "False"...)
	case k.IsExact():
		return dec.Append(dst, v.Exact(), t.Scale)
	case k.IsFloat():
		format := byte('f')
		if size := math.Abs(v.Float()); size != 0 && (size < 1e-6 || size >= 1e21) {
			format = 'e'
		}
		return strconv.AppendFloat(dst, v.Float(), format, -1, 8*k.Size())
	case k.IsTemporal():
		return t.appendISO(dst, v)
	case k == GUID:
		return AppendGUID(dst, v, lowerHex)
	}
	return AppendHex(dst, v.Data(), UpperHex)
}

// IsSpelling reports whether text is a date, or a timestamp of whole seconds, just as Append writes one of type t.
func (t *Type) IsSpelling(text string) bool {
	switch {
	case t.Kind == DBDate:
		if len(text) != len("2019-03-04") {
			return false
		}
	case !t.Kind.IsDate(), t.Kind == DBTimestampOffset, len(text) != len("2019-03-04 05:06:07"), text[len("2019-03-04")] != ' ':
		return false
	}
	moment, ok := calendar.ParsePlain(text)
	return ok && moment >= t.Earliest()
}

func (t *Type) appendISO(dst []byte, v Value) []byte {
	local := v.Ticks() + int64(v.Offset())*calendar.Minute
	if t.Kind == DBDate {
		return calendar.AppendDate(dst, local)
	}
	if t.Kind.IsDate() {
		dst = append(calendar.AppendDate(dst, local), ' ')
	}
	dst = calendar.AppendClock(dst, local)
	if local%calendar.Second != 0 {
		dst = calendar.AppendFraction(dst, '.', local, t.Scale)
	}
	if t.Kind == DBTimestampOffset {
		dst = calendar.AppendOffset(dst, v.Offset())
	}
	return dst
}

// The hexadecimal digits.
const (
	UpperHex = "0123456789ABCDEF"
	lowerHex = "0123456789abcdef"
)

// AppendGUID writes a GUID in its five groups, without braces.
func AppendGUID(dst []byte, v Value, digits string) []byte {
	bytes := v.Data()
	for _, size := range [...]int{4, 2, 2, 2} {
		dst = append(AppendHex(dst, bytes[:size], digits), '-')
		bytes = bytes[size:]
	}
	return AppendHex(dst, bytes, digits)
}

// AppendHex writes two hexadecimal digits for each byte.
func AppendHex(dst []byte, bytes, digits string) []byte {
	dst = slices.Grow(dst, 2*len(bytes))
	for i := range len(bytes) {
		dst = append(dst, digits[bytes[i]>>4], digits[bytes[i]&0xF])
	}
	return dst
}

// Show returns a value as a message shows it: shortened, and in quotes if it is text.
func (t *Type) Show(v Value) string {
	const enough = 128 // more than a message has room for
	switch {
	case v.IsNull():
		return "NULL"
	case t.Kind.HoldsText():
		return phrase.Quote(wstr.UTF8(v.Data()[:wstr.Offset(v.Data(), enough)]))
	case t.Kind.IsBinary():
		return phrase.Shorten(string(AppendHex([]byte("0x"), v.Data()[:min(v.Size(), enough)], UpperHex)))
	}
	return string(t.Append(nil, v))
}
