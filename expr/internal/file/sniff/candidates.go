package sniff

import (
	"slices"
	"strings"
)

// The delimiters that are tried. The first kinds seldom fall into columns by chance; the last often do.
const (
	commonDelimiters  = ",;\t|"
	controlDelimiters = "\x01\x02\x14\x1C\x1D\x1E\x1F"
	rareDelimiters    = "^~§¦¬þ，；" + controlDelimiters
	weakDelimiters    = " :#=*&!$"
)

// candidates returns the delimiters that text has, after "" for none.
func candidates(text string) []string {
	found := []string{""}
	for _, r := range commonDelimiters + rareDelimiters + weakDelimiters {
		if at := strings.IndexRune(text, r); at >= 0 {
			if delimiter := compound(text, at, string(r)); !slices.Contains(found, delimiter) {
				found = append(found, delimiter)
			}
		}
	}
	return found
}

// compound returns a delimiter such as || or ~|~ if the one first seen at at hardly occurs outside of it.
func compound(text string, at int, delimiter string) string {
	const parts, longest = "|~^:#*@$%!", 4
	if !strings.Contains(parts, delimiter) || strings.HasPrefix(text, "~") { // which is then a qualifier
		return delimiter
	}
	start := len(strings.TrimRight(text[:at], parts))
	run := text[start : len(text)-len(strings.TrimLeft(text[at:], parts))]
	if len(run) <= longest && strings.Count(text, run)*strings.Count(run, delimiter)*100 >= strings.Count(text, delimiter)*98 {
		return run
	}
	return delimiter
}
