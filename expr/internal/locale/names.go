package locale

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// calendarNames are those of one language, in lower case, with ; between them.
// The spellings of one name have | between them, and the short one is first.
type calendarNames struct{ months, weekdays string }

// spellings yields each spelling with the position of its name, from 1.
func spellings(names string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		position := 0
		for name := range strings.SplitSeq(names, ";") {
			position++
			for spelling := range strings.SplitSeq(name, "|") {
				if spelling != "" && !yield(position, spelling) {
					return
				}
			}
		}
	}
}

func (l *Locale) cutMonth(s string) (month int, rest string) {
	return cutName(s, l.names.months, american.names.months)
}

// cutName removes the longest name that s starts with, in the locale's language or else in English, and returns its position or 0.
// Failing that, a name is known by any start of it that has three letters or more and fits no other.
func cutName(s, own, english string) (position int, rest string) {
	rest = s
	for _, names := range [...]string{own, english} {
		for at, name := range spellings(names) {
			if left, after := cutShared(name, s); left == "" && len(after) < len(rest) && leadingWord(after) == "" {
				position, rest = at, after
			}
		}
	}
	word := leadingWord(s)
	if position != 0 || utf8.RuneCountInString(word) < 3 {
		return position, rest
	}
	if position = onlyStartedBy(word, own); position == 0 {
		position = onlyStartedBy(word, english)
	}
	return position, s[len(word):]
}

func onlyStartedBy(word, names string) (position int) {
	for at, name := range spellings(names) {
		if _, after := cutShared(name, word); after == "" {
			if position != 0 && position != at {
				return 0
			}
			position = at
		}
	}
	return position
}

// cutShared returns what is left of a lower-case name and of text in any case, after the start that they share.
func cutShared(name, text string) (string, string) {
	for name != "" && text != "" {
		known, knownSize := utf8.DecodeRuneInString(name)
		r, size := utf8.DecodeRuneInString(text)
		if known != unicode.ToLower(r) {
			break
		}
		name, text = name[knownSize:], text[size:]
	}
	return name, text
}

// leadingWord returns the letters that s starts with.
func leadingWord(s string) string {
	rest := strings.TrimLeftFunc(s, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) })
	return s[:len(s)-len(rest)]
}

// shortMonth returns the abbreviation of a month.
func (n *calendarNames) shortMonth(month int) string {
	for at, name := range spellings(n.months) {
		if at == month {
			return name
		}
	}
	return ""
}
