// Package wstr holds strings the way SSIS counts them: as UTF-16 code units.
//
// The encoding is CESU-8. It equals UTF-8 but for characters past U+FFFF, which are kept as
// two surrogates of three bytes each. So nearly all text is borrowed from SQLite as it is,
// one encoded character is one unit, and cutting a pair in half and joining it again works
// as on Windows.
package wstr

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	threeByteLead = 0xE0 // the lowest first byte of a character of three bytes
	surrogateLead = 0xED // the first byte of every encoded surrogate
	fourByteLead  = 0xF0 // the lowest first byte of a character that takes a pair of units
	maxUnit       = 0xFFFF
)

// IsASCII reports whether s has only bytes below 0x80.
func IsASCII(s string) bool {
	const topBits = 0x8080808080808080
	var seen uint64
	switch n := len(s); {
	case n >= 8:
		seen = word(s[n-8:])
		for ; len(s) >= 32; s = s[32:] {
			seen |= word(s) | word(s[8:]) | word(s[16:]) | word(s[24:])
		}
		for ; len(s) >= 8; s = s[8:] {
			seen |= word(s)
		}
	case n >= 4:
		seen = uint64(halfWord(s) | halfWord(s[n-4:]))
	case n > 0:
		seen = uint64(s[0] | s[n/2] | s[n-1])
	}
	return seen&topBits == 0
}

// The compiler turns each of these into one load.
func halfWord(s string) uint32 {
	_ = s[3]
	return uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24
}

func word(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// Measure counts the units of valid UTF-8, and the characters in it that take a pair of them.
// Text without pairs is already in this package's encoding.
func Measure(text string) (units, pairs int) {
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			units++
		}
		if text[i] >= fourByteLead {
			pairs++
		}
	}
	return units + pairs, pairs
}

// Len counts the units of s.
func Len(s string) int {
	units, _ := Measure(s)
	return units
}

// Offset returns the byte at which unit n of s starts, or len(s).
func Offset(s string, n int) int {
	i := 0
	for ; n > 0 && i < len(s); n-- {
		i += width(s[i])
	}
	return i
}

func width(lead byte) int {
	switch {
	case lead < utf8.RuneSelf:
		return 1
	case lead < threeByteLead:
		return 2
	}
	return 3
}

// Unit returns the first unit of s, which is not empty, and its size in bytes.
func Unit(s string) (rune, int) {
	switch lead := rune(s[0]); {
	case lead < utf8.RuneSelf:
		return lead, 1
	case lead < threeByteLead:
		return lead&0x1F<<6 | rune(s[1])&0x3F, 2
	default:
		return lead&0x0F<<12 | rune(s[1])&0x3F<<6 | rune(s[2])&0x3F, 3
	}
}

// Rune is like Unit, but takes a surrogate pair as the one character that it spells.
func Rune(s string) (rune, int) {
	first, size := Unit(s)
	if utf16.IsSurrogate(first) && len(s) > size {
		second, _ := Unit(s[size:])
		if r := utf16.DecodeRune(first, second); r != utf8.RuneError {
			return r, 2 * size
		}
	}
	return first, size
}

// AppendRune writes a character, or a lone surrogate.
func AppendRune(dst []byte, r rune) []byte {
	switch {
	case r > maxUnit:
		high, low := utf16.EncodeRune(r)
		return AppendRune(AppendRune(dst, high), low)
	case utf16.IsSurrogate(r):
		return append(dst, surrogateLead, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
	}
	return utf8.AppendRune(dst, r)
}

// AppendEncoded writes UTF-8 text in this package's encoding.
func AppendEncoded(dst []byte, text string) []byte {
	for _, r := range text {
		dst = AppendRune(dst, r)
	}
	return dst
}

// AppendUTF8 writes s as UTF-8, which cannot hold half a pair: that becomes U+FFFD.
func AppendUTF8(dst []byte, s string) []byte {
	if !HasSurrogates(s) {
		return append(dst, s...)
	}
	for s != "" {
		r, size := Rune(s)
		dst = utf8.AppendRune(dst, r)
		s = s[size:]
	}
	return dst
}

// UTF8 returns s as UTF-8, without copying where it already is.
func UTF8(s string) string {
	if !HasSurrogates(s) {
		return s
	}
	return string(AppendUTF8(make([]byte, 0, len(s)), s))
}

// HasSurrogates reports whether s may differ from its UTF-8. Some Korean letters share the lead byte.
func HasSurrogates(s string) bool { return strings.IndexByte(s, surrogateLead) >= 0 }
