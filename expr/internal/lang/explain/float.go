package explain

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

// floatNotes names the cure where a cast to text shows the binary noise of a float, or an exponent.
func (d *drawing) floatNotes(n *check.Node) []string {
	const usualPrecision = 18
	if n.Form != check.Cast || !n.Type.Kind.HoldsText() || !n.Args[0].Type.Kind.IsFloat() {
		return nil
	}
	step, reached := d.trace[n.Args[0]]
	if !reached || step.Value.IsNull() {
		return nil
	}
	x := step.Value.Float()
	bitSize := 8 * n.Args[0].Type.Kind.Size()
	meant, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', dec.SignificantDigits(bitSize), 64), 64)
	plain := strconv.FormatFloat(meant+0, 'f', -1, 64)
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(plain, "-"), ".")
	precision := max(len(whole)+len(fraction), usualPrecision)
	if plain == string(dec.AppendFloat(nil, x, bitSize)) || precision > dec.MaxDigits {
		return nil
	}
	return []string{fmt.Sprintf("SSIS writes a float with all its digits; for plain ones, cast it with (DT_NUMERIC,%d,%d) first",
		precision, len(fraction))}
}
