package scalar

import (
	"bytes"
	"cmp"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/collation"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// SQL_Latin1_General_CP1_CI_AS is two orders. Unicode text follows Windows, where a hyphen only breaks ties and
// ß is ss. Other text follows SQL Server's own table, where each character counts.
const (
	narrowCollation  = "tsql_char"
	unicodeCollation = "tsql_nchar"
)

// Collation returns the name of the SQLite collation of a text type, and else "".
func (t Type) Collation() string {
	switch {
	case t.Kind.IsUnicode():
		return unicodeCollation
	case t.Kind.IsText():
		return narrowCollation
	}
	return ""
}

func trimPadding(s string) string {
	for s != "" && s[len(s)-1] == ' ' {
		s = s[:len(s)-1]
	}
	return s
}

func upperASCII(c byte) byte {
	if c-'a' < 26 {
		return c - ('a' - 'A')
	}
	return c
}

// sharedPrefix counts the first bytes in which a and b differ at most by the case of ASCII letters.
func sharedPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && (a[n] == b[n] || upperASCII(a[n]) == upperASCII(b[n])) {
		n++
	}
	return n
}

var windowsOrder = sync.OnceValue(func() *collation.Order { return collation.For("en-US") })

func appendUnicodeKey(dst []byte, s string) []byte {
	const ignored = collation.IgnoreCase | collation.IgnoreKanaType | collation.IgnoreWidth
	return windowsOrder().AppendKeyIgnoring(dst, s, ignored)
}

func compareUnicode(a, b string) int {
	a, b = trimPadding(a), trimPadding(b)
	n := sharedPrefix(a, b)
	x := a[n:min(n+1, len(a))]
	y := b[n:min(n+1, len(b))]
	if decides(x) && decides(y) {
		if x == "" || y == "" {
			return cmp.Compare(len(x), len(y))
		}
		return windowsOrder().Compare(x, y)
	}
	var left, right [256]byte
	return bytes.Compare(appendUnicodeKey(left[:0], a), appendUnicodeKey(right[:0], b))
}

// decides reports whether the first byte in which two texts differ, or the end of one, settles Windows' order.
func decides(s string) bool {
	return s == "" || ' ' <= s[0] && s[0] <= '~' && s[0] != '-' && s[0] != '\''
}

func compareNarrow(a, b string) int {
	a, b = trimPadding(a), trimPadding(b)
	n := sharedPrefix(a, b)
	x, y := paddedByte(a, n), paddedByte(b, n)
	switch {
	case n == len(a) && n == len(b):
		return 0
	case x != y && x < utf8.RuneSelf && y < utf8.RuneSelf:
		return cmp.Compare(narrowRank(rune(upperASCII(x))), narrowRank(rune(upperASCII(y))))
	}
	var left, right [64]narrowWeight
	return compareWeights(appendWeights(left[:0], a), appendWeights(right[:0], b))
}

func paddedByte(s string, i int) byte {
	if i < len(s) {
		return s[i]
	}
	return ' '
}

// narrowWeight is where a character sorts: by its rank, and by its accent only if all ranks are equal.
type narrowWeight struct{ rank, accent rune }

// narrowRank puts symbols first, then digits, then the letters A to Z, then those of other alphabets.
func narrowRank(upper rune) rune {
	const digits, others = 0x10000, 0x20000
	switch {
	case '0' <= upper && upper <= '9', 'A' <= upper && upper <= 'Z':
		return digits + upper
	case upper > 0xFF && western().Width(upper) == 0:
		return others + upper
	}
	return upper
}

// latinLetters has the plain letter of each character from À to Þ, which follows it in the order of the codes.
const latinLetters = "AAAAAAACEEEEIIIIDNOOOOO OUUUUYZ"

func appendWeights(dst []narrowWeight, s string) []narrowWeight {
	for s != "" {
		r, size := wstr.Unit(s)
		s = s[size:]
		switch upper := foldCase(r); {
		case r == 'ß':
			dst = append(dst, narrowWeight{narrowRank('S'), r}, narrowWeight{narrowRank('S'), r})
		case r == 'ÿ':
			dst = append(dst, narrowWeight{narrowRank('Y'), r})
		case 'À' <= upper && upper <= 'Þ' && upper != '×':
			dst = append(dst, narrowWeight{narrowRank(rune(latinLetters[upper-'À'])), upper})
		default:
			dst = append(dst, narrowWeight{rank: narrowRank(upper)})
		}
	}
	return dst
}

func compareWeights(a, b []narrowWeight) int {
	for len(a) < len(b) {
		a = append(a, narrowWeight{rank: ' '})
	}
	for len(b) < len(a) {
		b = append(b, narrowWeight{rank: ' '})
	}
	return cmp.Or(
		slices.CompareFunc(a, b, func(x, y narrowWeight) int { return cmp.Compare(x.rank, y.rank) }),
		slices.CompareFunc(a, b, func(x, y narrowWeight) int { return cmp.Compare(x.accent, y.accent) }),
	)
}

func appendNarrowKey(dst []byte, s string) []byte {
	const end = 0xFF // is in no text
	for s != "" {
		r, size := wstr.Unit(s)
		s = s[size:]
		dst = wstr.AppendRune(dst, foldCase(r))
	}
	return append(dst, end)
}

// foldCase returns the same unit for the two cases of a letter.
func foldCase(r rune) rune {
	if r < utf8.RuneSelf {
		return rune(upperASCII(byte(r)))
	}
	return toUpper(r)
}
