package locale

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// calendarNames are those of one language.
type calendarNames struct{ months, weekdays nameList }

// nameList gives every spelling of some names. Most lists are never asked, so each is split when it first is.
type nameList func() []spelling

type spelling struct {
	position int // of its name, from 1
	text     string
	initial  rune
}

// newNames takes names in lower case, with ; between them. The spellings of one name have | between them, and the short one is first.
func newNames(months, weekdays string) calendarNames {
	list := func(names string) nameList {
		return sync.OnceValue(func() (all []spelling) {
			for i, name := range strings.Split(names, ";") {
				for text := range strings.SplitSeq(name, "|") {
					initial, _ := utf8.DecodeRuneInString(text)
					if text != "" {
						all = append(all, spelling{i + 1, text, initial})
					}
				}
			}
			return all
		})
	}
	return calendarNames{list(months), list(weekdays)}
}

func (l *Locale) cutMonth(s string) (month int, rest string) {
	return cutName(s, l.names.months, american.names.months)
}

// cutName removes the longest name that s starts with, in the locale's language or else in English, and returns its position or 0.
// Failing that, a name is known by any start of it that has three letters or more and fits no other.
func cutName(s string, own, english nameList) (position int, rest string) {
	initial, _ := utf8.DecodeRuneInString(s)
	initial = unicode.ToLower(initial)
	rest = s
	for _, names := range [...]nameList{own, english} {
		for _, name := range names() {
			if name.initial != initial {
				continue
			}
			if left, after := cutShared(name.text, s); left == "" && len(after) < len(rest) && leadingWord(after) == "" {
				position = name.position
				rest = after
			}
		}
	}
	word := leadingWord(s)
	if position != 0 || utf8.RuneCountInString(word) < 3 {
		return position, rest
	}
	position = onlyStartedBy(word, own)
	if position == 0 {
		position = onlyStartedBy(word, english)
	}
	return position, s[len(word):]
}

func onlyStartedBy(word string, names nameList) (position int) {
	for _, name := range names() {
		if _, after := cutShared(name.text, word); after == "" {
			if position != 0 && position != name.position {
				return 0
			}
			position = name.position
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
		name = name[knownSize:]
		text = text[size:]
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
	for _, name := range n.months() {
		if name.position == month {
			return name.text
		}
	}
	return ""
}
