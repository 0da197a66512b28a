package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// export saves a query of the database as a CSV beside it, with LF line ends and a header.
func export(file, name, query string) {
	shell(fmt.Sprintf(".open '%s'\n.headers on\n.mode csv\n.separator , \"\\n\"\n.once '%s'\n%s;",
		file, filepath.Join(filepath.Dir(file), name), query))
}

// ordersSource reads orders.csv, and converts every column.
func ordersSource(flow *designer.Flow) *designer.Rows {
	return flow.FileSource("orders", "Qty i4", "ListPrice cy", "Name wstr,40", "Note wstr,40",
		"Sku wstr,12", "Ordered dbTimeStamp", "Shipped dbTimeStamp",
		"OldQty i4", "OldName wstr,40", "OldSku wstr,12", "City wstr,30", "Balance numeric,38,4").
		Set("RetainNulls=true").Format(`TextQualifier="`)
}

// process runs a whole shell in the database's folder, and returns its one number, its wall time, and its peak memory in megabytes.
func process(file, script string) (result, seconds, peak float64) {
	start := time.Now()
	out := shell(fmt.Sprintf(".load '%s'\n.cd '%s'\n%s\n.shell grep VmHWM /proc/$PPID/status >&2\n",
		*extension, filepath.Dir(file), script))
	seconds = time.Since(start).Seconds()
	result, _ = strconv.ParseFloat(strings.TrimSpace(peakMemory.ReplaceAllString(out, "")), 64)
	return result, seconds, megabytesIn(out)
}

// ordersPackage computes four columns, and stores the orders of 100 or more in the table Large.
func ordersPackage() string {
	flow := designer.New(false)
	ordersSource(flow).
		Derive("Add", "Value cy : ListPrice * Qty", "Who wstr,40 : LOWER(TRIM(Name))",
			`Group wstr,2 : LEFT(Sku, 2)`, `Hours i4 : DATEDIFF("hh", Ordered, Shipped)`).
		Split("Route", "Small : Value < 100").
		To("Store", "fail", "Value cy", "Who wstr,40", "Group wstr,2", "Hours i4").
		InDatabase(fastLoad, "OpenRowset=[dbo].[Large]")
	return flow.String()
}

// largeOrdersInSQL gives the total of Value and the length of Who, as ordersPackage should store them.
const largeOrdersInSQL = "SELECT total(ListPrice * Qty + length(trim(Name))) FROM orders WHERE round(ListPrice * Qty, 2) >= 100;"

const tenfoldOrders = "SELECT orders.* FROM generate_series(1, 10) CROSS JOIN orders"

// fromFile times the way from a CSV to an answer, beside the shell's .import of that file alone. Then it reads ten times the rows.
func fromFile(file string) {
	save(file, "orders.dtsx", ordersPackage())
	jobs := []struct{ name, ssis, sql string }{
		{
			"Read three columns", "CREATE VIRTUAL TABLE temp.t USING ssis_file('orders.csv'); SELECT total(length(Name) + length(Sku) + length(City)) FROM t;",
			"SELECT total(length(Name) + length(Sku) + length(City)) FROM orders;",
		},
		{
			"Check ten rules", "CREATE VIRTUAL TABLE temp.orders USING ssis_file('orders.csv', Qty INT, ListPrice MONEY, Ordered DATETIME, Shipped DATETIME, Name, Note, Sku);" + failingRows(),
			failingRowsInSQL(),
		},
		{
			"Run a flow", "CREATE VIRTUAL TABLE temp.t USING ssis_flow('orders.dtsx', 'Store'); SELECT total(Value + length(Who)) FROM t;",
			largeOrdersInSQL,
		},
	}
	export(file, "orders.csv", "SELECT * FROM orders")
	var lines []string
	for _, job := range jobs {
		want, _, _ := process(file, ".open '"+file+"'\n"+job.sql)
		var ours, imports, peaks []float64
		for range min(*repeats, 5) {
			got, seconds, peak := process(file, job.ssis)
			mustAgree(job.name, got, want)
			_, importSeconds, _ := process(file, ".import --csv orders.csv t")
			ours = append(ours, seconds)
			imports = append(imports, importSeconds)
			peaks = append(peaks, peak)
		}
		lines = append(lines, fmt.Sprintf("| %s | %.2f | %.2f | %.2f | %.0f |", job.name, median(ours),
			median(imports), medianRatio(ours, imports), slices.Max(peaks)))
	}
	export(file, "orders.csv", tenfoldOrders)
	heading("From a CSV to an answer, wall time", "Job", "Seconds", ".import alone", "Ratio", "Peak MB", "At ten times the rows")
	for i, job := range jobs {
		_, _, peak := process(file, job.ssis)
		fmt.Printf("%s %.0f |\n", lines[i], peak)
	}
	discard(file, "orders.csv")
}

// components times the components that hold rows. Each flow must also read its file, where the SQL finds its table imported and typed.
func components(file string) {
	heading("Components beside SQL on an imported table, wall time", "Component",
		"ssis, ns/row", "SQL, ns/row", "Ratio", "Time for ten times the rows")
	sales := func(flow *designer.Flow, settings string) *designer.Rows {
		return flow.FileSource("sales", "Id i4 "+settings, "Item i4", "Sku wstr,12", "Amount cy")
	}
	for _, c := range []struct {
		name         string
		draw         func(flow *designer.Flow)
		summary, sql string
	}{
		{
			"Lookup", func(flow *designer.Flow) {
				sales(flow, "").Lookup("C", "fail", []string{"Item"}, "Weight i4").Set("SqlCommand=SELECT * FROM items")
			},
			"total(Amount * Weight)", "SELECT Amount, Weight FROM sales JOIN items USING (Item)",
		},
		{"Sort", func(flow *designer.Flow) { sales(flow, "").Sort("C", "Sku", "Id") }, "total(Amount + length(Sku))", "SELECT * FROM sales ORDER BY Sku, Id LIMIT -1"},
		{
			"Aggregate", func(flow *designer.Flow) {
				sales(flow, "").Aggregate("C", "Item i4 : by Item", "N ui8 : all", "Sum cy : sum Amount")
			}, "total(N * Sum)", "SELECT count(*) AS N, sum(Amount) AS Sum FROM sales GROUP BY Item",
		},
		{
			"Merge Join", func(flow *designer.Flow) {
				sales(flow, "sorted=1").Join("C", 2, 1, flow.FileSource("refunds", "Id i4 sorted=1", "Refund cy"))
			}, "total(Amount - Refund)", "SELECT Amount, Refund FROM sales JOIN refunds USING (Id)",
		},
	} {
		flow := designer.New(false)
		c.draw(flow)
		save(file, "sales.dtsx", flow.String())
		var ours []float64
		for _, count := range []int{*rows / 10, *rows} {
			t := race(":memory:",
				salesTables(filepath.Dir(file), count)+"CREATE VIRTUAL TABLE temp.flow USING ssis_flow('sales.dtsx', 'C');",
				"SELECT "+c.summary+" FROM flow;", "SELECT "+c.summary+" FROM ("+c.sql+");")
			mustAgree(c.name, t[0].result, t[1].result)
			ours = append(ours, median(t[0].wall))
			if count == *rows {
				fmt.Printf("| %s | %.0f | %.0f | %.2f | %.1f |\n", c.name, ours[1]/float64(count),
					median(t[1].wall)/float64(count), medianRatio(t[0].wall, t[1].wall), ours[1]/ours[0])
			}
		}
	}
}

// salesTables returns a script that makes the tables of components, and saves two of them as files.
// A tenth as many items as sales are sold, in no order.
func salesTables(folder string, count int) string {
	return fmt.Sprintf(`.cd '%s'
CREATE TABLE sales AS SELECT value AS Id, value * 7919 %% %[3]d AS Item,
  'AX' || (value * 104729 %% 1000003) AS Sku, value %% 9973 / 100.0 AS Amount FROM generate_series(1, %[2]d);
CREATE TABLE refunds AS SELECT Id, Id %% 50 / 4.0 AS Refund FROM sales WHERE Id %% 2;
CREATE TABLE items AS SELECT value AS Item, value %% 7 AS Weight FROM generate_series(0, %[3]d);
.headers on
.separator ,
.once sales.csv
SELECT * FROM sales;
.once refunds.csv
SELECT * FROM refunds;
.headers off
`, folder, count, count/10)
}
