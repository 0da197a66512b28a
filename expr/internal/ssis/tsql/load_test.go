//go:build cgo

package tsql_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// textColumns returns columns of Unicode text, given names such as "a,b".
func textColumns(names string) []tsql.Column {
	var columns []tsql.Column
	for name := range strings.SplitSeq(names, ",") {
		columns = append(columns, tsql.Column{Name: name, Type: dt.Type{Kind: dt.WStr, Length: 50}})
	}
	return columns
}

// textRow returns the values of a row such as "1,NULL".
func textRow(row string) []dt.Value {
	var values []dt.Value
	for text := range strings.SplitSeq(row, ",") {
		value := dt.WideValue(text)
		if text == "NULL" {
			value = dt.NullValue()
		}
		values = append(values, value)
	}
	return values
}

// load inserts rows, and returns what became of each: "ok", or a code with its column or with "batch".
func load(t *testing.T, l *tsql.Loader, rows string) string {
	var outcomes []string
	for row := range strings.FieldsSeq(rows) {
		switch v := must(l.Insert(textRow(row))); {
		case v == nil:
			outcomes = append(outcomes, "ok")
		case v.SpoilsBatch && !l.SpoilsBatches():
			t.Errorf("%s spoils a batch unannounced", row)
		case v.SpoilsBatch:
			outcomes = append(outcomes, string(v.Code)+":batch")
		default:
			outcomes = append(outcomes, fmt.Sprint(v.Code, ":", v.Column))
		}
	}
	return strings.Join(outcomes, " ")
}

func TestLoad(t *testing.T) {
	const ruled = `CREATE TABLE p (a int PRIMARY KEY) INSERT p VALUES (1), (2), (3)
		CREATE TABLE t (id int IDENTITY PRIMARY KEY, a int NOT NULL UNIQUE REFERENCES p, b int DEFAULT 5 CHECK (b > 0))`
	const ruledRows = "1,NULL NULL,1 1,1 9,1 2,0 3,1"
	for _, test := range []struct {
		name, sql, columns string
		options            tsql.LoadOptions
		rows, outcomes     string
		want               string
	}{
		{
			"row by row", ruled, "a,b", tsql.LoadOptions{}, ruledRows,
			"ok constraint:0 constraint:-1 constraint:-1 constraint:-1 ok", "(1, 1, NULL) (5, 3, 1)",
		},
		{
			"fast", ruled, "a,b", tsql.LoadOptions{Fast: true}, ruledRows,
			"ok constraint:0 constraint:batch ok ok ok", "(1, 1, 5) (3, 9, 1) (4, 2, 0) (5, 3, 1)",
		},
		{
			"fast with checks", ruled, "a,b", tsql.LoadOptions{Fast: true, KeepNulls: true, CheckConstraints: true}, ruledRows,
			"ok constraint:0 constraint:batch constraint:batch constraint:batch ok", "(1, 1, NULL) (5, 3, 1)",
		},
		{"identity is generated", ruled, "id,a", tsql.LoadOptions{Fast: true}, "7,1 7,2", "ok ok", "(1, 1, 5) (2, 2, 5)"},
		{
			"identity is kept", ruled, "id,a", tsql.LoadOptions{Fast: true, KeepIdentity: true}, "7,1 7,2",
			"ok constraint:batch", "(7, 1, 5)",
		},
		{"an unmapped column is required", ruled, "b", tsql.LoadOptions{}, "1", "constraint:-1", "no rows"},
		{
			"a key of the rows that were there", "CREATE TABLE t (w varchar(3) PRIMARY KEY) INSERT t VALUES ('a')",
			"w", tsql.LoadOptions{}, "A b B", "constraint:-1 ok constraint:-1", "(a) (b)",
		},
		{
			"real types", "CREATE TABLE t (d date, w varchar(2), n tinyint)", "D,W,N", tsql.LoadOptions{Fast: true},
			"12/31/1990,ab,1 31/31/1990,ab,1 NULL,abc,1 NULL,ab,256",
			"ok conversion:0 truncation:1 overflow:2", "(1990-12-31, ab, 1)",
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			s := open(t, nil).Connect("Shop")
			expect(t, s, test.sql, "ok")
			test.options.Columns = textColumns(test.columns)
			l := must(s.Load("[dbo].[t]", test.options))
			if got := load(t, l, test.rows); got != test.outcomes {
				t.Errorf("got  %s\nwant %s", got, test.outcomes)
			}
			check(t, l.EndBatch(true))
			expect(t, s, "SELECT * FROM t", test.want)
		})
	}
}

func TestTwoLoadersOfOneTable(t *testing.T) {
	s := open(t, nil).Connect("Shop")
	expect(t, s, "CREATE TABLE t (n int PRIMARY KEY)", "ok")
	options := tsql.LoadOptions{Columns: textColumns("n"), Fast: true}
	first, second := must(s.Load("t", options)), must(s.Load("t", options))
	load(t, first, "1")
	check(t, first.EndBatch(true))
	load(t, first, "2")
	if got := load(t, second, "3 2"); got != "ok constraint:batch" {
		t.Errorf("the second loader got %s", got)
	}
	load(t, first, "4 5")
	check(t, first.EndBatch(false))
	load(t, first, "2")
	expect(t, s, "SELECT n FROM t", "(1) (3) (2)")
}

func TestUndoneFlow(t *testing.T) {
	db := open(t, nil)
	s := db.Connect("Shop")
	s.Announce("[stage].[t]", textColumns("n"))
	rejects := db.NewSpool(1)
	flow := must(db.Begin())
	load(t, must(s.Load("stage.t", tsql.LoadOptions{Columns: textColumns("n")})), "1 2")
	before := must(s.Table("stage.t"))
	check(t, must(s.Prepare("UPDATE stage.t SET n = ?", []dt.Type{dt.Of(dt.I4)})).Run([]dt.Value{dt.IntValue(7)}))
	expect(t, s, "SELECT n FROM stage.t", "(7) (7)")
	check(t, rejects.Append(cells(1)))
	check(t, flow.Undo())

	if got := spell(t, before); got != "(1) (2)" {
		t.Errorf("the rows that were opened earlier are %s", got)
	}
	if got := listTables(db); got != "Shop.stage.t(n NVARCHAR(50))=0" {
		t.Errorf("the tables are %s", got)
	}
	if got := must(rejects.Scan().Next(nil)); !slices.Equal(got, cells(1)) {
		t.Errorf("the spool has %v", got)
	}
}

func TestLoadAllocatesNothing(t *testing.T) {
	s := open(t, nil).Connect("Shop")
	expect(t, s, `CREATE TABLE t (
		id int IDENTITY PRIMARY KEY, w varchar(9), d decimal(22, 5), at datetime DEFAULT GETDATE())`, "ok")
	l := must(s.Load("t", tsql.LoadOptions{Columns: textColumns("w,d"), Fast: true}))
	row := textRow("word,1.5")
	if n := testing.AllocsPerRun(10_000, func() { must(l.Insert(row)) }); n > 0 {
		t.Errorf("a row takes %v allocations", n)
	}
}

func TestCommandCallsProcedure(t *testing.T) {
	s := open(t, nil).Connect("Shop")
	expect(t, s, "CREATE PROCEDURE p @n int, @twice int OUTPUT AS SET @twice = 2 * @n RETURN 6 / @n", "ok")
	c := must(s.Prepare("EXEC ? = p ?, ? OUTPUT", slices.Repeat([]dt.Type{dt.Of(dt.I4)}, 3)))
	if got := strings.Join(c.Parameters(), " "); got != "@RETURN_VALUE @n @twice" {
		t.Errorf("the parameters are %s", got)
	}
	check(t, c.Run([]dt.Value{dt.NullValue(), dt.IntValue(3), dt.NullValue()}))
	for i, want := range map[int]string{0: "2", 2: "6"} {
		if got, ok := c.Output(i); !ok || got.String() != want {
			t.Errorf("output %d is %v, not %s", i, got, want)
		}
	}
	if got := outcome(t, nil, c.Run([]dt.Value{dt.NullValue(), dt.IntValue(0), dt.NullValue()})); got != "error 8134" {
		t.Errorf("a row of zero gives %s", got)
	}
	_, err := s.Prepare("DELETE absent", nil)
	if got := outcome(t, nil, err); got != "input" {
		t.Errorf("a command without its table gives %s", got)
	}
}

// benchmarkTable returns a session whose table t has that many rows, with the keys "0", "1" and so on.
func benchmarkTable(b *testing.B, sql string, rows int) *tsql.Session {
	s := open(b, nil).Connect("Shop")
	must(s.Run(sql, nil))
	l := must(s.Load("t", tsql.LoadOptions{Columns: textColumns("k,n"), Fast: true}))
	for i := range rows {
		must(l.Insert([]dt.Value{dt.ASCIIValue(strconv.Itoa(i)), dt.ASCIIValue("1")}))
	}
	return s
}

func BenchmarkLoad(b *testing.B) {
	benchmarkTable(b, "CREATE TABLE t (id int IDENTITY PRIMARY KEY, k varchar(20), n int)", b.N)
}

func BenchmarkLoadWithKey(b *testing.B) {
	benchmarkTable(b, "CREATE TABLE t (k varchar(20) PRIMARY KEY, n int)", b.N)
}

func BenchmarkUpdateByKey(b *testing.B) {
	s := benchmarkTable(b, "CREATE TABLE t (k varchar(20), n int)", b.N)
	c := must(s.Prepare("UPDATE t SET n = 2 WHERE n = 1 AND k = ?", []dt.Type{dt.Of(dt.WStr)}))
	b.ResetTimer()
	for i := range b.N {
		check(b, c.Run([]dt.Value{dt.ASCIIValue(strconv.Itoa(i))}))
	}
}

func BenchmarkScriptOfInserts(b *testing.B) {
	var script strings.Builder
	script.WriteString("CREATE TABLE t (id int PRIMARY KEY, w nvarchar(20), d date)\n")
	for i := range b.N {
		fmt.Fprintf(&script, "INSERT t (id, w, d) VALUES (%d, N'word', CAST(N'2001-02-03' AS date))\nGO\n", i)
	}
	if warnings := must(open(b, nil).RunScript("rows.sql", script.String())); len(warnings) > 0 {
		b.Fatal(warnings)
	}
}

func BenchmarkRemoveDuplicates(b *testing.B) {
	s := benchmarkTable(b, "CREATE TABLE t (k varchar(20), n int)", b.N)
	must(s.Run("WITH r AS (SELECT ROW_NUMBER() OVER (PARTITION BY k ORDER BY n) AS n FROM t) DELETE r WHERE n > 1", nil))
}
