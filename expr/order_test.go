package expr_test

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

func TestSortKeysAgreeWithLess(t *testing.T) {
	order := mustCompile(t, "a < b ? -1 : a > b ? 1 : 0", "(DT_WSTR) a", "(DT_WSTR) b", "@LocaleID")
	text := rapid.OneOf(rapid.StringMatching(`[aAcChHsSzéÉeåßæ'\-– _1\x{301}\x{30A}\x{AD}あアｱーゝ一😀]{0,5}`), rapid.StringN(0, 3, -1))
	rapid.Check(t, func(t *rapid.T) {
		id := rapid.SampledFrom([]int64{1033, 1029, 1030, 1034, 1036, 1041, 1045, 2052}).Draw(t, "locale")
		start := text.Draw(t, "start")
		a := start + text.Draw(t, "a")
		b := start + text.Draw(t, "b")
		want, err := order.Eval(expr.Text(a), expr.Text(b), expr.Int(id))
		x, xErr := expr.SortKey(a, id)
		y, yErr := expr.SortKey(b, id)
		if err != nil || xErr != nil || yErr != nil || want.String() != expr.Int(int64(bytes.Compare(x, y))).String() {
			t.Fatalf("%q against %q gives %v, but the keys are %X and %X (%v, %v, %v)", a, b, want, x, y, err, xErr, yErr)
		}
	})
}

func TestSortKeyRefuses(t *testing.T) {
	if _, err := expr.SortKey("a", 99999); codeOf(err) != expr.CodeUsage {
		t.Errorf("an unknown locale gives %v", err)
	}
	if _, err := expr.SortKey("caf\xE9", 1033); codeOf(err) != expr.CodeConversion {
		t.Errorf("invalid UTF-8 gives %v", err)
	}
}
