package scalar

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

// An index is corrupt unless its collation is one order, so the fast ways must agree with the general ones.
func TestFastComparisonsAgreeWithKeys(t *testing.T) {
	alphabet := []rune("aAbeEsSzZ09  -'_\t\x00~éÉßæÿ€×Жж\u0301")
	random := rand.New(rand.NewPCG(1, 2))
	word := func() string {
		letters := make([]rune, random.IntN(4))
		for i := range letters {
			letters[i] = alphabet[random.IntN(len(alphabet))]
		}
		return string(letters)
	}
	for range 50_000 {
		prefix := word()
		a, b := prefix+word(), prefix+word()
		x, y := trimPadding(a), trimPadding(b)
		want := bytes.Compare(appendUnicodeKey(nil, x), appendUnicodeKey(nil, y))
		if got := compareUnicode(a, b); got != want {
			t.Fatalf("as nvarchar, %q against %q gives %d, not %d", a, b, got, want)
		}
		want = compareWeights(appendWeights(nil, x), appendWeights(nil, y))
		if got := compareNarrow(a, b); got != want {
			t.Fatalf("as varchar, %q against %q gives %d, not %d", a, b, got, want)
		}
		if same := bytes.Equal(appendNarrowKey(nil, x), appendNarrowKey(nil, y)); same != (want == 0) {
			t.Fatalf("the keys of %q and %q are wrong", a, b)
		}
	}
}
