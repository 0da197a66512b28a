package tests

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
)

const createOverFile = "CREATE VIRTUAL TABLE temp.t USING ssis_file('t.csv', header=1);"

func TestARolledBackCreateLeavesNoLayout(t *testing.T) {
	for _, undo := range []string{"BEGIN;" + createOverFile + "ROLLBACK", "BEGIN; SAVEPOINT s;" + createOverFile + "ROLLBACK TO s"} {
		folder := t.TempDir()
		db := openIn(t, folder)
		writeFile(t, filepath.Join(folder, "t.csv"), "a\n1\n")
		execute(t, db, undo)
		writeFile(t, filepath.Join(folder, "t.csv"), "b,c\n2,3\n")
		execute(t, db, createOverFile+"CREATE TABLE x(a); ALTER TABLE x RENAME TO y") // which reads the schema again
		expect(t, query(db, "SELECT b, c FROM t"), "2|3")
	}
}

func TestARolledBackDropKeepsTheTable(t *testing.T) {
	folder := t.TempDir()
	db := openIn(t, folder)
	path := writeFile(t, filepath.Join(folder, "t.csv"), "a\n1\n")
	execute(t, db, createOverFile)
	writeFile(t, path, "b,c\n2,3\n")
	execute(t, db, "BEGIN; DROP TABLE t;"+createOverFile+"ROLLBACK")
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	execute(t, db, "BEGIN; ALTER TABLE t RENAME TO u; DROP TABLE u; ROLLBACK")
	expect(t, query(db, "SELECT name FROM pragma_table_info('t')"), "a")
	execute(t, db, "DROP TABLE t")
}

func TestATableReadsOnlyTheFolderThatIsAllowedNow(t *testing.T) {
	folder := t.TempDir()
	db := openIn(t, folder)
	path := writeFile(t, filepath.Join(folder, "t.csv"), "a\n1\n")
	execute(t, db, createOverFile+"CREATE VIRTUAL TABLE temp.whole USING ssis_file('"+path+"', header=1)")
	if err := sqliteext.AllowFiles(t.TempDir()); err != nil {
		t.Fatal(err)
	}
	for _, table := range []string{"t", "whole"} {
		if got := query(db, "SELECT a FROM "+table); !strings.HasPrefix(got, "ssis_file: ") {
			t.Errorf("%s gave %s", table, got)
		}
	}
	if err := sqliteext.AllowFiles(folder); err != nil {
		t.Fatal(err)
	}
	expect(t, query(db, "SELECT t.a, whole.a FROM t, whole"), "1|1")
}

// The rows are too many to be held in memory.
func TestManyRowsAreInsertedIntoTheTableThatTheyComeFrom(t *testing.T) {
	const load = `CREATE TABLE Customers AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 30000)
			SELECT i, printf('%.400c', 'x') AS s FROM n;
		INSERT INTO Customers SELECT row, inputs FROM ssis_validate('Customers', 's == ""') LIMIT 99999`
	db := open(t)
	defer expectNothingLeft(t, db)()
	execute(t, db, load)
	expect(t, query(db, "SELECT count(*), sum(i), max(length(s)), sum(length(s) = 408) FROM Customers"), "60000|900030000|408|30000")
}
