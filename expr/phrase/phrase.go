// Package phrase shows values and names in messages. It is public only because the SQL layer shares it with package expr.
package phrase

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// shownRunes is how much of a value or a name a message shows.
const shownRunes = 60

// Shorten returns s on one line, cut to a length that suits a message.
func Shorten(s string) string { return Fit(s, shownRunes) }

// Fit returns s on one line of at most width runes, with each run of white space as one space.
func Fit(s string, width int) string {
	line := make([]rune, 0, min(len(s), width+1))
	for _, r := range s {
		if r < ' ' {
			r = ' '
		}
		if r == ' ' && len(line) > 0 && line[len(line)-1] == ' ' {
			continue
		}
		line = append(line, r)
		if len(line) > width {
			return string(line[:width-1]) + "…"
		}
	}
	return string(line)
}

// Quote shows s as a string literal, shortened, with invisible characters spelled out.
func Quote(s string) string {
	var b strings.Builder
	b.WriteByte('"')
	for shown := 0; s != ""; shown++ {
		if shown == shownRunes {
			b.WriteString("…")
			break
		}
		r, size := utf8.DecodeRuneInString(s)
		switch i := strings.IndexRune("\"\\\n\r\t", r); {
		case i >= 0:
			b.WriteByte('\\')
			b.WriteByte(`"\nrt`[i])
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&b, "<%02X>", s[0])
		case r <= 0xFFFF && !unicode.IsPrint(r):
			fmt.Fprintf(&b, `\x%04X`, r)
		default:
			b.WriteRune(r)
		}
		s = s[size:]
	}
	b.WriteByte('"')
	return b.String()
}

// Nearest returns the candidate that name is most likely a misspelling of, or "".
func Nearest(name string, candidates []string) string {
	written := []rune(strings.ToLower(name))
	if len(written) > shownRunes {
		return ""
	}
	best := ""
	fewest := (len(written)+1)/3 + 1
	for _, candidate := range candidates {
		if len(candidate) > utf8.UTFMax*shownRunes {
			continue
		}
		if edits := distance(written, []rune(strings.ToLower(candidate))); edits < fewest {
			best = candidate
			fewest = edits
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older := make([]int, len(b)+1)
	old := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// QuoteKey shows the name of a setting, or of something in one, as JSON has it.
func QuoteKey(name string) string { return QuoteJSON(Shorten(name)) }

// QuoteJSON returns s as a JSON string.
func QuoteJSON(s string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // a string always encodes
	return strings.TrimSuffix(out.String(), "\n")
}
