package codepage

import (
	"iter"
	"slices"
	"unicode/utf8"
)

// code is one byte, or a lead byte and a trail byte.
type code uint16

func (c code) appendTo(dst []byte) []byte {
	if c > 0xFF {
		dst = append(dst, byte(c>>8))
	}
	return append(dst, byte(c))
}

// span is the codes from first to last.
type span struct{ first, last code }

func (s span) holds(c code) bool { return s.first <= c && c <= s.last }

// characters returns the character of each code past ASCII, or 0.
func (p *Page) characters() []uint16 {
	p.charactersOnce.Do(p.buildCharacters)
	return p.characterOf
}

// codes returns the code of each character from U+0080 to U+FFFF, or 0.
func (p *Page) codes() []code {
	p.codesOnce.Do(p.buildCodes)
	return p.codeOf
}

func (p *Page) isDoubleByte() bool { return p.trails[0].last != 0 }

// within yields the well-formed codes of s.
func (p *Page) within(s span) iter.Seq[code] {
	return func(yield func(code) bool) {
		for i := int(s.first); i <= int(s.last); i++ {
			c := code(i)
			if (c <= 0xFF || p.trails[0].holds(c&0xFF) || p.trails[1].holds(c&0xFF)) && !yield(c) {
				return
			}
		}
	}
}

func (p *Page) buildCharacters() {
	table := make([]uint16, 0x100)
	if p.encoding != nil {
		p.fillFromWeb(table, span{0x80, 0xFF})
	}
	if p.isDoubleByte() {
		table = append(table, make([]uint16, 0xFF00)...)
		p.fillFromWeb(table, span{0x8100, 0xFEFF})
	} else if p.encoding != nil {
		for c := uint16(0x80); c < 0xA0; c++ { // an unused byte there is the control character of its number
			if table[c] == 0 {
				table[c] = c
			}
		}
	}
	for _, a := range p.amendments {
		next := uint16(a.from)
		for c := range p.within(span{a.first, a.last}) {
			if a.columns && !(span{a.first & 0xFF, a.last & 0xFF}).holds(c&0xFF) {
				continue
			}
			table[c] = next
			if next != 0 {
				next++
			}
		}
	}
	next := p.gapsFrom
	for _, gap := range p.gaps {
		for c := range p.within(gap) {
			if table[c] == 0 {
				table[c] = next
				next++
			}
		}
	}
	for c := range table {
		p.leads[c>>8] = p.leads[c>>8] || table[c] != 0
	}
	p.characterOf = table
}

func (p *Page) fillFromWeb(table []uint16, s span) {
	decoder := p.encoding.NewDecoder()
	var encoded, text [2 * utf8.UTFMax]byte
	for c := range p.within(s) {
		n, _, err := decoder.Transform(text[:], c.appendTo(encoded[:0]), true)
		if r, size := utf8.DecodeRune(text[:n]); err == nil && size == n && r != utf8.RuneError && r <= 0xFFFF {
			table[c] = uint16(r)
		}
	}
}

// buildCodes gives a character that has several codes the first that is not spare.
func (p *Page) buildCodes() {
	isSpare := func(c code) bool { return slices.ContainsFunc(p.spare, func(s span) bool { return s.holds(c) }) }
	p.codeOf = make([]code, 0x10000)
	for c, r := range p.characters() {
		if r != 0 && (p.codeOf[r] == 0 || isSpare(p.codeOf[r])) {
			p.codeOf[r] = code(c)
		}
	}
}
