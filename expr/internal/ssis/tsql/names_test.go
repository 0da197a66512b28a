//go:build cgo

package tsql_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

func cells(numbers ...int64) []typebridge.Cell {
	row := make([]typebridge.Cell, len(numbers))
	for i, n := range numbers {
		row[i] = typebridge.IntegerCell(n)
	}
	return row
}

func listTables(db *tsql.Database) string {
	var list []string
	for _, table := range must(db.Tables()) {
		var columns []string
		for _, column := range table.Columns {
			columns = append(columns, column.Name+" "+column.SQLType)
		}
		list = append(list, fmt.Sprintf("%s.%s.%s(%s)=%d",
			table.Database, table.Schema, table.Name, strings.Join(columns, ", "), table.Rows))
	}
	return strings.Join(list, " ")
}

func expectWarning(t *testing.T, warnings []string, want string) {
	t.Helper()
	if got := strings.Join(warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("the warnings are %q, not %q", got, want)
	}
}

// numberedTables are tables of the user's that each have one row, with their own position.
type numberedTables []privatedb.UserName

func (n numberedTables) Names() ([]privatedb.UserName, error) { return n, nil }

func (numberedTables) Describe(privatedb.UserName) (*privatedb.UserTable, error) {
	return &privatedb.UserTable{Columns: []privatedb.UserColumn{{Name: "n"}}}, nil
}

func (n numberedTables) Scan(name privatedb.UserName, each func([]typebridge.Cell) error) error {
	return each(cells(int64(slices.Index(n, name))))
}

func TestMostExactUserTable(t *testing.T) {
	tables := numberedTables{
		{Database: "main", Table: "users"},
		{Database: "stg", Table: "Users"},
		{Database: "main", Table: "stg.Users"},
		{Database: "main", Table: "Shop.stg.Users"},
	}
	for i := range tables {
		expect(t, open(t, tables[:i+1]).Connect("Shop"), "SELECT n FROM stg.Users", fmt.Sprintf("(%d)", i))
	}
}

func TestUserTableServesOnce(t *testing.T) {
	db := open(t, numberedTables{{Database: "main", Table: "Users"}})
	s := db.Connect("Shop")
	expect(t, s, "SELECT COUNT(*) FROM sys.tables WHERE object_id = OBJECT_ID('Users')", "(1)")
	expect(t, s, "BEGIN TRAN DELETE stg.Users ROLLBACK SELECT n FROM stg.Users", "(0)")
	expect(t, s, "SELECT n FROM prod.Users", "input")
	s.Announce("prod.Users", textColumns("n"))
	expect(t, s, "SELECT n FROM prod.Users", "no rows")
	expectWarning(t, db.TakeWarnings(), `already serves for stg.Users, so name one for this "prod.Users"`)
}

func TestSQLComesBeforeOtherDefinitions(t *testing.T) {
	db := open(t, numberedTables{{Database: "main", Table: "a"}})
	s := db.Connect("Shop")
	s.Announce("b", textColumns("w"))
	s.Announce("c", textColumns("w"))
	s.Announce("unused", textColumns("w"))
	expect(t, s, `CREATE TABLE a (m int) INSERT a (m) VALUES (1) IF OBJECT_ID('b') IS NULL CREATE TABLE b (w date)`, "ok")
	expect(t, s, "SELECT id FROM c", "input") // the true table may have more columns
	if got, want := listTables(db), "Shop.dbo.b(w DATE)=0 Shop.dbo.c(w NVARCHAR(50))=0 Shop.dbo.a(m INT)=1"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTablesWithoutDatabase(t *testing.T) {
	db := open(t, nil)
	expectWarning(t, must(db.RunScript("a.sql", "CREATE TABLE t (n int) INSERT t VALUES (1)")), "")
	nameless, shop := db.Connect(""), db.Connect("Shop")
	expect(t, nameless, "CREATE TABLE u (n int)", "ok")
	expect(t, shop, "SELECT t.n FROM t LEFT JOIN u ON 1 = 1", "(1)")
	expect(t, db.Connect("Other"), "SELECT n FROM t", "input")
	expect(t, db.Connect(""), "SELECT n FROM t", "(1)")

	sheets := db.Workbook("Out.xlsx")
	sheets.Announce("'My sheet$'", textColumns("n"))
	load(t, must(sheets.Load("My sheet", tsql.LoadOptions{Columns: textColumns("n")})), "1 2")
	if got, want := listTables(db), "Shop.dbo.u(n INT)=0 Shop.dbo.t(n INT)=1 Out.xlsx..My sheet(n NVARCHAR(50))=2"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestScriptSkipsOnlyWhatNeedsIt(t *testing.T) {
	db := open(t, nil)
	warnings := must(db.RunScript("tables.sql", `
		CREATE TABLE odd (x xml)
		CREATE TABLE fine (n int PRIMARY KEY, who varchar(50) DEFAULT HOST_NAME())
		INSERT fine VALUES (1, 'me')
		INSERT fine VALUES (1, 'me')
		CREATE TABLE partial (w varchar(9))
		INSERT partial VALUES (FORMAT(1, '00'))
		CREATE TABLE watched (n int)
		GO
		CREATE TRIGGER watch ON watched AFTER INSERT AS PRINT 1
		GO
		CREATE PROCEDURE walk AS DECLARE c CURSOR FOR SELECT 1`))
	expectWarning(t, warnings, "a statement of tables.sql failed: Violation of PRIMARY KEY")
	s := db.Connect("Shop")
	s.Announce("odd", textColumns("x"))
	for sql, want := range map[string]string{
		"SELECT n FROM fine":         "(1)",
		"INSERT fine (n) VALUES (2)": "unsupported",
		"SELECT * FROM odd":          "unsupported",
		"SELECT * FROM partial":      "unsupported",
		"SELECT * FROM watched":      "no rows",
		"INSERT watched VALUES (1)":  "unsupported",
		"EXEC walk":                  "unsupported",
		"EXEC absent":                "input",
	} {
		expect(t, s, sql, want)
	}
}

func TestReadingAfterSkippedTask(t *testing.T) {
	for sql, isSuspect := range map[string]bool{
		"INSERT t SELECT FORMAT(n, '0') FROM u":              true,
		"INSERT u SELECT FORMAT(n, '0') FROM t":              false,
		"UPDATE x SET n = 1 FROM absent, dbo.t x":            true,
		"UPDATE x SET n = 1 FROM dbo.t AS x CROSS APPLY f()": true,
		"WITH c AS (SELECT * FROM t, absent) DELETE c":       true,
		"EXEC changes":           true,
		"EXEC unknown":           true,
		"EXEC ('DELETE t')":      true,
		"EXEC ('DELETE u')":      false,
		"EXEC ('DELETE ' + ?)":   true,
		"EXEC Other.dbo.unknown": false,
	} {
		t.Run(sql, func(t *testing.T) {
			db := open(t, nil)
			s := db.Connect("Shop")
			expect(t, s, "CREATE TABLE t (n int) CREATE TABLE u (n int)\nGO\nCREATE PROCEDURE changes AS DELETE t", "ok")
			s.Skipped("Clean", sql)
			expect(t, s, "SELECT n FROM t", "no rows")
			want := ""
			if isSuspect {
				want = "it reads the table dbo.t, which the skipped task Clean could have changed"
			}
			expectWarning(t, db.TakeWarnings(), want)
			expect(t, s, "TRUNCATE TABLE t SELECT n FROM t", "no rows")
			expectWarning(t, db.TakeWarnings(), "")
		})
	}
}

func TestTransactionAcrossTasks(t *testing.T) {
	db := open(t, nil)
	s, other := db.Connect("Shop"), db.Connect("Shop")
	expect(t, s, "CREATE TABLE t (n int) BEGIN TRAN", "ok")
	expect(t, s, "INSERT t VALUES (1)", "ok")
	expect(t, s, "ROLLBACK INSERT t VALUES (2) BEGIN TRAN INSERT t VALUES (3)", "ok")
	check(t, s.Close())
	expectWarning(t, db.TakeWarnings(), "rolled back")
	expect(t, other, "SELECT n FROM t", "(2)")

	s = db.Connect("Shop")
	expect(t, s, "BEGIN TRAN", "ok")
	expect(t, other, "INSERT t VALUES (4)", "ok")
	expect(t, s, "ROLLBACK", "unsupported")
	expect(t, other, "SELECT n FROM t", "(2) (4)")
}

func TestWhatOnlyAServerHasGetsAWarning(t *testing.T) {
	for _, c := range []struct{ sql, want, warning string }{
		{"BACKUP DATABASE Shop TO DISK = N'shop.bak' WITH INIT, STATS = 10 SELECT 1", "(1)", "no backup is written"},
		{"SELECT CURRENT_USER", "(dbo)", "CURRENT_USER is not known"},
		{"SELECT SYSTEM_USER", "(unknown)", "SYSTEM_USER is not known"},
		{
			"CREATE TABLE t (who sysname DEFAULT SUSER_SNAME()) INSERT t DEFAULT VALUES SELECT who FROM t",
			"(unknown)", "SUSER_SNAME is not known",
		},
		{"SELECT SUSER_SNAME(0x01)", "unsupported", ""},
	} {
		db := open(t, nil)
		expect(t, db.Connect("Shop"), c.sql, c.want)
		expectWarning(t, db.TakeWarnings(), c.warning)
	}
}
