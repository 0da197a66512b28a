// Package calendar counts time in the Gregorian calendar, without time zones.
//
// A moment is a number of 100 ns ticks since 0001-01-01, and a time of day one since midnight.
// Unlike time.Time that is one word, and orders and subtracts as an integer.
package calendar

import "time"

// Lengths of time, in ticks.
const (
	Millisecond int64 = 10_000
	Second            = 1000 * Millisecond
	Minute            = 60 * Second
	Hour              = 60 * Minute
	Day               = 24 * Hour
)

// MaxScale is the number of fraction digits that ticks hold.
const MaxScale = 7

// Landmarks, in ticks.
const (
	Year100   = 36_159 * Day    // the first DT_DATE
	Year1601  = 584_388 * Day   // where DT_FILETIME counts from
	DayZero   = 693_593 * Day   // 1899-12-30, where numbers count from
	unixEpoch = 719_162 * Day   // 1970-01-01
	End       = 3_652_059 * Day // 10000-01-01, just past the last moment
)

// The day arithmetic starts its years in March, which puts the leap day last.
const marchToJanuary = 306

// These are indexed by the month. Looking it up takes no branch, which dates in no order would mispredict.
var (
	daysSinceMarch = [16]uint32{1: 306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275}
	mostDays       = [16]uint8{1: 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}
)

// Midnight returns the start of a valid date.
func Midnight(year, month, day int) int64 {
	sinceMarch := daysSinceMarch[month&15]
	y := uint32(year) - sinceMarch/marchToJanuary
	century := y / 100
	return int64(365*y+y/4-century+century/4+sinceMarch+uint32(day)-1-marchToJanuary) * Day
}

// Date returns the date of a moment.
func Date(moment int64) (year, month, day int) {
	const daysIn400Years, daysIn4Years = 146_097, 1461
	n := 4*(uint32(uint64(moment)/uint64(Day))+marchToJanuary) + 3
	century := n / daysIn400Years
	n = n%daysIn400Years | 3
	year = int(100*century + n/daysIn4Years)
	n = 5*(n%daysIn4Years/4) + 2
	month = int(n/153) + 3
	day = int(n%153/5) + 1
	nextYear := month / 13
	return year + nextYear, month - 12*nextYear, day
}

// Clock returns the time of day of a moment.
func Clock(moment int64) (hour, minute, second int) {
	seconds := uint32(uint64(moment) % uint64(Day) / uint64(Second))
	return int(seconds / 3600), int(seconds / 60 % 60), int(seconds % 60)
}

// IsDate reports whether the date exists, between the years 1 and 9999.
func IsDate(year, month, day int) bool {
	return uint(year-1) < 9999 && uint(month) <= 12 &&
		uint(day-1) < uint(mostDays[month]) && (month<<5|day != 2<<5|29 || isLeap(year))
}

func isLeap(year int) bool { return year%4 == 0 && (year%100 != 0 || year%400 == 0) }

func daysIn(year, month int) int {
	if month == 2 && !isLeap(year) {
		return 28
	}
	return int(mostDays[month])
}

// Unit returns the ticks in one unit of the last of scale fraction digits.
func Unit(scale int) int64 {
	return [MaxScale + 1]int64{1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1}[scale]
}

// FromTime returns t in UTC, and its offset in minutes. A year outside 1 to 9999 gives a moment out of range.
func FromTime(t time.Time) (moment int64, offset int) {
	const first, last = -unixEpoch / Second, (End - unixEpoch) / Second
	_, seconds := t.Zone()
	return unixEpoch + min(max(t.Unix(), first-1), last)*Second + int64(t.Nanosecond()/100), seconds / 60
}

// Time is the inverse of FromTime.
func Time(moment int64, offset int) time.Time {
	t := time.Unix(moment/Second-unixEpoch/Second, moment%Second*100)
	if offset == 0 {
		return t.UTC()
	}
	return t.In(time.FixedZone("", offset*60))
}
