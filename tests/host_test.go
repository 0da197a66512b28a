package tests

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/mattn/go-sqlite3"
)

// withConnection lets change set up the one connection of db.
func withConnection(t *testing.T, db *sql.DB, change func(*sqlite3.SQLiteConn)) {
	t.Helper()
	connection, err := db.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer connection.Close()
	_ = connection.Raw(func(c any) error {
		change(c.(*sqlite3.SQLiteConn))
		return nil
	})
}

func execute(t *testing.T, db *sql.DB, statements string) {
	t.Helper()
	if _, err := db.Exec(statements); err != nil {
		t.Fatal(err)
	}
}

func TestDriverPassesOnThePanicOfACallback(t *testing.T) {
	connection, err := new(sqlite3.SQLiteDriver).Open(":memory:") // never closed: any panic through SQLite leaves it locked
	if err != nil {
		t.Fatal(err)
	}
	c := connection.(*sqlite3.SQLiteConn)
	if err := c.RegisterFunc("mine", func() int { panic("my own") }, false); err != nil {
		t.Fatal(err)
	}
	reason := make(chan any)
	go func() {
		runtime.LockOSThread() // so that the thread ends with this goroutine
		defer func() { reason <- recover() }()
		_, _ = c.Exec("SELECT * FROM ssis_validate('SELECT mine() AS a', 'a > 0')", nil)
	}()
	expect(t, fmt.Sprint(<-reason), "my own")
}

func TestDriverWithAnAuthorizerThatOnlyReads(t *testing.T) {
	db := open(t)
	execute(t, db, "CREATE TABLE t(q INT); INSERT INTO t(rowid, q) VALUES (7, 0); CREATE VIEW v AS SELECT q FROM t")
	withConnection(t, db, func(c *sqlite3.SQLiteConn) {
		c.RegisterAuthorizer(func(action int, table, _, _ string) int {
			if action == sqlite3.SQLITE_SELECT || action == sqlite3.SQLITE_READ && !strings.HasPrefix(table, "sqlite_") {
				return sqlite3.SQLITE_OK
			}
			return sqlite3.SQLITE_DENY
		})
	})
	for source, row := range map[string]string{"t": "7", "main.t": "7", "v": "1", "SELECT q FROM t": "1"} {
		expect(t, query(db, "SELECT row FROM ssis_validate(?, 'q > 0')", source), row)
	}
}

func TestDriverBesideALockedAttachment(t *testing.T) {
	db, other := open(t), open(t)
	attach := "ATTACH '" + filepath.Join(t.TempDir(), "busy.db") + "' AS busy;"
	execute(t, db, attach+"PRAGMA busy_timeout = 0; CREATE TABLE busy.b(x)")
	execute(t, db, "CREATE TABLE t AS SELECT 0 AS q; CREATE VIEW v AS SELECT q FROM t")
	execute(t, other, attach+"BEGIN EXCLUSIVE")
	for _, source := range []string{"t", "main.t", "v", "main.v", "SELECT q FROM t"} {
		expect(t, query(db, "SELECT row FROM ssis_validate(?, 'q > 0')", source), "1")
	}
	expect(t, query(db, "SELECT row FROM ssis_validate('b', 'x > 0')"), "database is locked")
}

func TestDriverRuleForEachOfTheMostColumns(t *testing.T) {
	db := open(t)
	var columns, rules []string
	for i := range 2000 {
		columns = append(columns, fmt.Sprintf("c%d INT DEFAULT %[1]d", i))
		rules = append(rules, fmt.Sprintf(`"%d": "c%[1]d == %[1]d"`, i))
	}
	execute(t, db, "CREATE TABLE wide("+strings.Join(columns, ",")+")")
	execute(t, db, "INSERT INTO wide(rowid, c1999) VALUES (3, 1999), (5, 0), (8, 1)")
	expect(t, query(db, "SELECT row, rule FROM ssis_validate('wide', ?)", "{"+strings.Join(rules, ",")+"}"), "5|1999\n8|1999")
}

// Unless the interrupt is seen within a batch, or while compiling, each of these runs for hours.
func TestDriverCancelsSlowValidation(t *testing.T) {
	const slowTerm = `LEN(REVERSE(REPLICATE(\"x\", %s))) > 0`
	manyRules := func(count int, size string) string {
		return "{" + strings.Repeat(fmt.Sprintf(`"r": "`+slowTerm+`",`, size), count) + `"last": "TRUE"}`
	}
	for name, rules := range map[string]string{
		"slow rows after cheap ones": manyRules(15, "i > 20000 ? 60000000 : 1"),
		"compiling":                  manyRules(100_000, "60000000"),
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		row := open(t).QueryRowContext(ctx, "SELECT count(*) FROM ssis_validate(?, ?)", endlessRows+"SELECT i FROM n", rules)
		err := row.Scan(new(int))
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
