package locale

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

// dateScanner splits text into up to three date fields, a time and an offset.
// Which field is the year, the month or the day is decided afterwards.
type dateScanner struct {
	locale *Locale
	mode   Mode
	rest   string

	fields [3]field
	count  int
	named  int // the field that is known to be the month, or -1
	// The fields that a word after them marks as such, or -1.
	markedDay, markedYear int
	separator             byte // the mark after the first field
	mark                  byte // the mark since the last field, if any
	yearless              bool

	hour, minute, second            int
	fraction                        int64
	half                            half
	offset                          int
	hasClock, hasSeconds, hasOffset bool
}

type field struct{ value, digits int }

type half uint8

const (
	noHalf half = iota
	morning
	afternoon
)

const maxOffset = 14 * 60

func (s *dateScanner) scanAll() bool {
	s.named, s.markedDay, s.markedYear = -1, -1, -1
	for s.rest != "" {
		var ok bool
		switch c := s.rest[0]; {
		case c-'0' <= 9:
			ok = s.number()
		case (c == '+' || c == '-') && s.hasClock && s.count%3 == 0:
			ok = s.zoneOffset()
		case c == '/' || c == '-' || c == '.' || c == ',':
			ok = s.punctuation(c)
		default:
			ok = s.word()
		}
		if !ok {
			return false
		}
		s.rest = skipSpaces(s.rest)
	}
	return (s.mark == 0 || s.mark == '.') && (s.hasClock || s.count > 0 && s.half == noHalf)
}

// take consumes the digits that come next.
func (s *dateScanner) take() field {
	n := leadingDigits(s.rest)
	f := field{valueOf(s.rest[:n]), n}
	s.rest = s.rest[n:]
	return f
}

// skip consumes one of marks if a digit follows it.
func (s *dateScanner) skip(marks string) bool {
	if len(s.rest) < 2 || strings.IndexByte(marks, s.rest[0]) < 0 || s.rest[1]-'0' > 9 {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *dateScanner) number() bool {
	f := s.take()
	mark := s.mark
	s.mark = 0
	if s.skip(s.clockMarks()) {
		// The day may touch the hour, as in 2019-03-0405:06:07.
		if s.mode == Lenient && s.count == 2 && s.fields[0].digits == 4 && mark == '-' && f.digits == 4 {
			return s.add(field{f.value / 100, 2}) && s.clockFrom(field{f.value % 100, 2})
		}
		return mark != '-' && s.clockFrom(f) // in 2019-03-04-05:00 that is an offset
	}
	if (s.count%3 == 0 || s.count == 2 && s.mode == Lenient && mark == 0) && !s.hasClock && f.digits <= 2 {
		if half, _ := s.cutHalf(skipSpaces(s.rest)); half != noHalf { // as in 5 PM
			s.hour = f.value
			s.hasClock = true
			return true
		}
	}
	return f.digits <= 4 && s.add(f)
}

// clockMarks returns what may follow an hour or a minute here: a point too if the locale writes one, and no date can be meant.
func (s *dateScanner) clockMarks() string {
	if l := s.locale; strings.Contains(l.time, ".") && (s.count == 3 || s.count == 0 && !strings.Contains(l.date, ".")) {
		return ":."
	}
	return ":"
}

func (s *dateScanner) add(f field) bool {
	if s.count == len(s.fields) {
		return false
	}
	s.fields[s.count] = f
	s.mark = 0
	s.count++
	return true
}

// clockFrom reads what follows the hour and its colon.
func (s *dateScanner) clockFrom(hour field) bool {
	minute := s.take()
	second := field{}
	if s.skip(s.clockMarks()) {
		second = s.take()
		if s.skip(".,:") { // DT_FILETIME has a colon before its fraction
			var digits int
			s.fraction, digits = calendar.ParseFraction(s.rest)
			s.rest = s.rest[digits:]
		}
	}
	first := !s.hasClock
	s.hasSeconds = second.digits > 0
	s.hour = hour.value
	s.minute = minute.value
	s.second = second.value
	s.hasClock = true
	return first && max(hour.digits, minute.digits, second.digits) <= 2
}

// zoneOffset reads +02:00, +0200, +02 or + 2:00, and the zone name that Go's time.Time prints after it.
func (s *dateScanner) zoneOffset() bool {
	negative := s.rest[0] == '-'
	if negative && !s.hasSeconds && s.fields[0].digits != 4 {
		return false // 9:00-12:00 is more likely a range
	}
	s.rest = skipSpaces(s.rest[1:])
	hours := s.take()
	minutes := field{digits: 2}
	if hours.digits == 4 {
		minutes = field{hours.value % 100, 2}
		hours = field{hours.value / 100, 2}
		s.skipZoneName()
	} else if s.skip(":") {
		minutes = s.take()
	}
	offset := hours.value*60 + minutes.value
	if s.hasOffset || hours.digits == 0 || hours.digits > 2 || minutes.digits != 2 || minutes.value > 59 || offset > maxOffset {
		return false
	}
	s.offset = offset
	s.hasOffset = true
	if negative {
		s.offset = -offset
	}
	return true
}

func (s *dateScanner) skipZoneName() {
	name, _, _ := strings.Cut(s.rest, " m=")
	if len(name) >= len(" UTC") && len(name) <= len(" +0530") && name[0] == ' ' &&
		strings.Trim(name[1:], "+-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ") == "" {
		s.rest = ""
	}
}

func (s *dateScanner) punctuation(c byte) bool {
	// A comma between plain numbers is a decimal or group separator, not part of a date.
	if s.count == 0 || s.mark != 0 && s.mark != '.' || s.mark == c || c == ',' && s.named < 0 && s.count < 3 {
		return false
	}
	if s.count == 1 {
		s.separator = c
	}
	s.mark = c
	s.rest = s.rest[1:]
	return true
}

func (s *dateScanner) word() bool {
	if half, rest := s.cutHalf(s.rest); half != noHalf {
		fits := s.half == noHalf && !s.hasOffset
		s.half = half
		s.rest = rest
		return fits
	}
	if month, rest := s.locale.cutMonth(s.rest); month != 0 && s.named < 0 {
		s.named = s.count
		s.rest = rest
		return s.add(field{value: month})
	}
	text := s.rest
	word := leadingWord(s.rest)
	s.rest = text[len(word):]
	if s.hasClock && !s.hasOffset && oneOf(word, "z", "utc", "gmt") {
		s.hasOffset = strings.IndexAny(s.rest, "+-") != 0 // GMT+0200 goes on
		return true
	}
	if s.count > 0 && s.marker(word) || s.count == 0 && word == "den" {
		return true
	}
	if weekday, rest := cutName(text, s.locale.names.weekdays, american.names.weekdays); weekday != 0 {
		s.rest = strings.TrimPrefix(strings.TrimPrefix(rest, "."), ",")
		return s.count%3 == 0
	}
	var known bool
	s.rest, known = s.locale.cutPatternWord(text)
	return known
}

// marker takes a word that stands after a field, and may say which field that is.
func (s *dateScanner) marker(word string) bool {
	var marked *int
	switch {
	case oneOf(word, "st", "nd", "rd", "th", "er", "日", "일"):
		marked = &s.markedDay
	case oneOf(word, "月", "월"):
		marked = &s.named
	case oneOf(word, "г", "r", "年", "년"):
		marked = &s.markedYear
	default:
		return oneOf(word, "t", "de", "del", "of")
	}
	first := *marked < 0
	*marked = s.count - 1
	return first
}

// cutHalf removes the AM or PM that text starts with, in the locale's spelling or in English. A cast also takes A and P.
func (s *dateScanner) cutHalf(text string) (half, string) {
	spellings := [...]string{
		s.locale.am, s.locale.pm, "am", "pm", "a.m.", "p.m.", "a. m.", "p. m.", "a.\u00A0m.", "p.\u00A0m.", "a", "p",
	}
	for i, spelling := range &spellings {
		rest, found := cutPrefixFold(text, spelling)
		isLocal := i < 2
		if found && leadingWord(rest) == "" && (len(spelling) > 1 || isLocal || s.mode == Lenient) {
			if leadingWord(skipSpaces(rest)) != "" {
				if month, _ := s.locale.cutMonth(text); month != 0 { // as in the Gaelic Am Màrt
					break
				}
			}
			return morning + half(i%2), rest
		}
	}
	return noHalf, text
}

func oneOf(word string, list ...string) bool {
	for _, known := range list {
		if strings.EqualFold(word, known) {
			return true
		}
	}
	return false
}
