package main

import "fmt"

// comparison times ssis_compare beside two EXCEPTs, which do less: they neither count duplicates nor name a changed column.
// One row in a thousand differs.
func comparison(file string) {
	const tables = `
CREATE TABLE a AS SELECT rowid AS Id, Qty, ListPrice, Name, Sku, Ordered FROM orders;
CREATE TABLE b AS SELECT Id, Qty + (Id % 1000 = 0) AS Qty, ListPrice, Name, Sku, Ordered FROM a;
CREATE TABLE shuffled AS SELECT * FROM b ORDER BY Ordered;`
	const excepts = `SELECT (SELECT count(*) FROM (SELECT * FROM a EXCEPT SELECT * FROM %[1]s))
  + (SELECT count(*) FROM (SELECT * FROM %[1]s EXCEPT SELECT * FROM a));`
	// A changed row counts for both sides, as it does with EXCEPT.
	const ours = "SELECT total(count * (1 + (difference = 'changed')) * (key > '')) FROM ssis_compare('a', '%s', '%s');"

	heading("ssis_compare beside two EXCEPTs, wall time", "Rows", "Seconds", "Two EXCEPTs", "Ratio")
	for _, c := range []struct{ name, table, settings string }{
		{"In the same order", "b", `{}`},
		{"In another order", "shuffled", `{}`},
		{"In another order, with a key", "shuffled", `{"key": "Id"}`},
		{"In another order, within 20 MiB", "shuffled", `{"memory": 20}`},
	} {
		t := race(file, tables, fmt.Sprintf(ours, c.table, c.settings), fmt.Sprintf(excepts, c.table))
		mustAgree(c.name, t[0].result, t[1].result)
		fmt.Printf("| %s | %.2f | %.2f | %.2f |\n", c.name, median(t[0].wall)/1e9,
			median(t[1].wall)/1e9, medianRatio(t[0].wall, t[1].wall))
	}
}
