package collation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// derive returns the weights of one UTF-16 unit, from the listed letters that it is made of or else from its kind.
func (o *Order) derive(r rune) []weight {
	switch {
	case utf16.IsSurrogate(r):
		return []weight{{primary: surrogates.byCode(r)}}
	case unicode.Is(unicode.Ideographic, r) && r >= '㐀':
		return []weight{o.hanWeight(r)}
	case '가' <= r && r <= '힣':
		return []weight{{primary: hangul.byCode(r)}}
	}
	s := string(r)
	if weights := o.listed[s]; weights != nil {
		return weights
	}
	if parts := norm.NFD.String(s); parts != s {
		return o.accented([]rune(parts))
	}
	if lower := unicode.ToLower(r); lower != r {
		return withForm(o.derive(lower), upper)
	}
	if w, is := o.kanaWeight(r); is {
		return []weight{w}
	}
	if parts := norm.NFKC.String(s); parts != s && (unicode.In(r, unicode.L, unicode.No, unicode.Zs) || r > '\uFB00') {
		return o.restyled(r, parts)
	}
	return []weight{o.byKind(r)}
}

// accented weighs a letter with its marks, some of which may make it another letter.
func (o *Order) accented(parts []rune) []weight {
	base := string(parts[0])
	accent := uint8(0)
	weights := o.derive(parts[0])
	var rest []weight
	for _, part := range parts[1:] {
		if joined := o.listed[base+string(part)]; joined != nil {
			base += string(part)
			weights = joined
		} else if w := o.derive(part)[0]; w.role == mark {
			accent = addAccents(accent, w.accent)
		} else {
			rest = append(rest, w)
		}
	}
	weights = slices.Concat(weights, rest)
	last := &weights[len(weights)-1]
	last.accent = addAccents(last.accent, accent)
	return weights
}

// restyled weighs a ligature, or a character that is wider, narrower, raised or lowered, as its plain text.
func (o *Order) restyled(r rune, text string) []weight {
	if weights := o.listed[text]; weights != nil && len(text) > 1 && unicode.Is(unicode.Latin, r) {
		return weights
	}
	var weights []weight
	for _, part := range text {
		weights = append(weights, o.derive(part)...)
	}
	switch kind := width.LookupRune(r).Kind(); {
	case kind == width.EastAsianFullwidth:
		return withForm(weights, fullWidth)
	case kind == width.EastAsianHalfwidth:
		weights[0].form &^= wideKana
	case '₀' <= r && r <= 'ₜ':
		return withForm(weights, subscript)
	case len(weights) == 1:
		return withForm(weights, superscript)
	}
	return weights
}

func (o *Order) kanaWeight(r rune) (w weight, is bool) {
	const small, large = "ぁぃぅぇぉゕゖっゃゅょゎ", "あいうえおかけつやゆよわ"
	switch at := strings.IndexRune(small, r); {
	case at >= 0:
		w = o.listed[large[at:at+len("あ")]][0]
		w.form &^= fullSize
	case 'ァ' <= r && r <= 'ヶ':
		w = o.derive(r - 'ァ' + 'ぁ')[0]
		w.form &^= hiragana
	case r == 'ー':
		w = weight{role: repeater, form: prolonged}
	case r == 'ゝ', r == 'ヽ', r == '々':
		w = weight{role: repeater, form: repeated}
	default:
		return w, false
	}
	return w, true
}

// isAccent tells the marks that weigh as accents from those that are letters, such as the vowel signs of India.
func isAccent(mark rune) bool {
	const nukta, firstIndic = 7, 0x900
	return mark < firstIndic || unicode.Is(unicode.Inherited, mark) || norm.NFD.PropertiesString(string(mark)).CCC() == nukta
}

// byKind weighs a character that the rules do not know.
func (o *Order) byKind(r rune) weight {
	switch {
	case r == 0, r == 'ـ', r == '\u034F', r == unicode.ReplacementChar, unicode.In(r, unicode.Cf, unicode.Variation_Selector),
		!unicode.In(r, unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Z, unicode.Cc, unicode.Co):
		return weight{role: weightless}
	case unicode.IsMark(r) && isAccent(r):
		return weight{role: mark, accent: 100 + uint8(r&0x7F)}
	case unicode.IsDigit(r):
		zero := r
		for unicode.IsDigit(zero - 1) {
			zero--
		}
		return weight{primary: o.listed[string('0'+(r-zero)%10)][0].primary, accent: uint8(min(zero>>7, maxAccent))}
	}
	g := groupOf(r)
	return weight{primary: g.byCode(r), role: g.role()}
}

func groupOf(r rune) group {
	switch {
	case '←' <= r && r <= '⇿', '─' <= r && r <= '◿':
		return drawings
	case unicode.In(r, unicode.P, unicode.Z, unicode.Sc, unicode.Sk):
		return otherPunctuation
	case unicode.Is(unicode.Sm, r):
		return otherMathematics
	case unicode.In(r, unicode.S, unicode.Cc):
		return otherSigns
	case unicode.IsNumber(r):
		return otherNumbers
	case unicode.In(r, unicode.Latin, unicode.Common):
		return otherLatin
	case unicode.Is(unicode.Greek, r):
		return otherGreek
	case unicode.In(r, unicode.Cyrillic, unicode.Armenian, unicode.Georgian, unicode.Glagolitic, unicode.Coptic):
		return otherEuropean
	case unicode.In(r, unicode.Hiragana, unicode.Katakana):
		return otherKana
	case unicode.Is(unicode.Hebrew, r):
		return otherHebrew
	case unicode.Is(unicode.Hangul, r):
		return hangul
	case unicode.Is(unicode.Co, r):
		return privateUse
	}
	return otherScripts
}
