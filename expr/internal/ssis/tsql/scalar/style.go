package scalar

import (
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

// dateStyle is how a style of CONVERT spells a date and a time. Either may be empty.
//
// In date, Y is a year of four digits and y one of two, m and d have two digits, b is a month's short
// name, and e is a day padded with a space. In clock, I is an hour up to 12 with minutes and AM or PM,
// T is 17:05:08, f is the fraction, and F is the fraction unless it is zero.
type dateStyle struct{ date, between, clock string }

func styleNumbered(number int) (dateStyle, error) {
	var style dateStyle
	switch number {
	case noStyle, 0:
		style = dateStyle{"b e Y", " ", "I"}
	case 1:
		style.date = "m/d/y"
	case 2:
		style.date = "y.m.d"
	case 8, 108:
		style.clock = "T"
	case 20, 120:
		style = dateStyle{"Y-m-d", " ", "T"}
	case 21, 121:
		style = dateStyle{"Y-m-d", " ", "Tf"}
	case 23:
		style.date = "Y-m-d"
	case 101:
		style.date = "m/d/Y"
	case 102:
		style.date = "Y.m.d"
	case 103:
		style.date = "d/m/Y"
	case 104:
		style.date = "d.m.Y"
	case 105:
		style.date = "d-m-Y"
	case 110:
		style.date = "m-d-Y"
	case 111:
		style.date = "Y/m/d"
	case 112:
		style.date = "Ymd"
	case 126:
		style = dateStyle{"Y-m-d", "T", "TF"}
	default:
		return style, unsupportedStyle(number)
	}
	return style, nil
}

func temporalWriter(from Type, number int) (writer, error) {
	if number == noStyle && !from.Kind.countsDays() {
		number = 121
	}
	style, err := styleNumbered(number)
	if err != nil {
		return nil, err
	}
	switch from.Kind {
	case Date:
		style = dateStyle{date: style.date}
	case Time:
		style = dateStyle{clock: style.clock}
	case SmallDateTime:
		from = Of(DateTime)
	}
	if style == (dateStyle{}) {
		return nil, refuse(8114, "the style %d has no part of the type %s", number, from.Kind)
	}
	return func(dst []byte, c Cell) []byte {
		moment := from.shown(c)
		dst = append(style.appendDate(dst, moment), style.between...)
		return style.appendClock(dst, moment, from.Scale)
	}, nil
}

func (s dateStyle) appendDate(dst []byte, moment int64) []byte {
	year, month, day := calendar.Date(moment)
	for _, c := range []byte(s.date) {
		switch c {
		case 'Y':
			dst = calendar.AppendPadded(dst, year, 4)
		case 'y':
			dst = calendar.AppendPadded(dst, year, 2)
		case 'm':
			dst = calendar.AppendPadded(dst, month, 2)
		case 'b':
			dst = append(dst, time.Month(month).String()[:3]...)
		case 'd':
			dst = calendar.AppendPadded(dst, day, 2)
		case 'e':
			dst = appendSpaced(dst, day)
		default:
			dst = append(dst, c)
		}
	}
	return dst
}

func appendSpaced(dst []byte, n int) []byte {
	if n < 10 {
		dst = append(dst, ' ')
	}
	return strconv.AppendInt(dst, int64(n), 10)
}

func (s dateStyle) appendClock(dst []byte, moment int64, scale int) []byte {
	for _, c := range []byte(s.clock) {
		switch {
		case c == 'T':
			dst = calendar.AppendClock(dst, moment)
		case c == 'f', c == 'F' && moment%calendar.Second != 0:
			dst = calendar.AppendFraction(dst, '.', moment, scale)
		case c == 'I':
			hour, minute, _ := calendar.Clock(moment)
			onDial := (hour+11)%12 + 1
			if s.date == "" {
				dst = strconv.AppendInt(dst, int64(onDial), 10)
			} else {
				dst = appendSpaced(dst, onDial)
			}
			dst = calendar.AppendPadded(append(dst, ':'), minute, 2)
			dst = append(dst, "AP"[hour/12], 'M')
		}
	}
	return dst
}

// dateReader returns the rules by which the style reads text as the type to.
func (s dateStyle) dateReader(to Type) dateReader {
	r := dateReader{lenient: to.Kind.countsDays()}
	if s.date == "" || s.date[0] == 'b' {
		return r
	}
	r.dayFirst = s.date[0] == 'd'
	r.yearFirst = s.date[0] == 'y'
	r.yearDigits = 4
	if strings.Contains(s.date, "y") {
		r.yearDigits = 2
	}
	return r
}
