package scalar

import (
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

// dateReader reads the text of a date, a time or both, as us_english does.
type dateReader struct {
	// lenient is the older reader of datetime and smalldatetime. It takes more orders and spaces,
	// but no offset and only milliseconds.
	lenient             bool
	dayFirst, yearFirst bool // of a date in numbers; otherwise the month is first
	yearDigits          int  // that a date in numbers must have, or 0
}

// verdict is what a reader makes of a text.
type verdict uint8

const (
	readable verdict = iota
	malformed
	impossible // well formed, as 31 February is
)

func temporalReader(to Type, number int) (Conversion, error) {
	style, err := styleNumbered(number)
	if err != nil {
		return nil, err
	}
	r := style.dateReader(to)
	return func(_ *Scratch, c Cell) (Cell, error) {
		moment, _, v := r.read(c.Data())
		if v == readable {
			if moment, fits := to.round(moment); fits {
				return integerCell(moment), nil
			}
			v = impossible
		}
		switch {
		case v == impossible && r.lenient:
			return Cell{}, outOfRange(quote(c.Data()), to)
		case to.Kind == SmallDateTime:
			return Cell{}, unreadable(295, c.Data(), to)
		}
		return Cell{}, unreadable(241, c.Data(), to)
	}, nil
}

// read returns the local moment that text spells, and its offset in ticks.
func (r dateReader) read(text string) (moment, offset int64, v verdict) {
	if len(text) <= len("2019-03-04 05:06:07.123") && !r.dayFirst && !r.yearFirst {
		if moment, ok := calendar.ParsePlain(text); ok {
			return moment, 0, readable
		}
	}
	text = strings.Trim(text, " \t")
	date := text
	clock := ""
	if start := clockStart(text); start >= 0 {
		date, clock = text[:start], text[start:]
	}
	var sinceMidnight int64
	if clock != "" {
		var rest string
		sinceMidnight, rest, v = r.readClock(clock)
		if v != readable {
			return 0, 0, v
		}
		iso := len(date) == len("2019-03-04T") && date[4] == '-' && date[7] == '-' && date[10] == 'T'
		if iso && strings.Count(clock, ":") >= 2 {
			date = date[:10]
			r.dayFirst = false
		}
		if !r.lenient || iso && rest == "Z" {
			offset, rest = cutOffset(rest)
		}
		if date == "" && r.lenient {
			date = rest
			rest = "" // the time may come first
		}
		if rest != "" {
			return 0, 0, malformed
		}
	}
	moment, v = r.readDate(strings.Trim(date, " \t"))
	return min(moment+sinceMidnight, calendar.End-1), offset, v
}

// clockStart returns where the first number that a colon, AM or PM follows begins, or -1.
func clockStart(text string) int {
	for i := 0; i < len(text); i++ {
		digits, rest := cutDigits(text[i:])
		if digits == "" {
			continue
		}
		if _, _, found := cutMeridiem(rest); found || strings.HasPrefix(rest, ":") {
			return i
		}
		i += len(digits)
	}
	return -1
}

func cutMeridiem(s string) (afternoon bool, rest string, found bool) {
	word := skipSpaces(s)
	if len(word) < 2 || upperASCII(word[1]) != 'M' {
		return false, word, false
	}
	if first := upperASCII(word[0]); first == 'A' || first == 'P' {
		return first == 'P', skipSpaces(word[2:]), true
	}
	return false, word, false
}

// cutNumber reads a number of at most that many digits, or gives -1.
func cutNumber(s string, most int) (n int64, rest string) {
	digits, rest := cutDigits(s)
	if digits == "" || len(digits) > most {
		return -1, rest
	}
	n, _ = strconv.ParseInt(digits, 10, 64)
	return n, rest
}

func (r dateReader) readClock(text string) (ticks int64, rest string, v verdict) {
	var minute, second, fraction int64
	hour, rest := cutNumber(text, 2)
	if after, found := strings.CutPrefix(rest, ":"); found {
		minute, rest = cutNumber(skipSpaces(after), 2)
		if after, found := strings.CutPrefix(rest, ":"); found {
			second, rest = cutNumber(skipSpaces(after), 2)
			fraction, rest = r.cutFraction(rest)
		}
	}
	afternoon, rest, onDial := cutMeridiem(rest)
	switch {
	case min(hour, minute, second, fraction) < 0, onDial && afternoon && hour == 0, onDial && !afternoon && hour > 12:
		return 0, "", malformed
	case hour > 23, minute > 59, second > 59:
		return 0, "", impossible
	case onDial && afternoon:
		hour = hour%12 + 12
	case onDial:
		hour %= 12
	}
	return hour*calendar.Hour + minute*calendar.Minute + second*calendar.Second + fraction, rest, readable
}

// cutFraction reads what may follow the seconds: a point and a fraction, or a colon and milliseconds.
// The ticks are negative if that is malformed.
func (r dateReader) cutFraction(s string) (ticks int64, rest string) {
	if after, found := strings.CutPrefix(s, ":"); found {
		n, rest := cutNumber(after, 3)
		return n * calendar.Millisecond, rest
	}
	after, found := strings.CutPrefix(s, ".")
	if !found {
		return 0, s
	}
	ticks, digits := calendar.ParseFraction(after)
	switch {
	case digits == 0, r.lenient && digits > 3:
		return -1, ""
	case digits > calendar.MaxScale && after[calendar.MaxScale] >= '5':
		ticks++
	}
	return ticks, after[digits:]
}

// cutOffset reads Z or an offset such as +02:00, if s is one.
func cutOffset(s string) (ticks int64, rest string) {
	if s == "Z" {
		return 0, ""
	}
	negative, unsigned := cutSign(s)
	hours, after := cutNumber(skipSpaces(unsigned), 2)
	after, hasColon := strings.CutPrefix(after, ":")
	minutes, rest := cutNumber(after, 2)
	ticks = hours*calendar.Hour + minutes*calendar.Minute
	if unsigned == s || !hasColon || hours < 0 || minutes < 0 || minutes > 59 || ticks > 14*calendar.Hour {
		return 0, s
	}
	if negative {
		ticks = -ticks
	}
	return ticks, rest
}

// dateFields is a date taken apart.
type dateFields struct {
	numbers    [3]string
	count      int
	month      int // if it was named
	separators int // slashes, hyphens and points
	hasComma   bool
}

func splitDate(text string) (f dateFields, ok bool) {
	for text != "" {
		switch c := text[0]; {
		case isDigit(c) && f.count < len(f.numbers):
			f.numbers[f.count], text = cutDigits(text)
			f.count++
		case isLetter(rune(c)) && f.month == 0:
			rest := strings.TrimLeftFunc(text, isLetter)
			f.month = monthNamed(text[:len(text)-len(rest)])
			if f.month == 0 {
				return f, false
			}
			text = rest
		case (c == '/' || c == '-' || c == '.') && len(text) > 1 && f.separators < f.count+min(f.month, 1):
			f.separators++
			text = text[1:]
		case c == ',' || c == ' ' || c == '\t':
			f.hasComma = f.hasComma || c == ','
			text = text[1:]
		default:
			return f, false
		}
	}
	return f, true
}

// monthNamed returns the month that has this name or these first three letters, or 0.
func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if name := month.String(); strings.EqualFold(word, name) || strings.EqualFold(word, name[:3]) {
			return int(month)
		}
	}
	return 0
}

func (r dateReader) readDate(text string) (int64, verdict) {
	if text == "" {
		return year1900, readable
	}
	f, ok := splitDate(text)
	switch {
	case !ok:
	case f.month != 0:
		return readNamedMonth(&f)
	case f.hasComma:
	case f.count == 3 && f.separators == 2:
		return r.readNumbers(f.numbers[0], f.numbers[1], f.numbers[2])
	case f.count == 1 && len(text) == len("2019"):
		return dateOf(text, "1", "1")
	case f.count == 1 && (len(text) == len("190304") || len(text) == len("20190304")):
		year := len(text) - len("0304")
		return dateOf(text[:year], text[year:year+2], text[year+2:])
	}
	return 0, malformed
}

func readNamedMonth(f *dateFields) (int64, verdict) {
	first := f.numbers[0]
	second := f.numbers[1]
	month := strconv.Itoa(f.month)
	switch {
	case f.count == 1 && len(first) == 4:
		return dateOf(first, month, "1")
	case f.count == 2 && len(first) == 4:
		return dateOf(first, month, second)
	case f.count == 2:
		return dateOf(second, month, first)
	}
	return 0, malformed
}

// readNumbers takes a number of four digits for the year, wherever it stands.
func (r dateReader) readNumbers(first, second, third string) (int64, verdict) {
	year := third
	month := first
	day := second
	dayFirst := r.dayFirst
	switch {
	case len(first) == 4, r.yearFirst:
		year = first
		month = second
		day = third
		dayFirst = dayFirst && r.lenient
	case len(second) == 4 && r.lenient:
		year = second
		month = first
		day = third
	}
	if dayFirst {
		month, day = day, month
	}
	if r.yearDigits != 0 && max(len(year), 2) != r.yearDigits {
		return 0, malformed
	}
	return dateOf(year, month, day)
}

func dateOf(yearDigits, monthDigits, dayDigits string) (int64, verdict) {
	year, _ := cutNumber(yearDigits, 4)
	month, _ := cutNumber(monthDigits, 2)
	day, _ := cutNumber(dayDigits, 2)
	if min(year, month, day) < 0 || len(yearDigits) == 3 {
		return 0, malformed
	}
	if len(yearDigits) <= 2 {
		const earliest = 1950
		year = earliest + (year+100-earliest%100)%100
	}
	if !calendar.IsDate(int(year), int(month), int(day)) {
		return 0, impossible
	}
	return calendar.Midnight(int(year), int(month), int(day)), readable
}
