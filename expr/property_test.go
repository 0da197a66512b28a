package expr_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

func codeOf(err error) expr.Code {
	if e, ok := errors.AsType[*expr.Error](err); ok {
		return e.Code
	}
	return ""
}

// outcome is what a caller can tell of a result.
func outcome(v expr.Value, err error) string {
	return fmt.Sprint(v.Kind(), " ", show(v), " ", codeOf(err))
}

func mustCompile(t interface{ Fatalf(string, ...any) }, expression string, names ...string) *expr.Program {
	program, err := expr.Compile(expression, names...)
	if err != nil {
		t.Fatalf("%s: %v", expression, err)
	}
	return program
}

func drawProgram(t *rapid.T) (string, *expr.Program) {
	expression := drawExpression(t)
	program, err := expr.Compile(expression, drawnNames...)
	if codeOf(err) == expr.CodeType {
		t.Skip("ill typed")
	}
	if err != nil {
		t.Fatalf("%s: %v", expression, err)
	}
	return expression, program
}

// wantExact checks a result against the exact answer, rounded for its type.
func wantExact(t *rapid.T, typ exactType, want decimal.Decimal, got expr.Value, err error) {
	if fits := typ.holds(want); !fits && codeOf(err) != expr.CodeOverflow || fits && (err != nil || !got.Decimal().Equal(want)) {
		t.Fatalf("got %v, %v; want %v as %s", got, err, want, typ.name)
	}
}

func TestArithmeticEqualsDecimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		left, right := drawExactType(t), drawExactType(t)
		a, b := left.draw(t), right.draw(t)
		names := []string{"(" + left.name + ") a", "(" + right.name + ") b"}
		args := []expr.Value{expr.Text(a.String()), expr.Text(b.String())}
		// A constant on the right takes a path of its own.
		operand := oneOf(t, "b", fmt.Sprintf("(%s)%q", right.name, b.String()))
		if _, err := expr.Compile("a + b", names...); err != nil {
			t.Skip("DT_UI8 with a signed integer")
		}
		for op, want := range map[string]bool{"<": a.LessThan(b), "==": a.Equal(b), ">=": !a.LessThan(b)} {
			if got, err := mustCompile(t, "a "+op+operand, names...).Eval(args...); err != nil || got.Bool() != want {
				t.Fatalf("%v %s %v: got %v, %v", a, op, b, got, err)
			}
		}
		for _, op := range []string{"+", "-", "*", "/"} {
			program := mustCompile(t, "a "+op+" "+operand, names...)
			resultType, _ := program.Type(args...)
			typ := exactTypeNamed(resultType.String())
			got, err := program.Eval(args...)
			if op == "/" && b.IsZero() {
				if codeOf(err) != expr.CodeDivisionByZero {
					t.Fatalf("%v / 0: got %v, %v", a, got, err)
				}
				continue
			}
			want := map[string]decimal.Decimal{"+": a.Add(b), "-": a.Sub(b), "*": a.Mul(b)}[op]
			if op == "/" {
				want, _ = a.QuoRem(b, 90)
			}
			switch {
			case typ.name == "DT_CY":
				want = want.RoundBank(typ.scale)
			case op == "/":
				want = want.Truncate(typ.scale)
			default:
				want = want.Round(typ.scale)
			}
			wantExact(t, typ, want, got, err)
		}
	})
}

func TestCastsAndRoundingEqualDecimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from, to := drawExactType(t), drawExactType(t)
		a := from.draw(t)
		places := int32(between(t, 0, 40))
		evaluate := func(expression string) (expr.Value, error) {
			return mustCompile(t, expression, "("+from.name+") a", "s").Eval(expr.Decimal(a), expr.Text(a.String()))
		}
		cast := a.RoundBank(to.scale)
		if strings.Contains(to.name, ",") {
			cast = a.Truncate(to.scale)
		}
		for _, expression := range []string{"a", "s"} {
			got, err := evaluate("(" + to.name + ")" + expression)
			wantExact(t, to, cast, got, err)
		}
		for expression, want := range map[string]decimal.Decimal{
			"ABS(a)": a.Abs(), "FLOOR(a)": a.Floor(), "CEILING(a)": a.Ceil(), fmt.Sprintf("ROUND(a, %d)", places): a.Round(places),
		} {
			got, err := evaluate(expression)
			wantExact(t, from, want, got, err)
		}
		nearest, _ := a.Rat().Float64()
		for _, expression := range []string{"(DT_R8)a", "(DT_R8)s"} {
			if got, err := evaluate(expression); err != nil || got.Float() != nearest {
				t.Fatalf("%s of %v: got %v, %v; want %v", expression, a, got, err, nearest)
			}
		}
	})
}

// A value that comes out of another program takes none of the shortcuts that a constructor's value does.
func TestInputShortcutsEqualTheReader(t *testing.T) {
	copyOf := mustCompile(t, "x", "x")
	rapid.Check(t, func(t *rapid.T) {
		exact := drawExactType(t)
		cents := float64(rapid.Int64Range(-1e17, 1e17).Draw(t, "cents")) / math.Pow10(between(t, 0, 6))
		for _, declared := range []string{
			"", "(" + exact.name + ")", "(DT_I8)", "(DT_R8)", "(DT_WSTR,3)", "(DT_STR,3,1252)", "(DT_DBTIMESTAMP)", "(DT_FILETIME)",
		} {
			program := mustCompile(t, "x", declared+"x")
			for _, v := range []expr.Value{
				expr.Int(int64(cents)), expr.Float(cents), expr.Float(exact.draw(t).InexactFloat64()), expr.Text(drawText(t)),
				expr.Text(drawTime(t).AddDate(-100, 0, 0).Format("2006-01-02 15:04:05.999999")),
			} {
				same, _ := copyOf.Eval(v)
				if got, want := outcome(program.Eval(v)), outcome(program.Eval(same)); got != want {
					t.Fatalf("%v as %s: got %s, want %s", v, declared, got, want)
				}
			}
		}
	})
}

// The floats are binary fractions, which a decimal holds exactly, so many are true ties.
func TestRoundingAFloatEqualsDecimal(t *testing.T) {
	program := mustCompile(t, "ROUND(x, n)", "x", "n")
	rapid.Check(t, func(t *rapid.T) {
		x := decimal.New(rapid.Int64Range(-1e9, 1e9).Draw(t, "parts"), 0).Div(decimal.New(1<<between(t, 0, 8), 0))
		places := between(t, 0, 6)
		got, err := program.Eval(expr.Float(x.InexactFloat64()), expr.Int(int64(places)))
		if want := x.RoundBank(int32(places)).InexactFloat64(); err != nil || got.Float() != want {
			t.Fatalf("ROUND(%v, %d): got %v, %v; want %v", x, places, got, err, want)
		}
	})
}

func TestValueHasItsCheckedType(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		expression, program := drawProgram(t)
		row := drawRow(t)
		typ, typeErr := program.Type(row...)
		v, err := program.Eval(row...)
		if (typeErr != nil) != (codeOf(err) == expr.CodeType) {
			t.Fatalf("%s: Type gave %v, but Eval %v", expression, typeErr, err)
		}
		if v.IsNull() {
			return
		}
		if v.Kind() != typ.Kind() || v.Kind() != expr.KindText && v.Type() != typ {
			t.Fatalf("%s: got a %v, want a %v", expression, v.Type(), typ)
		}
		var holds bool
		switch v.Kind() {
		case expr.KindInt, expr.KindDecimal:
			holds = exactTypeNamed(typ.String()).holds(v.Decimal())
		case expr.KindFloat:
			holds = !math.IsInf(v.Float(), 0) && (typ.String() == "DT_R8" || float64(float32(v.Float())) == v.Float())
		case expr.KindTime:
			holds = v.Time().Nanosecond()%int(math.Pow10(9-typ.Scale())) == 0 && v.Time().Year() <= 9999
		default:
			holds = utf8.ValidString(v.String())
		}
		if !holds {
			t.Fatalf("%s: %v is no %v", expression, v, typ)
		}
	})
}

// Explain evaluates with nothing folded, and its first line ends with the result.
func TestFoldingChangesNoResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inner, program := drawProgram(t)
		row := drawRow(t)
		if typ, err := program.Type(row...); err != nil || typ.Kind() == expr.KindText {
			inner = "LEN(" + inner + ") * 65536 + CODEPOINT(" + inner + ` + ".")`
		}
		program, err := expr.Compile(inner, drawnNames...)
		if err != nil {
			t.Skip("ill typed")
		}
		v, err := program.Eval(row...)
		drawing, explainErr := program.Explain(row...)
		if explainErr != nil || err != nil {
			if code := codeOf(err); code != codeOf(explainErr) && !strings.Contains(drawing, "<- "+string(code)) {
				t.Fatalf("%s: folded, it fails with %v; unfolded it gives\n%s%v", inner, err, drawing, explainErr)
			}
			return
		}
		if first, _, _ := strings.Cut(drawing, "\n"); !strings.Contains(first+"  ", "  "+v.String()+"  ") {
			t.Fatalf("%s: folded, it gives %v; unfolded\n%s", inner, v, drawing)
		}
	})
}

func TestTryIsEvalWithoutTheFaultsOfARow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		expression, program := drawProgram(t)
		var evaluator expr.Evaluator
		for range 12 {
			row := drawRow(t)
			want, err := program.Eval(row...)
			if _, again := evaluator.Eval(program, row); fmt.Sprint(again) != fmt.Sprint(err) {
				t.Fatalf("%s with %v: after Try, Eval says %v and not %v", expression, row, again, err)
			}
			if codeOf(err).InRow() {
				err = nil
			}
			if got := outcome(evaluator.Try(program, row)); got != outcome(want, err) {
				t.Fatalf("%s with %v: got %s, want %s", expression, row, got, outcome(want, err))
			}
		}
	})
}

func TestResultsDoNotDependOnEarlierRows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		expression, used := drawProgram(t)
		var evaluator expr.Evaluator
		for range 12 {
			row := drawRow(t)
			got := outcome(evaluator.Eval(used, row))
			want := outcome(mustCompile(t, expression, drawnNames...).Eval(row...))
			if got != want {
				t.Fatalf("%s with %v: got %s after other rows, but %s alone", expression, row, got, want)
			}
		}
	})
}

func TestValuesSurviveTheirText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		exact := drawExactType(t)
		scale := between(t, 0, 7)
		for cast, input := range map[string]expr.Value{
			exact.name: expr.Decimal(exact.draw(t)),
			"DT_R8":    expr.Float(rapid.Float64Range(-math.MaxFloat64, math.MaxFloat64).Draw(t, "r8")),
			"DT_R4":    expr.Float(float64(rapid.Float32Range(-math.MaxFloat32, math.MaxFloat32).Draw(t, "r4"))),
			"DT_BOOL":  expr.Bool(rapid.Bool().Draw(t, "bool")), "DT_WSTR,24": expr.Text(drawText(t)),
			"DT_GUID":    expr.GUID(uuid.UUID(rapid.SliceOfN(rapid.Byte(), 16, 16).Draw(t, "guid"))),
			"DT_BYTES,9": expr.Bytes(rapid.SliceOfN(rapid.Byte(), 1, 9).Draw(t, "bytes")),
			oneOf(t, "DT_DATE", "DT_DBDATE", "DT_DBTIME", "DT_DBTIMESTAMP", "DT_FILETIME"):          expr.Time(drawTime(t)),
			fmt.Sprint(oneOf(t, "DT_DBTIME2,", "DT_DBTIMESTAMP2,", "DT_DBTIMESTAMPOFFSET,"), scale): expr.Time(drawTime(t)),
		} {
			v, err := mustCompile(t, "("+cast+")x", "x").Eval(input)
			if err != nil {
				t.Fatalf("(%s)%v: %v", cast, input, err)
			}
			same, err := mustCompile(t, "back == original", "("+cast+") back", "original").Eval(expr.Text(v.String()), v)
			if err != nil || !same.Bool() {
				t.Fatalf("the %s %v does not read back: %v", cast, v, err)
			}
		}
	})
}

func TestStringFunctionsEqualUTF16(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawText(t)
		search := oneOf(t, drawText(t), "a", "aa", "aba", " -", "😀")
		n := between(t, 1, 6)
		count := between(t, 0, 9)
		if rapid.Bool().Draw(t, "repetitive") {
			s = strings.Repeat(search, 3) + s + strings.Repeat("ab", 4) + "aaaaa"
		}
		units, sought := utf16.Encode([]rune(s)), utf16.Encode([]rune(search))
		part := func(from, to int) string {
			return string(utf16.Decode(units[min(max(from, 0), len(units)):min(to, len(units))]))
		}
		var positions []int
		for i := 0; len(sought) > 0 && i+len(sought) <= len(units); i++ {
			if slices.Equal(units[i:i+len(sought)], sought) {
				positions = append(positions, i+1)
			}
		}
		tokens := strings.FieldsFunc(s, func(r rune) bool { return r == 'é' || strings.ContainsRune(search, r) })
		reversed := []rune(s)
		slices.Reverse(reversed)
		for expression, want := range map[string]string{
			"LEN(UPPER(s) + TRIM(s))":           fmt.Sprint(2*len(units) - len(s) + len(strings.Trim(s, " "))),
			"LEFT(s, count)":                    part(0, count),
			"RIGHT(s, count)":                   part(len(units)-count, len(units)),
			"SUBSTRING(s, n, count)":            part(n-1, n-1+count),
			"FINDSTRING(s, search, n)":          fmt.Sprint(append(positions, make([]int, n)...)[n-1]),
			`TOKEN(s, search + "é", n)`:         append(tokens, make([]string, n)...)[n-1],
			fmt.Sprintf(`TOKEN(s, "a", %d)`, n): append(strings.FieldsFunc(s, func(r rune) bool { return r == 'a' }), make([]string, n)...)[n-1],
			`REPLACE(s, "a", search)`:           strings.ReplaceAll(s, "a", search),
			`LEN(REPLACE(s, "a", search))`:      fmt.Sprint(len(utf16.Encode([]rune(strings.ReplaceAll(s, "a", search))))),
			"REPLICATE(s, count)":               strings.Repeat(s, count),
			"UPPER(s) + LOWER(s)":               strings.ToUpper(s) + strings.ToLower(s),
			"REVERSE(s)":                        string(reversed),
		} {
			program := mustCompile(t, expression, "s", "search", "n", "count")
			got, err := program.Eval(expr.Text(s), expr.Text(search), expr.Int(int64(n)), expr.Int(int64(count)))
			if err != nil || got.String() != want {
				t.Fatalf("%s: got %q, %v; want %q", expression, got, err, want)
			}
		}
	})
}

func TestDateFunctionsEqualPackageTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := drawTime(t).UTC().Truncate(time.Second)
		days := between(t, -900, 900)
		for expression, want := range map[string]string{
			"YEAR(d) * 10000 + MONTH(d) * 100 + DAY(d)":        d.Format("20060102"),
			`DATEPART("dy", d) * 10 + DATEPART("dw", d)`:       fmt.Sprint(d.YearDay()*10 + int(d.Weekday()) + 1),
			`DATEADD("dd", n, d)`:                              d.AddDate(0, 0, days).Format(time.DateTime),
			`DATEDIFF("hh", d, DATEADD("dd", n, d)) / 24 == n`: "True",
		} {
			got, err := mustCompile(t, expression, "d", "n").Eval(expr.Text(d.Format(time.DateTime)), expr.Int(int64(days)))
			if err != nil || got.String() != want {
				t.Fatalf("%s: got %v, %v; want %s", expression, got, err, want)
			}
		}
	})
}
