package tests

import (
	"database/sql"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

const nightlyLine = "run | docs/samples/run/nightly.dtsx | --schema | docs/samples/run/tables.sql"

func TestCommandRunsTheSample(t *testing.T) {
	expectCommands(t, checkout, []commandCase{
		{nightlyLine, 1, `✗ nightly.dtsx would fail. | 2 turns | north.csv:3  Qty = "two" | not reached`},
		{nightlyLine + " | --keep-going", 1, "only without the failing rows | 3 turns | dbo.Orders"},
		{nightlyLine + " | --trace", 1, "Steps | TRUNCATE"},
		{nightlyLine + " | --format | junit", 1, `failures="1"`},
		{nightlyLine + ` | --settings | {"instead": {"Each file": {}}}`, 0, "would succeed"},
		{nightlyLine + ` | --settings | {"insted": {}}`, 2, `Did you mean "instead"?`},
		{nightlyLine + " | --var | Nothing", 2, "--var takes NAME=VALUE"},
		{nightlyLine + " | --var | User::Nothing=1", 2, "Nothing"},
		{nightlyLine + " | --schema | none.sql", 2, "none.sql"},
		{nightlyLine + " | --db | README.md", 2, "cannot read README.md: file is not a database"},
		{"run | none.dtsx", 2, "none.dtsx"},
	})
}

func outlined(lines ...string) string { return designer.Outline(strings.Join(lines, "\n"), false) }

func TestCommandRunStatuses(t *testing.T) {
	redirecting := designer.New(false)
	redirecting.FileSource("Orders", "Id i4", "Qty i4").Derive("Share", "Each i4 error=ignore : 100 / Qty")
	folder := folderWith(t, map[string]string{
		"Script.dtsx": outlined("script Check"),
		"Loop.dtsx": outlined("variable i int | 0", "variable N int | 2",
			"for Loop | @i = 0 | @i < @N | @i = @i + 1", "  expression Set | @N = @N"),
		"Lossy.dtsx": redirecting.String(),
		"Orders.csv": "Id,Qty\n1,5\n2,0\n",
		"cr.csv":     "Id,Qty\r1,5\r2,4\r",
		"n.json":     `{"variables": {"User::N": 5}}`,
	})
	expectCommands(t, folder, []commandCase{
		{"run | Script.dtsx", 3, `? Nothing failed | "Check" was skipped | --settings '{"instead": {"Check": {`},
		{`run | Script.dtsx | --settings | {"instead": {"Check": {}}}`, 0, "would succeed"},
		{"run | Loop.dtsx | Script.dtsx", 3, "Loop.dtsx and Script.dtsx"},
		{"run | Loop.dtsx | --settings | n.json", 0, "5 turns"},
		{"run | Loop.dtsx | --settings | n.json | --var | User::N=1000", 0, "1,000 turns | 1,000 times"},
		{"run | Loop.dtsx | --var | User::N=0", 0, "0 turns"},
		{"run | Lossy.dtsx", 0, "would succeed | Orders.csv:3  Qty = 0"},
		{"run | Lossy.dtsx | --strict", 1, "Orders.csv:3"},
		{"run | Lossy.dtsx | --file | Orders=cr.csv", 1, "no rows | --line-ends any"},
		{"run | Lossy.dtsx | --file | Orders=cr.csv | --line-ends | any", 0, "2 rows read"},
	})
}

func TestCommandOnlyReadsTheDatabaseAndSavesANewOne(t *testing.T) {
	folder := folderWith(t, map[string]string{
		"Change.dtsx": outlined("connection Db OLEDB | Initial Catalog=Sales", "sql Change | DELETE FROM dbo.T WHERE Id = 1; "+
			"CREATE TABLE dbo.Exact (N decimal(30,10), D date); "+
			"INSERT INTO dbo.Exact VALUES (12345678901234567890.0123456789, '2024-03-04')"),
	})
	mine := filepath.Join(folder, "mine.db")
	makeDatabase(t, mine, "CREATE TABLE T(Id INT); INSERT INTO T VALUES (1), (2), (3)")
	before := readFile(t, mine)
	const line = "run | Change.dtsx | --db | mine.db"
	expectCommands(t, folder, []commandCase{
		{line + " | --save | run.db | -o | run.xml | -o | run.md", 0, "would succeed | 2 rows"},
		{line + " | --save | mine.db", 2, "never replaces"},
		{line + " | -o | mine.db", 2, "one of the inputs"},
		{line + " | --save | x.db | -o | x.db", 2, "--save names it too"},
		{line + " | --save | none/run.db", 2, "cannot write none/run.db"},
		{line + " | --var | User::Wrong=1 | --save | unfinished.db | -o | unfinished.md", 2, "Wrong"},
		{"run | Change.dtsx | --db | none.db", 2, "cannot read none.db"},
		{"compare | mine.db | run.db:dbo.T", 1, "1 row only in mine.db"},
	})
	expect(t, namesIn(t, folder), "Change.dtsx mine.db run.db run.md run.xml")
	if readFile(t, mine) != before {
		t.Error("the user's database has changed")
	}
	expect(t, readFile(t, filepath.Join(folder, "run.xml"))[:5], "<?xml")

	saved, err := sql.Open("sqlite3", filepath.Join(folder, "run.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer saved.Close()
	expect(t, query(saved, `SELECT N || ' ' || D FROM "run.dbo.Exact"`), "12345678901234567890.0123456789 2024-03-04")
	expect(t, query(saved, "SELECT group_concat(status) FROM run"), "success,success")
}

func TestCommandAudit(t *testing.T) {
	faulty := outlined("variable Total int | =1 +")
	folder := folderWith(t, map[string]string{
		"project/Good.dtsx": outlined("connection Db OLEDB | Initial Catalog=Sales",
			"sql Clear | DELETE FROM dbo.Orders"),
		"project/more/Faulty.dtsx":  faulty,
		"project/obj/Faulty.dtsx":   faulty,
		"project/Unreadable.dtsx":   "<",
		"scripts/Script.dtsx":       outlined("script Check"),
		"empty/nothing to audit.md": "",
	})
	expectCommands(t, folder, []commandCase{
		{"audit | project", 1, "2 errors in 2 of 3 packages | Faulty.dtsx | Total | Unreadable.dtsx"},
		{"audit | project/Good.dtsx", 0, "No errors in 1 package | Writes | dbo.Orders"},
		{"audit | project | --format | junit", 1, `failures="2"`},
		{"audit | scripts", 3, "Check"},
		{"audit | empty", 2, "empty"},
		{"audit | none", 2, "none"},
	})
}
