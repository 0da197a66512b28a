package tests

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

// A SELECT is read in batches of many rows, and each defect must still be found in just the rows that were made of it.
func TestDefectsOfALongFileKeepTheirRows(t *testing.T) {
	const records = 30_000
	random := rand.New(rand.NewPCG(22, 1))
	var content strings.Builder
	content.WriteString("Id;Price\n")
	for id := 1; id <= records; id++ {
		price := "2,5"
		if random.IntN(700) == 0 || id == records || id%9000 < 2 {
			price = []string{"2.5", "2,5;surplus", "0,5"}[random.IntN(3)]
		}
		fmt.Fprintf(&content, "%d;%s\n", id, price)
	}
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "t.csv"), content.String())
	db := openIn(t, folder)
	expect(t, query(db, "CREATE VIRTUAL TABLE temp.t USING ssis_file('t.csv', Id INT, Price MONEY, locale=1031)"), "")

	const failures = "SELECT row, outcome, code FROM ssis_validate(?, 'Price > 1')"
	const all = "SELECT t.rowid AS ssis_row, Price FROM t"
	const twice = " CROSS JOIN (SELECT 1 UNION ALL SELECT 2)"
	direct := "WITH f AS MATERIALIZED (" + failures + ") SELECT row, outcome, code FROM f"
	for source, same := range map[string]string{
		all:                       direct,
		all + " WHERE Id % 3 = 0": direct + " WHERE (row - 1) % 3 = 0",
		all + " WHERE Id < 8999":  direct + " WHERE row - 1 < 8999",
		all + " LIMIT 20000":      direct + " WHERE row - 1 <= 20000",
		all + twice:               direct + twice,
		all + " UNION ALL " + all: direct + " UNION ALL SELECT * FROM f",
	} {
		want := query(db, same, "t")
		if strings.Count(want, "\n") < 5 {
			t.Fatalf("%s: too little to compare: %s", same, want)
		}
		if got := query(db, failures, source); got != want {
			t.Errorf("%s:\n got %.300q\nwant %.300q", source, got, want)
		}
	}
}
