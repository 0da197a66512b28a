package terminal

import (
	"slices"
	"strings"
	"testing"
	"unicode"
)

func TestClean(t *testing.T) {
	for text, want := range map[string]string{
		`C:\new é 日本 👩‍🔬 ` + "\uFFFD": `C:\new é 日本 👩‍🔬 ` + "\uFFFD",
		"a\r\nb\tc":                `a\r\nb\tc`,
		"\x00\x1b[2J\x7f":          `\x0000\x001B[2J\x007F`,
		"\u0085\u009b":             `\x0085\x009B`,
		"\u202e\u2066\u200f\u061c": `\x202E\x2066\x200F\x061C`,
		"\u2028\u2029":             `\x2028\x2029`,
		"\x9b2J\xe9":               "<9B>2J<E9>",
	} {
		if got := Clean(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestCleanLinesKeepsOnlyLineEnds(t *testing.T) {
	var all strings.Builder
	for r := range rune(0x3000) {
		all.WriteRune(r)
	}
	got := CleanLines(all.String() + "\r\nend")
	if strings.Count(got, "\n") != 2 || strings.ContainsFunc(strings.ReplaceAll(got, "\n", ""), unicode.IsControl) {
		t.Errorf("got %.200q", got)
	}
}

func TestFit(t *testing.T) {
	for text, want := range map[string]string{
		"abcde": "abcde", "abcdef": "abcd…", "日本語": "日本…", "a日本語": "a日…", "e\u0301e\u0301cdef": "e\u0301e\u0301cd…",
	} {
		if got := Fit(text, 5); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestWrap(t *testing.T) {
	for text, want := range map[string][]string{
		"":                   {""},
		"one two three":      {"one two", "three"},
		"a unbreakable b":    {"a", "unbreakable", "b"},
		"a --b 'c d e f'. g": {"a", "--b 'c d e f'.", "g"},
		"a  b":               {"a  b"},
		"日本 日本 x":            {"日本", "日本 x"},
		"ends in a space ":   {"ends in", "a space "},
	} {
		if got := Wrap(text, 7); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
