//go:build cgo

package control_test

import (
	"database/sql"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

var update = flag.Bool("update", false, "rewrite the cases with what their queries give")

// A file of cases has a line "== name" for each, and then sections that start with a line "-- heading":
//
//	-- NAME.dtsx    an outline, as package designer reads it. The first is the package that is run.
//	-- NAME.EXT     any other file
//	-- settings     those of ssis_execute
//	-- setup        SQL for the user's connection
//	-- SELECT ...   a query, and below it the rows that it must give
//	-- steps        short for the name, the turn, the status and the code of every step
//	-- error        what creating the run must fail with
type section struct{ heading, body string }

const steps = `SELECT concat_ws(' ', name, turn, status, code) FROM run`

var (
	caseStart    = regexp.MustCompile(`(?m)^== `)
	sectionStart = regexp.MustCompile(`(?m)^-- `)
)

func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		cases := caseStart.Split(string(content), -1)
		for i, text := range cases[1:] {
			name, sections := parseCase(text)
			t.Run(filepath.Base(path)+"/"+name, func(t *testing.T) {
				checkCase(t, sections, false)
				checkCase(t, sections, true)
			})
			cases[i+1] = formatCase(name, sections)
		}
		if *update {
			write(t, path, strings.TrimSuffix(strings.Join(cases, "== "), "\n"))
		}
	}
}

func parseCase(text string) (name string, sections []section) {
	parts := sectionStart.Split(text, -1)
	for _, part := range parts[1:] {
		heading, body, _ := strings.Cut(part, "\n")
		sections = append(sections, section{heading, strings.TrimRight(body, "\n")})
	}
	return strings.TrimSpace(parts[0]), sections
}

func formatCase(name string, sections []section) string {
	text := name + "\n"
	for _, s := range sections {
		text += strings.TrimSuffix("-- "+s.heading+"\n"+s.body, "\n") + "\n"
	}
	return text + "\n"
}

// checkCase runs a case in one of the two formats. With -update, the newer one sets what both must give.
func checkCase(t *testing.T, sections []section, old bool) {
	folder := t.TempDir()
	db := openIn(t, folder)
	var arguments []string
	created := false
	var refusal string
	for i, s := range sections {
		isQuestion := s.heading == "steps" || s.heading == "error" || strings.HasPrefix(s.heading, "SELECT ")
		switch {
		case s.heading == "settings":
			arguments = append(arguments, s.body)
		case s.heading == "setup":
			mustExec(t, db, s.body)
		case strings.HasSuffix(s.heading, ".dtsx"):
			write(t, filepath.Join(folder, s.heading), designer.Outline(s.body, old))
			if arguments == nil {
				arguments = []string{s.heading}
			}
		case !isQuestion:
			write(t, filepath.Join(folder, s.heading), s.body+"\n")
		}
		if !isQuestion {
			continue
		}
		if !created {
			created = true
			refusal = create(db, arguments...)
		}
		got := refusal
		if s.heading != "error" && refusal == "" {
			got = query(db, strings.Replace(s.heading, "steps", steps, 1))
		}
		if *update && !old {
			sections[i].body = got
		} else if got != s.body {
			t.Errorf("old format: %v; %s gives\n%s\nwant\n%s", old, s.heading, got, s.body)
		}
	}
}

// create makes the table run, and returns any error.
func create(db *sql.DB, arguments ...string) string {
	quoted := make([]string, len(arguments))
	for i, argument := range arguments {
		quoted[i] = sqltext.QuoteText(argument)
	}
	if _, err := db.Exec("CREATE VIRTUAL TABLE temp.run USING ssis_execute(" + strings.Join(quoted, ", ") + ")"); err != nil {
		return err.Error()
	}
	return ""
}

func openIn(t testing.TB, folder string) *sql.DB {
	t.Helper()
	if err := sqliteext.Register(); err != nil {
		t.Fatal(err)
	}
	if err := sqliteext.AllowFiles(folder); err != nil {
		t.Fatal(err)
	}
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	db.SetMaxOpenConns(1)
	t.Cleanup(func() { db.Close() })
	return db
}

func mustExec(t testing.TB, db *sql.DB, statements string) {
	t.Helper()
	if _, err := db.Exec(statements); err != nil {
		t.Fatal(err)
	}
}

func write(t testing.TB, path, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// query returns the rows of a statement as the shell prints them, but with line ends spelled out. An error takes their place.
func query(db *sql.DB, statement string) string {
	rows, err := db.Query(statement)
	if err != nil {
		return err.Error()
	}
	defer rows.Close()
	columns, _ := rows.Columns()
	var lines []string
	for rows.Next() {
		cells := make([]sql.NullString, len(columns))
		targets := make([]any, len(cells))
		for i := range cells {
			targets[i] = &cells[i]
		}
		if err := rows.Scan(targets...); err != nil {
			return err.Error()
		}
		texts := make([]string, len(cells))
		for i, cell := range cells {
			texts[i] = strings.ReplaceAll(cell.String, "\n", `\n`)
		}
		lines = append(lines, strings.Join(texts, "|"))
	}
	if err := rows.Err(); err != nil {
		return err.Error()
	}
	return strings.Join(lines, "\n")
}
