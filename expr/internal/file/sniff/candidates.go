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

// longestMark bounds the delimiters and terminators that are found.
const longestMark = 4

func isWeak(delimiter string) bool {
	return len(delimiter) == 1 && strings.Contains(weakDelimiters, delimiter)
}

// candidates returns the delimiters that text has, after "" for none.
func candidates(text string) []string {
	found := []string{""}
	for _, r := range commonDelimiters + rareDelimiters + weakDelimiters {
		at := strings.IndexRune(text, r)
		if at < 0 || r == ':' && isDriveColon(text) {
			continue
		}
		if delimiter := compound(text, at, string(r)); !slices.Contains(found, delimiter) {
			found = append(found, delimiter)
		}
	}
	return found
}

// isDriveColon reports whether most colons of text are those of paths or addresses.
func isDriveColon(text string) bool {
	return 2*(strings.Count(text, `:\`)+strings.Count(text, "://")) > strings.Count(text, ":")
}

// compound returns a delimiter such as ||, +| or ~|~ if the mark first seen at at hardly occurs outside of it.
func compound(text string, at int, mark string) string {
	const parts = "|~^:#*@$%!+&<>{},;"
	if !strings.Contains(parts, mark) || strings.HasPrefix(text, "~") { // which is then a qualifier
		return mark
	}
	// The run of marks may hold several delimiters, with empty cells between them.
	start := len(strings.TrimRight(text[:at], parts))
	end := len(text) - len(strings.TrimLeft(text[at:], parts))
	marks := strings.Count(text, mark)
	for size := longestMark; size > 1; size-- {
		for from := max(start, at-size+1); from <= at && from+size <= end; from++ {
			run := text[from : from+size]
			if isLikelyCompound(run) && strings.Count(text, run)*strings.Count(run, mark)*100 >= marks*compoundPercents {
				return run
			}
		}
	}
	return mark
}

// isLikelyCompound rules out a plain delimiter with the sign of a number beside it, or with empty cells.
func isLikelyCompound(run string) bool {
	first, last := run[:1], run[len(run)-1:]
	switch {
	case run == "<|>" || run == "{|}":
		return true
	case strings.ContainsAny(first+last, ",;<>{}") || strings.ContainsAny(run, ",;") && len(run) != 3:
		return false
	case first == last:
		return true
	}
	return !strings.ContainsAny(run, ",;") && !strings.ContainsAny(first, "%$:") && !strings.ContainsAny(last, "+$#@:")
}
