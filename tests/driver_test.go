package tests

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/mattn/go-sqlite3"
	"github.com/shopspring/decimal"
)

func TestDriverValues(t *testing.T) {
	db := open(t)
	const digits = "123456789012345678.00000000000000000001"
	id := uuid.MustParse("00112233-4455-6677-8899-aabbccddeeff")
	moment := time.Date(2019, 3, 4, 0, 0, 0, 0, time.FixedZone("", 7200))
	for _, c := range []struct {
		declared string
		value    any
		want     string
	}{
		{"DT_DBTIMESTAMP2,7", moment.Add(123456789), "2019-03-03 22:00:00.1234567"},
		{"DT_DBTIMESTAMPOFFSET,0", moment, "2019-03-04 00:00:00+02:00"},
		{"DT_DBDATE", moment, "2019-03-04"},
		{"DT_DBTIMESTAMP", moment.String(), "2019-03-03 22:00:00"},
		{"DT_DBTIMESTAMP", time.Time{}, "0001-01-01 00:00:00"},
		{"DT_BOOL", true, "True"},
		{"DT_NUMERIC,38,20", decimal.RequireFromString(digits), digits},
		{"DT_GUID", id, id.String()},
		{"DT_GUID", id[:], id.String()},
		{"DT_BYTES", []byte{0, 255}, "00FF"},
		{"DT_WSTR", []byte("é"), "é"},
		{"DT_R4", float32(0.1), "0.1"},
		{"DT_I4", nil, ""},
	} {
		expect(t, query(db, "SELECT ssis_text('x', ?, ?)", "("+c.declared+") x", c.value), c.want)
	}
}

func TestDriverStatementIsRebound(t *testing.T) {
	statement, err := open(t).Prepare("SELECT ssis_text(?, ?, 7)")
	if err != nil {
		t.Fatal(err)
	}
	defer statement.Close()
	for _, c := range [][3]string{{"a / 2", "a", "3"}, {"a / 2", "(DT_R8) a", "3.5"}, {"a * 2", "a", "14"}} {
		var got string
		if err := statement.QueryRow(c[0], c[1]).Scan(&got); err != nil || got != c[2] {
			t.Errorf("%v: got %s, %v", c, got, err)
		}
	}
}

func TestDriverClockMovesBetweenRuns(t *testing.T) {
	statement, err := open(t).Prepare("SELECT ssis_eval('GETUTCDATE()')")
	if err != nil {
		t.Fatal(err)
	}
	defer statement.Close()
	var times [2]string
	for i := range times {
		time.Sleep(2 * time.Millisecond)
		if err := statement.QueryRow().Scan(&times[i]); err != nil {
			t.Fatal(err)
		}
	}
	if times[0] == times[1] {
		t.Errorf("both runs saw %s", times[0])
	}
}

const endlessRows = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) "

const endlessScan = "SELECT count(*) FROM ssis_validate('" + endlessRows + "SELECT i FROM n', 'i > 0');"

func TestDriverCancelsValidation(t *testing.T) {
	db := open(t)
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := db.QueryRowContext(ctx, endlessScan).Scan(new(int)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	expect(t, query(db, "SELECT ssis_eval('1')"), "1")
}

func TestDriverLengthLimit(t *testing.T) {
	db := open(t)
	withConnection(t, db, func(c *sqlite3.SQLiteConn) { c.SetLimit(sqlite3.SQLITE_LIMIT_LENGTH, 1000) })
	expect(t, query(db, `SELECT length(ssis_eval('REPLICATE("a", 1000)'))`), "1000")
	for _, call := range []string{
		`ssis_try('REPLICATE("a", 1001)')`,
		`ssis_eval('LEN(s + s)', 's', hex(zeroblob(300)))`,
		`ssis_text('b', 'b', zeroblob(600))`,
	} {
		if got := query(db, "SELECT "+call); !strings.Contains(got, ": limit: ") {
			t.Errorf("%s: got %.100s", call, got)
		}
	}
}

func TestDriverWideTable(t *testing.T) {
	db := open(t)
	var columns, terms []string
	for i := range 900 {
		columns = append(columns, fmt.Sprintf(`"c %d" INT DEFAULT %[1]d`, i))
		terms = append(terms, fmt.Sprintf("[c %d] == %[1]d", i))
	}
	execute(t, db, "CREATE TABLE wide("+strings.Join(columns, ",")+`); INSERT INTO wide("c 899") VALUES (899), (0)`)
	rule := strings.Join(terms, " && ")
	expect(t, query(db, `SELECT row, json_extract(inputs, '$."c 898"') FROM ssis_validate('wide', ?)`, rule), "2|898")
}

func TestDriverAllocatesNothingPerRow(t *testing.T) {
	db := open(t)
	if _, err := db.Exec(`CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5000)
		SELECT i, i / 4.0 AS price, iif(i % 3, ' Åse-' || i, NULL) AS name, datetime(i * 1e5, 'unixepoch') AS at FROM n`); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"i > 5 && price < 350.00 ? price * .2 : price / 3", `ISNULL(name) ? "n/a" : UPPER(TRIM(name)) + LEFT(name, 2)`,
		`(DT_I4)TOKEN(name, "-", 2) + YEAR(at) + DATEDIFF("dd", at, at)`, `(DT_WSTR,40)DATEADD("mm", 1, at) + (DT_WSTR,20)price`,
	} {
		allocations := testing.AllocsPerRun(2, func() {
			const statement = "SELECT count(ssis_eval(?, 'i', i, '(DT_CY) price', price, 'name', name, 'at', at)) > 0 FROM t"
			if got := query(db, statement, text); got != "1" {
				t.Fatal(got)
			}
		})
		if allocations > 100 {
			t.Errorf("%s: %v allocations for 5000 rows", text, allocations)
		}
	}
}

// The newest release that changed a result made this database. It must stay whole until the next such release,
// which adds a database of its own and hands this one to TestUpgradingMakesADatabaseWhole.
func TestReleasedDatabase(t *testing.T) {
	db, err := sql.Open("sqlite3", "file:testdata/release-0.2.0.db?immutable=1")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	expect(t, query(db, "PRAGMA integrity_check"), "ok")
	const differences = "SELECT count(*) > 0, sum(result IS NOT ssis_pure(expr)), (SELECT count(*) FROM changed) FROM sample"
	expect(t, query(db, differences), "1|0|0")
}

// TestOutsideModule gets this module as a user would, but from a git repository on this machine, and uses it under -race.
func TestOutsideModule(t *testing.T) {
	slow(t)
	if _, err := exec.LookPath("git"); err != nil {
		lack(t, "git")
	}
	const module = "github.com/sqlite-ssis/sqlite-ssis"
	repository, user := t.TempDir(), t.TempDir()
	mustRun(t, repository, nil, "git", "init", "-q", "-b", "main")
	git := []string{"GIT_DIR=" + filepath.Join(repository, ".git"), "GIT_WORK_TREE=."}
	mustRun(t, "..", git, "git", "add", "-A")
	mustRun(t, "..", git, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Snapshot")

	env := []string{
		"GOPRIVATE=" + module, "GOSUMDB=off", "GOFLAGS=-mod=mod -modcacherw -trimpath -buildvcs=false", "GOMODCACHE=" + t.TempDir(),
		"GOPROXY=file://" + mustRun(t, "", nil, "go", "env", "GOMODCACHE") + "/cache/download",
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + repository + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
	}
	if err := os.CopyFS(user, os.DirFS("testdata/outside")); err != nil {
		t.Fatal(err)
	}
	mustRun(t, user, env, "go", "mod", "init", "example.com/user")
	mustRun(t, user, env, "go", "get", module+"@main")
	expect(t, mustRun(t, user, env, "go", "run", "-race", "."), "1600 right answers")
}
