package scalar

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// letters reads text as a search sees it: in one case, and if it is Unicode in one width and with ß as ss.
type letters struct {
	rest    string
	unicode bool
	pending rune // the second letter of the last character, or 0
}

func (l *letters) more() bool { return l.rest != "" || l.pending != 0 }

func (l *letters) next() rune {
	if second := l.pending; second != 0 {
		l.pending = 0
		return second
	}
	r, size := wstr.Unit(l.rest)
	l.rest = l.rest[size:]
	r = foldCase(r)
	if !l.unicode || size == 1 {
		return r
	}
	if pair := ligature(r); pair != "" {
		l.pending = rune(pair[1])
		return rune(pair[0])
	}
	if '！' <= r && r <= '～' {
		return r - '！' + '!'
	}
	return r
}

// ligature returns the two letters that Windows takes a capital for, if any.
func ligature(r rune) string {
	switch r {
	case 'ß':
		return "SS"
	case 'Æ':
		return "AE"
	case 'Œ':
		return "OE"
	case 'Þ':
		return "TH"
	case 'Ĳ':
		return "IJ"
	}
	return ""
}

// matchPrefix reports whether text starts with the letters of prefix, and in how many bytes.
func matchPrefix(text, prefix string, unicode bool) (size int, found bool) {
	have := letters{rest: text, unicode: unicode}
	want := letters{rest: prefix, unicode: unicode}
	for want.more() {
		if !have.more() || have.next() != want.next() {
			return 0, false
		}
	}
	return len(text) - len(have.rest), have.pending == 0
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

// search returns the bytes of text that first have the letters of sought, or a start of -1.
func search(text, sought string, unicode bool) (start, end int) {
	if wstr.IsASCII(sought) && !strings.ContainsFunc(sought, isLetter) && (!unicode || wstr.IsASCII(text)) {
		start = strings.Index(text, sought)
		return start, start + len(sought)
	}
	for start < len(text) {
		if size, found := matchPrefix(text[start:], sought, unicode); found {
			return start, start + size
		}
		_, size := wstr.Unit(text[start:])
		start += size
	}
	return -1, -1
}
