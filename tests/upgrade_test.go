package tests

import (
	"database/sql"
	"path/filepath"
	"strings"
	"testing"
)

// Release 0.1.0 made these databases, whose indexes and stored columns hold results that have since been corrected.
// The steps are those under Upgrading in docs/install.md.
func TestUpgradingMakesADatabaseWhole(t *testing.T) {
	for _, c := range []struct{ file, rewrite, question, answer string }{
		{
			"upgrade-0.1.0.db", "UPDATE item SET price = price",
			`SELECT name, label, (SELECT name FROM item INDEXED BY by_rounded WHERE ssis_pure('ROUND(#1, 2)', price) = 0.12)
			 FROM item INDEXED BY early WHERE ssis_pure('#1 < "a_"', name)`,
			"a.csv|7.0000000000000007E-2|a_old.csv",
		},
		{"release-0.1.0.db", "UPDATE sample SET expr = expr", "SELECT count(*), (SELECT count(*) FROM changed) FROM sample", "256|0"},
	} {
		t.Run(c.file, func(t *testing.T) {
			path := writeFile(t, filepath.Join(t.TempDir(), c.file), readFile(t, filepath.Join("testdata", c.file)))
			db, err := sql.Open("sqlite3", path)
			if err != nil {
				t.Fatal(err)
			}
			defer db.Close()
			if before := query(db, "PRAGMA integrity_check"); !strings.Contains(before, "missing from index") {
				t.Fatalf("no index is affected: %s", before)
			}
			for _, step := range []string{"REINDEX", c.rewrite} {
				expect(t, query(db, step), "")
			}
			expect(t, query(db, "PRAGMA integrity_check"), "ok")
			expect(t, query(db, c.question), c.answer)
		})
	}
}
