package scalar

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// writer appends a value that is not text as ASCII.
type writer func(dst []byte, c Cell) []byte

func toText(from, to Type, m mode, style int) (Conversion, error) {
	switch {
	case from.Kind.IsText():
		return textToText(from, to, m), nil
	case from.Kind.IsBinary():
		return binaryToText(to, m, style)
	}
	write, err := writerOf(from, style)
	if err != nil {
		return nil, err
	}
	return func(s *Scratch, c Cell) (Cell, error) {
		text := s.keep(write(s.bytes, c))
		if to.Length != Max && len(text) > to.Length {
			switch k := from.Kind; {
			case k.IsTemporal():
				text = text[:to.Length]
			case k.IsInteger() && k != BigInt && !to.Kind.IsUnicode():
				text = "*"
			default:
				return Cell{}, refuse(noRoomNumber(k, to.Kind), "%s does not fit the type %s", text, to)
			}
		}
		return textCell(to.pad(s, text)), nil
	}, nil
}

// noRoomNumber returns the number of the error for a value whose text is too long.
func noRoomNumber(from, to Kind) int {
	switch {
	case to.IsUnicode():
		return 8115
	case from.isMoney():
		return 234
	case from.isFloat():
		return 232
	case from == GUID:
		return 8170
	}
	return 8115
}

func textToText(from, to Type, m mode) Conversion {
	var narrow Conversion
	if from.Kind.IsUnicode() && !to.Kind.IsUnicode() {
		narrow = func(s *Scratch, c Cell) (Cell, error) { return textCell(s.narrow(c.Data())), nil }
	}
	if to.Length == Max || from.Length != Max && from.Length <= to.Length && !to.Kind.isPadded() {
		return narrow
	}
	return then(narrow, resize(to, m))
}

// resize cuts or pads text to a type. Only spaces may be cut on the way into a column.
func resize(to Type, m mode) Conversion {
	return func(s *Scratch, c Cell) (Cell, error) {
		text := to.cut(c.Data())
		if m == assigned && trimPadding(c.Data()[len(text):]) != "" {
			return Cell{}, truncation(quote(c.Data()), to)
		}
		return textCell(to.pad(s, text)), nil
	}
}

// cut returns as much of text as the text type t holds.
func (t Type) cut(text string) string {
	if t.Length == Max || len(text) <= t.Length {
		return text
	}
	return text[:wstr.Offset(text, t.Length)]
}

// pad fills text, which fits t, with spaces if t is char or nchar.
func (t Type) pad(s *Scratch, text string) string {
	if !t.Kind.isPadded() {
		return text
	}
	missing := t.Length - wstr.Len(text)
	if missing <= 0 {
		return text
	}
	return s.keep(appendRepeated(append(s.bytes, text...), ' ', missing))
}

func appendRepeated(dst []byte, c byte, count int) []byte {
	for range count {
		dst = append(dst, c)
	}
	return dst
}

// fromUTF8 returns text in the encoding of cells. Bytes that spell nothing become U+FFFD.
func (s *Scratch) fromUTF8(text string) string {
	if wstr.IsASCII(text) {
		return text
	}
	return s.keep(wstr.AppendEncoded(s.bytes, strings.ToValidUTF8(text, string(utf8.RuneError))))
}

var western = sync.OnceValue(func() *codepage.Page { return codepage.Find(codepage.Western) })

// narrow replaces each unit of text that code page 1252 lacks.
func (s *Scratch) narrow(text string) string {
	if wstr.IsASCII(text) {
		return text
	}
	narrowed := s.bytes
	for text != "" {
		r, size := wstr.Unit(text)
		text = text[size:]
		if western().Width(r) == 0 {
			r = bestFit(r)
		}
		narrowed = utf8.AppendRune(narrowed, r)
	}
	return s.keep(narrowed)
}

// lookalikes pairs a character with the one that Windows puts for it, where no accent or width explains that.
const lookalikes = "ĐÐđdĦHħhıiŁLłlŦTŧtƀbƉÐƑƒƗIƚlƟOƫtƮTƶzǀ|ǃ!ǤGǥgɡgʹ'ʺ\"ʼ'ˈ'ˉ¯ˊ´ˋ`˚°" +
	"ΓGΘTΣSΦFΩOαaβßδdεeμµπpσsτtφfһh‐-‑-′'⁄/−-∕/∗*∞8≡=≤=≥=\u2002 \u2003 \u2004 \u2005 \u2006 \u3000 "

// bestFit returns the character of code page 1252 that stands in for r: one that looks like it, or a question mark.
func bestFit(r rune) rune {
	if i := strings.IndexRune(lookalikes, r); i >= 0 {
		standIn, _ := utf8.DecodeRuneInString(lookalikes[i+utf8.RuneLen(r):])
		return standIn
	}
	switch {
	case 'Ā' <= r && r <= 'ž', 'Ơ' <= r && r <= 'ǜ':
		if letter := norm.NFD.String(string(r))[0]; letter < utf8.RuneSelf {
			return rune(letter)
		}
	case '！' <= r && r <= '～':
		return width.LookupRune(r).Narrow()
	}
	return '?'
}

func writerOf(from Type, style int) (writer, error) {
	switch k := from.Kind; {
	case k == GUID:
		return appendGUID, nil
	case k.IsTemporal():
		return temporalWriter(from, style)
	case k.isFloat():
		return floatWriter(style)
	case k.isMoney():
		return moneyWriter(style)
	}
	return func(dst []byte, c Cell) []byte { return dec.Append(dst, coefficient(c), from.Scale) }, nil
}

func floatWriter(style int) (writer, error) {
	digits := 6
	switch style {
	case noStyle, 0:
	case 1:
		digits = 8
	case 2:
		digits = 16
	default:
		return nil, unsupported("the style %d of CONVERT for a float", style)
	}
	format := byte('g')
	precision := digits
	if style > 0 {
		format = 'e'
		precision = digits - 1
	}
	return func(dst []byte, c Cell) []byte {
		var buffer [32]byte
		text := strconv.AppendFloat(buffer[:0], awayFromTie(c.Real(), digits), format, precision, 64)
		mantissa, exponent, found := bytes.Cut(text, []byte("e"))
		dst = append(dst, mantissa...)
		if !found {
			return dst
		}
		const exponentWidth = len("+006")
		dst = appendRepeated(append(dst, 'e', exponent[0]), '0', exponentWidth-len(exponent))
		return append(dst, exponent[1:]...)
	}, nil
}

// awayFromTie nudges a float that lies exactly between two numerals of that many digits, since Go would
// round it to the even one and Windows rounds away from zero.
func awayFromTie(f float64, digits int) float64 {
	var buffer [32]byte
	shortest := strconv.AppendFloat(buffer[:0], math.Abs(f), 'e', -1, 64)
	if end := bytes.IndexByte(shortest, 'e'); end == digits+2 && shortest[end-1] == '5' {
		return math.Nextafter(f, 2*f)
	}
	return f
}

func moneyWriter(style int) (writer, error) {
	scale := 2
	switch style {
	case noStyle, 0, 1:
	case 2, 126:
		scale = moneyScale
	default:
		return nil, unsupported("the style %d of CONVERT for money", style)
	}
	return func(dst []byte, c Cell) []byte {
		a, _ := dec.Rescale(coefficient(c), moneyScale, scale, dec.HalfAway)
		if style != 1 {
			return dec.Append(dst, a, scale)
		}
		var buffer [32]byte
		text := dec.Append(buffer[:0], a, scale)
		point := len(text) - scale - 1
		for i, c := range text {
			if i > 0 && i < point && (point-i)%3 == 0 && text[i-1] != '-' {
				dst = append(dst, ',')
			}
			dst = append(dst, c)
		}
		return dst
	}, nil
}
