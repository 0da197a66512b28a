//go:build cgo

package query_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// testCase is a line of a file in testdata, and the next, which starts with an arrow and has its outcome.
type testCase struct{ where, text, want string }

func readCases(t testing.TB) []testCase {
	var cases []testCase
	for _, path := range must(filepath.Glob("testdata/*.sql")) {
		lines := strings.Split(string(must(os.ReadFile(path))), "\n")
		for i, line := range lines {
			if want, ok := strings.CutPrefix(line, "  => "); ok {
				cases = append(cases, testCase{fmt.Sprintf("%s:%d", path, i), lines[i-1], want})
			}
		}
	}
	if cases == nil {
		t.Fatal("no cases")
	}
	return cases
}

func TestCases(t *testing.T) {
	f := newFixture(t)
	for _, c := range readCases(t) {
		if got := f.outcome(c.text); got != c.want {
			t.Errorf("%s: %s\n got %s\nwant %s", c.where, c.text, got, c.want)
		}
	}
}

func TestColumns(t *testing.T) {
	f := newFixture(t)
	for text, want := range map[string]string{
		"SELECT id, NAME, team AS t, 1.5, pay * 2 FROM person": "id int identity not null, NAME varchar(10) not null, " +
			"t int, decimal(2,1) not null, decimal(8,2)",
		"SELECT id, id AS again FROM person":                           "id int not null, again int not null",
		"SELECT id FROM person GROUP BY id":                            "id int not null",
		"SELECT id FROM (SELECT * FROM person) p":                      "id int identity not null",
		"SELECT p.id, t.id FROM person p LEFT JOIN team t ON 1 = 1":    "id int not null, id int",
		"SELECT p.id, t.id FROM person p FULL JOIN team t ON 1 = 1":    "id int, id int",
		"SELECT ISNULL(team, 0), COALESCE(team, 0) FROM person":        "int not null, int",
		"SELECT name FROM person UNION SELECT title FROM team":         "name nvarchar(10)",
		"SELECT IIF(id = 1, 1, 0), IIF(id = 1, 1, NULL) FROM team":     "int not null, int",
		"SELECT n FROM (SELECT NULL AS n) d":                           "n int",
		"SELECT RANK() OVER (ORDER BY id), COUNT(*) OVER () FROM team": "bigint, int",
	} {
		var columns []string
		for _, c := range must(f.translate(text)).Columns {
			column := strings.TrimSpace(c.Name + " " + c.Type.String())
			if c.Identity != nil {
				column += " identity"
			}
			if !c.Nullable {
				column += " not null"
			}
			columns = append(columns, column)
		}
		if got := strings.Join(columns, ", "); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestClauses(t *testing.T) {
	p := must(newFixture(t).translate(`MERGE person p USING team t ON p.team = t.id
		WHEN MATCHED THEN UPDATE SET pay = DEFAULT, team = 1
		WHEN NOT MATCHED THEN INSERT VALUES (title, t.id, DEFAULT)
		WHEN NOT MATCHED BY SOURCE THEN DELETE;`))
	got := fmt.Sprint(p.change.Table.Name, p.change.Columns, p.change.Clauses)
	if want := "dbo.person [2 1] [{UPDATE [2] [3]} {INSERT [1 2] [3]} {DELETE [] []}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestKeys(t *testing.T) {
	f := newFixture(t)
	for text, want := range map[string]string{
		"UPDATE person SET pay = 1 WHERE ? = id AND name = @w AND team = id": "person.id person.name",
		"SELECT * FROM paid WHERE who = N'x'":                                "person.name",
		"SELECT * FROM stage.team WHERE id = @n":                             "", // each row is converted
		"SELECT (SELECT title FROM team WHERE id = p.team) FROM person p":    "team.id(correlated)",
	} {
		var keys []string
		for _, key := range must(f.translate(text)).Keys() {
			name := key.Table.Name.Name + "." + key.Table.Columns[key.Column].Name
			if key.Correlated {
				name += "(correlated)"
			}
			keys = append(keys, name)
		}
		if got := strings.Join(keys, " "); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestErrorPositions(t *testing.T) {
	f := newFixture(t)
	for text, want := range map[string]syntax.Pos{
		"SELECT id,\n  nam FROM person":          {Line: 2, Column: 3},
		"SELECT 1 +\n  SOUNDEX('a')":             {Line: 2, Column: 3},
		"SELECT *\n\n FROM odd":                  {Line: 3, Column: 7},
		"SELECT * FROM team, absent":             {Line: 1, Column: 21},
		"SELECT id, title FROM team GROUP BY id": {Line: 1, Column: 12},
	} {
		_, err := f.translate(text)
		if err == nil || !strings.Contains(err.Error(), want.String()) {
			t.Errorf("%q: got %v, want an error at %v", text, err, want)
		}
	}
}

// Without an index on one side, each of these would take time in proportion to the product of its tables.
func TestJoinsSearchAnIndex(t *testing.T) {
	f := newFixture(t)
	for _, text := range []string{
		"SELECT * FROM person p JOIN team t ON t.title = p.name",
		"SELECT * FROM team t LEFT JOIN stage.team s ON s.title = t.title",
		"SELECT * FROM person p RIGHT JOIN team t ON t.id = p.team",
		"SELECT * FROM person p FULL JOIN team t ON t.id = p.team",
		"SELECT * FROM stage.team s LEFT JOIN team t ON s.id = t.id",
		"SELECT * FROM team t LEFT JOIN (SELECT MAX(team) m FROM person GROUP BY name) d ON d.m = t.id",
		"SELECT * FROM team t LEFT JOIN (SELECT DISTINCT TRIM(name) w FROM person) d ON d.w = t.title",
		"SELECT * FROM team t LEFT JOIN (SELECT id + 1 n FROM person UNION SELECT 1) d ON d.n = t.id",
		"SELECT * FROM team t LEFT JOIN (SELECT name FROM person) d ON d.name = t.title",
		"SELECT * FROM team t LEFT JOIN (SELECT TRIM(name) w FROM person) d ON d.w = t.title",
		"SELECT * FROM team t LEFT JOIN stage.team s ON s.id = t.id",
		"SELECT * FROM team t JOIN person p ON TRIM(p.name) = TRIM(t.title)",
		"SELECT * FROM team t FULL JOIN person p ON p.id + 1 = t.id + 1",
		"MERGE team t USING person p ON ISNULL(p.name, '') = ISNULL(t.title, '') " +
			"WHEN NOT MATCHED THEN INSERT VALUES (1, name) WHEN NOT MATCHED BY SOURCE THEN DELETE;",
		"UPDATE p SET pay = 1 FROM person p JOIN team t ON t.title = p.name",
		"MERGE team t USING (SELECT DISTINCT TRIM(name) w FROM person) s ON s.w = t.title " +
			"WHEN MATCHED THEN DELETE WHEN NOT MATCHED BY SOURCE THEN DELETE;",
	} {
		stmt := must(f.conn.Prepare("EXPLAIN QUERY PLAN " + must(f.translate(text)).SQL))
		if err := stmt.Query(nil); err != nil {
			t.Fatal(err)
		}
		scans := map[int64]int{} // by the query that they are in
		var steps []string
		for row := range slices.Chunk(must(stmt.Next(100)), len(stmt.Columns())) {
			steps = append(steps, row[3].Data())
			if strings.HasPrefix(row[3].Data(), "SCAN") {
				scans[row[1].Integer()]++
			}
		}
		if slices.Max(slices.Collect(maps.Values(scans))) > 1 {
			t.Errorf("%s\nscans a table for each row of another:\n%s", text, strings.Join(steps, "\n"))
		}
		stmt.Close()
	}
}
