//go:build cgo

package tsql_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

const propertyTables = `
	CREATE TABLE p (k int PRIMARY KEY, w varchar(2) UNIQUE, n int NOT NULL DEFAULT 1 CHECK (n < 6))
	CREATE TABLE c (id int IDENTITY PRIMARY KEY, k int REFERENCES p, twice AS k * 2)
	CREATE TABLE log (k int CHECK (k <> 5))`

// brokenRules counts the rows that break a constraint of propertyTables.
const brokenRules = `SELECT
	(SELECT COUNT(*) FROM (SELECT k FROM p GROUP BY k HAVING COUNT(*) > 1 OR k IS NULL) x) +
	(SELECT COUNT(*) FROM (SELECT w FROM p GROUP BY w HAVING COUNT(*) > 1) x) +
	(SELECT COUNT(*) FROM (SELECT id FROM c GROUP BY id HAVING COUNT(*) > 1) x) +
	(SELECT COUNT(*) FROM p WHERE n IS NULL OR n >= 6) +
	(SELECT COUNT(*) FROM c WHERE k IS NOT NULL AND k NOT IN (SELECT k FROM p)) +
	(SELECT COUNT(*) FROM log WHERE k = 5)`

// randomStatement returns one statement about propertyTables, which may well break their constraints.
func randomStatement(random *rand.Rand) string {
	forms := []string{
		"INSERT p VALUES (#, '#', #), (#, 'a#', DEFAULT)",
		"INSERT p (k, w) OUTPUT inserted.k INTO log VALUES (#, 'A#')",
		"INSERT c SELECT TOP 2 k FROM p WHERE k > #",
		"INSERT c VALUES (#), (NULL)",
		"UPDATE p SET k = k + # - 3 WHERE k > #",
		"UPDATE p SET n = 12 / (k - #), w = NULLIF(w, '#')",
		"UPDATE c SET k = p.k + # - 3 OUTPUT deleted.twice INTO log FROM c JOIN p ON p.n = c.k",
		"DELETE p OUTPUT deleted.k INTO log WHERE k < #",
		"DELETE TOP (#) c",
		"DELETE p",
		"TRUNCATE TABLE c",
		"DBCC CHECKIDENT (c, RESEED, #)",
		"ALTER TABLE p ALTER COLUMN w varchar(#)",
		"ALTER TABLE log ADD extra int NOT NULL",
		`MERGE p USING (VALUES (#), (#), (#)) s (k) ON p.k = s.k WHEN MATCHED THEN UPDATE SET n = n + #
		WHEN NOT MATCHED THEN INSERT (k, w) VALUES (s.k, s.k) WHEN NOT MATCHED BY SOURCE AND p.k > # THEN DELETE;`,
	}
	return regexp.MustCompile("#").ReplaceAllStringFunc(forms[random.IntN(len(forms))], func(string) string {
		return fmt.Sprint(1 + random.IntN(7))
	})
}

func contents(t *testing.T, s *tsql.Session) string {
	var all []string
	for _, table := range []string{"p", "c", "log"} {
		all = append(all, spell(t, must(s.Table(table))))
	}
	return strings.Join(all, " | ")
}

// Whatever statements come, the constraints hold, and neither one that fails nor a rollback leaves a trace.
func TestStatementsAreAtomic(t *testing.T) {
	outcomes := map[string]int{}
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := open(t, nil).Connect("Shop")
		expect(t, s, propertyTables, "ok")
		run := func(sql string) string {
			_, err := s.Run(sql, nil)
			got := outcome(t, nil, err)
			if got != "ok" && !strings.HasPrefix(got, "error") {
				t.Fatalf("seed %d: %s gave %v", seed, sql, err)
			}
			outcomes[got]++
			expect(t, s, brokenRules, "(0)")
			return got
		}
		for range 30 {
			before := contents(t, s)
			sql := randomStatement(random)
			if got := run(sql); got != "ok" && contents(t, s) != before {
				t.Fatalf("seed %d: %s gave %s, and turned\n%s into\n%s", seed, sql, got, before, contents(t, s))
			}
			before = contents(t, s)
			run("BEGIN TRAN " + randomStatement(random) + "\n" + randomStatement(random))
			expect(t, s, "IF @@TRANCOUNT > 0 ROLLBACK", "ok") // some errors roll back by themselves
			if after := contents(t, s); after != before {
				t.Fatalf("seed %d: a rollback turned\n%s into\n%s", seed, before, after)
			}
		}
	}
	for _, want := range []string{"ok", "error 547", "error 2627", "error 8134", "error 8672"} {
		if outcomes[want] == 0 {
			t.Errorf("no statement gave %s", want)
		}
	}
}
