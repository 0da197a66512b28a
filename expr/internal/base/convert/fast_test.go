package convert

import (
	"flag"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestPlainNumbersEqualTheNumberReader(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.StringMatching(`-{0,2}[0-9]{0,9}[.,]?[0-9]{0,9}[.,e]?`).Draw(t, "s")
		for _, l := range []*locale.Locale{locale.Default(), locale.Find(1031)} {
			got, scale, ok := plainNumber(s, l.Decimal)
			n, problem := l.ReadNumber(s, locale.Strict)
			if want, exact, _ := n.Round(scale, dec.TowardZero); ok && (problem != locale.None || !exact || want != dec.FromInt64(got)) {
				t.Fatalf("%q in %s: got %d at scale %d, want %+v, %v", s, l, got, scale, n, problem)
			}
		}
	})
}

func TestIsASCIISeesEveryByte(t *testing.T) {
	for size := range 40 {
		if !wstr.IsASCII(strings.Repeat("\x7f", size)) {
			t.Errorf("%d ASCII bytes are refused", size)
		}
		for at := range size {
			if s := strings.Repeat("a", at) + "\x80" + strings.Repeat("a", size-at-1); wstr.IsASCII(s) {
				t.Errorf("%q passes", s)
			}
		}
	}
}
