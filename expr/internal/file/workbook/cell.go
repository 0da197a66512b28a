package workbook

import (
	"math"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

// Kind is what a cell holds. A formula has the kind of its saved value.
type Kind uint8

// The kinds.
const (
	Text     Kind = iota + 1
	Number        // also one in a date's format that is no date, such as -1 or the 29th of February 1900
	Bool          // with the Number 1 or 0
	Date          // at midnight, in a format without a clock
	DateTime      // any other date
	Time          // a time of day, without a date
	Duration      // a day or more, in a format such as [h]:mm
	Error         // with a Text such as #N/A
	Unsaved       // a formula that was saved without its value
)

// Cell is a cell that is not empty.
type Cell struct {
	Column int // A is 1
	Kind   Kind
	// Text is that of a Text or an Error. For a whole Number that a float cannot hold, it has the saved digits.
	Text string
	// Number is also set for a date or a time, to the days that the workbook saved, if it saved days.
	Number float64
	// Ticks is a Date or a DateTime as a moment of package calendar, or the length of a Time or a Duration.
	Ticks int64
}

// Append writes the cell as text that loses nothing, and that is the same in every locale.
// An Unsaved cell has none.
func (c Cell) Append(dst []byte) []byte {
	switch {
	case c.Text != "":
		return append(dst, c.Text...)
	case c.Kind == Number:
		return appendNumber(dst, c.Number)
	case c.Kind == Bool && c.Number != 0:
		return append(dst, "TRUE"...)
	case c.Kind == Bool:
		return append(dst, "FALSE"...)
	case c.Kind == Date:
		return calendar.AppendDate(dst, c.Ticks)
	case c.Kind == DateTime:
		dst = append(calendar.AppendDate(dst, c.Ticks), ' ')
		return appendClock(dst, c.Ticks)
	case c.Kind == Time:
		return appendClock(dst, c.Ticks)
	case c.Kind == Duration:
		dst = strconv.AppendInt(dst, c.Ticks/calendar.Hour, 10)
		return append(dst, appendClock(nil, c.Ticks)[len("00"):]...)
	}
	return dst
}

// String returns what [Cell.Append] writes.
func (c Cell) String() string {
	if c.Text != "" {
		return c.Text
	}
	return string(c.Append(nil))
}

// Rounded returns c with a Number rounded to the 15 digits that Excel shows, so that 0.1+0.2 is 0.3.
// A whole number stays as it is.
func (c Cell) Rounded() Cell {
	const shownDigits = 15
	if c.Kind == Number && c.Number != math.Trunc(c.Number) {
		var buffer [32]byte
		shown := strconv.AppendFloat(buffer[:0], c.Number, 'e', shownDigits-1, 64)
		c.Number, _ = strconv.ParseFloat(string(shown), 64)
	}
	return c
}

func appendNumber(dst []byte, n float64) []byte {
	const smallestPlain, largestPlain = 1e-20, 1e21
	if size := math.Abs(n); size != 0 && (size < smallestPlain || size >= largestPlain) {
		return strconv.AppendFloat(dst, n, 'E', -1, 64)
	}
	return strconv.AppendFloat(dst, n, 'f', -1, 64)
}

func appendClock(dst []byte, ticks int64) []byte {
	const millisecondDigits = 3
	dst = calendar.AppendClock(dst, ticks)
	if ticks%calendar.Second == 0 {
		return dst
	}
	return calendar.AppendFraction(dst, '.', ticks, millisecondDigits)
}

// numberCell reads a saved number, and makes it a date or a time if its format says so.
func numberCell(saved []byte, f format, from1904 bool) (Cell, bool) {
	const exactWholeNumbers = 1 << 53
	n, err := strconv.ParseFloat(string(saved), 64)
	if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
		return Cell{}, false
	}
	if n == 0 {
		n = 0 // and not -0
	}
	c := Cell{Kind: Number, Number: n}
	if f != 0 {
		c.Kind, c.Ticks = timeOfDays(n, f, from1904)
	}
	if math.Abs(n) >= exactWholeNumbers && strings.TrimLeft(string(saved), "-0123456789") == "" {
		c.Text = string(saved)
	}
	return c, true
}

// timeOfDays returns what a count of days means in a format for dates or times.
func timeOfDays(days float64, f format, from1904 bool) (Kind, int64) {
	const (
		leapDay1900 = 60 * calendar.Day // which Excel counts, although there was none
		zero1904    = calendar.DayZero + 1462*calendar.Day
	)
	if days < 0 || days >= float64(calendar.End/calendar.Day) {
		return Number, 0
	}
	// Excel keeps milliseconds. Anything finer is the noise of the float.
	ticks := int64(math.Round(days*float64(calendar.Day/calendar.Millisecond))) * calendar.Millisecond
	switch {
	case ticks < calendar.Day && (f&showsDate == 0 || !from1904): // the system of 1900 has no day 0
		return Time, ticks
	case f&showsElapsed != 0:
		return Duration, ticks
	case from1904:
		ticks += zero1904
	case ticks < leapDay1900:
		ticks += calendar.DayZero + calendar.Day
	case ticks < leapDay1900+calendar.Day:
		return Number, 0
	default:
		ticks += calendar.DayZero
	}
	if ticks >= calendar.End {
		return Number, 0
	}
	return dateKind(ticks, f), ticks
}

func dateKind(moment int64, f format) Kind {
	if moment%calendar.Day == 0 && f&showsClock == 0 {
		return Date
	}
	return DateTime
}

// isoCell reads a date or a time that is saved as text, as in the strict format. What is neither stays text.
func isoCell(saved string, f format) Cell {
	const someDay = "0001-01-01T" // whose moments equal their times of day
	plain := strings.TrimSuffix(saved, "Z")
	if moment, ok := calendar.ParsePlain(plain); ok {
		moment = roundNoise(moment)
		if f&showsDate == 0 && f != 0 && moment-moment%calendar.Day == calendar.DayZero {
			return Cell{Kind: Time, Ticks: moment % calendar.Day}
		}
		return Cell{Kind: dateKind(moment, f), Ticks: moment}
	}
	if clock, ok := calendar.ParsePlain(someDay + strings.TrimPrefix(plain, "T")); ok {
		return Cell{Kind: Time, Ticks: roundNoise(clock) % calendar.Day}
	}
	return Cell{Kind: Text, Text: saved}
}

// roundNoise rounds to a millisecond, as Excel writes the noise of its float into such text too.
func roundNoise(ticks int64) int64 {
	ticks = min(ticks+calendar.Millisecond/2, calendar.End-1)
	return ticks - ticks%calendar.Millisecond
}
