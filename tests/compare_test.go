package tests

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// fillSides makes the tables a and b, with the columns k, x and y, from few enough values that many rows repeat.
func fillSides(t *rapid.T, db *sql.DB, values ...string) {
	cells := rapid.SliceOfN(rapid.SampledFrom(values), 3, 3)
	for _, table := range []string{"a", "b"} {
		script := fmt.Sprintf("DROP TABLE IF EXISTS %s; CREATE TABLE %[1]s(k, x, y);", table)
		for _, row := range rapid.SliceOfN(cells, 0, 40).Draw(t, table) {
			script += fmt.Sprintf("INSERT INTO %s VALUES (%s);", table, strings.Join(row, ","))
		}
		if _, err := db.Exec(script); err != nil {
			t.Fatal(err)
		}
	}
}

func agree(t *rapid.T, db *sql.DB, ours, counted string) {
	if got, want := query(db, ours), query(db, counted); got != want {
		t.Fatalf("%s gives\n%s\nbut SQL\n%s", ours, got, want)
	}
}

// surplus has, for each distinct row, how many more times a has it than b. Text of digits counts as its number.
const surplus = `WITH signed AS (SELECT *, 1 AS sign FROM a UNION ALL SELECT *, -1 FROM b),
	plain AS (SELECT iif(k = '2', 2, k) AS k, iif(x = '2', 2, x) AS x, iif(y = '2', 2, y) AS y, sign FROM signed),
	surplus AS (SELECT k, x, y, sum(sign) AS n FROM plain GROUP BY k, x, y HAVING n != 0) `

func TestCompareEqualsCountedSQL(t *testing.T) {
	db := open(t)
	rapid.Check(t, func(t *rapid.T) {
		values := []string{"NULL", "-1.5", "0", "2", "2.0", "'2'", "10", "''", "'a'", "'A'", "'ab'"}
		fillSides(t, db, rapid.SliceOfN(rapid.SampledFrom(values), 1, 5).Draw(t, "values")...)
		member := func(name string) string {
			return fmt.Sprintf("iif(key ->> '%s' IN ('2', 2), 2, key ->> '%[1]s')", name)
		}
		agree(t, db,
			fmt.Sprintf(`SELECT quote(%s), quote(%s), quote(%s), sum(iif(difference = 'only_a', count, -count))
				FROM ssis_compare('a', 'b') GROUP BY 1, 2, 3, difference ORDER BY min(rowid)`,
				member("k"), member("x"), member("y")),
			surplus+`SELECT quote(iif(k = 2, 2, k)), quote(iif(x = 2, 2, x)), quote(iif(y = 2, 2, y)), n FROM surplus ORDER BY k, x, y`)

		// With one column beside the key, each changed pair is one difference.
		agree(t, db,
			fmt.Sprintf(`SELECT quote(%s), total(count * (difference != 'only_b')), total(count * (difference != 'only_a')),
				total(count * (difference = 'changed'))
				FROM ssis_compare('a', 'b', '{"key": "k", "ignore": "y"}') GROUP BY 1 ORDER BY min(rowid)`, member("k")),
			surplus+`SELECT quote(iif(k = 2, 2, k)), total(max(n, 0)), total(max(-n, 0)), min(total(max(n, 0)), total(max(-n, 0)))
				FROM (SELECT k, sum(n) AS n FROM surplus GROUP BY k, x) WHERE n != 0 GROUP BY k ORDER BY k`)
	})
}

func TestCompareWithToleranceEqualsRoundedSQL(t *testing.T) {
	db := open(t)
	rapid.Check(t, func(t *rapid.T) {
		fillSides(t, db, "0.99", "1", "1.01", "1.99", "2.01", "NULL")
		agree(t, db,
			`SELECT total(count * (difference = 'only_a')), total(count * (difference = 'only_b'))
				FROM ssis_compare('a', 'b', '{"tolerance": 0.02}')`,
			surplus+`SELECT total(max(n, 0)), total(max(-n, 0))
				FROM (SELECT sum(n) AS n FROM surplus GROUP BY round(k), round(x), round(y))`)
	})
}

const manyRows = `CREATE TABLE many AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 60000)
	SELECT i * 7919 % 60000 AS Id, 'Customer ' || (i % 977) AS Name, i * 0.25 AS Total FROM n;`

func TestCompareSpills(t *testing.T) {
	db := open(t)
	expect(t, query(db, manyRows), "")
	defer expectNothingLeft(t, db)()
	const changed = "SELECT Id, Name, Total + (Id % 20000 = 5) AS Total FROM many WHERE Id != 30000 ORDER BY Name"
	for _, settings := range []string{`{"key": "Id"}`, `{"key": "Id", "memory": 1}`} {
		expect(t, query(db, "SELECT difference, key, b - a FROM ssis_compare('many', ?, ?)", changed, settings),
			"changed|{\"Id\":5}|1.0\nchanged|{\"Id\":20005}|1.0\nonly_a|{\"Id\":30000}|\nchanged|{\"Id\":40005}|1.0")
	}
	expect(t, query(db, `SELECT count FROM ssis_compare('many', 'SELECT * FROM many WHERE 0', '{"memory": 1}') LIMIT 1`), "1")
}

func TestCompareLargeGroups(t *testing.T) {
	db := open(t)
	expect(t, query(db, manyRows), "")
	const call = "SELECT count(*) FROM ssis_compare('SELECT 1 AS One, Total FROM many', 'SELECT 1 AS One, Total + 0.125 AS Total FROM many', ?)"
	expect(t, query(db, call, `{"tolerance": 0.2}`), "0")
	expect(t, query(db, call, `{"key": "One"}`), "60000")
	expect(t, query(db, call, `{"tolerance": 0.2, "memory": 1}`),
		"ssis_compare: limit: too many rows that differ are alike to be paired"+
			` within the limit of 1 MiB. Raise the setting "memory", or name a "key" that tells them apart`)
}

func TestCompareFiles(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "a.csv"), "Id,Total\n1,12345678901234567890.10\n2,12345678901234567890.10\n3,5\n")
	writeFile(t, filepath.Join(folder, "b.csv"), "Id,Total\n1,12345678901234567890.1\n2,12345678901234567890.11\n3,5\n")
	writeFile(t, filepath.Join(folder, "broken.csv"), "Id,Total\n1,2\n2,2\n4,2\n3\n")
	db := openIn(t, folder)
	expect(t, query(db, "CREATE VIRTUAL TABLE temp.a USING ssis_file('a.csv', Id INT, Total DECIMAL(38,2))"), "")
	expect(t, query(db, "CREATE VIRTUAL TABLE temp.b USING ssis_file('b.csv')"), "")
	expect(t, query(db, "CREATE VIRTUAL TABLE temp.broken USING ssis_file('broken.csv', header=1)"), "")
	expect(t, query(db, `SELECT key, b FROM ssis_compare('a', 'b', '{"key": "Id"}')`), `{"Id":2}|12345678901234567890.11`)
	expect(t, query(db, "CREATE TABLE copy AS SELECT * FROM broken"), "")
	expect(t, query(db, `SELECT key, "column", a FROM ssis_compare('broken', 'copy', '{"key": "Id"}')`),
		`{"Id":"3"}|ssis_fault|the record has 1 cell instead of 2. Give pad=1 if the missing cells are empty`)
}

func TestCompareStopsOnACancelledContext(t *testing.T) {
	const endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n"
	db := open(t)
	defer expectNothingLeft(t, db)()
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	_, err := db.ExecContext(ctx, `SELECT count(*) FROM ssis_compare(?1, ?1, '{"memory": 4}')`, endless)
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
