package locale

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

// Moment is a date, a time or both, as written.
type Moment struct {
	Midnight int64 // the date, in ticks
	Clock    int64 // the time of day, in ticks
	Offset   int   // in minutes
	HasDate  bool
	HasClock bool
	ISO      bool
	// Yearless says that the text has only a day and a month, which Midnight has in a leap year. See InYear.
	Yearless bool
}

// UTC returns m in ticks with its offset taken off.
func (m Moment) UTC() int64 { return m.Midnight + m.Clock - int64(m.Offset)*calendar.Minute }

// InYear returns a Yearless moment in that year. If the year has no 29 February, Windows reads February 2029.
func (m Moment) InYear(year int) Moment {
	_, month, day := calendar.Date(m.Midnight)
	if !calendar.IsDate(year, month, day) {
		year = 2000 + day
		day = 1
	}
	m.Midnight = calendar.Midnight(year, month, day)
	m.Yearless = false
	return m
}

// lastShortYear is the last year that Windows takes two digits for.
const lastShortYear = 2049

// ReadDate reads a date, a time or both: in ISO form, year first, in l's order, or with the month's name.
func (l *Locale) ReadDate(s string, mode Mode) (Moment, Problem) {
	if !l.DatesKnown() {
		return readISO(s, mode)
	}
	scan := dateScanner{locale: l, mode: mode, rest: Trim(s)}
	if !scan.scanAll() {
		return Moment{}, Malformed
	}
	m := Moment{Offset: scan.offset, HasClock: scan.hasClock, HasDate: scan.count > 0}
	m.ISO = scan.half == noHalf && (!m.HasDate || scan.fields[0].digits == 4 && scan.separator == '-' && scan.named < 0)
	var valid bool
	m.Clock, valid = scan.clock()
	if !valid {
		return m, NoSuchDate
	}
	problem := None
	if m.HasDate {
		m.Midnight, problem = scan.date()
	}
	m.Yearless = scan.yearless
	return m, problem
}

// readISO reads the forms that mean the same in every locale.
func readISO(s string, mode Mode) (Moment, Problem) {
	m, problem := american.ReadDate(s, mode)
	if m.ISO || !hasDigit(s) {
		return m, problem
	}
	return Moment{}, Unknown
}

// arrangement gives the positions of the year, the month and the day.
type arrangement struct{ year, month, day int }

var (
	ymd = arrangement{0, 1, 2}
	mdy = arrangement{2, 0, 1}
	dmy = arrangement{2, 1, 0}
	myd = arrangement{1, 0, 2}
)

func (l *Locale) arrangement() arrangement {
	switch l.date[0] {
	case 'y':
		return ymd
	case 'M':
		return mdy
	}
	return dmy
}

// date decides which of the scanned fields is which.
func (s *dateScanner) date() (int64, Problem) {
	if s.count == 2 && s.mode == Lenient && (s.separator != '.' || s.named >= 0) {
		return s.partialDate()
	}
	if s.count != 3 {
		return 0, Malformed
	}
	own := s.locale.arrangement()
	switch {
	case s.fields[0].digits > 2, s.markedYear == 0:
		own = ymd
	case s.named == 0:
		own = mdy
	case s.named == 1:
		own = dmy
	}
	// Where the month comes first, dots mark a date from a country where it does not.
	foreign := own == mdy && s.separator == '.' && s.named < 0
	for i, a := range [...]arrangement{own, ymd, mdy, dmy} {
		midnight, valid := s.arranged(a)
		switch short := s.fields[a.year].digits < 4; {
		case !valid:
		case s.mode == Lenient && !foreign:
			return midnight, None
		case short && s.fields[a.year].digits != 2:
			return 0, Malformed
		case short:
			return 0, ShortYear
		case i > 0 || foreign:
			return 0, Order
		default:
			return midnight, None
		}
	}
	return 0, NoSuchDate
}

// partialDate takes two fields for a day and a month if it can, and else for a month and a year, which mean its first day.
func (s *dateScanner) partialDate() (int64, Problem) {
	const leapYear = 2000
	orders := [...]arrangement{mdy, dmy}
	if s.locale.arrangement() == dmy {
		orders = [...]arrangement{dmy, mdy}
	}
	s.fields[2] = field{leapYear, 4}
	for _, a := range orders {
		if midnight, valid := s.arranged(a); valid {
			s.yearless = true
			return midnight, None
		}
	}
	s.fields[2] = field{1, 1}
	for _, a := range [...]arrangement{ymd, myd} {
		if midnight, valid := s.arranged(a); valid {
			return midnight, None
		}
	}
	return 0, NoSuchDate
}

func (s *dateScanner) arranged(a arrangement) (midnight int64, valid bool) {
	year, month, day := s.fields[a.year], s.fields[a.month], s.fields[a.day]
	if year.digits <= 2 {
		year.value += 2000
		if year.value > lastShortYear {
			year.value -= 100
		}
	}
	if s.named >= 0 && s.named != a.month ||
		s.markedDay >= 0 && s.markedDay != a.day || s.markedYear >= 0 && s.markedYear != a.year {
		return 0, false
	}
	if month.digits > 2 || day.digits > 2 || !calendar.IsDate(year.value, month.value, day.value) {
		return 0, false
	}
	return calendar.Midnight(year.value, month.value, day.value), true
}

func (s *dateScanner) clock() (ticks int64, valid bool) {
	hour := s.hour
	switch {
	case s.half == morning && hour > 12 && s.mode == Strict:
		return 0, false
	case s.half == morning && hour == 12:
		hour = 0
	case s.half == afternoon && hour < 12:
		hour += 12
	}
	return int64(hour*3600+s.minute*60+s.second)*calendar.Second + s.fraction, hour < 24 && s.minute < 60 && s.second < 60
}
