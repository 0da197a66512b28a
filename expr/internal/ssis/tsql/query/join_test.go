//go:build cgo

package query_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// joined is a FROM clause, with the rows that it must give: the id of each table, in which 0 stands for NULL.
type joined struct {
	text    string
	aliases []string
	rows    [][]int
}

func randomTable(r *rand.Rand, alias string) joined {
	tables := []joined{
		{text: "team", rows: [][]int{{10}, {20}, {30}}},
		{text: "(SELECT team AS id FROM person)", rows: [][]int{{10}, {20}, {10}, {0}}},
		{text: "(SELECT id + 0 AS id FROM stage.team)", rows: [][]int{{10}, {40}}},
		{text: "(SELECT DISTINCT team AS id FROM person)", rows: [][]int{{10}, {20}, {0}}},
		{text: "(SELECT 20 AS id FROM stage.team UNION ALL SELECT 40)", rows: [][]int{{20}, {20}, {40}}},
		{text: "(SELECT 30 AS id FROM team WHERE id = 10)", rows: [][]int{{30}}},
		{text: "(SELECT id FROM team WHERE id = 0)"},
	}
	table := tables[r.IntN(len(tables))]
	table.text += " " + alias
	table.aliases = []string{alias}
	return table
}

// randomJoin joins a table for each alias, in any nesting, and works out the rows by trying every pair.
func randomJoin(r *rand.Rand, aliases []string) joined {
	if len(aliases) == 1 {
		return randomTable(r, aliases[0])
	}
	split := 1 + r.IntN(len(aliases)-1)
	left := randomJoin(r, aliases[:split])
	right := randomJoin(r, aliases[split:])
	kind := []string{"INNER", "LEFT", "RIGHT", "FULL"}[r.IntN(4)]
	a := r.IntN(len(left.aliases))
	b := r.IntN(len(right.aliases))
	form := r.IntN(4)
	on := []string{"%s.id = %s.id", "%s.id + 1 = %s.id + 1", "ISNULL(%s.id, 0) = ISNULL(%s.id, 0)", "%s.id < %s.id"}[form]
	matches := func(x, y int) bool {
		return []bool{x == y && x != 0, x == y && x != 0, x == y, x < y && x != 0}[form]
	}
	result := joined{aliases: aliases}
	result.text = fmt.Sprintf("(%s %s JOIN %s ON "+on+")", left.text, kind, right.text, left.aliases[a], right.aliases[b])
	partnered := make([]bool, len(right.rows))
	for _, x := range left.rows {
		before := len(result.rows)
		for i, y := range right.rows {
			if matches(x[a], y[b]) {
				partnered[i] = true
				result.rows = append(result.rows, slices.Concat(x, y))
			}
		}
		if len(result.rows) == before && (kind == "LEFT" || kind == "FULL") {
			result.rows = append(result.rows, slices.Concat(x, make([]int, len(right.aliases))))
		}
	}
	for i, y := range right.rows {
		if !partnered[i] && (kind == "RIGHT" || kind == "FULL") {
			result.rows = append(result.rows, slices.Concat(make([]int, len(left.aliases)), y))
		}
	}
	return result
}

func TestRandomJoinsGiveWhatEveryPairWould(t *testing.T) {
	f := newFixture(t)
	r := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		join := randomJoin(r, []string{"a", "b", "c", "d"}[:2+r.IntN(3)])
		slices.SortFunc(join.rows, slices.Compare)
		var rows []string
		for _, row := range join.rows {
			values := strings.Fields(strings.Trim(fmt.Sprint(row), "[]"))
			for i, n := range row {
				if n == 0 {
					values[i] = "NULL"
				}
			}
			rows = append(rows, strings.Join(values, ", "))
		}
		want := cmp.Or(strings.Join(rows, " | "), "no rows")
		columns := strings.Join(join.aliases, ".id, ") + ".id"
		text := "SELECT " + columns + " FROM " + join.text + " ORDER BY " + columns
		if got := f.outcome(text); got != want {
			t.Fatalf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}
