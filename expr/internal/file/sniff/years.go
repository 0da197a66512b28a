package sniff

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

// usualCutoff is the last year that Windows and SQL Server take two digits for.
const usualCutoff = 2049

// Years says how to read a year of two digits. The zero Years leaves it as it is.
type Years struct {
	Cutoff int            // the last year that two digits can mean
	Locale *locale.Locale // that was given, or nil. It says whether the year comes first or last.
}

// Expand appends a date to dst with its year in full, and reports whether it had a year of two digits.
// Without a Locale it refuses the likes of 24-03-14, which many write with the year first.
func (y Years) Expand(dst []byte, date string) ([]byte, bool) {
	fields, count := dateFields(date)
	if y.Cutoff == 0 || count < 2 {
		return dst, false
	}
	first, last := fields[0], fields[count-1]
	isNamed := strings.ContainsFunc(date[:last.end], unicode.IsLetter)
	year := last
	switch {
	case count == 2 && !isNamed, y.Locale == nil && !isNamed && date[first.end] == '-':
		return dst, false
	case y.Locale != nil && count == 3 && putsYearFirst(y.Locale):
		year = first
	}
	if year.end-year.start != 2 {
		return dst, false
	}
	full := y.Cutoff/100*100 + int(date[year.start]-'0')*10 + int(date[year.start+1]-'0')
	if full > y.Cutoff {
		full -= 100
	}
	dst = append(dst, date[:year.start]...)
	dst = strconv.AppendInt(dst, int64(full), 10)
	return append(dst, date[year.end:]...), true
}

// expand returns a cell of a topic with its year in full, if it has one of two digits.
func (y Years) expand(t Topic, cell string) string {
	if y.Cutoff == 0 || t != Dates {
		return cell
	}
	if full, ok := y.Expand(nil, cell); ok {
		return string(full)
	}
	return cell
}

type field struct{ start, end int }

// dateFields returns the first three numbers before any time of day, or none if one of them has over two digits.
func dateFields(date string) (fields [3]field, count int) {
	for at := 0; count < len(fields); count++ {
		i := strings.IndexAny(date[at:], digits)
		if i < 0 {
			break
		}
		start := at + i
		at = len(date) - len(strings.TrimLeft(date[start:], digits))
		if at-start > 2 {
			return fields, 0
		}
		if strings.HasPrefix(date[at:], ":") {
			break
		}
		fields[count] = field{start, at}
	}
	return fields, count
}

func putsYearFirst(l *locale.Locale) bool {
	moment, _ := l.ReadDate("01/02/03", locale.Lenient)
	year, _, _ := calendar.Date(moment.Midnight)
	return year == 2001
}
