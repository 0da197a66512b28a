package expr_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

func oneOf[T any](t *rapid.T, choices ...T) T { return rapid.SampledFrom(choices).Draw(t, "choice") }

func between(t *rapid.T, low, high int) int { return rapid.IntRange(low, high).Draw(t, "n") }

// exactType is an integer or decimal type, with its range worked out apart from the code under test.
type exactType struct {
	name      string
	scale     int32
	low, high *big.Int
}

func exactTypeNamed(name string) exactType {
	power := func(base, n int) *big.Int {
		return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(n)), nil)
	}
	below := func(n *big.Int) *big.Int { return n.Sub(n, big.NewInt(1)) }
	t := exactType{name: name}
	scans := func(format string, to ...any) bool {
		_, err := fmt.Sscanf(name, format, to...)
		return err == nil
	}
	var size int
	switch {
	case scans("DT_UI%d", &size):
		t.low = new(big.Int)
		t.high = below(power(2, 8*size))
	case scans("DT_I%d", &size):
		t.low = new(big.Int).Neg(power(2, 8*size-1))
		t.high = below(power(2, 8*size-1))
	case scans("DT_NUMERIC,%d,%d", &size, &t.scale):
		t.high = below(power(10, size))
		t.low = new(big.Int).Neg(t.high)
	case scans("DT_DECIMAL,%d", &t.scale):
		t.high = below(power(2, 96))
		t.low = new(big.Int).Neg(t.high)
	default:
		t = exactTypeNamed("DT_I8")
		t.name = name
		t.scale = 4
	}
	return t
}

func (e exactType) holds(d decimal.Decimal) bool {
	n := d.Shift(e.scale)
	return n.IsInteger() && n.BigInt().Cmp(e.low) >= 0 && n.BigInt().Cmp(e.high) <= 0
}

func drawExactType(t *rapid.T) exactType {
	precision := oneOf(t, between(t, 1, 38), 38)
	numeric := fmt.Sprintf("DT_NUMERIC,%d,%d", precision, between(t, 0, precision))
	integer := oneOf(t, "DT_I1", "DT_I2", "DT_I4", "DT_I8", "DT_UI1", "DT_UI2", "DT_UI4", "DT_UI8")
	return exactTypeNamed(oneOf(t, numeric, integer, "DT_CY", fmt.Sprintf("DT_DECIMAL,%d", between(t, 0, 28))))
}

// draw favours the ends of the range, machine-word boundaries and ties.
func (e exactType) draw(t *rapid.T) decimal.Decimal {
	n := new(big.Int).SetBytes(rapid.SliceOfN(rapid.Byte(), 0, 16).Draw(t, "bytes"))
	switch between(t, 0, 4) {
	case 0:
		n.Sub(e.high, big.NewInt(int64(between(t, 0, 2))))
	case 1:
		n.Lsh(big.NewInt(1), uint(between(t, 0, 126))).Sub(n, big.NewInt(int64(between(t, 0, 1))))
	case 2:
		n = decimal.New(int64(5*between(t, 0, 9)), int32(between(t, 0, 36))).BigInt()
	}
	if n.Cmp(e.high) > 0 {
		n.Mod(n, e.high)
	}
	if e.low.Sign() < 0 && rapid.Bool().Draw(t, "negative") {
		n.Neg(n)
		if between(t, 0, 9) == 0 {
			n.Set(e.low)
		}
	}
	return decimal.NewFromBigInt(n, -e.scale)
}

func drawText(t *rapid.T) string {
	return rapid.StringOfN(rapid.SampledFrom([]rune("aab A-é日😀")), 0, 12, -1).Draw(t, "text")
}

func drawTime(t *rapid.T) time.Time {
	seconds := rapid.Int64Range(-11_000_000_000, 253_000_000_000).Draw(t, "seconds")
	return time.Unix(seconds, int64(between(t, 0, 999_999_999))).In(time.FixedZone("", 60*between(t, -840, 840)))
}

// The inputs of a drawn expression. Those in lower case are undeclared, and mostly get values of their sort.
var drawnNames = []string{"n", "m", "s", "u", "d", "f", "(DT_NUMERIC,10,2) P",
	"(DT_I2) Q", "(DT_STR,8,1252) T", "(DT_DBDATE) W", "GETDATE()"}

func drawRow(t *rapid.T) []expr.Value {
	number := func() expr.Value {
		return oneOf(t, expr.Int(int64(between(t, -3, 9))), expr.Int(2), expr.Float(2.5), expr.Int(math.MaxInt64))
	}
	text := func() expr.Value { return expr.Text(oneOf(t, drawText(t), "7", "12", "")) }
	date := func() expr.Value {
		return expr.Text(oneOf(t, "2020-02-29", "1999-12-31 23:59:59.999", "3/4/2019", "10:30", ""))
	}
	row := []expr.Value{
		number(), number(), text(), text(), date(), expr.Int(int64(between(t, 0, 1))),
		expr.Float(float64(between(t, -999, 999)) / 100), expr.Int(int64(between(t, -9, 300))), text(), expr.Text("2021-01-31"),
	}
	for i := range row {
		switch between(t, 0, 19) {
		case 10, 11, 12, 13, 14:
			row[i] = expr.Value{}
		case 15:
			row[i] = oneOf(t, number, text, date)()
		}
	}
	return append(row, expr.Text("2024-05-06 07:08:09"))
}

// grammar gives, for numbers (N), strings (S), Booleans (B) and dates (D), first their leaves and then their other forms.
var grammar = map[byte][2][]string{
	'N': {
		{"n", "m", "P", "Q", "0", "1", "3", "2.50", ".125", "1.5F", "1E3", "7U", "2UL", "2147483647", "NULL(DT_I4)"},
		{
			"$N + $N", "$N - $N", "$N * $N", "$N / $N", "Q % 3", "n & 6", "-$N", "ABS($N)",
			"ROUND($N, 1)", "FLOOR($N)", "SIGN($N)", "SQRT($N)",
			"LEN($S)", "FINDSTRING($S, $S, 1)", "TOKENCOUNT($S, $S)", "YEAR($D)", `DATEDIFF("ss", $D, $D)`, `DATEPART("wk", $D)`,
			"(DT_I1)$N", "(DT_CY)$N", "(DT_NUMERIC,5,1)$N", "(DT_R4)$N", "(DT_I4)$S", "(DT_UI2)$B",
			"$B ? $N : $N", "REPLACENULL($N, $N)", "REPLACENULL(n, $S)",
		},
	},
	'S': {
		{"s", "u", "T", `""`, `"a"`, `" é😀"`, `"12"`, "NULL(DT_WSTR,3)"},
		{
			"$S + $S", "UPPER($S)", "TRIM($S)", "REVERSE($S)", "LEFT($S, 2)", "SUBSTRING($S, 2, Q)",
			"REPLACE($S, $S, $S)", "TOKEN($S, $S, 1)", "REPLICATE($S, 2)",
			"HEX(Q)", "(DT_WSTR,4)$S", "(DT_STR,6,1252)$S", "(DT_WSTR,40)$N", "(DT_WSTR,40)$D",
			"$B ? $S : $S", "REPLACENULL($S, $S)", "REPLACENULL(s, $N)",
		},
	},
	'B': {
		{"f", "TRUE", "FALSE", "NULL(DT_BOOL)"},
		{
			"$N < $N", "$N == $N", "$S != $S", "$S >= $S", "$D > $D", "$B == $B", "$B && $B", "$B || $B", "!$B",
			"ISNULL($N)", "ISNULL($S)", "(DT_BOOL)$N", "$B ? $B : $B", "REPLACENULL($B, $B)",
		},
	},
	'D': {
		{"d", "W", "GETDATE()", `(DT_DBTIMESTAMP2,5)"2001-02-03 04:05:06.789012"`},
		{`DATEADD("mm", Q, $D)`, `DATEADD("ms", 5, $D)`, "(DT_DBDATE)$D", "(DT_DATE)$D",
			"(DT_DBTIMESTAMPOFFSET,1)$D", "$B ? $D : $D", "REPLACENULL($D, $D)"},
	},
}

func drawExpression(t *rapid.T) string { return expand(t, oneOf[byte](t, 'N', 'S', 'B', 'D'), 3) }

func expand(t *rapid.T, sort byte, depth int) string {
	if depth == 0 || between(t, 0, 5) == 3 {
		return oneOf(t, grammar[sort][0]...)
	}
	parts := strings.Split(oneOf(t, grammar[sort][1]...), "$")
	for i := 1; i < len(parts); i++ {
		parts[i] = expand(t, parts[i][0], depth-1) + parts[i][1:]
	}
	return "(" + strings.Join(parts, "") + ")"
}
