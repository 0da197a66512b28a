package tests

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// createRun returns the statement that runs the sample package, with T-SQL in place of its last flow.
func createRun(tsql string) string {
	return `CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx',
		'{"schema": ["docs/samples/run/tables.sql"], "keep_going": true, "instead": {"Load orders": {"sql": "` + tsql + `"}}}');`
}

// fromCustomers joins the three customers with themselves so many times.
func fromCustomers(times int) string {
	var tables []string
	for i := range times {
		tables = append(tables, "dbo.Customers "+strings.Repeat("c", i+1))
	}
	return " FROM " + strings.Join(tables, " CROSS JOIN ")
}

// A run with this SQL has more rows than its cache holds, and so a temporary file.
var spillingSQL = "SELECT ''" + strings.Repeat("x", 7000) + "'' AS Filler INTO dbo.Large" + fromCustomers(8) + ";"

var endlessSQL = spillingSQL + "SELECT COUNT_BIG(*) AS n INTO dbo.Never" + fromCustomers(25)

// temporaryFiles lists those of SQLite that are open, except the known ones. They have no name left in any folder.
// A count would not do, as the garbage collector may close a file of an earlier test at any time.
func temporaryFiles(known []string) []string {
	links, _ := filepath.Glob("/proc/self/fd/*")
	var files []string
	for _, link := range links {
		target, _ := os.Readlink(link)
		if strings.HasSuffix(target, " (deleted)") && !slices.Contains(known, target) {
			files = append(files, target)
		}
	}
	return files
}

func TestRunLeavesNothingBehind(t *testing.T) {
	for name, c := range map[string]struct{ before, after string }{
		"dropped":                    {"", "DROP TABLE run"},
		"rolled back":                {"BEGIN;", "ROLLBACK"},
		"rolled back to a savepoint": {"BEGIN; SAVEPOINT s;", "ROLLBACK TO s"},
		"dropped in its transaction": {"BEGIN;", "DROP TABLE run"},
		"dropped in another":         {"", "BEGIN; DROP TABLE run; COMMIT; SELECT * FROM ssis_inputs('a')"},
	} {
		t.Run(name, func(t *testing.T) {
			db := open(t)
			defer expectNothingLeft(t, db)()
			earlier := temporaryFiles(nil)
			execute(t, db, c.before+createRun(spillingSQL))
			expect(t, query(db, `SELECT count(*) FROM "run.dbo.Large"`), "6561")
			if temporaryFiles(earlier) == nil {
				t.Error("the run has no temporary file that could be left")
			}
			execute(t, db, c.after)
			if left := temporaryFiles(earlier); left != nil {
				t.Errorf("temporary files are left: %q", left)
			}
			expect(t, query(db, "SELECT name FROM sqlite_temp_master"), "")
		})
	}
}

func TestRunEndsWithItsConnection(t *testing.T) {
	defer expectNothingLeft(t, open(t))()
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	execute(t, db, createRun(spillingSQL))
}

func TestRunStopsOnACancelledContext(t *testing.T) {
	db := open(t)
	defer expectNothingLeft(t, db)()
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	if _, err := db.ExecContext(ctx, createRun(endlessSQL)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	expect(t, query(db, "SELECT name FROM sqlite_temp_master"), "")
}

func TestRunStopsOnCtrlC(t *testing.T) {
	expectStopOnCtrlC(t, checkout, createRun(endlessSQL))
}

func TestRunStopsOnAProgressHandler(t *testing.T) {
	got := shellEach(t, checkout, []string{
		".progress 20000 --limit 3 --quiet --once\n" + createRun(endlessSQL),
		"SELECT count(*) FROM sqlite_temp_master;",
	})
	if !strings.Contains(got[0], "interrupted") || got[1] != "0" {
		t.Errorf("got %q", got)
	}
}

func TestRunIsNeverRepeated(t *testing.T) {
	const id = `SELECT Id FROM "run.dbo.Random";`
	got := shellEach(t, checkout, []string{
		createRun("SELECT NEWID() AS Id INTO dbo.Random") + id,
		load() + "ALTER TABLE run RENAME TO renamed;" + id,
		load() + "CREATE TABLE t(a); ALTER TABLE t RENAME TO u; SELECT 1 FROM renamed WHERE 0;" + id,
		"DROP TABLE renamed; SELECT count(*) FROM sqlite_temp_master;",
	})
	if len(got[0]) != len("00112233-4455-6677-8899-AABBCCDDEEFF") || got[1] != got[0] || got[2] != got[0] || got[3] != "0" {
		t.Errorf("got %q", got)
	}
}
