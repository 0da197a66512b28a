package sniff

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

const digits = "0123456789"

// isValue reports whether text looks like data and not like a name: a number, a date, a time or an address.
func isValue(text string) bool {
	const longestDate = 40
	text = locale.Trim(text)
	if strings.Contains(text, "://") || strings.HasPrefix(text, "www.") || strings.Contains(text, "@") && strings.Contains(text, ".") && text[0] != '@' {
		return !strings.ContainsAny(text, " \t,;|\"")
	}
	if len(text) > longestDate || !strings.ContainsAny(text, digits) || strings.Contains(text, "\t") {
		return false
	}
	number := strings.Trim(text, "%€£¥$")
	// Spaces alone would make a date of any three small numbers.
	dated := strings.ContainsAny(text, "/:") || strings.Count(text, "-") > 1 || strings.Count(text, ".") > 1 || strings.ContainsAny(text, "abceglnprtuvy")
	for _, l := range [...]*locale.Locale{locale.Default(), locale.Find(german)} {
		if _, problem := l.ReadNumber(number, locale.Strict); problem == locale.None {
			return true
		}
		if _, problem := l.ReadDate(text, locale.Strict); dated && problem != locale.Malformed && problem != locale.NoSuchDate {
			return true
		}
	}
	return false
}

// isYear reports whether text could be a year, which is a usual name for a column.
func isYear(text string) bool {
	text = locale.Trim(text)
	return len(text) == 4 && text >= "1800" && text < "2200" && isDigits(text)
}

// neatness rates from 0 to 1 how much c looks like one whole cell, and not like several or a part of one.
func (c cell) neatness() float64 {
	text := strings.Trim(c.text, " \t")
	entities, cutEntity := countEntities(text)
	if strings.HasSuffix(text, ";;") { // as a spreadsheet adds them that took a whole line for one cell
		text = strings.TrimRight(text, ";")
	}
	isQuote := func(b byte) bool { return b == '"' || b == '\'' }
	unbalanced := func(pair string) bool { return strings.Count(text, pair[:1]) != strings.Count(text, pair[1:]) }
	// Prose has a space after its commas and semicolons.
	bare := func(mark string) bool { return strings.Count(text, mark) > strings.Count(text, mark+" ") }
	switch {
	case c.qualified || text == "" || isValue(text) && !strings.HasSuffix(text, ","):
		return 1
	case strings.ContainsAny(text, "\t"+controlDelimiters):
		return 0.15
	case cutEntity, strings.Count(text, ";") > entities && bare(";"), strings.Contains(text, "|"), strings.Contains(text, " ;"):
		return 0.3
	case isQuote(text[0]), isQuote(text[len(text)-1]) && strings.Count(text, text[len(text)-1:])%2 == 1, unbalanced("()"), unbalanced("[]"), unbalanced("{}"):
		return 0.35
	case bare(","), strings.Contains(text, "^"):
		return 0.45
	case strings.Contains(text, ","), strings.Count(text, ";") > entities:
		return 0.7
	}
	return 0.9
}

// countEntities counts the likes of &amp; in text, and reports whether it ends with one that has lost its semicolon.
func countEntities(text string) (count int, cut bool) {
	for {
		var found bool
		if _, text, found = strings.Cut(text, "&"); !found {
			return count, false
		}
		name, _, closed := strings.Cut(text[:min(len(text), len("#x10FFFF;"))], ";")
		numbered := len(name) > 1 && name[0] == '#' && isDigits(name[1:])
		if !numbered && !slices.Contains([]string{"amp", "lt", "gt", "quot", "apos", "nbsp"}, name) {
			continue
		}
		if !closed {
			return count, true
		}
		count++
	}
}

func isDigits(text string) bool { return strings.Trim(text, digits) == "" }

// filled counts the cells of r that are not blank.
func (r row) filled() int {
	return countFunc(r.cells, func(c cell) bool { return !records.IsBlank(c.text) })
}

func countQualified(rows []row) (n int) {
	for _, r := range rows {
		n += countFunc(r.cells, func(c cell) bool { return c.qualified })
	}
	return n
}

// isComment reports whether r starts as a comment does. So may a header, or a row of data.
func (r row) isComment() bool {
	return !r.cells[0].qualified && (strings.HasPrefix(r.cells[0].text, "#") || strings.HasPrefix(r.cells[0].text, "//"))
}

// couldBeNames reports whether nothing in r looks like data.
func (r row) couldBeNames() bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return isValue(c.text) && !isYear(c.text) })
}

// matches counts the names that some cell of r has.
func (r row) matches(names []string) int {
	return countFunc(names, func(name string) bool {
		return slices.ContainsFunc(r.cells, func(c cell) bool { return SameName(c.text, name) })
	})
}

// usual returns the most frequent measure of the rows that is at least least, or 0. A tie goes to the first seen.
func usual(rows []row, least int, measure func(row) int) int {
	counts, best := map[int]int{}, 0
	for _, r := range rows {
		if n := measure(r); n >= least {
			if counts[n]++; counts[n] > counts[best] {
				best = n
			}
		}
	}
	return best
}

func (r row) width() int { return len(r.cells) }

func countFunc[T any](items []T, counts func(T) bool) int {
	n := 0
	for _, item := range items {
		if counts(item) {
			n++
		}
	}
	return n
}
