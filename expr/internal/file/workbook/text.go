package workbook

import (
	"bytes"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// appendUnescaped appends XML's text with its entities resolved, and each raw line end as a line feed.
func (s *scanner) appendUnescaped(dst, text []byte) []byte {
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case '&':
			name, _, closed := bytes.Cut(text[i+1:], []byte(";"))
			r, known := entity(name)
			if !closed || !known {
				s.fail(damaged("its XML has an & that starts no escape"))
				return dst
			}
			dst = utf8.AppendRune(dst, r)
			i += len(name) + 1
		case '\r':
			if i+1 == len(text) || text[i+1] != '\n' {
				dst = append(dst, '\n')
			}
		default:
			dst = append(dst, c)
		}
	}
	return dst
}

// entity returns the character that is written as &name;.
func entity(name []byte) (rune, bool) {
	switch string(name) {
	case "amp":
		return '&', true
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "quot":
		return '"', true
	case "apos":
		return '\'', true
	}
	digits, numbered := bytes.CutPrefix(name, []byte("#"))
	base := 10
	if hex, isHex := bytes.CutPrefix(digits, []byte("x")); isHex {
		digits = hex
		base = 16
	}
	code, err := strconv.ParseInt(string(digits), base, 32)
	return rune(code), numbered && err == nil && utf8.ValidRune(rune(code))
}

const unitEscapeSize = len("_x000D_")

// unescapeUnits resolves, in place, Excel's own escapes of UTF-16 units, such as _x000D_.
func unescapeUnits(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	out := text[:0] // a character is shorter than its escape, so this never overtakes the reading
	for len(text) > 0 {
		r, escaped := leadingUnit(text)
		if !escaped {
			out = append(out, text[0])
			text = text[1:]
			continue
		}
		text = text[unitEscapeSize:]
		if low, escaped := leadingUnit(text); escaped && utf16.DecodeRune(r, low) != utf8.RuneError {
			r = utf16.DecodeRune(r, low)
			text = text[unitEscapeSize:]
		}
		out = utf8.AppendRune(out, r)
	}
	return out
}

func leadingUnit(text []byte) (rune, bool) {
	if len(text) < unitEscapeSize || text[0] != '_' || text[1] != 'x' || text[unitEscapeSize-1] != '_' {
		return 0, false
	}
	unit, err := strconv.ParseUint(string(text[2:unitEscapeSize-1]), 16, 16)
	return rune(unit), err == nil
}

// appendRichText appends the string in the current element: its own text, and that of its formatted pieces.
// The phonetic guide of Japanese text is no part of it.
func (s *scanner) appendRichText(dst []byte) []byte {
	for depth := s.depth; s.child(depth); {
		switch string(s.name) {
		case "t":
			dst = s.appendString(dst)
		case "r":
			for s.child(depth + 1) {
				if s.is("t") {
					dst = s.appendString(dst)
				}
			}
		}
	}
	return dst
}

// appendString is appendText for what a cell shows. The result is valid UTF-8.
func (s *scanner) appendString(dst []byte) []byte {
	start := len(dst)
	dst = s.appendText(dst)
	if !utf8.Valid(dst[start:]) {
		s.fail(damaged("it has text that is not UTF-8"))
	}
	return dst[:start+len(unescapeUnits(dst[start:]))]
}

// parseIndex reads a whole number of up to nine digits.
func parseIndex(digits []byte) (int, bool) {
	const maxDigits = 9
	n := 0
	for _, c := range digits {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = 10*n + int(c-'0')
	}
	return n, len(digits) > 0 && len(digits) <= maxDigits
}

func isTrue(value []byte) bool { return string(value) == "1" || string(value) == "true" }
