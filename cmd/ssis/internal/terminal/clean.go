package terminal

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// IsControl reports whether a character could steer a terminal, or change how the text around it is laid out.
func IsControl(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Clean returns text as one harmless line. A control character is written as in an SSIS string,
// and a byte that is not UTF-8 as its number.
func Clean(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return IsControl(r) || r == utf8.RuneError }) {
		return text
	}
	var clean strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\n':
			clean.WriteString(`\n`)
		case r == '\r':
			clean.WriteString(`\r`)
		case r == '\t':
			clean.WriteString(`\t`)
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&clean, `<%02X>`, text[0])
		case IsControl(r):
			fmt.Fprintf(&clean, `\x%04X`, r)
		default:
			clean.WriteRune(r)
		}
		text = text[size:]
	}
	return clean.String()
}

// CleanLines is Clean for a text whose lines and indentation are meant to be seen. Tabs become spaces.
func CleanLines(text string) string {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\t", "    ").Replace(text), "\n")
	for i, line := range lines {
		lines[i] = Clean(line)
	}
	return strings.Join(lines, "\n")
}

// Width returns how many cells clean text takes.
func Width(text string) int {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return len(text)
	}
	return uniseg.StringWidth(text)
}

// Fit cuts clean text to a width, and marks the cut.
func Fit(text string, width int) string {
	if Width(text) <= width {
		return text
	}
	used := 0
	for characters := uniseg.NewGraphemes(text); characters.Next(); {
		used += characters.Width()
		if used >= width {
			start, _ := characters.Positions()
			return text[:start] + "…"
		}
	}
	return text
}

// flagAndValue matches what a user will copy, which must stay on one line.
var flagAndValue = regexp.MustCompile(`^--[a-z-]+ '(?:[^']|'\\'')*'[^ ]*`)

// Wrap breaks clean text at spaces. A word or a flag that is wider than the width gets a line of its own.
func Wrap(text string, width int) []string {
	var lines []string
	start, used := 0, 0
	for at := 0; at < len(text); {
		word, _, _ := strings.Cut(text[at:], " ")
		word = cmp.Or(flagAndValue.FindString(text[at:]), word)
		if used > 0 && used+Width(word) > width {
			lines = append(lines, text[start:at-1])
			start = at
			used = 0
		}
		used += Width(word) + 1
		at += len(word) + 1
	}
	return append(lines, text[start:])
}
