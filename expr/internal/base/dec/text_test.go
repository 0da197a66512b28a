package dec

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestFromFloatShortcutEqualsDigits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := Float(FromInt64(rapid.Int64Range(-2e15, 2e15).Draw(t, "coefficient")), rapid.IntRange(0, 24).Draw(t, "places"))
		for range rapid.IntRange(0, 6).Draw(t, "steps aside") {
			f = math.Nextafter(f, 0)
		}
		for scale := range MaxDigits {
			got, ok := FromShortFloat(f, scale)
			if want, exact, fits := fromFloatDigits(f, 64, scale, TowardZero); ok && (FromInt64(got) != want || !exact || !fits) {
				t.Fatalf("%v at scale %d: got %d, want %v %v %v", f, scale, got, want, exact, fits)
			}
			for _, rounding := range []Rounding{TowardZero, HalfEven} {
				got := fmt.Sprint(FromFloat(f, 64, scale, rounding))
				want := fmt.Sprint(fromFloatDigits(f, 64, scale, rounding))
				if got != want {
					t.Fatalf("%v at scale %d: got %s, want %s", f, scale, got, want)
				}
			}
		}
	})
}

func TestLongNumeralBreaksATie(t *testing.T) {
	const halfway = "9007199254740993" // between two floats
	for _, last := range []string{"0", "1"} {
		n := Numeral{Whole: halfway, Fraction: strings.Repeat("0", 2000) + last}
		exact, _ := new(big.Rat).SetString(n.Whole + "." + n.Fraction)
		want, _ := exact.Float64()
		if got, _ := n.Float(64); got != want {
			t.Errorf("ending in %s: got %f, want %f", last, got, want)
		}
	}
}
