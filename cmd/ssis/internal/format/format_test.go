package format

import (
	"database/sql"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	_ "github.com/mattn/go-sqlite3"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

var update = flag.Bool("update", false, "rewrite the expected outputs")

// sampleRun reads testdata/run.sql, after some changes to its tables.
func sampleRun(t *testing.T, changes string, strict bool) *result.Run {
	script, err := os.ReadFile("testdata/run.sql")
	if err != nil {
		t.Fatal(err)
	}
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	db.SetMaxOpenConns(1)
	if _, err := db.Exec(string(script) + changes); err != nil {
		t.Fatal(err)
	}
	r, err := result.ReadRun(result.Database{DB: db, Context: t.Context()}, []string{"etl/Main.dtsx"}, strict)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// inFormat writes a result in the format that suits a file's name.
func inFormat(t *testing.T, r result.Result, file string, options Options) string {
	at := max(slices.IndexFunc(All(), func(f Format) bool { return f.Suits(file) }), 0)
	var out strings.Builder
	if err := All()[at].Write(&out, r, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestRunInEachFormat(t *testing.T) {
	r := sampleRun(t, "", false)
	for file, options := range map[string]Options{
		"run.txt":        {},
		"run-narrow.txt": {Screen: terminal.Screen{Width: 60, Height: 24}},
		"run-all.txt":    {All: true, Trace: true},
		"run.md":         {},
		"run.xml":        {},
		"run.json":       {},
	} {
		got := inFormat(t, r, file, options)
		path := filepath.Join("testdata", file)
		if *update {
			if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(path); err != nil || got != string(want) {
			t.Errorf("%s differs; -update rewrites it. Got:\n%s", path, got)
		}
	}
}

func TestEveryFormatAgreesWithTheVerdict(t *testing.T) {
	const (
		noFailures = `UPDATE run SET status = 'success', code = NULL, message = NULL WHERE status = 'failure';`
		noSkips    = `UPDATE run SET status = 'success', code = NULL, message = NULL WHERE status = 'skipped';`
		noStops    = `DELETE FROM run_rejects WHERE action = 'fail';`
		clean      = noFailures + noSkips + noStops
	)
	for _, c := range []struct {
		changes  string
		strict   bool
		outcome  result.Outcome
		headline string
	}{
		{"", false, result.Failed, "Main.dtsx would fail."},
		{clean, false, result.Passed, "would succeed."},
		{clean, true, result.Failed, "would set rows aside"},
		{noFailures + noSkips, false, result.Failed, "only without the failing rows"},
		{noFailures + noStops, false, result.Incomplete, "Nothing failed"},
		{clean + `UPDATE run SET status = 'failure' WHERE package = 'Child.dtsx';`, false, result.Failed, "but Child.dtsx would fail"},
		{clean + `UPDATE run SET status = 'failure' WHERE name = 'Tell';`, false, result.Failed, "but a task would"},
		{clean + `UPDATE run SET code = 'input', message = 'no rows' WHERE step = 2;`, false, result.Failed, "would give no rows"},
		{clean + `UPDATE run SET status = 'disabled' WHERE name = 'Main';`, false, result.Incomplete, "not all of Main.dtsx"},
	} {
		r := sampleRun(t, c.changes, c.strict)
		if v := r.Verdict(); v.Outcome != c.outcome || !strings.Contains(v.Headline, c.headline) {
			t.Errorf("%s: got %+v", c.headline, v)
		}
		if report := inFormat(t, r, "run.xml", Options{}); strings.Contains(report, "<failure") != (c.outcome == result.Failed) {
			t.Errorf("%s: got %s", c.headline, report)
		}
	}
}

func TestManyTasksFitAScreenWithTheirFailure(t *testing.T) {
	changes := "DELETE FROM run; DELETE FROM run_paths; DELETE FROM run_rejects;"
	add := func(path, name, kind string, fails bool) {
		status := map[bool]string{true: "failure", false: "success"}[fails]
		changes += fmt.Sprintf("INSERT INTO run(package, task, name, kind, status) VALUES ('Main.dtsx', '%s', '%s', '%s', '%s');",
			path, name, kind, status)
	}
	for box := range 20 {
		for task := range 10 {
			name := fmt.Sprintf("Task %d-%d", box, task)
			add(fmt.Sprintf(`Package\Box %d\%s`, box, name), name, "Execute SQL Task", box == 17 && task == 9)
		}
		add(fmt.Sprintf(`Package\Box %d`, box), fmt.Sprint("Box ", box), "Sequence Container", box == 17)
	}
	add("Package", "Main", "Package", true)
	got := inFormat(t, sampleRun(t, changes, false), "run.txt", Options{Screen: terminal.Screen{Width: 80, Height: 40}})
	if strings.Count(got, "\n") >= 40 || !strings.Contains(got, "✗ Task 17-9") || !strings.Contains(got, cutHint) {
		t.Errorf("got:\n%s", got)
	}
}

func TestEscapeMarkdown(t *testing.T) {
	for text, want := range map[string]string{
		"Plain words, 5 - 3 (so): fine.": "Plain words, 5 - 3 (so): fine.",
		"![a](b) <i> &lt; `c` $d$":       "!\\[a\\](b) \\<i\\> \\&lt; \\`c\\` \\$d\\$",
		`*a* _b_ ~c~ a|b \`:              `\*a\* \_b\_ \~c\~ a\|b \\`,
		"    12. one\n# two":             `12\. one\\n\# two`,
		"---":                            `\---`,
		"http://a.b WWW.c.d e@f.g :x:":   `http\://a.b WWW\.c.d e\@f.g \:x:`,
	} {
		if got := escapeMarkdown(text); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
