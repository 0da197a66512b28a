package tests

import (
	"database/sql"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// kilobytes returns each value of a field of /proc/PID/status in a text.
func kilobytes(t *testing.T, field, text string) []int {
	var values []int
	for _, match := range regexp.MustCompile(field+`:\s*(\d+) kB`).FindAllStringSubmatch(text, -1) {
		n, _ := strconv.Atoi(match[1])
		values = append(values, n)
	}
	if values == nil {
		t.Fatalf("no %s in:\n%s", field, text)
	}
	return values
}

// growthInShell runs a query for n rows and then for ten times as many, and returns by how many kilobytes the peak rose.
func growthInShell(t *testing.T, n int, format string) int {
	const peak = "\n.shell grep VmHWM /proc/$PPID/status\n"
	out := shell(t, fmt.Sprintf(format, n)+peak+fmt.Sprintf(format, 10*n)+peak)
	if !strings.Contains(out, fmt.Sprint(10*n)) {
		t.Fatalf("got %s", out)
	}
	peaks := kilobytes(t, "VmHWM", out)
	t.Logf("the peak is %d kB after %d, and %d kB after ten times that", peaks[0], n, peaks[1])
	return peaks[1] - peaks[0]
}

func TestMemoryIsFlatOverDistinctExpressions(t *testing.T) {
	slow(t)
	const format = `SELECT count(ssis_eval('a + ' || value || ' > 0 ? "x" : UPPER(s)', 'a', 1, 's', 'y')) FROM generate_series(1, %d);`
	if grew := growthInShell(t, 100_000, format); grew > 16<<10 {
		t.Errorf("grew by %d kB", grew)
	}
}

func TestMemoryIsFlatOverValidatedRows(t *testing.T) {
	slow(t)
	const format = `SELECT max(row), sum(length(inputs))
		FROM ssis_validate('SELECT value, hex(value) AS s FROM generate_series(1, %d)', 'value %% 50 != 0 && s != ""');`
	if grew := growthInShell(t, 1_000_000, format); grew > 8<<10 {
		t.Errorf("grew by %d kB", grew)
	}
}

func TestMemoryIsFlatOverTheRowsOfAFile(t *testing.T) {
	slow(t)
	path := filepath.Join(t.TempDir(), "t.csv")
	format := ".once '" + path + `'
SELECT 'Id,Day' UNION ALL SELECT value || ',' || date(2450000 + value %% 9999) FROM generate_series(2, %d);
DROP TABLE IF EXISTS t;
CREATE VIRTUAL TABLE temp.t USING ssis_file('` + path + `', Id INT, Day DATE);
SELECT max(row), (SELECT max(Day) FROM t) FROM ssis_validate('t', 'Id %% 50 != 0 && YEAR(Day) > 0');`
	if grew := growthInShell(t, 500_000, format); grew > 8<<10 {
		t.Errorf("grew by %d kB", grew)
	}
}

func TestMemoryIsFlatOverConnections(t *testing.T) {
	slow(t)
	var resident []int
	for _, connections := range []int{1000, 10_000} {
		for range connections {
			db, err := sql.Open("sqlite3", ":memory:")
			if err != nil {
				t.Fatal(err)
			}
			expect(t, query(db, "SELECT ssis_eval('UPPER(a)', 'a', 'x'), count(*) FROM ssis_validate('SELECT 1', 'FALSE')"), "X|1")
			db.Close()
		}
		debug.FreeOSMemory()
		resident = append(resident, kilobytes(t, "VmRSS", readFile(t, "/proc/self/status"))...)
	}
	t.Logf("%d kB, then %d kB", resident[0], resident[1])
	if resident[1]-resident[0] > 4<<10 {
		t.Error("memory grew")
	}
}

func TestLimitsUnderAMemoryCap(t *testing.T) {
	repeat := func(s string, n int) string { return fmt.Sprintf("replace(hex(zeroblob(%d)), '00', '%s')", n, s) }
	for name, statement := range map[string]string{
		"expression size": "SELECT ssis_error(" + repeat("1+", 600_000) + " || '1');",
		"nesting":         "SELECT ssis_error(" + repeat("(", 1_000_000) + ");",
		"input":           "SELECT ssis_try('LEN(b)', 'b', zeroblob(70000000));",
		"value":           `SELECT ssis_try('REPLICATE(REPLICATE("x", 60000), 60000)');`,
		"working memory":  "SELECT ssis_try(" + repeat(`LEN(REPLICATE("x", 60000000)) * 0 + `, 100) + " || '1');",
		"hexadecimal":     "SELECT ssis_text('b', 'b', zeroblob(60000000));",
		"explained parts": "SELECT ssis_explain(" + repeat("1+", 200_000) + " || '1');",
		"explanation": "SELECT ssis_explain(" + repeat("-(", 990) + " || " + repeat("1+", 20_000) +
			" || '1' || " + repeat(")", 990) + ");",
		"package size": "SELECT * FROM ssis_package(zeroblob(135000000));",
		"package depth": `SELECT * FROM ssis_package('<Executable xmlns="www.microsoft.com/SqlServer/Dts">' || ` +
			repeat("<a>", 1_000_000) + ");",
	} {
		expectLimitUnderACap(t, name, statement)
	}
}

// expectLimitUnderACap checks that a shell with 600 MB survives a statement, which must end in a limit error.
func expectLimitUnderACap(t *testing.T, name, statement string) {
	t.Helper()
	command := shellCommand(t, ":memory:", statement+"\nSELECT 'alive';")
	capped := exec.Command("sh", append([]string{"-c", `ulimit -d 600000 && exec "$@"`, "sh"}, command.Args...)...)
	capped.Stdin = command.Stdin
	if got := output(t, capped); !strings.Contains(got, ": limit: ") || !strings.HasSuffix(got, "alive") {
		t.Errorf("%s: got %.500s", name, got)
	}
}

func TestMemoryIsFlatOverTheRowsOfAFlow(t *testing.T) {
	slow(t)
	w := newWorkbench(t, false)
	rest := w.FileSource("In", "K i4 sorted=1", "S wstr,20").
		Derive("Check", "T wstr,30 : UPPER(S) + (DT_WSTR,9)(1 / (K % 1000))").
		Split("Part", "Some : K % 7 == 0")
	rest.Merge("C", rest.Output("Some"))
	w.file("p.dtsx", w.String())
	format := ".cd '" + w.folder + `'
.once In.csv
SELECT 'K,S' UNION ALL SELECT value || ',' || hex(value) FROM generate_series(1, %d);
DROP TABLE IF EXISTS f;
CREATE VIRTUAL TABLE temp.f USING ssis_flow('p.dtsx', 'C', '{"keep_going": true}');
SELECT max(row) - 1, (SELECT max(T) FROM f) FROM ssis_rejects('p.dtsx');`
	if grew := growthInShell(t, 500_000, format); grew > 16<<10 {
		t.Errorf("grew by %d kB", grew)
	}
}

func TestFlowMemoryUnderAMemoryCap(t *testing.T) {
	const endless = `"WITH RECURSIVE n(K) AS (SELECT 1 UNION ALL SELECT K + 1 FROM n) ` +
		`SELECT K, 1 AS One, printf(''%.200c'', ''x'') || K AS S FROM n"`
	for name, c := range map[string]struct {
		draw   func(in *designer.Rows)
		tables string
	}{
		"Sort":      {draw: func(in *designer.Rows) { in.Sort("C", "S") }},
		"Aggregate": {draw: func(in *designer.Rows) { in.Aggregate("C", "S wstr,300 : by S", "N ui8 : all") }},
		"distinct":  {draw: func(in *designer.Rows) { in.Aggregate("C", "N ui8 : distinct S") }},
		"Lookup":    {func(in *designer.Rows) { in.Lookup("C", "fail", []string{"K"}, "S") }, `, "C": ` + endless},
		"Dimension": {func(in *designer.Rows) { in.Dimension("C", "K : key", "S : changing") }, `, "C": ` + endless},
		"Merge": {draw: func(in *designer.Rows) {
			rest := in.Split("Part", "Late : K > 10") // its rows wait for the end of the other input
			rest.Output("Late").Merge("C", rest)
		}},
		"Merge Join": {draw: func(in *designer.Rows) {
			one, two := in.Branch("Multicast", "Both")
			one.Join("C", 2, 1, two)
		}},
	} {
		w := newWorkbench(t, false)
		c.draw(w.Source("In", "One i4 sorted=1", "K i8", "S wstr,300"))
		path := writeFile(t, filepath.Join(w.folder, "p.dtsx"), w.String())
		expectLimitUnderACap(t, name, "SELECT * FROM ssis_run('"+path+`', '{"memory": 150, "tables": {"In": `+endless+c.tables+"}}');")
	}
}
