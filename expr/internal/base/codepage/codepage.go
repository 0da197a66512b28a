// Package codepage encodes and decodes text as Windows' code pages do.
package codepage

import (
	"encoding/binary"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// The code pages that other packages name.
const (
	Western = 1252
	ASCII   = 20127
	UTF8    = 65001
)

// Page is one code page. All of them agree with ASCII. It is safe for concurrent use.
type Page struct {
	id         int
	encoding   encoding.Encoding // nil for ASCII and UTF-8
	trails     [2]span           // the second bytes of a double-byte page
	amendments []amendment
	gaps       []span // where the unused codes are private characters, numbered from gapsFrom
	gapsFrom   uint16
	spare      []span // codes that are read, but not written if their character has another

	// The tables are built at first use.
	charactersOnce, codesOnce sync.Once
	characterOf               []uint16
	leads                     [256]bool
	codeOf                    []code
}

// Width returns the bytes that r takes in p, or 0 if p lacks it.
func (p *Page) Width(r rune) int {
	switch {
	case r < utf8.RuneSelf:
		return 1
	case p.id == UTF8:
		return max(utf8.RuneLen(r), 0)
	case r > 0xFFFF:
		return 0
	}
	c := p.codes()[r]
	if c > 0xFF {
		return 2
	}
	return int(min(c, 1))
}

// Encode returns UTF-8 text in p's bytes, with a question mark for each character that p lacks.
func (p *Page) Encode(text string) string {
	if p.id == UTF8 {
		return text
	}
	bytes := make([]byte, 0, len(text))
	for _, r := range text {
		switch {
		case r < utf8.RuneSelf:
			bytes = append(bytes, byte(r))
		case p.Width(r) == 0:
			bytes = append(bytes, '?')
		default:
			bytes = p.codes()[r].appendTo(bytes)
		}
	}
	return string(bytes)
}

// Decode returns p's bytes as UTF-8, and whether they all spell characters. Those that do not become U+FFFD.
func (p *Page) Decode(bytes string) (string, bool) {
	if p.id == UTF8 && utf8.ValidString(bytes) {
		return bytes, true
	}
	text := make([]byte, 0, len(bytes))
	rest := []byte(bytes)
	for valid := true; ; valid = false {
		out, used, ok := p.AppendDecoded(text, rest, true)
		if ok {
			return string(out), valid
		}
		text = utf8.AppendRune(out, utf8.RuneError)
		rest = rest[used+1:]
	}
}

// AppendDecoded writes one chunk of a stream in p as UTF-8, and returns how many of its bytes that used.
// Unless the stream ends here, an incomplete last character is left for the next chunk.
// At bytes that spell nothing it stops, and ok is false.
func (p *Page) AppendDecoded(dst, src []byte, atEOF bool) (out []byte, used int, ok bool) {
	if p.id == UTF8 {
		used = validPrefix(src)
		return append(dst, src[:used]...), used, used == len(src) || !atEOF && !utf8.FullRune(src[used:])
	}
	characters := p.characters()
	for used < len(src) {
		lead := src[used]
		if lead < utf8.RuneSelf {
			end := used + asciiPrefix(src[used:])
			dst = append(dst, src[used:end]...)
			used = end
			continue
		}
		r := characters[lead]
		size := 1
		if p.leads[lead] {
			if used+1 == len(src) {
				return dst, used, !atEOF
			}
			r = characters[binary.BigEndian.Uint16(src[used:])]
			size = 2
		}
		if r == 0 {
			return dst, used, false
		}
		dst = utf8.AppendRune(dst, rune(r))
		used += size
	}
	return dst, used, true
}

// asciiPrefix returns how many ASCII bytes b starts with.
func asciiPrefix(b []byte) int {
	n := 0
	for n+8 <= len(b) && binary.LittleEndian.Uint64(b[n:])&0x8080808080808080 == 0 {
		n += 8
	}
	for n < len(b) && b[n] < utf8.RuneSelf {
		n++
	}
	return n
}

// validPrefix returns how many bytes of valid UTF-8 b starts with.
func validPrefix(b []byte) int {
	n := max(len(b)-1, 0)
	for n > 0 && n > len(b)-utf8.UTFMax && !utf8.RuneStart(b[n]) {
		n--
	}
	if !utf8.Valid(b[:n]) { // mostly only the last character can be incomplete
		n = 0
	}
	for n < len(b) {
		r, size := utf8.DecodeRune(b[n:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		n += size
	}
	return n
}
