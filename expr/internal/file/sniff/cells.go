package sniff

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

const (
	digits        = "0123456789"
	currencySigns = "$€£¥"
)

// kind is what a cell seems to hold. From numberKind on, that is data and not a name.
type kind uint8

const (
	noKind kind = iota // it is blank, or says that a value is missing
	textKind
	numberKind
	momentKind // a date or a time
	tokenKind  // an address, a path, a GUID or a Boolean
	kinds
)

func (c cell) kind() kind {
	switch text := locale.Trim(c.text); {
	case !c.isFilled() || c.null || IsMissingWord(text):
		return noKind
	case isBoolean(text) || isGUID(text):
		return tokenKind
	}
	return valueKind(c.text)
}

// isValue reports whether text looks like data and not like a name: a number, a date, a time or an address.
func isValue(text string) bool { return valueKind(text) != textKind }

func valueKind(text string) kind {
	const longestDate = 40
	text = locale.Trim(text)
	isMail := strings.Contains(text, "@") && strings.Contains(text, ".") && text[0] != '@'
	switch {
	case isMail || strings.Contains(text, "://") || strings.HasPrefix(text, "www."):
		if strings.ContainsAny(text, ` "`+commonDelimiters) {
			return textKind
		}
		return tokenKind
	case isWindowsPath(text):
		return tokenKind
	case len(text) > longestDate || !strings.ContainsAny(text, digits) || strings.ContainsAny(text, "\t\""):
		return textKind
	}
	number := strings.Trim(text, "%"+currencySigns)
	// A word with one number, as names and codes often are, is not worth the search for a month.
	isCode := isLetter(text[0]) && isDigits(strings.TrimFunc(text, func(r rune) bool { return r < '0' || r > '9' }))
	couldBeDate := !isCode && hasDateMarks(text)
	for _, l := range [...]*locale.Locale{locale.Default(), locale.Find(german)} {
		if _, problem := l.ReadNumber(number, locale.Strict); problem == locale.None {
			return numberKind
		}
		if !couldBeDate {
			continue
		}
		if _, problem := l.ReadDate(text, locale.Strict); problem != locale.Malformed && problem != locale.NoSuchDate {
			return momentKind
		}
	}
	return textKind
}

// hasDateMarks reports whether text has more than spaces, which would make a date of any three small numbers.
func hasDateMarks(text string) bool {
	const lettersOfMonths = "abceglnprtuvy"
	return strings.ContainsAny(text, "/:"+lettersOfMonths) || strings.Count(text, "-") > 1 || strings.Count(text, ".") > 1
}

func isWindowsPath(text string) bool {
	hasDrive := len(text) > 2 && isLetter(text[0]) && text[1] == ':' && (text[2] == '\\' || text[2] == '/')
	return hasDrive && !strings.ContainsAny(text[2:], `:"`+commonDelimiters)
}

func isBoolean(text string) bool { return SameName(text, "true") || SameName(text, "false") }

func isGUID(text string) bool {
	const size = 36
	text = strings.Trim(text, " {}")
	return len(text) == size && uuid.Validate(text) == nil
}

// isNullWord reports whether text is how the tools of a database write NULL.
func isNullWord(text string) bool {
	switch strings.Trim(text, " ") {
	case "NULL", `\N`, "null", "(null)", "(NULL)", "<null>", "[NULL]":
		return true
	}
	return false
}

// IsMissingWord reports whether text is how people or programs say that there is no value. Unlike a word for
// NULL, it may mean something else in a column of text.
func IsMissingWord(text string) bool {
	switch strings.Trim(text, " ") {
	case "NA", "N/A", "n/a", "na", "N.A.", "n.a.", "#N/A", "NaN", "nan", "NaT", "None", "nil", "Null",
		"-", "--", "–", "—", "?", ".", "..", "...":
		return true
	}
	return isNullWord(text)
}

// isYear reports whether text could be a year, which is a usual name for a column.
func isYear(text string) bool {
	text = locale.Trim(text)
	return len(text) == 4 && text >= "1800" && text < "2200" && isDigits(text)
}

func isDigits(text string) bool { return strings.Trim(text, digits) == "" }

// neatness rates from 0 to 1 how much c looks like one whole cell, and not like several or a part of one.
func (c cell) neatness() float64 {
	text := strings.Trim(c.text, " \t")
	entities, cutEntity := countEntities(text)
	if strings.HasSuffix(text, ";;") { // as a spreadsheet adds them that took a whole line for one cell
		text = strings.TrimRight(text, ";")
	}
	hasSemicolon := strings.Count(text, ";") > entities
	// Prose has a space after its commas and semicolons.
	hasBare := func(mark string) bool { return strings.Count(text, mark) > strings.Count(text, mark+" ") }
	switch {
	case c.qualified || text == "" || isValue(text) && !strings.HasSuffix(text, ","):
		return neatValue
	case strings.ContainsAny(text, "\t"+controlDelimiters):
		return neatControl
	case cutEntity, hasSemicolon && hasBare(";"), strings.Contains(text, "|"), strings.Contains(text, " ;"):
		return neatBareMark
	case isUnbalanced(text):
		return neatUnbalanced
	case hasBare(","), strings.Contains(text, "^"):
		return neatBareComma
	case strings.Contains(text, ","), hasSemicolon:
		return neatProse
	}
	return neatText
}

// isUnbalanced reports whether text, which is not empty, starts with a quote or has half a pair of anything.
func isUnbalanced(text string) bool {
	const quotes = `"'`
	last := text[len(text)-1:]
	if strings.Contains(quotes, text[:1]) || strings.Contains(quotes, last) && strings.Count(text, last)%2 == 1 {
		return true
	}
	return slices.ContainsFunc([]string{"()", "[]", "{}"}, func(pair string) bool {
		return strings.Count(text, pair[:1]) != strings.Count(text, pair[1:])
	})
}

// countEntities counts the likes of &amp; in text, and reports whether it ends with one that has lost its semicolon.
func countEntities(text string) (count int, cut bool) {
	for {
		_, rest, found := strings.Cut(text, "&")
		if !found {
			return count, false
		}
		text = rest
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
