package locale

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Mode says how freely text is read.
type Mode bool

const (
	// Lenient reads as a cast in SSIS does, which guesses: "1,5" is 15 in en-US.
	Lenient Mode = false
	// Strict reads only what has one meaning, as an input must.
	Strict Mode = true
)

// Problem is why text could not be read.
type Problem uint8

// The problems.
const (
	None       Problem = iota
	Malformed          // nothing like the wanted form
	Separators         // a number in the style of another locale
	Order              // a date in the style of another locale
	ShortYear          // a date with a year of two digits
	NoSuchDate         // well formed, like 30 February
	Unknown            // it depends on a format of the locale that is not known
)

// Trim removes white space of every kind, and a stray byte-order mark, from both ends of s.
func Trim(s string) string {
	if s == "" || s[0]-'!' < 'z'-' ' && s[len(s)-1]-'!' < 'z'-' ' {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' })
}

// leadingSpace returns the size of the space that s starts with, or 0.
func leadingSpace(s string) int {
	if r, size := utf8.DecodeRuneInString(s); unicode.IsSpace(r) {
		return size
	}
	return 0
}

func skipSpaces(s string) string { return strings.TrimLeftFunc(s, unicode.IsSpace) }

// leadingDigits returns how many digits s starts with.
func leadingDigits(s string) int {
	n := 0
	for n < len(s) && s[n]-'0' <= 9 {
		n++
	}
	return n
}

func hasDigit(s string) bool { return strings.ContainsAny(s, "0123456789") }

// valueOf returns the number that digits spell, stopping at a billion.
func valueOf(digits string) int {
	var n int64
	for i := range len(digits) {
		n = min(n*10+int64(digits[i]-'0'), 1e9)
	}
	return int(n)
}

// cutPrefixFold is strings.CutPrefix without regard to case. An empty prefix never matches.
func cutPrefixFold(s, prefix string) (string, bool) {
	if prefix == "" || len(s) < len(prefix) || !strings.EqualFold(s[:len(prefix)], prefix) {
		return s, false
	}
	return s[len(prefix):], true
}
