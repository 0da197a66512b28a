package codepage

import (
	"flag"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestWhereWindowsDiffersFromTheWeb(t *testing.T) {
	for _, c := range []struct {
		page        int
		text, bytes string // without bytes, the page lacks the text
	}{
		{932, "德", "\xFA\xBA"}, {932, "ⅹ", "\xFA\x49"}, {932, "∵", "\x81\xE6"}, {932, "\uE757", "\xF9\xFC"},
		{936, "\uE000", "\xAA\xA1"}, {936, "\uE765", "\xA7\xA0"}, {936, "\uE76C", "\xA2\xE3"}, {936, "\uE864", "\xFE\xA0"},
		{936, "ǹ", ""}, {936, "䶮", ""}, {949, "\uE0BB", "\xFE\xFE"},
		{950, "包", "\xA5\x5D"}, {950, "十", "\xA4\x51"}, {950, "╭", "\xA2\x7E"},
		{950, "\uF848", "\xC8\xFE"}, {950, "峯", ""}, {950, "あ", ""},
		{1252, "\u009D", "\x9D"}, {1250, "\u0083", "\x83"}, {28592, "\u0085", "\x85"}, {1252, "\u0080", ""},
		{28597, "ʼ", "\xA2"}, {28597, "₯", ""}, {28598, "‾", "\xAF"}, {ASCII, "é", ""},
	} {
		p := Find(c.page)
		r, _ := utf8.DecodeRuneInString(c.text)
		text, ok := p.Decode(c.bytes)
		if p.Width(r) != len(c.bytes) || c.bytes != "" && (!ok || text != c.text || p.Encode(text) != c.bytes) {
			t.Errorf("%U in %d: width %d, bytes %X, read back as %q; want %X", r,
				c.page, p.Width(r), p.Encode(c.text), text, c.bytes)
		}
	}
}

func TestDecodingStops(t *testing.T) {
	for _, c := range []struct {
		page      int
		src, text string
		atEOF     bool
		used      int
		ok        bool
	}{
		{932, "a\x8E", "a", false, 1, true}, {932, "a\x8E", "a", true, 1, false}, {932, "\x8E\x52\x8E\x20", "山", false, 2, false},
		{UTF8, "é\xE4\xB8", "é", false, 2, true},
		{UTF8, "é\xE4\xB8", "é", true, 2, false}, {UTF8, "a\xFFbcdef", "a", false, 1, false},
		{UTF8, "", "", true, 0, true},
		{ASCII, "abcdefghi\x80", "abcdefghi", false, 9, false}, {1253, "\xE1\xAA", "α", false, 1, false},
	} {
		if out, used, ok := Find(c.page).AppendDecoded(nil, []byte(c.src), c.atEOF); string(out) != c.text || used != c.used || ok != c.ok {
			t.Errorf("%X in %d: got %q, %d, %v", c.src, c.page, out, used, ok)
		}
	}
}

func TestChunksDecodeAsTheWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := &pages[rapid.IntRange(0, len(pages)-1).Draw(t, "page")]
		text := strings.Map(func(r rune) rune {
			if p.Width(r) == 0 {
				return -1
			}
			return r
		}, rapid.StringMatching(`[a-z,éüßЖяαאก山田ｱ한中😀]{0,40}`).Draw(t, "text"))
		bytes := []byte(p.Encode(text))
		cut := rapid.IntRange(0, len(bytes)).Draw(t, "cut")
		out, used, firstOK := p.AppendDecoded(nil, bytes[:cut], false)
		out, rest, ok := p.AppendDecoded(out, bytes[used:], true)
		if !firstOK || !ok || used+rest != len(bytes) || string(out) != text {
			t.Fatalf("%q in %d came back as %q", text, p.id, out)
		}
		if testing.AllocsPerRun(1, func() { p.AppendDecoded(out[:0], bytes, true) }) > 0 {
			t.Fatalf("decoding %q in %d allocates", text, p.id)
		}
	})
}
