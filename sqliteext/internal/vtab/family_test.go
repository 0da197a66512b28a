package vtab_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/sqlfunc"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/vtab"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// families counts those that the module "counted" has made, and lists those that are open.
var families struct {
	made int
	open []int
}

func TestMain(m *testing.M) {
	counted := vtab.Module{Name: "counted", CreateFamily: createCounted, Suffixes: []string{"_a", "_b"}}
	sqlfunc.Modules = append(sqlfunc.Modules, counted)
	if err := errors.Join(sqliteext.Register(), sqliteext.AllowFiles(".")); err != nil {
		panic(err)
	}
	m.Run()
}

// createCounted makes tables whose rows hold the number of their family. Its argument says what it does first.
func createCounted(db host.Database, name string, args []string) (*host.Family, error) {
	switch args[0] {
	case "fail":
		return nil, errors.New("as asked")
	case "wait":
		_, err := host.Await(db, make(chan int))
		return nil, err
	case "read":
		if err := readOther(db); err != nil {
			return nil, err
		}
	}
	families.made++
	number := families.made
	families.open = append(families.open, number)
	family := &host.Family{Main: numberTable{number, 1}}
	for _, suffix := range []string{"_a", "_b", ".dbo.T"} {
		family.Members = append(family.Members, host.Member{Name: name + suffix, Table: numberTable{number, 1}})
	}
	if args[0] == "wide" {
		family.Members[2].Table = numberTable{number, 5000}
	}
	family.Close = func() {
		i := slices.Index(families.open, number) // so a second call panics
		families.open = slices.Delete(families.open, i, i+1)
	}
	return family, nil
}

func readOther(db host.Database) error {
	statement, err := db.Prepare("SELECT * FROM other.t")
	if err != nil {
		return err
	}
	defer statement.Close()
	_, _, err = statement.Scan(nil, 1)
	return err
}

type numberTable struct{ number, width int }

func (t numberTable) Columns() []host.Column {
	columns := []host.Column{{Name: "n"}}
	for i := 1; i < t.width; i++ {
		columns = append(columns, host.Column{Name: fmt.Sprint("c", i)})
	}
	return columns
}

func (t numberTable) Scan(_ host.Database, columns []int) (host.Cursor, error) {
	return host.List([]int64{1, 2}, func(rowid int64) []typebridge.Cell {
		row := slices.Repeat([]typebridge.Cell{typebridge.IntegerCell(int64(t.number))}, len(columns))
		return append(row, typebridge.IntegerCell(rowid))
	}), nil
}

// connect returns a connection that must leave no family open.
func connect(t *testing.T) *sql.Conn {
	t.Helper()
	families.made = 0
	families.open = nil
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	conn, err := db.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := errors.Join(conn.Close(), db.Close()); err != nil || len(families.open) > 0 {
			t.Errorf("closing gave %v, and left %v open", err, families.open)
		}
	})
	return conn
}

// answer returns the one value of a query, or the error of any statement.
func answer(conn *sql.Conn, statement string) string {
	var value sql.NullString
	var err error
	if strings.HasPrefix(statement, "SELECT") {
		err = conn.QueryRowContext(context.Background(), statement).Scan(&value)
	} else {
		_, err = conn.ExecContext(context.Background(), statement)
	}
	if err != nil {
		return err.Error()
	}
	return value.String
}

// Each line is SQL, and after => what it gives. "open" stands for the open families, and "tables" for those in temp.
var lives = map[string]string{
	"joined and dropped": `
		CREATE r
		tables => r r_a r_b r.dbo.T
		SELECT count(*) FROM r JOIN r_a USING (n) JOIN r_a AS again USING (n) JOIN "r.dbo.T" USING (n) => 16
		SELECT count(*) FROM ssis_validate('r_a', 'n == 2') => 2
		DROP TABLE r
		open => []
		tables =>`,
	"failed": `
		CREATE VIRTUAL TABLE temp.r USING counted(fail) => counted: as asked
		CREATE VIRTUAL TABLE temp.r USING counted(wide) => there are 5000 columns
		tables =>
		BEGIN; CREATE TEMP TABLE kept(a)
		CREATE VIRTUAL TABLE temp.r USING counted(wide) => there are 5000 columns
		open => []
		SELECT n FROM r_a => no such table
		CREATE r; COMMIT
		tables => kept r r_a r_b r.dbo.T`,
	"clashes": `
		CREATE TEMP VIEW R_A AS SELECT 1; CREATE TABLE main.s_b(a); CREATE TEMP TABLE "t.dbo.t"(a)
		CREATE r => "r" needs the name "R_A" for one of its tables, but there is already such a view
		CREATE s => the name "s_b"
		CREATE t => the name "t.dbo.t"
		open => []
		CREATE u
		open => [2]`,
	"guarded": `
		CREATE VIRTUAL TABLE main.r USING counted(x) => only in the temp schema
		SELECT * FROM counted('x') => it is no function
		CREATE r
		CREATE VIRTUAL TABLE main.m USING counted(table 1 of family 1) => only in the temp schema
		DELETE FROM r_a => may not be modified`,
	"CREATE rolled back": `
		BEGIN; CREATE r; ROLLBACK
		open => []
		SAVEPOINT s; CREATE r; ROLLBACK TO s
		open => []
		SAVEPOINT t; CREATE r; SAVEPOINT u; ROLLBACK TO u
		open => [3]
		RELEASE t; SAVEPOINT v; ROLLBACK TO v
		SELECT n FROM r => 3
		SAVEPOINT w; CREATE q; ROLLBACK TO w
		open => [3]
		RELEASE s
		tables => r r_a r_b r.dbo.T`,
	"DROP rolled back": `
		CREATE r; BEGIN; DROP TABLE r; ROLLBACK
		SELECT r.n || r_b.n FROM r, r_b => 11
		BEGIN; DROP TABLE r; CREATE r
		SELECT n FROM r => 2
		ROLLBACK
		SELECT r.n || r_b.n FROM r, r_b => 11
		BEGIN; DROP TABLE r; CREATE r; SAVEPOINT s; DROP TABLE r; ROLLBACK TO s
		SELECT n FROM r => 3
		DROP TABLE r; ROLLBACK
		SELECT n FROM r => 1
		open => [1]`,
	"DROP committed": `
		CREATE r; BEGIN; DROP TABLE r; COMMIT
		CREATE r
		open => [2]
		BEGIN; DROP TABLE r; CREATE r; DROP TABLE r; CREATE r
		open => [2 4]
		COMMIT
		SELECT n FROM r => 4
		open => [4]`,
	"schema read again": `
		CREATE r; CREATE TABLE t(a); ALTER TABLE t RENAME TO u; VACUUM
		ALTER TABLE r RENAME TO s; ALTER TABLE r_a RENAME TO a
		SELECT s.n || a.n FROM s, a => 11
		CREATE q
		BEGIN; ALTER TABLE s RENAME TO x; ALTER TABLE q RENAME TO s; ALTER TABLE x RENAME TO q
		SELECT s.n || q.n FROM s, q => 21
		ROLLBACK
		SELECT s.n || q.n FROM s, q => 12
		DROP TABLE r_b; DROP TABLE s
		tables => q q_a q_b q.dbo.T
		open => [2]`,
}

func TestLivesOfAFamily(t *testing.T) {
	for name, script := range lives {
		t.Run(name, func(t *testing.T) {
			conn := connect(t)
			for line := range strings.Lines(strings.TrimSpace(script)) {
				statements, want, _ := strings.Cut(line, "=>")
				want = strings.TrimSpace(want)
				got := play(conn, statements)
				isError := len(want) > len("[1 2]") && !strings.Contains(line, "tables =>")
				if got != want && (!isError || !strings.Contains(got, want)) {
					t.Fatalf("%s\ngot %s", strings.TrimSpace(line), got)
				}
			}
		})
	}
}

// play returns the first answer that is not empty. CREATE and a name alone make a family.
func play(conn *sql.Conn, statements string) string {
	for statement := range strings.SplitSeq(statements, ";") {
		statement = strings.TrimSpace(statement)
		switch words := strings.Fields(statement); {
		case statement == "open":
			return fmt.Sprint(families.open)
		case statement == "tables":
			statement = "SELECT group_concat(name, ' ') FROM sqlite_temp_master"
		case words[0] == "CREATE" && len(words) == 2:
			statement = "/* a comment */ create virtual table temp." + words[1] + " USING Counted(x)"
		}
		if got := answer(conn, statement); got != "" {
			return got
		}
	}
	return ""
}

func expect(t *testing.T, conn *sql.Conn, statements, want string) {
	t.Helper()
	if got := play(conn, statements); got != want {
		t.Errorf("%s: got %q, want %q", statements, got, want)
	}
}

func TestAScanKeepsItsFamilyOpen(t *testing.T) {
	conn := connect(t)
	expect(t, conn, "BEGIN; CREATE r", "")
	rows, err := conn.QueryContext(t.Context(), "SELECT n FROM r_b")
	if err != nil || !rows.Next() {
		t.Fatal(err)
	}
	expect(t, conn, "DROP TABLE r", "database table is locked")
	expect(t, conn, "SELECT n FROM r_a", "1")
	expect(t, conn, "ROLLBACK; open", "[1]")
	rows.Close()
	expect(t, conn, "open", "[]")
}

func TestCreateIsCancelled(t *testing.T) {
	conn := connect(t)
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	_, err := conn.ExecContext(ctx, "CREATE VIRTUAL TABLE temp.r USING counted(wait)")
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	expect(t, conn, "tables", "")
}

func TestCreateReadsASchemaThatAnotherHasChanged(t *testing.T) {
	other, conn := connect(t), connect(t)
	attach := "ATTACH '" + filepath.Join(t.TempDir(), "other.db") + "' AS other;"
	expect(t, conn, attach+"CREATE TABLE other.t(a)", "")
	expect(t, other, attach+"CREATE TABLE other.u(a)", "")
	expect(t, conn, "CREATE VIRTUAL TABLE temp.r USING counted(read); SELECT r.n = r_a.n FROM r, r_a", "1")
	if len(families.open) != 1 {
		t.Errorf("%v are open", families.open)
	}
}
