package collation

import (
	"encoding/binary"
	"slices"
)

// Flags say what a key leaves out. They have the values of Windows, which SSIS saves as a column's comparison flags.
type Flags uint32

// The flags.
const (
	IgnoreCase       Flags = 0x1
	IgnoreNonspacing Flags = 0x2    // accents, and the size of kana
	IgnoreSymbols    Flags = 0x4    // spaces and punctuation too
	StringSort       Flags = 0x1000 // hyphens and apostrophes count like other symbols
	IgnoreKanaType   Flags = 0x10000
	IgnoreWidth      Flags = 0x20000
)

// In a key, each level ends with a byte that is lower than the first byte of any weight.
const (
	endOfLevel = 1
	plain      = 2 // a letter without accent or form
)

// AppendKey writes bytes whose order is that of Compare. No key is the start of another,
// so the keys of several columns can be joined, and any of them inverted for a falling order.
func (o *Order) AppendKey(dst []byte, text string) []byte { return o.AppendKeyIgnoring(dst, text, 0) }

// AppendKeyIgnoring is AppendKey for the order that flags ask for.
func (o *Order) AppendKeyIgnoring(dst []byte, text string, flags Flags) []byte {
	if flags&IgnoreSymbols == 0 {
		if key, ok := o.appendASCIIKey(dst, text, flags); ok {
			return key
		}
	}
	start := scanner{order: o, rest: text, flags: flags}
	var accents uint8
	var forms uint16
	var hasKana, hasTieBreakers bool
	for s := start; s.more(); {
		w := s.next()
		accents |= w.accent
		forms |= w.form
		switch w.role {
		case letter:
			dst = append(dst, byte(w.primary>>16), byte(w.primary>>8))
			if w.group()%2 == 1 {
				dst = append(dst, byte(w.primary))
			}
			hasKana = hasKana || w.group() == kana
		case tieBreaker:
			hasTieBreakers = true
		}
	}
	// Most levels of most strings are empty, and take no pass over the text.
	dst = append(dst, endOfLevel)
	if accents != 0 && flags&IgnoreNonspacing == 0 {
		dst = appendAccents(dst, start)
	}
	dst = append(dst, endOfLevel)
	if uint8(forms)&flags.forms() != 0 {
		dst = appendForms(dst, start)
	}
	dst = append(dst, endOfLevel)
	if hasKana {
		dst = appendKana(dst, start)
	}
	if hasTieBreakers {
		dst = appendTieBreakers(dst, start)
	}
	return append(dst, endOfLevel)
}

// appendASCIIKey is the fast way for text whose characters are all in o.ascii.
func (o *Order) appendASCIIKey(dst []byte, text string, flags Flags) (key []byte, ok bool) {
	cased := 0 // the length up to the last capital
	for i := range len(text) {
		primary := o.ascii[text[i]]
		if primary == 0 {
			return nil, false
		}
		if text[i]-'A' < 26 && flags&IgnoreCase == 0 {
			cased = i + 1
		}
		dst = append(dst, byte(primary>>16), byte(primary>>8))
	}
	dst = append(dst, endOfLevel, endOfLevel)
	for i := range cased {
		form := byte(plain)
		if text[i]-'A' < 26 {
			form += upper
		}
		dst = append(dst, form)
	}
	return append(dst, endOfLevel, endOfLevel), true
}

// forms returns the bits of a form that count.
func (f Flags) forms() uint8 {
	return ^uint8(f.ignored(IgnoreCase, upper|secondUpper) | f.ignored(IgnoreWidth, fullWidth))
}

func (f Flags) ignored(flag Flags, bits uint16) uint16 {
	if f&flag == 0 {
		return 0
	}
	return bits
}

// trimPlain shortens the level that begins at start. That keeps the order, as the end of a level is lower still.
func trimPlain(dst []byte, start int) []byte {
	for len(dst) > start && dst[len(dst)-1] == plain {
		dst = dst[:len(dst)-1]
	}
	return dst
}

func appendAccents(dst []byte, s scanner) []byte {
	start := len(dst)
	for s.more() {
		switch w := s.next(); {
		case w.role == mark && len(dst) > start:
			dst[len(dst)-1] = plain + addAccents(dst[len(dst)-1]-plain, w.accent)
		case w.role == mark: // with no letter before it
			dst = append(dst, max(plain, w.accent))
		case w.role == letter:
			dst = append(dst, plain+w.accent)
		}
	}
	if s.order.language.backwards {
		slices.Reverse(dst[start:])
	}
	return trimPlain(dst, start)
}

func appendForms(dst []byte, s scanner) []byte {
	start := len(dst)
	counted := s.flags.forms()
	for s.more() {
		if w := s.next(); w.role == letter {
			dst = append(dst, plain+uint8(w.form)&counted)
		}
	}
	return trimPlain(dst, start)
}

// appendKana needs no ends of levels: strings that get this far have the same number of kana.
func appendKana(dst []byte, start scanner) []byte {
	f := start.flags
	ignored := f.ignored(IgnoreNonspacing, fullSize|repeated|prolonged) |
		f.ignored(IgnoreKanaType, hiragana) |
		f.ignored(IgnoreWidth, wideKana)
	for _, level := range [...]uint16{fullSize, repeated | prolonged, hiragana, wideKana} {
		for s := start; level&ignored == 0 && s.more(); {
			if w := s.next(); w.group() == kana {
				dst = append(dst, uint8(w.form&level>>8))
			}
		}
	}
	return dst
}

// appendTieBreakers writes each one after its position, inverted: the later it stands, the earlier the string.
func appendTieBreakers(dst []byte, s scanner) []byte {
	for position := uint32(0); s.more(); {
		switch w := s.next(); w.role {
		case letter:
			position++
		case tieBreaker:
			dst = append(binary.BigEndian.AppendUint32(dst, ^position), byte(w.primary>>8), uint8(w.form)&s.flags.forms())
		}
	}
	return dst
}
