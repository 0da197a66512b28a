package sniff

import (
	"slices"
	"strings"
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
			run++
			if run == 4 {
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
	var ascii, accented int
	for i := range len(w) {
		switch b := w[i]; {
		case b < utf8.RuneSelf:
			ascii++
		case !isAccented(b):
			if isOddSign(w, i) {
				return true
			}
		case isOddLetter(w, i):
			return true
		default:
			accented++
		}
	}
	return ascii == 0 && accented > 1
}

// isOddSign reports whether a byte that is no letter stands where only a letter would.
func isOddSign(w string, i int) bool {
	b := w[i]
	before := isAnyLetter(byteAt(w, i-1))
	after := isAnyLetter(byteAt(w, i+1))
	isPolish := after && hasByte("\xA3\xA5\xB3\xB9", b) && isSmall(byteAt(w, i+1)) ||
		before && hasByte("\xB3\xB9", b) && len(w) > 3
	return isPolish || before && after && !hasByte(joiners, b) || (before || after) && hasByte(neverBeside, b)
}

// isOddLetter reports whether an accented letter stands where it would in another code page.
func isOddLetter(w string, i int) bool {
	b := w[i]
	next := byteAt(w, i+1)
	has := func(smalls string) bool {
		return slices.ContainsFunc([]byte(w), func(b byte) bool { return hasByte(smalls, b|0x20) })
	}
	isMacintosh := !isSmall(b) && b != 0xDF && isSmall(byteAt(w, i-1)) || b == 0x9F && isSmall(next)
	isCzech := hasByte("\xEC\xF9", b|0x20) && isAnyLetter(next) || b == 0xC8 && isSmall(next) ||
		b == 0xF8 && has("\xE1\xED\xFD\xE8")
	isHungarian := b == 0xF5 && next != 'e'
	isTurkish := hasByte("\xF0\xFD\xFE", b|0x20) && !has("\xE1\xED\xF3\xFA\xE6") // or else it is Icelandic
	return isMacintosh || isCzech || isHungarian || isTurkish
}

// isTwofold reports whether a word that could be Western is at least as likely to be of another code page.
func isTwofold(w string) bool {
	const vowels = "aeiouy"
	for i := range len(w) {
		previous := byteAt(w, i-1) | 0x20
		next := byteAt(w, i+1) | 0x20
		switch b := w[i]; {
		case hasByte("\x8A\x8E\x9A\x9E\xA4\xD0\xDD\xDE\xF0\xFD\xFE", b), // Slavic, Baltic or Turkish, or the euro of Latin-9
			(b == 0x8C || b == 0x9C) && !hasByte("ui", next),                                       // ś
			b|0x20 == 0xE6 && (next == ' ' || previous == 'i'),                                     // ć
			b|0x20 == 0xE8 && hasByte(vowels, next),                                                // č
			b|0x20 == 0xE8 && hasByte("kn", next) && previous != 'c' && previous != 'g',            // č
			b|0x20 == 0xEA && (hasByte("bdgkpwz", next) || previous == 'i'),                        // ę
			b|0x20 == 0xF1 && !hasByte(vowels, next) && !isAccented(next),                          // ń
			b|0x20 == 0xE3 && !hasByte("eos", next),                                                // ă
			b == 0xF8 && hasByte("ei", next),                                                       // ř
			b|0x20 == 0xE7 && hasByte("bcdfgjklmnprstvz", next),                                    // ē
			b|0x20 == 0xE2 && hasByte("djksvz", next), b|0x20 == 0xEE && hasByte("bdgjksvz", next), // ā and ī
			b == 0xFB && !hasByte("lrt", next),                                                // ű
			hasByte("\x96\x97\xA0", b) && i > 0 && isSmall(w[i-1]) && isSmall(byteAt(w, i+1)), // ñ or ó of a Mac, or á of DOS
			b == 0xBF && previous != ' ':                                                      // ż
			return true
		}
	}
	return false
}

// byteAt returns a space outside of w.
func byteAt(w string, i int) byte {
	if i < 0 || i >= len(w) {
		return ' '
	}
	return w[i]
}

func isAccented(b byte) bool {
	return b >= 0xC0 && b != 0xD7 && b != 0xF7 || hasByte(capitals+smalls, b)
}

func isAnyLetter(b byte) bool { return isLetter(b) || isAccented(b) }

func isSmall(b byte) bool { return b >= 'a' && b <= 'z' || b > 0xDF || hasByte(smalls, b) }

func hasByte(set string, b byte) bool { return strings.IndexByte(set, b) >= 0 }
