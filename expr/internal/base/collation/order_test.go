package collation

import (
	"bytes"
	"flag"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

func init() { _ = flag.Set("rapid.seed", "1") }

// Each chain rises from left to right, but for strings with ≡ between them, which are equal.
func TestChains(t *testing.T) {
	for _, c := range []struct {
		tag   string
		flags Flags
		chain string
	}{
		{"en-US", 0, "! \" # $ % & ( ) * , . / : ; ? @ [ \\ ] ^ _ ` { | } ~ ’ £ € + < = > § © 0 ½ 1 ¹ 9 a A á b z ω я あ א ب क 😀 가 一"},
		{"en-US", 0, "coop coop' coop- coo-p co-op co–op Coop cóop coopa"},
		{"en-US", 0, "resume Resume resumé résume résumé≡re\u0301sume\u0301 rèsume resumes"},
		{"en-US", 0, "masse≡maße≡mas\u00ADse≡\uFEFFmasse MASSE≡MAẞE oeuvre≡œuvre office≡oﬃce thorn≡þorn"},
		{"en-US", 0, "ァ ぁ ｱ ア あ カア かあ かー があ"},
		{"fr-CA", 0, "cote côte coté côté"},
		{"de-DE", 0, "cote coté côte côté Muller Müller Mungo"},
		{"es-ES", 0, "chico cz llave luz nube ñandú≡n\u0303andú oso"},
		{"es-ES_tradnl", 0, "cHico cz chico Chico CHICO dado luz llave mano nube ñandú"},
		{"cs-CZ", 0, "cukr čaj ďas dub hůl chata igla růže řeka sůl šál zub žár"},
		{"da-DK", 0, "abe yb üc zebra æble ärm ødem ör år aar Århus"},
		{"sv-SE", 0, "aa vb wa zon år ära öga øl"},
		{"pl-PL", 0, "az ąa lz ła oz óa zz źa ża"},
		{"tr-TR", 0, "cz ça gz ğa oz öa sz şa uz üa"},
		{"sl-SI", 0, "cz ča ća dz đa sz ša zz ža"},
		{"hr-HR", 0, "dz dža đa lz lja nz nja"},
		{"hu-HU", 0, "cukor csak dz dzsa meggy megye oz öa őb öc zz zsa"},
		{"ro-RO", 0, "az ăa âa sz șa≡şa"},
		{"et-EE", 0, "sz ša za ta wa vb õa äa xa"},
		{"lt-LT", 0, "ia ya ib ja"},
		{"ru-RU", 0, "еда ёж ель ия йод"},
		{"vi-VN", 0, "a à ả ã á ạ az ă â ậ"},
		{"th-TH", 0, "กา เก ขา"},
		{"zh-CN", 0, "陈 李 王 张"},
		{"ko-KR", 0, "가 家 가구 나 박 朴 박수"},
		{"ja-JP", 0, "亜 山 田"},
		{"en-US", IgnoreCase, "a≡A á≡Á"},
		{"cs-CZ", IgnoreCase, "ch≡Ch≡CH"},
		{"en-US", IgnoreNonspacing, "e≡é≡e\u0301 E≡È"},
		{"en-US", IgnoreSymbols, "ab≡a-b≡a_b≡$ab ac"},
		{"en-US", StringSort, "a'z a-b a_a aa"},
		{"en-US", IgnoreKanaType, "ｱ ア≡あ"},
		{"en-US", IgnoreWidth, "a≡ａ A ｱ≡ア あ"},
	} {
		o := For(c.tag)
		previous := ""
		key := func(s string) []byte { return o.AppendKeyIgnoring(nil, s, c.flags) }
		for equals := range strings.SplitSeq(string(wstr.AppendEncoded(nil, c.chain)), " ") {
			want := -1
			for s := range strings.SplitSeq(equals, "≡") {
				if bytes.Compare(key(previous), key(s)) != want || c.flags == 0 && o.Compare(previous, s) != want {
					t.Errorf("%s with flags %#x: %q against %q is not %d", c.tag, c.flags, previous, s, want)
				}
				previous = s
				want = 0
			}
		}
	}
}

func TestEveryLanguageOrdersItsLetters(t *testing.T) {
	for _, l := range languages {
		tag, _, _ := strings.Cut(l.tags, " ")
		for run := range strings.SplitSeq(l.letters, ",") {
			letters := strings.Fields(run)
			for i := 1; i < len(letters); i++ {
				if For(tag).Compare(letters[i-1]+"一", letters[i]) >= 0 {
					t.Errorf("%s: %s is no letter after %s", tag, letters[i], letters[i-1])
				}
			}
		}
	}
}

func TestEveryUnitHasWeights(t *testing.T) {
	o := For("ja-JP")
	for r := range rune(0x10000) {
		for _, w := range o.derive(r) {
			if counts := w.role <= symbol || w.role == tieBreaker; counts != (w.group() > endOfLevel) || w.accent > maxAccent ||
				w.group()%2 == 0 && byte(w.primary) != 0 {
				t.Fatalf("%U has the weight %+v", r, w)
			}
		}
	}
}

func TestNoKeyStartsAnother(t *testing.T) {
	text := rapid.StringMatching(`[aAé'\-_\x00\x01\x{301}あアｱー一ก]{0,4}`)
	rapid.Check(t, func(t *rapid.T) {
		o := For(rapid.SampledFrom([]string{"en-US", "fr-FR", "da-DK"}).Draw(t, "tag"))
		flags := Flags(rapid.Uint32().Draw(t, "flags"))
		a := text.Draw(t, "a")
		x := o.AppendKeyIgnoring(nil, a, flags)
		y := o.AppendKeyIgnoring(nil, a+text.Draw(t, "more"), flags)
		if len(x) != len(y) && (bytes.HasPrefix(x, y) || bytes.HasPrefix(y, x)) {
			t.Fatalf("%X and %X", x, y)
		}
	})
}

// A soft hyphen has no weight, and takes a string off the fast ways.
func TestFastWaysEqualTheGeneralOne(t *testing.T) {
	text := rapid.StringMatching(`[acCdhHsyzZ\\ 1]{0,6}`)
	rapid.Check(t, func(t *rapid.T) {
		tag, _, _ := strings.Cut(rapid.SampledFrom(languages[:]).Draw(t, "language").tags, " ")
		o := For(tag)
		flags := Flags(rapid.Uint32().Draw(t, "flags"))
		start := text.Draw(t, "start")
		a := start + text.Draw(t, "a")
		b := start + text.Draw(t, "b")
		if !bytes.Equal(o.AppendKeyIgnoring(nil, a, flags), o.AppendKeyIgnoring(nil, "\u00AD"+a, flags)) ||
			o.Compare(a, b) != o.Compare("\u00AD"+a, b) {
			t.Fatalf("%q and %q in %s", a, b, tag)
		}
	})
}

func TestNothingIsAllocated(t *testing.T) {
	o := For("cs-CZ")
	buffer := make([]byte, 0, 256)
	if n := testing.AllocsPerRun(5, func() {
		o.Compare("Žluťoučký-chřest Жук あ", "žluťoučký-chřest Жук ア")
		o.AppendKey(buffer, "Straße-Ærø Жук あー")
	}); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkCompare(b *testing.B) {
	o := For("en-US")
	for b.Loop() {
		o.Compare("Müller-Lüdenscheidt", "Müller-Lübbenau")
	}
}

func BenchmarkAppendKey(b *testing.B) {
	o := For("en-US")
	buffer := make([]byte, 0, 128)
	for b.Loop() {
		o.AppendKey(buffer, "Mountain Bike Socks, M")
	}
}
