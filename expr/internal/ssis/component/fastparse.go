package component

import (
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// fastParse returns the conversion of text for a column with the FastParse property. That reads
// integers as plain digits, and dates and times in ISO 8601, with or without separators. Other types keep their usual cast.
func fastParse(to dt.Type, usual convert.Func) convert.Func {
	text := dt.Of(dt.WStr)
	cast := convert.Cast(text, to, locale.Default())
	misread := func(v dt.Value, form string) (dt.Value, *diag.Error) {
		return dt.NullValue(), diag.New(diag.Conversion, diag.None,
			"cannot convert %s to %s: FastParse reads only %s", text.Show(v), to, form)
	}
	switch {
	case to.Kind.IsInteger():
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			if digits := strings.TrimLeft(strings.Trim(v.Data(), " \t"), "+-"); countDigits(digits) < len(digits) {
				return misread(v, "a sign and digits")
			}
			return cast(a, v)
		}
	case to.Kind.IsTemporal():
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			iso, ok := appendISO(a.Small(), strings.TrimSpace(v.Data()), to.Kind.IsDate())
			if !ok {
				return misread(v, "ISO forms such as 20191231 and 2019-12-31 23:59:59")
			}
			return cast(a, dt.ASCIIValue(a.Keep(iso)))
		}
	}
	return usual
}

func countDigits(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }

// appendISO writes a date or a time with all its separators, and a year in full.
func appendISO(dst []byte, s string, hasDate bool) (_ []byte, ok bool) {
	if !wstr.IsASCII(s) {
		return dst, false
	}
	if hasDate {
		date := s[:len(s)-len(strings.TrimLeft(s, "0123456789-"))]
		dst, ok = appendISODate(dst, date)
		if !ok || len(date) == len(s) {
			return dst, ok
		}
		dst = append(dst, ' ')
		s = s[len(date)+1:]
	}
	switch digits := countDigits(s); digits {
	case len("hhmm"), len("hhmmss"):
		for pair := 2; pair < digits; pair += 2 {
			dst = append(dst, s[pair-2], s[pair-1], ':')
		}
		return append(dst, s[digits-2:]...), true
	default:
		return append(dst, s...), digits < len(s) && s[digits] == ':'
	}
}

func appendISODate(dst []byte, date string) ([]byte, bool) {
	year, rest, dashed := strings.Cut(date, "-")
	if !dashed && len(date) >= len("yymmdd") {
		size := len("yyyy")
		if len(date) == len("yymmdd") {
			size = len("yy")
		}
		year, rest = date[:size], date[size:]
	}
	y, _ := strconv.Atoi(year)
	if len(year) == len("yy") {
		y = 1950 + (y+50)%100
	}
	month, day := "", ""
	switch {
	case len(year) != len("yy") && len(year) != len("yyyy") || y == 0:
		return dst, false
	case len(rest) == len("ddd") && countDigits(rest) == len(rest):
		nth, _ := strconv.Atoi(rest)
		moment := calendar.Midnight(y, 1, 1) + int64(max(nth-1, 0))*calendar.Day
		sameYear, _, _ := calendar.Date(moment)
		return calendar.AppendDate(dst, moment), nth > 0 && sameYear == y
	case dashed:
		month, day, _ = strings.Cut(rest, "-")
	case len(rest) == len("mmdd"):
		month, day = rest[:2], rest[2:]
	}
	m, _ := strconv.Atoi(month)
	d, _ := strconv.Atoi(day)
	if !calendar.IsDate(y, m, d) {
		return dst, false
	}
	return calendar.AppendDate(dst, calendar.Midnight(y, m, d)), true
}
