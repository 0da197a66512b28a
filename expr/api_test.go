package expr_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

func TestErrorIsData(t *testing.T) {
	_, err := mustCompile(t, "\"日本\" +\r\n\t\"日\" + (DT_WSTR,2)[Long Name]\r\n", "Long Name").Eval(expr.Text("abc"))
	e, ok := errors.AsType[*expr.Error](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	got := fmt.Sprintf("%s %d:%d %s=%s %s %X", e.Code, e.Line, e.Column, e.Input, e.Value, e.SSISName, e.SSISNumber)
	if want := `truncation 2:8 Long Name="abc" DTS_E_EXPREVALTRUNCATIONASERROR C001700E`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if want := "\n   \"日\" + (DT_WSTR,2)[Long Name]\n          ^~~~~~~~~~~~~~~~~~~~~~"; !strings.HasSuffix(e.Error(), want) {
		t.Errorf("got %s\nwant it to end in %s", e, want)
	}
}

func TestErrorShortensLongText(t *testing.T) {
	long := strings.Repeat("x", 5000)
	_, err := mustCompile(t, `LEN("`+long+`") + (DT_I4)s + LEN("`+long+`")`, "s").Eval(expr.Text(long))
	if err == nil || len(err.Error()) > 700 || !strings.Contains(err.Error(), "(DT_I4)s") {
		t.Errorf("got %.1000v", err)
	}
}

func TestTruncationGivesTheCutValue(t *testing.T) {
	for expression, want := range map[string]string{
		`(DT_WSTR,2)"long" + "!"`:      `5 "lo!" truncation`,
		`(DT_STR,3,932)"日本"`:           `5 "日" truncation`,
		`(DT_STR,9,1252)"Łódź"`:        `5 "?ód?" truncation`,
		`LEN((DT_WSTR,2)"long") / 0`:   `0 NULL truncation`,
		`(DT_WSTR,2)"long" + HEX(1/0)`: `0 NULL truncation`,
	} {
		if got := outcome(mustCompile(t, expression).Eval()); got != want {
			t.Errorf("%s: got %s, want %s", expression, got, want)
		}
	}
}

func TestGoValues(t *testing.T) {
	id := uuid.MustParse("00112233-4455-6677-8899-aabbccddeeff")
	moment := time.Date(2019, 3, 4, 0, 0, 0, 0, time.FixedZone("", 7200))
	for _, c := range []struct {
		name  string
		value expr.Value
		want  string
	}{
		{"x", expr.Time(moment), "2019-03-04 00:00:00+02:00"},
		{"(DT_DBDATE) x", expr.Time(moment), "2019-03-04"},
		{"(DT_DBTIMESTAMP) x", expr.Time(moment), "2019-03-03 22:00:00"},
		{"(DT_DBTIMESTAMP) x", expr.Time(moment.AddDate(9000, 0, 0)), "conversion"},
		{"x", expr.Decimal(decimal.RequireFromString("-0.050")), "-0.050"},
		{"x", expr.Decimal(decimal.New(12, 3)), "12000"},
		{"(DT_I4) x", expr.Decimal(decimal.RequireFromString("1.5")), "conversion"},
		{"(DT_CY) x", expr.Decimal(decimal.New(1, 50)), "overflow"},
		{"(DT_I4) x", expr.Bool(true), "1"},
		{"(DT_WSTR) x", expr.GUID(id), id.String()},
		{"(DT_I4) x", expr.GUID(id), "conversion"},
	} {
		v, err := mustCompile(t, "x", c.name).Eval(c.value)
		if got := strings.TrimPrefix(v.String()+string(codeOf(err)), "NULL"); got != c.want {
			t.Errorf("%v as %s: got %s, want %s", c.value, c.name, got, c.want)
		}
	}
	if !expr.Time(moment).Time().Equal(moment) || expr.GUID(id).GUID() != id ||
		expr.Text("1").Bool() || expr.Int(1).Bytes() != nil {
		t.Error("an accessor does not give back its value, or serves another kind")
	}
}

func TestWrongNumberOfValues(t *testing.T) {
	if _, err := mustCompile(t, "a", "a").Eval(); codeOf(err) != expr.CodeUsage {
		t.Errorf("got %v", err)
	}
}

func TestUsesAndClock(t *testing.T) {
	if got := mustCompile(t, "c + a", "a", "b", "c", "@LocaleID").Uses(); !slices.Equal(got, []int{0, 2, 3}) {
		t.Errorf("Uses: got %v", got)
	}
	for expression, want := range map[string]bool{
		"FALSE ? GETUTCDATE() : NULL(DT_DATE)": true, "YEAR(t)": true, "(DT_DATE)t": true,
		`DATEPART("hh", t)`: false, `DATEDIFF("dd", t, t)`: false, "(DT_DBTIME2,1)t": false,
	} {
		if got := mustCompile(t, expression, "(DT_DBTIME) t").ReadsClock(); got != want {
			t.Errorf("%s: ReadsClock is %v", expression, got)
		}
	}
	evaluator := expr.Evaluator{Now: time.Date(2020, 1, 1, 1, 0, 0, 123456789, time.FixedZone("", 7200))}
	v, err := evaluator.Eval(mustCompile(t, `(DT_WSTR,29)GETDATE() + " " + (DT_WSTR,10)(DT_DBDATE)GETUTCDATE()`), nil)
	if err != nil || v.String() != "2020-01-01 01:00:00.123000000 2019-12-31" {
		t.Errorf("got %v, %v", v, err)
	}
}

func TestEveryFunctionHasAWorkingExample(t *testing.T) {
	functions := expr.Functions()
	if len(functions) != 39 {
		t.Errorf("got %d functions, want 38 and NULL", len(functions))
	}
	for _, f := range functions {
		if v, err := mustCompile(t, f.Example).Eval(); err != nil || v.IsNull() || !strings.Contains(f.Example, f.Name+"(") {
			t.Errorf("%s: %s gives %v, %v", f.Name, f.Example, v, err)
		}
	}
}

func TestOneProgramServesManyGoroutines(t *testing.T) {
	program := mustCompile(t, `REPLACENULL(n, 0) * 2 + LEN(UPPER(s) + "é") + (s < "é" ? 100 : 0)`, "n", "s")
	var group sync.WaitGroup
	for worker := range 8 {
		group.Go(func() {
			for i := range 300 {
				n := [...]expr.Value{expr.Int(1), expr.Float(1), {}}[(worker+i)%3]
				v, err := program.Eval(n, expr.Text(strings.Repeat("a", i)))
				if want := 2*n.Float() + float64(i) + 101; err != nil || v.Float() != want {
					t.Errorf("got %v, %v; want %v", v, err, want)
				}
			}
		})
	}
	group.Wait()
}

func TestExplainWordsAFaultAfterTry(t *testing.T) {
	var evaluator expr.Evaluator
	program := mustCompile(t, "1 / x", "x")
	row := []expr.Value{expr.Int(0)}
	if v, err := evaluator.Try(program, row); !v.IsNull() || err != nil {
		t.Fatal(v, err)
	}
	if drawing, err := evaluator.Explain(program, row); err != nil || !strings.Contains(drawing, "cannot divide 1 by zero") {
		t.Error(drawing, err)
	}
}

func TestResultOutlivesTheNextRow(t *testing.T) {
	program := mustCompile(t, "UPPER(s)", "s")
	first, _ := program.Eval(expr.Text("one"))
	if second, _ := program.Eval(expr.Text("two")); first.String()+second.String() != "ONETWO" {
		t.Errorf("got %v and %v", first, second)
	}
}

func TestExplainMarks(t *testing.T) {
	for _, c := range []struct{ expression, line, want string }{
		{"n > 0 ? 1 : 1 / 0", "1 / 0", "not taken"},
		{"n < 0 && 1 / 0 == 1", "1 / 0", "not evaluated"},
		{"1 / (n - 1) + LEN(s)", "1 / (n - 1)", "<- division_by_zero"},
		{"1 / (n - 1) + LEN(s)", "LEN(s)", "not evaluated"},
		{`CODEPOINT(LEFT(s, 0)) + n`, "CODEPOINT(", "<- NULL begins here"},
		{`YEAR(blank)`, "blank", "read as DT_DBTIMESTAMP2,7 <- NULL begins here"},
		{"n + 1.5L", "n", "implicit cast to DT_R8"},
		{"LEN((DT_WSTR,19)n)", "(DT_WSTR,19)n", "could truncate"},
		{"LEN((DT_WSTR,1)s)", "(DT_WSTR,1)s", `"a"    <- truncation`},
		{strings.Repeat("n + ", 20) + "n", "(the terms above)", "17"},
	} {
		drawing, err := mustCompile(t, c.expression, "n", "s", "blank").Explain(expr.Int(1), expr.Text("abc"), expr.Text(""))
		if !slices.ContainsFunc(strings.Split(drawing, "\n"), func(line string) bool {
			return strings.Contains(line, "─ "+c.line) && strings.Contains(line, c.want)
		}) {
			t.Errorf("want %q on the line of %s:\n%s%v", c.want, c.line, drawing, err)
		}
	}
	drawing, _ := mustCompile(t, `LEN((DT_WSTR,1)"ab")`).Explain()
	if !strings.Contains(drawing, "only if the truncation below is ignored") {
		t.Errorf("the result passes for that of Eval:\n%s", drawing)
	}
	if drawing, _ := mustCompile(t, "(DT_WSTR,20)n", "n").Explain(expr.Int(1)); strings.Contains(drawing, "truncate") {
		t.Errorf("20 characters hold any DT_I8:\n%s", drawing)
	}
}

func TestExplainCuresTheTextOfAFloat(t *testing.T) {
	program := mustCompile(t, "(DT_WSTR,10)x", "x")
	for x, want := range map[float64]string{
		0.07: "(DT_NUMERIC,18,2)", -96.123: "(DT_NUMERIC,18,3)", 1e20: "(DT_NUMERIC,21,0)", 0.25: "", 1e300: "",
	} {
		drawing, err := program.Explain(expr.Float(x))
		if err != nil || !strings.Contains(drawing, want) || want == "" && strings.Contains(drawing, "DT_NUMERIC") {
			t.Errorf("%v: %v\n%s", x, err, drawing)
		}
	}
}

func TestOnlyAMissingYearReadsTheClock(t *testing.T) {
	for text, reads := range map[string]bool{"21-Jun": true, "Jun-35": false, "2019-06-21": false} {
		var evaluator expr.Evaluator
		if _, err := evaluator.Eval(mustCompile(t, `(DT_DATE)"`+text+`"`), nil); err != nil || evaluator.Now.IsZero() == reads {
			t.Errorf("%s: the time is %v, and the error %v", text, evaluator.Now, err)
		}
	}
}
