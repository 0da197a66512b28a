package sniff

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

func isLetter(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' }

// isImpossible reports whether a word has a byte that Windows-1252 lacks, or four different ones in a row beyond ASCII.
func isImpossible(w string) bool {
	run := 0
	for i := range len(w) {
		switch b := w[i]; {
		case hasByte("\x81\x8D\x8F\x90\x9D", b):
			return true
		case b < utf8.RuneSelf, b == 0xA0, hasByte(punctuation, b) && run == 0:
			run = 0
		case i == 0 || b != w[i-1]:
			if run++; run == 4 {
				return true
			}
		}
	}
	return false
}

// Sets of bytes in Windows-1252.
const (
	punctuation = "\x84\x85\x91\x92\x93\x94\x95\x96\x97\xAB\xBB"
	joiners     = "\x85\x91\x92\x96\x97\xA0\xAD\xB0\xB4\xB7\x99\xAE\xD7" // may stand between two letters
	neverBeside = "\x82\x83\x86\x87\x88\x8B\x98\x9B\xA4\xA6\xA8\xAC\xAF\xB1\xB8\xBE"
	capitals    = "\x8A\x8C\x8E\x9F"
	smalls      = "\x9A\x9C\x9E"
)

// isOdd reports whether a word is spelled as no Western language would.
func isOdd(w string) bool {
	at := func(i int) byte {
		if i < 0 || i >= len(w) {
			return ' '
		}
		return w[i]
	}
	isAccented := func(b byte) bool { return b >= 0xC0 && b != 0xD7 && b != 0xF7 || hasByte(capitals+smalls, b) }
	isSmall := func(b byte) bool { return b >= 'a' && b <= 'z' || b > 0xDF || hasByte(smalls, b) }
	has := func(set string) bool {
		return slices.ContainsFunc([]byte(w), func(b byte) bool { return hasByte(set, b|0x20) })
	}
	ascii, accented := 0, 0
	for i := range len(w) {
		b := w[i]
		before, after := isLetter(at(i-1)) || isAccented(at(i-1)), isLetter(at(i+1)) || isAccented(at(i+1))
		switch {
		case b < utf8.RuneSelf:
			ascii++
		case !isAccented(b):
			if before && after && !hasByte(joiners, b) || (before || after) && hasByte(neverBeside, b) ||
				after && hasByte("\xA3\xA5\xB3\xB9", b) && isSmall(at(i+1)) || before && hasByte("\xB3\xB9", b) && len(w) > 3 { // Polish
				return true
			}
		case !isSmall(b) && b != 0xDF && isSmall(at(i-1)), b == 0x9F && isSmall(at(i+1)), // Macintosh
			hasByte("\xEC\xF9", b|0x20) && after, b == 0xC8 && isSmall(at(i+1)), b == 0xF8 && has("\xE1\xED\xFD\xE8"), // Czech
			b == 0xF5 && at(i+1) != 'e',                                     // Hungarian
			hasByte("\xF0\xFD\xFE", b|0x20) && !has("\xE1\xED\xF3\xFA\xE6"): // Turkish, unless Icelandic
			return true
		default:
			accented++
		}
	}
	return ascii == 0 && accented > 1
}

func hasByte(set string, b byte) bool { return strings.IndexByte(set, b) >= 0 }

// isSpelled reports whether text is letters in a usual case, and of the script that the code page is mostly for.
func isSpelled(text string, codePage int) bool {
	afterSmall := false
	for _, r := range text {
		const halfWidthKana = 0xFF61
		if !unicode.IsLetter(r) || afterSmall && unicode.IsUpper(r) || r >= halfWidthKana || codePage == 949 && unicode.Is(unicode.Han, r) {
			return false
		}
		afterSmall = unicode.IsLower(r)
	}
	return true
}
