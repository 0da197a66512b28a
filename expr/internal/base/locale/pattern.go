package locale

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

// AppendDate writes a moment as Windows writes a DT_DATE, to the nearest second.
// Day zero is left out, and so is any other day's midnight. The form of l's dates must be known.
func (l *Locale) AppendDate(dst []byte, moment int64) []byte {
	moment = min(moment+calendar.Second/2, calendar.End-1)
	clock := moment % calendar.Day
	if moment-clock != calendar.DayZero {
		dst = l.appendPattern(dst, l.date, moment)
		if clock < calendar.Second {
			return dst
		}
		dst = append(dst, ' ')
	}
	return l.appendPattern(dst, l.time, moment)
}

// appendPattern fills in a Windows date or time pattern.
func (l *Locale) appendPattern(dst []byte, pattern string, moment int64) []byte {
	const letters = "yMdHhms"
	year, month, day := calendar.Date(moment)
	hour, minute, second := calendar.Clock(moment)
	values := [len(letters)]int{year, month, day, hour, (hour+11)%12 + 1, minute, second}
	for pattern != "" {
		rest := strings.TrimLeft(pattern, pattern[:1])
		switch i, repeats := strings.IndexByte(letters, pattern[0]), len(pattern)-len(rest); {
		case pattern[0] == 'M' && repeats > 2:
			dst = append(dst, l.names.shortMonth(month)...)
		case i >= 0 && values[i] >= 10:
			dst = calendar.AppendPadded(dst, values[i], max(repeats, 2))
		case i >= 0:
			dst = calendar.AppendPadded(dst, values[i], repeats)
		case pattern[0] == 't' && hour < 12:
			dst = append(dst, l.am...)
		case pattern[0] == 't':
			dst = append(dst, l.pm...)
		case pattern[0] == '\'':
			var word string
			word, rest, _ = strings.Cut(rest, "'")
			dst = append(dst, word...)
		default:
			dst = append(dst, pattern[0])
		}
		pattern = rest
	}
	return dst
}

// cutPatternWord removes from the start of s the word that one of l's patterns has in quotes.
func (l *Locale) cutPatternWord(s string) (rest string, found bool) {
	for _, pattern := range [...]string{l.date, l.time} {
		_, quoted, _ := strings.Cut(pattern, "'")
		word, _, _ := strings.Cut(quoted, "'")
		rest, found = cutPrefixFold(s, word)
		if found {
			break
		}
	}
	return rest, found
}

// DateExample shows how l writes a date.
func (l *Locale) DateExample() string {
	withFullYear := strings.Replace(l.date, "yy", "yyyy", 4-strings.Count(l.date, "y"))
	return string(l.appendPattern(nil, withFullYear, calendar.Midnight(2019, 12, 31)))
}
