//go:build cgo

package query_test

import (
	"fmt"
	"strings"
	"testing"
)

// numbered joins n copies of a pattern, in which # is the number of the copy and ^ the one before.
func numbered(n int, pattern, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.NewReplacer("#", fmt.Sprint(i+1), "^", fmt.Sprint(i)).Replace(pattern)
	}
	return strings.Join(parts, separator)
}

// nested puts a pattern into its own % n times, and core into the last.
func nested(n int, pattern, core string) string {
	before, after, _ := strings.Cut(pattern, "%")
	return strings.Repeat(before, n) + core + strings.Repeat(after, n)
}

// Each of these is beyond a limit of SQLite's if it is translated word for word.
func TestLargeStatementsRun(t *testing.T) {
	f := newFixture(t)
	for _, c := range []struct{ text, want string }{
		{"SELECT COUNT(*) FROM (" + numbered(1200, "SELECT # n", " UNION ") + ") u", "1200"},
		{"SELECT COUNT(*) FROM (" + numbered(400, "SELECT 'a' w", " UNION ") + " UNION SELECT 'A') u", "1"},
		{"SELECT COUNT(*) FROM (VALUES " + numbered(1200, "(#)", ", ") + ") v (n)", "1200"},
		{"SELECT COUNT(*) FROM team WHERE " + numbered(3000, "id = #", " OR "), "3"},
		{"SELECT MAX(id) FROM (SELECT DISTINCT id FROM team) d WHERE " + numbered(1100, "id <> 29 + #", " AND "), "20"},
		{"SELECT id FROM team GROUP BY id HAVING " + numbered(1100, "id <> 10 + #", " AND "), "10"},
		{"SELECT COUNT(*) FROM team WHERE id IN (" + numbered(3000, "#", ", ") + ")", "3"},
		{"SELECT COUNT(*) FROM team WHERE " + nested(200, "(id > 1 AND %)", "id > 10"), "2"},
		{"SELECT " + numbered(900, "@n", " + "), "1800"},
		{"SELECT " + nested(100, "REPLACE(%, 'x', 'y')", "@w"), "ada"},
		{"SELECT " + nested(10, "IIF(@w = 'x' OR @n = 1, 'no', %)", "@w"), "ada"},
		{"SELECT " + nested(5, "(SELECT id FROM team WHERE id = %)", "20"), "20"},
		{nested(100, "SELECT id FROM (%) d", "SELECT 5 AS id"), "5"},
		{
			"WITH c0 AS (SELECT id FROM team), " + numbered(300, "c# AS (SELECT id + 1 id FROM c^ WHERE id > 0)", ", ") +
				" SELECT MAX(id) FROM c300",
			"330",
		},
		{
			"WITH c0 AS (SELECT id FROM team), " + numbered(60, "c# AS (SELECT id + id - id AS id FROM c^)", ", ") +
				" SELECT id FROM c60 WHERE id > 20",
			"30",
		},
	} {
		if got := f.outcome(c.text); got != c.want {
			t.Errorf("%.80s\n got %.300s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestWorkThatDoublesIsLimited(t *testing.T) {
	f := newFixture(t)
	for _, text := range []string{
		"WITH c0 AS (SELECT 0 n), " + numbered(50, "c# AS (SELECT n FROM c^ UNION SELECT n FROM c^)", ", ") +
			" SELECT n FROM c50",
		"SELECT " + nested(9, "CASE % "+numbered(20, "WHEN # THEN 1", " ")+" END", "@n"),
		"SELECT 1 FROM team t0 " + numbered(40, "FULL JOIN team t# ON t#.id = t^.id", " "),
	} {
		if _, err := f.translate(text); !isLimit(err) {
			t.Errorf("%.80s\n got %v, want a limit", text, err)
		}
	}
}

// However far a construct is repeated, either SQLite takes our SQL, or we give an error first.
func TestSQLiteNeverMeetsItsLimits(t *testing.T) {
	f := newFixture(t)
	shapes := []func(n int) string{
		func(n int) string { return "SELECT 1 FROM " + numbered(n, "team t#", ", ") },
		func(n int) string { return "SELECT 1 FROM " + numbered(n, "roster r#", ", ") },
		func(n int) string { return "SELECT " + numbered(n*59, "*", ", ") + " FROM person" },
		func(n int) string { return "SELECT " + numbered(1+(n-1)*300, "AVG(id + #)", ", ") + " FROM team" },
		func(n int) string { return "SELECT COALESCE(" + numbered(2*n, "@n", ", ") + ")" },
		func(n int) string { return "SELECT CONCAT(" + numbered(3*n, "@n", ", ") + ")" },
		func(n int) string {
			return nested(n, "SELECT id FROM (%) d WHERE "+numbered(30, "id > #", " AND "), "SELECT id FROM team")
		},
	}
	for _, pattern := range []string{
		"ISNULL(@none, %)",
		"ISNULL(%, 1) + 1",
		"(SELECT %)",
		"(SELECT id FROM team WHERE id > 0 AND NOT id = %)",
		"(SELECT TOP 1 id FROM team ORDER BY id, -%)",
		"(SELECT 1 FROM team a JOIN team b ON a.id = 1 OR b.id = %)",
		"(SELECT 1 FROM team HAVING COUNT(*) = %)",
		"(SELECT 1 UNION SELECT n FROM (VALUES (1), (%)) v (n))",
		"(SELECT RANK() OVER (PARTITION BY id ORDER BY id, %) FROM team)",
		"(SELECT 1 WHERE 1 IN (2, %))",
		"(SELECT 1 WHERE % = 1 OR " + numbered(200, "@n = #", " OR ") + ")",
		"CASE WHEN @n = 1 THEN 1 WHEN @n > 1 AND @n IN (SELECT %) THEN 2 END",
	} {
		shapes = append(shapes, func(n int) string { return "SELECT " + nested(n, pattern, "@n") })
	}
	for _, pattern := range []string{"@n = 1 OR (@n = 2 AND (%))", "NOT (% OR @n = 1)", "EXISTS (SELECT 1 WHERE %)"} {
		shapes = append(shapes, func(n int) string { return "DELETE team WHERE " + nested(n, pattern, "@n = 1") })
	}
	for _, shape := range shapes {
		if _, err := f.translate(shape(1)); err != nil {
			t.Errorf("%.80s: %v", shape(1), err)
		}
		for n := 1; n <= 90 && !t.Failed() && f.checkAccepted(t, shape(n)); {
			n += 1 + n/20
		}
	}
}
