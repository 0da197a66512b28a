package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// The values of AccessMode that the packages use.
const (
	fromQuery = "AccessMode=2"
	fastLoad  = "AccessMode=3"
)

// execute returns the SQL that runs a package as the table run, and that fails unless every task has succeeded.
func execute(name, settings string) string {
	return fmt.Sprintf(`CREATE VIRTUAL TABLE temp.run USING ssis_execute('%s', '%s');
CREATE TEMP TABLE steps(status CHECK (status = 'success'));
INSERT INTO steps SELECT status FROM run;
`, name, settings)
}

// job is a script for a whole shell, and the number that it must print.
type job struct {
	script string
	want   float64
}

// outcome is the seconds that each turn of a job took, and the most megabytes that any took.
type outcome struct {
	seconds []float64
	peak    float64
}

// inTurns runs jobs in turn, each in a process of its own, and checks their results.
func inTurns(file, what string, jobs ...job) []outcome {
	const mostTurns = 5
	outcomes := make([]outcome, len(jobs))
	for range min(*repeats, mostTurns) {
		for i, j := range jobs {
			got, seconds, peak := process(file, j.script)
			mustAgree(what, got, j.want)
			outcomes[i].seconds = append(outcomes[i].seconds, seconds)
			outcomes[i].peak = max(outcomes[i].peak, peak)
		}
	}
	return outcomes
}

// answer returns the number that a query of the database gives.
func answer(file, query string) float64 {
	result, _, _ := process(file, ".open '"+file+"'\n"+query)
	return result
}

// executeOrders runs a flow from a CSV into its table, beside the shell's .import of that file alone.
func executeOrders(file string) {
	save(file, "orders.dtsx", ordersPackage())
	export(file, "orders.csv", "SELECT * FROM orders")
	defer discard(file, "orders.csv")
	ours := job{
		script: execute("orders.dtsx", "{}") + `SELECT total(Value + length(Who)) FROM "run.dbo.Large";`,
		want:   answer(file, largeOrdersInSQL),
	}
	o := inTurns(file, "execute", ours, job{script: ".import --csv orders.csv t"})

	export(file, "orders.csv", tenfoldOrders)
	got, _, peak := process(file, ours.script)
	mustAgree("execute, ten times the rows", got, 10*ours.want)
	heading("ssis_execute from a CSV into its table, wall time", "Seconds",
		".import alone", "Ratio", "Peak MB", "At ten times the rows")
	fmt.Printf("| %.2f | %.2f | %.2f | %.0f | %.0f |\n",
		median(o[0].seconds), median(o[1].seconds), medianRatio(o[0].seconds, o[1].seconds), o[0].peak, peak)
}

// tenfold times a job at a size and at ten times that, and prints what one unit costs.
func tenfold(file, title, unit string, size int, prepare func(size int) job) {
	size = max(size, 1)
	o := inTurns(file, title, prepare(size), prepare(10*size))
	heading(title+", wall time", "Size", "Seconds", "Microseconds for each "+unit, "Peak MB", "Time ratio")
	for i, count := range []int{size, 10 * size} {
		seconds := median(o[i].seconds)
		fmt.Printf("| %d | %.2f | %.1f | %.0f | %.1f |\n",
			count, seconds, 1e6*seconds/float64(count), o[i].peak, medianRatio(o[i].seconds, o[0].seconds))
	}
}

// sumUpTo returns 1 + 2 + ... + n.
func sumUpTo(n int) float64 { return float64(n) * float64(n+1) / 2 }

// fileLoop loads many files of ten rows, one in each turn of a loop.
func fileLoop(file string) {
	const rowsInFile = 10
	flow := designer.New(false)
	flow.FileSource("visits", "Id i4", "Page wstr,20").ForEachFile(`C:\Visits`, "*.csv").
		To("Store", "fail", "Id i4", "Page wstr,20").InDatabase(fastLoad, "OpenRowset=[dbo].[Visits]")
	save(file, "loop.dtsx", flow.String())
	defer discard(file, "visits")
	tenfold(file, "A loop over small files", "turn", *rows/1000, func(files int) job {
		folder := fmt.Sprint("visits/", files)
		for i := range files {
			lines := "Id,Page\n"
			for row := range rowsInFile {
				lines += fmt.Sprintf("%d,/page/%d\n", i*rowsInFile+row+1, row)
			}
			save(file, fmt.Sprintf("%s/%05d.csv", folder, i), lines)
		}
		return job{
			script: execute("loop.dtsx", `{"folder": "`+folder+`"}`) + `SELECT total(Id) FROM "run.dbo.Visits";`,
			want:   sumUpTo(files * rowsInFile),
		}
	})
}

const warehouseSchema = `
CREATE TABLE dbo.Staged(Id int NOT NULL, Sku nvarchar(12) NOT NULL, Qty int, Price money, Sold datetime);
CREATE TABLE dbo.Sales(Id int NOT NULL, ProductId int NOT NULL, Amount money, Sold datetime);`

// warehousePackage stages files, keeps the latest row of each id, and loads a fact table through a Lookup on a text key.
func warehousePackage() string {
	staged := []string{"Id i4", "Sku wstr,12", "Qty i4", "Price cy", "Sold dbTimeStamp"}
	flow := designer.New(false)
	flow.FileSource("sales", staged...).ForEachFile(`C:\Sales`, "*.csv").
		To("Stage", "fail", staged...).InDatabase(fastLoad, "OpenRowset=[dbo].[Staged]")
	flow.ThenSQL("Remove duplicates",
		`WITH numbered AS (SELECT ROW_NUMBER() OVER (PARTITION BY Id ORDER BY Sold DESC) AS n FROM dbo.Staged)
		DELETE FROM numbered WHERE n > 1`)
	flow.ThenFlow("Load facts")
	flow.Source("Read", staged...).InDatabase("OpenRowset=[dbo].[Staged]").
		Lookup("Find product", "fail", []string{"Sku"},
			"ProductId i4").InDatabase("SqlCommand=SELECT Sku, ProductId FROM dbo.Products").
		Derive("Price", "Amount cy : Qty * Price").
		To("Store", "fail", "Id i4", "ProductId i4", "Amount cy",
			"Sold dbTimeStamp").InDatabase(fastLoad, "OpenRowset=[dbo].[Sales]")
	return flow.String()
}

// warehouse runs warehousePackage, beside .import and the same steps in SQLite's SQL. One row in ten repeats an id.
func warehouse(file string) {
	const files = 20
	const products = `CREATE TABLE Products(Sku NVARCHAR(12) PRIMARY KEY, ProductId INT);
INSERT INTO Products SELECT 'AX-' || value, value FROM generate_series(0, 9999);
`
	const summary = "SELECT total(Amount + ProductId) FROM "
	save(file, "warehouse.dtsx", warehousePackage())
	save(file, "warehouse.sql", warehouseSchema)
	check(os.Mkdir(filepath.Join(filepath.Dir(file), "sales"), 0o755))
	defer discard(file, "sales")

	plain := products + "CREATE TABLE Staged(Id INT NOT NULL, Sku TEXT NOT NULL, Qty INT, Price REAL, Sold TEXT);\n"
	for i := range files {
		name := fmt.Sprintf("sales/%02d.csv", i)
		export(file, name, fmt.Sprintf(`SELECT value %% %d AS Id, 'AX-' || (value * 7919 %% 10000) AS Sku, 1 + value %% 9 AS Qty,
			value %% 9973 / 100.0 AS Price, replace(datetime(1600000000 + value, 'unixepoch'), ' ', 'T') AS Sold
			FROM generate_series(%d, %d)`,
			*rows*9/10, i**rows/files+1, (i+1)**rows/files))
		plain += ".import --csv --skip 1 " + name + " Staged\n"
	}
	plain += `DELETE FROM Staged WHERE rowid IN
  (SELECT r FROM (SELECT rowid AS r, row_number() OVER (PARTITION BY Id ORDER BY Sold DESC) AS n FROM Staged) WHERE n > 1);
CREATE TABLE Sales(Id INT NOT NULL, ProductId INT NOT NULL, Amount REAL, Sold TEXT);
INSERT INTO Sales SELECT Id, ProductId, Qty * Price, Sold FROM Staged JOIN Products USING (Sku);
` + summary + "Sales;"
	ours := products + execute("warehouse.dtsx", `{"folder": "sales", "schema": ["warehouse.sql"]}`) + summary + `"run.dbo.Sales";`

	want, _, _ := process(file, plain)
	o := inTurns(file, "warehouse", job{ours, want}, job{plain, want})
	heading("Twenty files into staging, duplicates removed, and a fact table, wall time",
		"Seconds", ".import and SQL", "Ratio", "Peak MB")
	fmt.Printf("| %.2f | %.2f | %.2f | %.0f |\n", median(o[0].seconds),
		median(o[1].seconds), medianRatio(o[0].seconds, o[1].seconds), o[0].peak)
}

// insertScript runs a script with an INSERT for each row, as Management Studio saves a table's data.
func insertScript(file string) {
	flow := designer.New(false)
	flow.Source("Read", "Id i4").InDatabase("OpenRowset=[dbo].[Parts]").
		To("Copy", "fail", "Id i4").InDatabase(fastLoad, "OpenRowset=[dbo].[Ids]")
	save(file, "inserts.dtsx", flow.String())
	tenfold(file, "A script of INSERTs", "statement", *rows/100, func(count int) job {
		var script strings.Builder
		script.WriteString("CREATE TABLE [dbo].[Parts]([Id] int PRIMARY KEY, [Name] nvarchar(40), [Price] decimal(9,2), [Added] date)\nGO\n")
		for id := 1; id <= count; id++ {
			fmt.Fprintf(&script, "INSERT [dbo].[Parts] ([Id], [Name], [Price], [Added]) "+
				"VALUES (%d, N'Part %[1]d', CAST(%d.50 AS Decimal(9, 2)), CAST(N'2024-03-%02d' AS Date))\nGO\n",
				id, id%1000, 1+id%28)
		}
		name := fmt.Sprintf("inserts-%d.sql", count)
		save(file, name, script.String())
		return job{
			script: execute("inserts.dtsx", `{"schema": ["`+name+`"]}`) + `SELECT total(Id) FROM "run.dbo.Ids";`,
			want:   sumUpTo(count),
		}
	})
}

// commandUpdates has an OLE DB Command update each row of a table that has no index, by a key of text.
func commandUpdates(file string) {
	flow := designer.New(false)
	flow.Source("Read", "Sku wstr,12", "Qty i4").InDatabase("OpenRowset=[dbo].[Counted]").
		RunSQL("Update", "UPDATE dbo.Stock SET Qty = ? WHERE Sku = ?", "Qty i4", "Sku wstr,12")
	save(file, "updates.dtsx", flow.String())
	tenfold(file, "An OLE DB Command on a table without an index", "update", *rows/100, func(count int) job {
		script := []string{
			"CREATE TABLE Stock(Sku NVARCHAR(12), Qty INT); CREATE TABLE Counted(Sku NVARCHAR(12), Qty INT);",
			fmt.Sprintf("INSERT INTO Stock SELECT 'AX-' || value, 0 FROM generate_series(1, %d);", count),
			"INSERT INTO Counted SELECT Sku, rowid FROM Stock ORDER BY rowid * 7919 % 10007;",
			execute("updates.dtsx", "{}"),
			`SELECT total(Qty) FROM "run.dbo.Stock";`,
		}
		return job{script: strings.Join(script, "\n"), want: sumUpTo(count)}
	})
}
