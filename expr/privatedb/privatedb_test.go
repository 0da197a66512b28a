//go:build cgo

package privatedb_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/privatetest"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

type cell = typebridge.Cell

var (
	integer = typebridge.IntegerCell
	text    = typebridge.TextCell
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func prepare(t testing.TB, conn privatedb.Conn, sql string) privatedb.Stmt {
	t.Helper()
	s, err := conn.Prepare(sql)
	must(t, err)
	return s
}

// query returns all cells of a result, which it reads two rows at a time.
func query(conn privatedb.Conn, sql string, args ...cell) (string, error) {
	s, err := conn.Prepare(sql)
	if err != nil {
		return "", err
	}
	defer s.Close()
	if err := s.Query(args); err != nil {
		return "", err
	}
	var all []string
	for {
		cells, err := s.Next(2)
		if len(cells) == 0 {
			return strings.Join(all, " "), err
		}
		for _, c := range cells {
			all = append(all, strings.Clone(c.Value().String()))
		}
	}
}

func expect(t *testing.T, conn privatedb.Conn, sql, want string, args ...cell) {
	t.Helper()
	got, err := query(conn, sql, args...)
	if got != want || err != nil {
		t.Errorf("%s: got %q and %v, want %q", sql, got, err, want)
	}
}

func TestEveryClassIsBoundAndRead(t *testing.T) {
	conn := privatetest.Open(t)
	args := []cell{
		{}, integer(-7), typebridge.RealCell(1.5), text(""), text("a\x00é"),
		typebridge.BlobCell(nil), typebridge.BlobCell([]byte{0, 1}),
	}
	s := prepare(t, conn, "SELECT ? AS first, ?, ?, ?, ?, ?, ?")
	must(t, s.Query(args))
	cells, err := s.Next(10)
	must(t, err)
	if len(cells) != len(args) || s.Columns()[0] != "first" {
		t.Fatalf("got %v under %v", cells, s.Columns())
	}
	for i, want := range args {
		if cells[i] != want {
			t.Errorf("got %v, want %v", cells[i], want)
		}
	}
	if cells, err := s.Next(10); len(cells) > 0 || err != nil {
		t.Errorf("after the end came %v and %v", cells, err)
	}
}

func TestExecNamesTheRowThatFailed(t *testing.T) {
	conn := privatetest.Open(t)
	must(t, conn.Exec("CREATE TABLE t(a UNIQUE, b NOT NULL CHECK (b <> 'bad'))"))
	insert := prepare(t, conn, "INSERT INTO t VALUES (?, ?)")
	for code, row := range map[privatedb.Code][]cell{
		privatedb.ConstraintUnique:  {integer(1), text("z")},
		privatedb.ConstraintNotNull: {integer(3), {}},
		privatedb.ConstraintCheck:   {integer(3), text("bad")},
	} {
		must(t, conn.Exec("SAVEPOINT s"))
		done, err := insert.Exec([]cell{integer(1), text("x"), integer(2), text("y"), row[0], row[1], integer(4), text("w")})
		e, ok := errors.AsType[*privatedb.Error](err)
		if !ok || e.Code != code || !strings.Contains(e.Message, "constraint failed") {
			t.Errorf("code %d: got %v", code, err)
		}
		if done != (privatedb.Done{Rows: 2, Changes: 2}) {
			t.Errorf("code %d: got %v", code, done)
		}
		expect(t, conn, "SELECT * FROM t", "1 x 2 y")
		if conn.LastRowid() != 2 || !conn.InTransaction() {
			t.Errorf("the last rowid is %d, and a transaction is open: %t", conn.LastRowid(), conn.InTransaction())
		}
		must(t, conn.Exec("ROLLBACK"))
		expect(t, conn, "SELECT * FROM t", "")
	}
}

func TestRollbackOfMoreThanTheCache(t *testing.T) {
	conn := privatetest.Open(t)
	conn.AllowFunctions("zeroblob", "count", "length")
	must(t, conn.Exec("CREATE TABLE t AS WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 40) "+
		"SELECT zeroblob(1 << 20) b FROM n"))
	must(t, conn.Exec("SAVEPOINT s"))
	must(t, conn.Exec("UPDATE t SET b = 'x'"))
	if conn.Changes() != 40 {
		t.Errorf("%d rows changed", conn.Changes())
	}
	must(t, conn.Exec("ROLLBACK TO s"))
	expect(t, conn, "SELECT count(*) FROM t WHERE length(b) = 1 << 20", "40")
}

func TestRefusals(t *testing.T) {
	conn := privatetest.Open(t)
	must(t, conn.Exec("CREATE TABLE t(a)"))
	must(t, conn.Exec("INSERT INTO t VALUES (1)"))
	must(t, conn.Exec("ALTER TABLE t ADD COLUMN b NOT NULL DEFAULT 2 CHECK (b > 0)"))
	must(t, conn.Exec("ALTER TABLE t RENAME TO u"))
	for sql, want := range map[string]string{
		"ATTACH ':memory:' AS other":                    "not authorized",
		"DETACH main":                                   "not authorized",
		"VACUUM":                                        "authoriz",
		"PRAGMA quick_check":                            "not authorized",
		"SELECT * FROM pragma_table_info('u')":          "no such table",
		"SELECT * FROM json_each('[1]')":                "no such table",
		"SELECT * FROM ssis_functions":                  "no such table",
		"CREATE VIRTUAL TABLE temp.f USING ssis_file()": "not authorized",
		"SELECT ssis_version()":                         "not authorized to use function",
		"SELECT length('a')":                            "not authorized to use function",
		"CREATE TABLE c(a CHECK (abs(a)))":              "not authorized to use function",
		`SELECT "text"`:                                 "no such column",
		"SELECT 1; SELECT 2":                            "one statement",
		"SELECT 1\x00 + 1":                              "one statement",
		"-- nothing":                                    "one statement",
		"SELECT ?":                                      "has parameters",
	} {
		if err := conn.Exec(sql); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", sql, err, want)
		}
	}
	conn.AllowFunctions("LENGTH")
	expect(t, conn, "SELECT Length('abc'), * FROM u; -- the end", "3 1 2")
}

var errThree = errors.New("three")

// failAtThree fails for 3, panics for 4, and otherwise gives its argument.
func failAtThree(args []cell) (cell, error) {
	switch args[0] {
	case integer(3):
		return cell{}, errThree
	case integer(4):
		panic("four")
	}
	return args[0], nil
}

func isPanic(err error) bool {
	e, ok := errors.AsType[*expr.Error](err)
	return ok && e.Code == expr.CodeInternal && e.Message == "four"
}

func TestScalar(t *testing.T) {
	conn := privatetest.Open(t)
	must(t, conn.AddScalar(privatedb.Scalar{Name: "f", Arguments: 1, Deterministic: true, Call: failAtThree}))
	expect(t, conn, "SELECT f('a') || f(?), f(1.5)", "ab 1.5", text("b"))
	got, err := query(conn, "SELECT f(column1) FROM (VALUES (1), (3), (5))")
	if got != "1" || err != errThree { //nolint:errorlint // it must be the very same
		t.Errorf("got %q and %v", got, err)
	}
	must(t, conn.Exec("CREATE TABLE t(a)"))
	must(t, conn.Exec("CREATE INDEX i ON t(f(a))"))
	done, err := prepare(t, conn, "INSERT INTO t VALUES (?)").Exec([]cell{integer(1), integer(4)})
	if done.Rows != 1 || !isPanic(err) {
		t.Errorf("got %v and %v", done, err)
	}
	expect(t, conn, "SELECT a FROM t", "1")
}

type sum struct{ total int64 }

func (s *sum) Add(args []cell) error {
	value, err := failAtThree(args)
	s.total += value.Integer()
	return err
}

func (s *sum) Result() (cell, error) { return text(fmt.Sprint("=", s.total)), nil }

type movingSum struct{ sum }

func newMovingSum() privatedb.Accumulator { return new(movingSum) }

func (s *movingSum) Remove(args []cell) error {
	s.total -= args[0].Integer()
	return nil
}

func TestAggregate(t *testing.T) {
	conn := privatetest.Open(t)
	must(t, conn.AddAggregate(privatedb.Aggregate{Name: "s", Arguments: 1, New: func() privatedb.Accumulator { return new(sum) }}))
	must(t, conn.AddAggregate(privatedb.Aggregate{Name: "m", Arguments: 1, New: newMovingSum}))
	must(t, conn.Exec("CREATE TABLE t AS SELECT column1 k, column2 v FROM (VALUES (1, 10), (1, 20), (2, 50))"))
	expect(t, conn, "SELECT s(v), s(k) FROM t GROUP BY k", "=30 =2 =50 =2")
	expect(t, conn, "SELECT s(v) FROM t WHERE 0", "=0")
	expect(t, conn, "SELECT s(v) OVER (PARTITION BY k ORDER BY v) FROM t", "=10 =30 =50")
	expect(t, conn, "SELECT m(v) OVER (ORDER BY v ROWS 1 PRECEDING) FROM t", "=10 =30 =70")
	if _, err := query(conn, "SELECT s(v) OVER (ORDER BY v ROWS 1 PRECEDING) FROM t"); err == nil {
		t.Error("a window moved without Remove")
	}
	if _, err := query(conn, "SELECT s(k + 1) FROM t"); !errors.Is(err, errThree) {
		t.Errorf("got %v", err)
	}
	if _, err := query(conn, "SELECT s(4) FROM t"); !isPanic(err) {
		t.Errorf("got %v", err)
	}
}

func TestCollation(t *testing.T) {
	conn := privatetest.Open(t)
	must(t, conn.AddCollation("size", func(a, b string) int { return (len(a) - len(b)) << 32 }))
	must(t, conn.AddCollation("broken", func(string, string) int { panic("four") }))
	const words = "SELECT column1 FROM (VALUES ('aaa'), (''), ('z'), ('bb')) ORDER BY 1 COLLATE "
	if got, err := query(conn, words+"broken"); got != "" || !isPanic(err) {
		t.Errorf("got %q and %v", got, err)
	}
	expect(t, conn, words+"size", " z bb aaa")
}

func TestInterruptStopsAnEndlessStatement(t *testing.T) {
	asked := 0
	conn := privatetest.OpenInterruptible(t, func() error {
		asked++
		if asked > 2 {
			return errThree
		}
		return nil
	})
	err := conn.Exec("WITH n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n WHERE i = 0")
	if !errors.Is(err, errThree) {
		t.Errorf("got %v", err)
	}
}

func TestCloseEndsRunningStatements(t *testing.T) {
	conn := privatetest.Open(t)
	s := prepare(t, conn, "VALUES (1), (2)")
	must(t, s.Query(nil))
	_, err := s.Next(1)
	must(t, err)
	conn.Close()
	if _, err := s.Next(1); err == nil {
		t.Error("a closed statement gave rows")
	}
	if _, err := s.Exec(nil); err == nil {
		t.Error("a closed statement ran")
	}
	s.Close()
}

func TestRowsAllocateNothing(t *testing.T) {
	conn := privatetest.Open(t)
	must(t, conn.AddScalar(privatedb.Scalar{Name: "f", Arguments: 1, Call: failAtThree}))
	must(t, conn.AddCollation("plain", strings.Compare))
	must(t, conn.Exec("CREATE TABLE t(a COLLATE plain)"))
	must(t, conn.Exec("CREATE INDEX i ON t(a)"))
	insert := prepare(t, conn, "INSERT INTO t VALUES (f(?))")
	rows := make([]cell, 500)
	for i := range rows {
		rows[i] = text(fmt.Sprint(i))
	}
	allocations := testing.AllocsPerRun(5, func() {
		_, err := insert.Exec(rows)
		must(t, err)
	})
	if allocations > 5 {
		t.Errorf("%d rows took %v allocations", len(rows), allocations)
	}
}
