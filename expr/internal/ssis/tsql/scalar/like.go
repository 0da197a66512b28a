package scalar

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// Like returns the SQLite condition for x LIKE pattern. The escape may be nil.
func (l *Library) Like(x, pattern Expr, escape *Expr) (string, error) {
	b := binding{Library: l, name: "LIKE", args: []Expr{x, pattern}}
	if escape != nil {
		b.args = append(b.args, *escape)
	}
	unicode := false
	for i := range b.args {
		if !b.args[i].Type.Kind.IsText() {
			b.text(i)
		}
		unicode = unicode || b.args[i].Type.Kind.IsUnicode()
	}
	condition := b.gives(Of(Bit), func(_ *Scratch, args []Cell) (Cell, error) {
		m := matcher{escape: noEscape, unicode: unicode}
		if len(args) > 2 {
			if wstr.Len(args[2].Data()) != 1 {
				return Cell{}, refuse(506, "the escape %s of LIKE is not one character", quote(args[2].Data()))
			}
			m.escape, _ = wstr.Unit(args[2].Data())
		}
		return boolCell(m.matches(args[0].Data(), args[1].Data())), nil
	})
	return condition.SQL(), b.err
}

const noEscape = -1

type matcher struct {
	escape rune
	// unicode text must match with its trailing spaces. Other text may have more of them than the pattern.
	unicode bool
}

// matches goes back only to the last %, so it takes at most the product of the two lengths.
func (m matcher) matches(text, pattern string) bool {
	var retryText, retryPattern string
	canRetry := false
	for {
		switch {
		case pattern == "" && (text == "" || !m.unicode && skipSpaces(text) == ""):
			return true
		case strings.HasPrefix(pattern, "%") && m.escape != '%':
			pattern = pattern[1:]
			retryText = text
			retryPattern = pattern
			canRetry = true
			continue
		case pattern != "" && text != "":
			if size, rest, ok := m.matchElement(text, pattern); ok {
				text = text[size:]
				pattern = rest
				continue
			}
		}
		if !canRetry || retryText == "" {
			return false
		}
		_, size := wstr.Unit(retryText)
		retryText = retryText[size:]
		text = retryText
		pattern = retryPattern
	}
}

// matchElement matches the first element of a pattern, which is not %, and returns how many bytes of text that took.
func (m matcher) matchElement(text, pattern string) (size int, rest string, ok bool) {
	_, size = wstr.Unit(text)
	want, escaped, rest := m.cutCharacter(pattern)
	switch {
	case escaped:
	case want == "_":
		return size, rest, true
	case want == "[":
		rest, ok = m.matchSet(text[:size], rest)
		return size, rest, ok
	default: // plain characters are matched together, since two may stand for one of the text
		for rest != "" && !m.isSpecial(rest) {
			rest = rest[wstr.Offset(rest, 1):]
		}
		want = pattern[:len(pattern)-len(rest)]
	}
	size, ok = matchPrefix(text, want, m.unicode)
	return size, rest, ok && size > 0
}

func (m matcher) isSpecial(pattern string) bool {
	r, _ := wstr.Unit(pattern)
	return r == '%' || r == '_' || r == '[' || r == m.escape
}

// cutCharacter returns the first character of a pattern, which is empty after an escape at its end.
func (m matcher) cutCharacter(pattern string) (character string, escaped bool, rest string) {
	r, size := wstr.Unit(pattern)
	if r != m.escape {
		return pattern[:size], false, pattern[size:]
	}
	pattern = pattern[size:]
	size = wstr.Offset(pattern, 1)
	return pattern[:size], true, pattern[size:]
}

// matchSet matches what follows a [. A set that is never closed matches nothing.
func (m matcher) matchSet(character, set string) (rest string, ok bool) {
	compare := compareNarrow
	if m.unicode {
		compare = compareUnicode
	}
	set, negated := strings.CutPrefix(set, "^")
	found := false
	for set != "" {
		low, escaped, rest := m.cutCharacter(set)
		if low == "]" && !escaped {
			return rest, found != negated
		}
		high := low
		if len(rest) > 1 && rest[0] == '-' && rest[1] != ']' {
			high, _, rest = m.cutCharacter(rest[1:])
		}
		found = found || compare(low, character) <= 0 && compare(character, high) <= 0
		set = rest
	}
	return "", false
}
