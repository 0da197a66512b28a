// Package tests uses the extension as its users do: through the sqlite3 shell, Python and database/sql.
package tests

import (
	"database/sql"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
)

// extension is the loadable library: the one that SSIS_EXTENSION names, or one built for this run.
var extension = os.Getenv("SSIS_EXTENSION")

// testAll turns on the slow tests, and makes a missing tool a failure instead of a skip.
var testAll = os.Getenv("SSIS_TEST_ALL") != ""

// checkout is where the paths in SQL start, unless a test has a folder of its own.
const checkout = ".."

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line overrides this; -rapid.seed=0 draws a new seed
	if err := sqliteext.Register(); err != nil {
		log.Panic(err)
	}
	if err := sqliteext.AllowFiles(checkout); err != nil {
		log.Panic(err)
	}
	if extension == "" {
		folder, err := os.MkdirTemp("", "ssis")
		if err != nil {
			log.Panic(err)
		}
		defer os.RemoveAll(folder)
		extension = filepath.Join(folder, "ssis.so")
		if out, err := exec.Command("go", "build", "-buildmode=c-shared", "-o", extension, "../cmd/loadable").CombinedOutput(); err != nil {
			log.Panicf("%v: %s", err, out)
		}
	}
	m.Run()
}

func lack(t *testing.T, what string) {
	t.Helper()
	if testAll {
		t.Fatalf("this machine has no %s", what)
	}
	t.Skipf("this machine has no %s", what)
}

func slow(t *testing.T) {
	t.Helper()
	if !testAll {
		t.Skip("slow; set SSIS_TEST_ALL=1")
	}
}

var shellLoadsExtensions = sync.OnceValue(func() bool {
	out, _ := exec.Command("sqlite3", ":memory:", ".help load").Output()
	return strings.HasPrefix(string(out), ".load")
})

// shellCommand returns the sqlite3 shell, with the extension loaded, about to run a script.
func shellCommand(t *testing.T, database, script string) *exec.Cmd {
	t.Helper()
	if !shellLoadsExtensions() {
		lack(t, "sqlite3 shell that loads extensions")
	}
	command := exec.Command("sqlite3", "-batch", "-init", os.DevNull, database)
	command.Stdin = strings.NewReader(load() + script)
	return command
}

func load() string { return ".load '" + extension + "'\n" }

var shellErrorPrefix = regexp.MustCompile(`(?m)^(Runtime error|Parse error|Error):? near line \d+( of \S+)?: `)

// output returns what a command prints, errors included. Failed statements are no failure of the shell, but a crash is.
func output(t *testing.T, command *exec.Cmd) string {
	t.Helper()
	out, err := command.CombinedOutput()
	if command.ProcessState == nil || command.ProcessState.ExitCode() != 0 && command.ProcessState.ExitCode() != 1 {
		t.Fatalf("%v: %v\n%.2000s", command.Args, err, out)
	}
	return strings.TrimRight(shellErrorPrefix.ReplaceAllString(string(out), ""), "\n")
}

func shell(t *testing.T, script string) string {
	t.Helper()
	return output(t, shellCommand(t, ":memory:", script))
}

// shellEach runs pieces of SQL in one shell, in a folder, and returns what each prints.
func shellEach(t *testing.T, folder string, pieces []string) []string {
	t.Helper()
	const mark = "<end of piece>"
	command := shellCommand(t, ":memory:", strings.Join(pieces, "\n.print '"+mark+"'\n")+"\n")
	command.Dir = folder
	outputs := strings.Split(output(t, command), mark)
	if len(outputs) != len(pieces) {
		t.Fatalf("the shell stopped early:\n%s", outputs[len(outputs)-1])
	}
	for i := range outputs {
		outputs[i] = strings.Trim(outputs[i], "\n")
	}
	return outputs
}

func open(t *testing.T) *sql.DB {
	t.Helper()
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	db.SetMaxOpenConns(1)
	t.Cleanup(func() { db.Close() })
	return db
}

// openIn is open for a test whose files are in a folder.
func openIn(t *testing.T, folder string) *sql.DB {
	t.Helper()
	if err := sqliteext.AllowFiles(folder); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = sqliteext.AllowFiles(checkout) })
	return open(t)
}

// query returns the rows of a statement, and then any error, as the shell prints them.
func query(db *sql.DB, statement string, args ...any) string {
	rows, err := db.Query(statement, args...)
	if err != nil {
		return err.Error()
	}
	defer rows.Close()
	columns, _ := rows.Columns()
	var lines []string
	for rows.Next() {
		cells := make([]string, len(columns))
		targets := make([]any, len(columns))
		for i := range targets {
			targets[i] = printed{&cells[i]}
		}
		if err := rows.Scan(targets...); err != nil {
			return err.Error()
		}
		lines = append(lines, strings.Join(cells, "|"))
	}
	if err := rows.Err(); err != nil {
		lines = append(lines, err.Error())
	}
	return strings.Join(lines, "\n")
}

// printed scans a value as the shell prints it.
type printed struct{ text *string }

func (p printed) Scan(value any) error {
	switch v := value.(type) {
	case nil:
	case float64:
		*p.text = fmt.Sprint(v)
		if !strings.ContainsAny(*p.text, ".e") {
			*p.text += ".0"
		}
	case []byte:
		*p.text = string(v)
	default:
		*p.text = fmt.Sprint(v)
	}
	return nil
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%.2000s\nwant:\n%s", got, want)
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func writeFile(t *testing.T, path, content string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// mustRun runs a command in a folder, with additions to the environment, and returns what it prints.
func mustRun(t *testing.T, folder string, env []string, name string, args ...string) string {
	t.Helper()
	command := exec.Command(name, args...)
	command.Dir = folder
	command.Env = append(os.Environ(), env...)
	var complaints strings.Builder
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", command.Args, err, out, &complaints)
	}
	return strings.TrimRight(string(out), "\n")
}

// expectNothingLeft returns a function to defer, which checks that no more files are open and no more goroutines run than now.
func expectNothingLeft(t *testing.T, db *sql.DB) func() {
	expect(t, query(db, "SELECT 1"), "1") // so that it is connected
	descriptors := func() int {
		entries, _ := os.ReadDir("/dev/fd")
		return len(entries)
	}
	files := descriptors()
	goroutines := runtime.NumGoroutine()
	return func() {
		t.Helper()
		for range 1000 { // a goroutine takes a moment to end after it has said that it is done
			if runtime.NumGoroutine() > goroutines {
				time.Sleep(10 * time.Millisecond)
			}
		}
		if descriptors() > files || runtime.NumGoroutine() > goroutines {
			t.Errorf("%d files and %d goroutines became %d and %d", files, goroutines, descriptors(), runtime.NumGoroutine())
		}
	}
}
