package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// The library's profile is trained on what is in this file, and nothing here is ever measured.
// So the figures hold for expressions that it has not seen.

// trainingColumns declares each column, as a package would. Half of the training leaves them undeclared.
var trainingColumns = map[string]string{
	"Qty": "(DT_I4)", "OldQty": "(DT_I8)", "ListPrice": "(DT_NUMERIC,12,2)",
	"Name": "(DT_WSTR,40)", "OldName": "(DT_STR,40,1252)", "Note": "(DT_WSTR,200)",
	"Sku": "(DT_STR,12,1252)", "OldSku": "(DT_WSTR,12)", "Ordered": "(DT_DBTIMESTAMP)",
	"Shipped": "(DT_DBTIMESTAMP2,3)", "City": "(DT_WSTR,30)",
}

var trainingExpressions = []string{
	`Qty`, `Name`, `ListPrice`, `Ordered`, `Qty + OldQty - 1`, `Qty % 2 == 0`,
	`-Qty * 3 / 2`, `(Qty & 4) != 0`, `ABS(Qty - 10) <= 3`,
	`ListPrice * Qty`, `ListPrice * 1.19 + 4.95`, `ListPrice / 12`,
	`ROUND(ListPrice / (Qty + 1), 2)`, `FLOOR(ListPrice)`, `(DT_CY)(ListPrice * 0.85)`,
	`(DT_R8)ListPrice / 3 > 99.5`, `(DT_I4)ListPrice`, `(DT_NUMERIC,18,6)Qty / 7 * ListPrice`, `SQRT(ListPrice) + POWER(Qty, 2)`,
	`ISNULL(Note) ? 0 : 1`, `!ISNULL(Note) && LEN(Note) > 3`, `REPLACENULL(Note, Name)`,
	`REPLACENULL(Qty, -1)`, `Note == "" ? NULL(DT_WSTR,200) : Note`,
	`Qty < 3 ? "S" : Qty < 9 ? "M" : "L"`, `Name == "ted" || Name == "OSWALD"`,
	`Sku != OldSku && Qty >= OldQty`, `Name > "m"`, `City <= "Paris"`,
	`UPPER(Name)`, `LOWER(City)`, `LTRIM(RTRIM(OldName))`,
	`TRIM(Name) + ", " + TRIM(City)`, `"#" + Sku`, `LEFT(Sku, 2)`, `SUBSTRING(Sku, 4, 3)`,
	`RIGHT("000" + (DT_WSTR,3)Qty, 3)`, `REPLACE(Sku, "-", "")`, `FINDSTRING(Name, "in", 1) > 0`,
	`TOKEN(Note, " ", 1)`, `TOKENCOUNT(Note, " ,")`, `REVERSE(Sku)`,
	`(DT_STR,20,1252)Name`, `(DT_WSTR,30)ListPrice`, `(DT_I8)SUBSTRING(OldSku, 4, 9)`, `(DT_BOOL)Qty`, `(DT_WSTR,30)Ordered`,
	`(DT_DBDATE)Shipped`, `(DT_DBTIMESTAMP)LEFT((DT_WSTR,30)Ordered, 10)`,
	`Shipped > (DT_DBTIMESTAMP)"2020-01-01"`, `MONTH(Shipped) > 6 ? YEAR(Shipped) + 1 : YEAR(Shipped)`,
	`DATEPART("dw", Ordered)`, `DAY(Shipped) == 1`, `DATEADD("mm", 1, Ordered)`,
	`DATEADD("dd", Qty, Ordered)`, `DATEDIFF("mi", Ordered, Shipped) / 60`,
}

// trainingQueries saves what they need in a folder, which has orders.csv.
func trainingQueries(folder string) []string {
	var queries, conditions []string
	for _, text := range trainingExpressions {
		var plain, declared []string
		for _, input := range must(expr.Inputs(text)) {
			plain = append(plain, input.Name)
			declared = append(declared, trainingColumns[input.Name]+" "+input.Name)
		}
		for _, inputs := range [][]string{plain, declared} {
			queries = append(queries, "SELECT count(ssis_try('"+text+"'"+pairs(inputs)+")), count(ssis_eval('"+text+"'"+pairs(declared)+")) FROM orders")
		}
		if t, _ := must(expr.Compile(text, declared...)).Type(make([]expr.Value, len(declared))...); t.String() == "DT_BOOL" {
			conditions = append(conditions, fmt.Sprintf("'r%d', '(%s) || TRUE'", len(conditions), text))
		}
	}
	queries = append(queries,
		"CREATE VIRTUAL TABLE temp.text USING ssis_file('orders.csv'); SELECT count(Note), min(Sku), max(City) FROM text; DROP TABLE text",
		"CREATE VIRTUAL TABLE temp.typed USING ssis_file('orders.csv', Qty INT, OldQty BIGINT, ListPrice DECIMAL(12,2), Ordered DATETIME, Shipped DATETIME)",
		"SELECT total(Qty * ListPrice), max(Shipped) FROM typed",
	)
	for _, table := range []string{"orders", "typed"} {
		queries = append(queries,
			"SELECT count(*) FROM ssis_validate('"+table+"', json_object("+strings.Join(conditions, ", ")+"))")
	}
	saveTrainingFlow(folder)
	queries = append(queries, trainingRun(folder)...)
	queries = append(queries, `SELECT count(*) FROM ssis_compare('SELECT Sku, Qty, Ordered FROM orders',
		'SELECT Sku, OldQty AS Qty, Ordered FROM orders', '{"key": ["Ordered", "Sku"]}')`)
	return append(queries, "SELECT count(*) FROM ssis_run('training.dtsx')", "DROP TABLE typed",
		`CREATE VIRTUAL TABLE temp.flow USING ssis_flow('training.dtsx', 'Store', '{"keep_going": true}'); SELECT total(Net), max(Label), max(Due) FROM flow; DROP TABLE flow`)
}

func saveTrainingFlow(folder string) {
	flow := designer.New(false)
	rest := ordersSource(flow).
		Derive("Add", "Net numeric,14,2 : ListPrice * Qty / 1.19",
			`Label wstr,80 : UPPER(Sku) + " " + TRIM(City)`, `Due dbTimeStamp : DATEADD("dd", 30, Ordered)`).
		Convert("Narrow", "Code str,12,1252 : Sku").Split("Route", "Bulk : Qty >= 15")
	rest.To("Store", "fail", "Net cy", "Label wstr,80", "Due dbTimeStamp", "Code str,12,1252")
	one, two := rest.Output("Bulk").Sort("Order", "Sku").Branch("Multicast", "Both")
	one.Join("Join", 1, 1, two.Aggregate("Total", "Sku wstr,12 : by Sku", "Sum numeric,20,2 : sum Net").Sort("Again", "Sku"))
	check(os.WriteFile(filepath.Join(folder, "training.dtsx"), []byte(flow.String()), 0o644))
}

const trainingSchema = `
CREATE TABLE dbo.Received(Line int IDENTITY PRIMARY KEY, Sku varchar(12) NOT NULL, City nvarchar(30), Qty smallint CHECK (Qty >= 0),
  ListPrice decimal(12,2), Ordered datetime2(0), Loaded datetime DEFAULT GETDATE());
CREATE TABLE dbo.Stock(Sku varchar(12) PRIMARY KEY, Qty int, Worth money);
CREATE TABLE dbo.Report(Sku nvarchar(12), Ordered date, Worth money);`

// trainingRun returns the queries that run a whole package: a loop, tables with constraints, SQL, and a second flow.
func trainingRun(folder string) []string {
	flow := designer.New(false)
	ordersSource(flow).ForEachFile(`C:\In`, "orders*.csv").
		To("Receive", "fail", "Sku wstr,12", "City wstr,30", "Qty i2", "ListPrice numeric,12,2", "Ordered dbTimeStamp").
		InDatabase(fastLoad, "OpenRowset=dbo.Received")
	flow.ThenSQL("Sum up", `UPDATE Received SET City = UPPER(LTRIM(RTRIM(City))) WHERE Qty < 5 AND YEAR(Ordered) > 2018;
		INSERT Stock SELECT Sku, SUM(Qty), SUM(Qty * ListPrice) FROM Received GROUP BY Sku`)
	flow.ThenFlow("Publish")
	flow.Source("Read", "Sku wstr,12", "Ordered dbDate", "Worth cy").
		InDatabase(fromQuery, `SqlCommand=SELECT r.Sku, CAST(Ordered AS date) AS Ordered, ISNULL(Worth, 0) AS Worth
			FROM Received r JOIN Stock s ON s.Sku = r.Sku WHERE r.Qty > 10`).
		To("Report", "fail", "Sku wstr,12", "Ordered dbDate", "Worth cy").
		InDatabase(fastLoad, "OpenRowset=dbo.Report")
	check(os.WriteFile(filepath.Join(folder, "training-run.dtsx"), []byte(flow.String()), 0o644))
	check(os.WriteFile(filepath.Join(folder, "training.sql"), []byte(trainingSchema), 0o644))
	return []string{
		execute("training-run.dtsx", `{"folder": ".", "schema": ["training.sql"]}`),
		`CREATE TEMP TABLE totals AS SELECT total(Worth) FROM "run.dbo.Report"; DROP TABLE totals; DROP TABLE run`,
	}
}
