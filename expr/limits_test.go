package expr_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// allocated returns the bytes that f takes from the heap.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func evaluate(expression string, args ...expr.Value) (expr.Value, error) {
	program, err := expr.Compile(expression, []string{"a", "b"}[:len(args)]...)
	if err != nil {
		return expr.Value{}, err
	}
	return new(expr.Evaluator).Eval(program, args)
}

func nest(open, inner, end string, depth int) string {
	return strings.Repeat(open, depth) + inner + strings.Repeat(end, depth)
}

func TestNestingLimit(t *testing.T) {
	for _, shape := range [][2]string{
		{"(", ")"}, {"-", ""}, {"-(", ")"}, {"ABS(", ")"}, {"(DT_I4)", ""}, {"a < 0 ? 0 : ", ""}, {"1 * (", ")"},
	} {
		if v, err := evaluate(nest(shape[0], "a", shape[1], 1000), expr.Int(1)); err != nil || v.String() != "1" {
			t.Errorf("1000 levels of %s: got %v, %.200v", shape[0], v, err)
		}
		for _, depth := range []int{1001, 50_000} {
			if _, err := evaluate(nest(shape[0], "a", shape[1], depth), expr.Int(1)); codeOf(err) != expr.CodeLimit {
				t.Errorf("%d levels of %s: got %.200v", depth, shape[0], err)
			}
		}
	}
}

func TestLimitsAllocateNothingFirst(t *testing.T) {
	huge := expr.Text(strings.Repeat("a", 64<<20+1))
	large := expr.Text(strings.Repeat("a", 40<<20))
	for expression, arg := range map[string]expr.Value{
		strings.Repeat(" ", 1<<20) + "a":       large,
		"LEN(a)":                               huge,
		`REPLICATE("ab", 2147483647)`:          large,
		`REPLICATE(a, 18446744073709551615UL)`: large,
		`REPLACE(a, "a", a)`:                   large,
		"a + a":                                large,
		"(DT_IMAGE)a":                          large,
		"ISNULL((DT_WSTR,1)a + a + a)":         large,
	} {
		var err error
		if bytes := allocated(func() { _, err = evaluate(expression, arg) }); codeOf(err) != expr.CodeLimit || bytes > 1<<20 {
			t.Errorf("%.40s: took %d bytes and gave %.200v", expression, bytes, err)
		}
	}
}

func TestWorkingMemoryLimit(t *testing.T) {
	var err error
	bytes := allocated(func() { _, err = evaluate(strings.Repeat(`LEN(REPLICATE("a", 60000000)) * 0 + `, 20) + "1") })
	if codeOf(err) != expr.CodeLimit || bytes > 256<<20 {
		t.Errorf("took %d bytes and gave %.200v", bytes, err)
	}
}

// growth has ways to make the work as large as n. BenchmarkGrowth times them.
var growth = func() map[string]func(n int) error {
	shapes := map[string]func(n int) error{"null combinations": nullCombinations}
	for name, term := range map[string]string{"sum": "a + ", "decimal sum": "a * 1.5 - ", "or": "a < 0 || ", "concat": `(DT_WSTR,1)a + `} {
		shapes[name+" chain"] = func(n int) error {
			_, err := evaluate(strings.Repeat(term, n)+strings.TrimRight(term, " +-|"), expr.Int(1))
			return err
		}
	}
	for _, expression := range []string{
		"UPPER(a) + LOWER(a) + REVERSE(a) + TRIM(a) + REPLICATE(a, 2)",
		"RIGHT(a, 9) + LEFT(a, LEN(b)) + SUBSTRING(a, LEN(b), LEN(b))",
		"FINDSTRING(a, b, LEN(b))", `FINDSTRING(a, b + "!", 1)`, `REPLACE(a, "é", "xy") + REPLACE(a, b, "")`,
		`TOKEN(a, REPLACE(b, "é", "ü"), 1)`, "TOKENCOUNT(a, b)", `a + "a" < a + "b"`, `LEN((DT_TEXT,1252)a)`,
	} {
		shapes[expression] = func(n int) error {
			_, err := evaluate(expression, expr.Text(strings.Repeat("é", 20*n)), expr.Text(strings.Repeat("é", 10*n)))
			return err
		}
	}
	shapes["concat in a branch"] = func(n int) error {
		_, err := evaluate("ISNULL(a) ? a : "+strings.Repeat("a + ", n)+"a", expr.Text("x"))
		return err
	}
	shapes["number text"] = func(n int) error {
		digits := expr.Text(strings.Repeat("0", 20*n) + "1." + strings.Repeat("3", 20*n) + "e-" + strings.Repeat("9", 20*n))
		_, err := evaluate("(DT_I4)a + (DT_NUMERIC,38,30)a + (DT_R8)a", digits)
		return err
	}
	return shapes
}()

// nullCombinations gives each of n/10 rows other NULLs, in an expression where they do change the types.
func nullCombinations(n int) error {
	const inputs = 24
	names := make([]string, inputs)
	terms := make([]string, inputs)
	for i := range names {
		names[i] = fmt.Sprint("c", i)
		terms[i] = "REPLACENULL(" + names[i] + ", 0)"
	}
	program, err := expr.Compile(strings.Join(terms, " + "), names...)
	random := rand.New(rand.NewPCG(1, 1))
	row := make([]expr.Value, inputs)
	for ; n > 0 && err == nil; n -= 10 {
		for i := range row {
			row[i] = [...]expr.Value{{}, expr.Float(1)}[random.IntN(2)]
		}
		_, err = program.Eval(row...)
		if program.Size() > 5<<20 {
			return fmt.Errorf("the program holds %d bytes", program.Size())
		}
	}
	return err
}

func TestMemoryGrowsInStep(t *testing.T) {
	for name, work := range growth {
		var bytes [2]uint64
		for i, n := range [...]int{1000, 10_000} {
			var err error
			bytes[i] = allocated(func() { err = work(n) })
			if err != nil {
				t.Errorf("%s at %d: %.200v", name, n, err)
			}
		}
		if bytes[1] > 20*bytes[0] {
			t.Errorf("%s: %d bytes, but %d for ten times the size", name, bytes[0], bytes[1])
		}
	}
}

func BenchmarkGrowth(b *testing.B) {
	for name, work := range growth {
		for _, n := range []int{5000, 50_000} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				for b.Loop() {
					if err := work(n); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestNullsNeedNoNewPlan(t *testing.T) {
	program := mustCompile(t, `a != b || ISNULL(c) || REPLACENULL(d, "") != UPPER(e) || a * 2 > 3`, "a", "b", "c", "d", "e")
	full := []expr.Value{expr.Int(1), expr.Float(1), expr.Int(1), expr.Text("x"), expr.Text("x")}
	_, _ = program.Eval(full...)
	size := program.Size()
	for nulls := range 1 << len(full) {
		row := make([]expr.Value, len(full))
		for i := range row {
			if nulls>>i&1 == 0 {
				row[i] = full[i]
			}
		}
		if _, err := program.Eval(row...); err != nil || program.Size() != size {
			t.Fatalf("%v: the program grew from %d to %d bytes, %v", row, size, program.Size(), err)
		}
	}
}

// The heap grows to twice what is in use, and the whole must stay within 256 MiB.
func TestTheLongestChainsFitInMemory(t *testing.T) {
	const longest, mostHeld = 1 << 20, 120 << 20
	for _, c := range []struct {
		link, last string
		a          expr.Value
		want       string
	}{
		{"a+", "a", expr.Int(1), "524288"}, {"1-", "1", expr.Int(0), "-524286"},
		{"a+", "a", expr.Text("x"), strings.Repeat("x", longest/2)},
		{"a<0||", "a>0", expr.Int(1), "True"},
	} {
		program := mustCompile(t, strings.Repeat(c.link, (longest-len(c.last))/len(c.link))+c.last, "a")
		v, err := program.Eval(c.a)
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		if err != nil || v.String() != c.want || memory.HeapAlloc > mostHeld {
			t.Errorf("%s holds %d MiB and gave %.20v, %.200v", c.link, memory.HeapAlloc>>20, v, err)
		}
		runtime.KeepAlive(program)
	}
}

// The links of so long a chain share their nodes, but not their places.
func TestErrorsInLongChainsHaveTheirPlace(t *testing.T) {
	for _, c := range []struct {
		expression string
		a          int64
		column     int
	}{
		{strings.Repeat("a+", 70_000) + "a", math.MaxInt64/60_000 + 1, 2 * 59_999},
		{strings.Repeat("a+", 70_000) + "(0+0-a-a)*0+(0+0-a-a)*0+(a-a-a-a-a)*0+(-9223372036854775805L-a-a-a-a-a)", 1, 140_067},
		{strings.Repeat("a-", 70_000) + `"x"`, 1, 140_000},
	} {
		_, err := evaluate(c.expression, expr.Int(c.a))
		if e, ok := errors.AsType[*expr.Error](err); !ok || e.Column != c.column {
			t.Errorf("want an error in column %d, got %.300v", c.column, err)
		}
	}
}
