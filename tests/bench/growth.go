package main

import (
	"fmt"
	"strings"
)

// growth runs, at one and at ten times a size, what would be quadratic if it were done in the obvious way.
func growth(file string) {
	heading("Growth, wall time", "Query", "Size", "ms", "ms at ten times the size", "Ratio")
	for _, c := range []struct {
		name  string
		size  int
		table func(name string, size int) string
		query string // with %[1]s for the table; it must give the size
	}{
		{"LEFT JOIN with the failures", *rows / 20, halfFailing,
			"SELECT 2 * count(row) FROM %[1]s LEFT JOIN ssis_validate('%[1]s', 'q > 0') ON row = %[1]s.rowid;"},
		{"NOT EXISTS a failure", *rows / 20, halfFailing, "SELECT 2 * count(*) FROM %[1]s WHERE NOT EXISTS (SELECT 1 FROM ssis_validate('%[1]s', 'q > 0') WHERE row = %[1]s.rowid);"},
		{"a rule for each column", 200, allFailing, "SELECT count(*) FROM ssis_validate('%[1]s', (SELECT json_group_object(name, name || ' > 0') FROM pragma_table_info('%[1]s')));"},
		{"bytes of a failing BLOB", 4 * *rows, oneBLOB,
			"SELECT (SELECT length(b) FROM %[1]s) FROM ssis_validate('%[1]s', 'ISNULL(b)') WHERE inputs > '';"},
	} {
		t := race(file, c.table("small", c.size)+c.table("large", 10*c.size),
			fmt.Sprintf(c.query, "small"), fmt.Sprintf(c.query, "large"))
		mustAgree(c.name, t[0].result, float64(c.size))
		mustAgree(c.name, t[1].result, float64(10*c.size))
		fmt.Printf("| %s | %d | %.0f | %.0f | %.1f |\n", c.name, c.size, median(t[0].wall)/1e6,
			median(t[1].wall)/1e6, medianRatio(t[1].wall, t[0].wall))
	}
}

func halfFailing(name string, size int) string {
	return fmt.Sprintf("CREATE TABLE %s AS SELECT value %% 2 AS q FROM generate_series(1, %d);", name, size)
}

func allFailing(name string, size int) string {
	columns := make([]string, size)
	for i := range columns {
		columns[i] = fmt.Sprintf("0 AS c%d", i)
	}
	return "CREATE TABLE " + name + " AS SELECT " + strings.Join(columns, ", ") + ";"
}

func oneBLOB(name string, size int) string {
	return fmt.Sprintf("CREATE TABLE %s AS SELECT zeroblob(%d) AS b;", name, size)
}
