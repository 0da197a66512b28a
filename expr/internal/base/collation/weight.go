package collation

// weight is what one letter, or a part of one, counts for at each level.
// With a fifth field the compiler would no longer keep it in registers.
type weight struct {
	primary uint32 // a group, and 16 bits for the rank in it; 0 for none
	form    uint16
	accent  uint8
	role    role
}

type role uint8

const (
	letter     role = iota
	symbol          // like a letter, unless symbols are ignored
	mark            // adds its accent to the letter before it
	tieBreaker      // counts only at the last level, unless in a string sort
	repeater        // stands for the letter before it
	weightless
)

// The low byte of form is one level.
const (
	fullWidth   = 0x01
	subscript   = 0x02
	secondUpper = 0x08 // CH, which comes after Ch
	superscript = 0x0C
	upper       = 0x10
)

// The high byte of form has the levels of kana.
const (
	fullSize  = 0x0100
	repeated  = 0x0200
	prolonged = 0x0400
	hiragana  = 0x0800
	wideKana  = 0x1000
)

// group is the first byte of a primary weight. Even groups are listed in rules.go, and have at most 256 places.
// In odd groups a character's rank is its code.
type group uint8

const (
	tieBreakers group = iota + 2
	_
	punctuation
	otherPunctuation
	mathematics
	otherMathematics
	_
	drawings
	signs
	otherSigns
	digits
	otherNumbers
	latin
	otherLatin
	greek
	otherGreek
	cyrillic
	otherEuropean
	kana
	otherKana
	hebrew
	otherHebrew
	arabic
	otherScripts
	_
	privateUse
	_
	surrogates
	_
	hangul
	_
	nationalHan
	_
	han
	_
	rareHan
	_
	leadingRepeater
)

func (g group) listed(rank int) uint32 { return uint32(g)<<16 | uint32(rank)<<8 }

func (g group) byCode(code rune) uint32 { return uint32(g)<<16 | uint32(code) }

func (g group) role() role {
	switch {
	case g == tieBreakers:
		return tieBreaker
	case g < digits:
		return symbol
	}
	return letter
}

func (w weight) group() group { return group(w.primary >> 16) }

// maxAccent leaves room in a byte for the lowest that a key may hold.
const maxAccent = 0xFF - plain

func addAccents(a, b uint8) uint8 { return uint8(min(int(a)+int(b), maxAccent)) }

// repeatedBy returns the letter that a repeater stands for after w.
func (w weight) repeatedBy(r weight) weight {
	const vowels, syllableN = 5, 50 // see syllables
	if w.primary == 0 {
		return weight{primary: leadingRepeater.byCode(0)}
	}
	if rank := int(w.primary >> 8 & 0xFF); w.group() == kana && r.form == prolonged && rank != syllableN {
		w.primary = kana.listed(rank % vowels)
	}
	w.accent = r.accent
	w.form = w.form&^(repeated|prolonged) | r.form
	return w
}
