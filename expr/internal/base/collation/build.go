package collation

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// listing holds the weights of each letter that the rules or a language name, in every case and both composed and not.
type listing map[string][]weight

func newListing(l *language) listing {
	list := listing{}
	own := map[string]bool{}
	for g, alphabet := range alphabets {
		letters := strings.Split(alphabet, "")
		for sequence := range strings.SplitSeq(l.letters, ",") {
			if sequence := strings.Fields(sequence); len(sequence) > 0 && slices.Contains(letters, sequence[0]) {
				letters = slices.DeleteFunc(letters, func(s string) bool { return slices.Contains(sequence[1:], s) })
				letters = slices.Insert(letters, slices.Index(letters, sequence[0])+1, sequence[1:]...)
			}
		}
		for rank, s := range letters {
			w := weight{primary: group(g).listed(rank), role: group(g).role()}
			if group(g) == kana {
				w.form = fullSize | hiragana | wideKana
			}
			list.add(s, []weight{w})
			own[s] = true
		}
	}
	for rule := range strings.FieldsSeq(variants) {
		if s, meaning, _ := strings.Cut(rule, "="); !own[s] {
			list.add(s, list.variant(meaning))
		}
	}
	for rule := range strings.FieldsSeq(l.variants) {
		s, meaning, _ := strings.Cut(rule, "=")
		list.add(s, list.variant(meaning))
	}
	if l.vowelsAfter {
		for vowel := 'เ'; vowel <= 'ไ'; vowel++ {
			for consonant := 'ก'; consonant <= 'ฮ'; consonant++ {
				list[string(vowel)+string(consonant)] = []weight{
					{primary: otherScripts.byCode(consonant)},
					{primary: otherScripts.byCode(vowel)},
				}
			}
		}
	}
	return list
}

// variant reads letters+accent^form.
func (list listing) variant(meaning string) []weight {
	if list[meaning] != nil {
		return list[meaning]
	}
	meaning, formText, _ := strings.Cut(meaning, "^")
	letters, accentText, _ := strings.Cut(meaning, "+")
	form, _ := strconv.ParseUint(formText, 10, 8) // what is left out is 0
	accent, _ := strconv.ParseUint(accentText, 10, 8)
	if letters == "" {
		return []weight{{accent: uint8(accent), role: mark}}
	}
	var weights []weight
	for letters != "" {
		size := len(letters)
		for list[letters[:size]] == nil {
			size--
		}
		weights = append(weights, list[letters[:size]]...)
		letters = letters[size:]
	}
	last := &weights[len(weights)-1]
	last.accent = addAccents(last.accent, uint8(accent))
	last.form |= uint16(form)
	return weights
}

func (list listing) add(s string, weights []weight) {
	put := func(s string, weights []weight) {
		list[s] = weights
		list[norm.NFD.String(s)] = weights
	}
	put(s, weights)
	first, size := utf8.DecodeRuneInString(s)
	capital := unicode.ToUpper(first)
	switch {
	case capital == first || unicode.ToLower(capital) != first: // I is not the capital of ı
	case size == len(s):
		put(string(capital), withForm(weights, upper))
	default:
		put(string(capital)+s[size:], append(withForm(weights[:1], upper), weights[1:]...))
		put(strings.ToUpper(s), withForm(weights, upper|secondUpper))
	}
}

func withForm(weights []weight, form uint16) []weight {
	weights = slices.Clone(weights)
	for i := range weights {
		weights[i].form |= form
	}
	return weights
}

// contraction is several characters that count as one letter.
type contraction struct {
	rest    string // all but the first
	weights []weight
}

// contractions returns those that each character starts, longest first, and all their other characters.
func (list listing) contractions() (found map[rune][]contraction, continuing string) {
	found = map[rune][]contraction{}
	for s, weights := range list {
		if first, size := utf8.DecodeRuneInString(s); size < len(s) {
			found[first] = append(found[first], contraction{s[size:], weights})
			continuing += s[size:]
		}
	}
	for _, started := range found {
		slices.SortFunc(started, func(a, b contraction) int { return cmp.Compare(len(b.rest), len(a.rest)) })
	}
	return found, continuing
}
