package calendar

import (
	"math"
	"strings"
)

// Part is a unit that the date functions read, add or count.
type Part uint8

// The parts, with those of the date before those of the time.
const (
	Years Part = iota
	Quarters
	Months
	DayOfYear
	Days
	Weeks
	Weekday
	Hours
	Minutes
	Seconds
	Milliseconds
)

var partNames = [...]string{
	Years:        "year yy yyyy",
	Quarters:     "quarter qq q",
	Months:       "month mm m",
	DayOfYear:    "dayofyear dy y",
	Days:         "day dd d",
	Weeks:        "week wk ww",
	Weekday:      "weekday dw w",
	Hours:        "hour hh",
	Minutes:      "minute mi n",
	Seconds:      "second ss s",
	Milliseconds: "millisecond ms",
}

// PartNamed finds a part by any of its names, in any case.
func PartNamed(name string) (Part, bool) {
	for part, names := range partNames {
		for known := range strings.SplitSeq(names, " ") {
			if strings.EqualFold(name, known) {
				return Part(part), true
			}
		}
	}
	return 0, false
}

// PartNames returns the full name of each part.
func PartNames() []string {
	full := make([]string, len(partNames))
	for part, names := range partNames {
		full[part], _, _ = strings.Cut(names, " ")
	}
	return full
}

// OfTime reports whether p is read from the time of day alone.
func (p Part) OfTime() bool { return p >= Hours }

// size returns the length of p: in months for the parts that vary in ticks, else in ticks.
func (p Part) size() (months, ticks int64) {
	switch p {
	case Years:
		return 12, 0
	case Quarters:
		return 3, 0
	case Months:
		return 1, 0
	case Weeks:
		return 0, 7 * Day
	case Hours:
		return 0, Hour
	case Minutes:
		return 0, Minute
	case Seconds:
		return 0, Second
	case Milliseconds:
		return 0, Millisecond
	default:
		return 0, Day
	}
}

// Of reads p from a moment. Weeks start on Sunday, and week 1 holds 1 January.
func (p Part) Of(moment int64) int {
	moment = roundToDatetime(moment)
	if p.OfTime() {
		hour, minute, second := Clock(moment)
		return [...]int{hour, minute, second, int(moment % Second / Millisecond)}[p-Hours]
	}
	year, month, day := Date(moment)
	switch p {
	case Years:
		return year
	case Quarters:
		return (month + 2) / 3
	case Months:
		return month
	case DayOfYear:
		return int(Days.Between(Midnight(year, 1, 1), moment)) + 1
	case Weeks:
		return int(Weeks.Between(Midnight(year, 1, 1), moment)) + 1
	case Weekday:
		return int((moment/Day+1)%7) + 1
	default:
		return day
	}
}

// Between counts the boundaries of p that lie between two moments.
func (p Part) Between(from, to int64) int64 {
	months, ticks := p.size()
	switch {
	case months > 0:
		return monthNumber(to)/months - monthNumber(from)/months
	case ticks == Day: // the common case, spared two divisions by a variable
		return to/Day - from/Day
	}
	return (to+Day)/ticks - (from+Day)/ticks // the first Sunday was the day before 0001-01-01
}

// Add moves a moment by n of p, clamping to the end of a shorter month, and reports whether the result is in range.
func (p Part) Add(moment, n int64) (int64, bool) {
	const monthsInRange = 10_000 * 12
	moment = roundToDatetime(moment)
	months, ticks := p.size()
	if months == 0 {
		if math.Abs(float64(n)*float64(ticks)) > 1.5*float64(End) { // so that the product cannot wrap around
			return 0, false
		}
		moment += n * ticks
		if moment < 0 || moment >= End {
			return 0, false
		}
		return roundToDatetime(moment), true
	}
	target := monthNumber(moment) + min(max(n, -monthsInRange), monthsInRange)*months
	if target < 12 || target >= monthsInRange {
		return 0, false
	}
	_, _, day := Date(moment)
	year := int(target / 12)
	month := int(target%12) + 1
	return Midnight(year, month, min(day, daysIn(year, month))) + moment%Day, true
}

func monthNumber(moment int64) int64 {
	year, month, _ := Date(moment)
	return int64(year*12 + month - 1)
}

// roundToDatetime rounds to 1/300 s, shown in whole milliseconds, as T-SQL's datetime does.
// The last instants of 9999, a common stand-in for "never", stay in that year.
func roundToDatetime(moment int64) int64 {
	fraction := moment % Second
	if fraction == 0 {
		return moment
	}
	const stepsInSecond = 300
	steps := (fraction*stepsInSecond + Second/2) / Second
	milliseconds := (steps*10 + 1) / 3
	return min(moment-fraction+milliseconds*Millisecond, End-3*Millisecond)
}
