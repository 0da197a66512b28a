package dec

import (
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

func anyCoefficient(t *rapid.T, label string) Int {
	n := Numeral{Whole: rapid.StringMatching(`[0-9]{1,38}|[1-9][05]{0,37}`).Draw(t, label),
		Negative: rapid.Bool().Draw(t, "negative")}
	a, _, _ := n.Round(0, TowardZero)
	return a
}

func bigProduct(a, b Int, exponent int, rounding Rounding) (Int, bool) {
	var w workspace
	w.dividend.Mul(a.Big(&w.x), b.Big(&w.y))
	w.divisor.SetInt64(1)
	return w.quotient(exponent, rounding)
}

func TestWordsEqualBigNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := anyCoefficient(t, "a"), anyCoefficient(t, "b")
		for aScale := range MaxDigits + 1 {
			bScale := rapid.IntRange(0, MaxDigits).Draw(t, "b's scale")
			scale := rapid.IntRange(0, MaxDigits).Draw(t, "scale")
			rounding := Rounding(rapid.IntRange(0, int(Ceiling)).Draw(t, "rounding"))
			got, fits := Mul(a, aScale, b, bScale, scale, rounding)
			if want, wantFits := bigProduct(a, b, scale-aScale-bScale, rounding); fits != wantFits || fits && got != want {
				t.Fatalf("the product at a's scale %d is %v %v, not %v %v", aScale, got, fits, want, wantFits)
			}
			if b.IsZero() {
				continue
			}
			got, fits = Quo(a, aScale, b, bScale, scale, rounding)
			if want, wantFits := bigQuo(a, b, scale-aScale+bScale, rounding); fits != wantFits || fits && got != want {
				t.Fatalf("the quotient at a's scale %d is %v %v, not %v %v", aScale, got, fits, want, wantFits)
			}
		}
	})
}

func TestFloatIsTheNearest(t *testing.T) {
	check := func(t rapid.TB, a Int) {
		for scale := range MaxDigits + 1 {
			if want, _ := strconv.ParseFloat(string(Append(nil, a, scale)), 64); Float(a, scale) != want {
				t.Fatalf("%s gives %v", Append(nil, a, scale), Float(a, scale))
			}
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		check(t, anyCoefficient(t, "a"))
		// Halfway between two floats, and a hair to each side.
		tie, _ := shift(FromInt64(rapid.Int64Range(1<<53, 1<<54).Draw(t, "tie")|1), rapid.IntRange(0, 21).Draw(t, "zeros"))
		for step := range int64(3) {
			near, _ := tie.Add(FromInt64(step - 1))
			check(t, near)
		}
	})
}
