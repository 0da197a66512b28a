package main

import (
	"fmt"
	"strings"
)

// workload is one computation in each language. All must give the same total.
type workload struct {
	name     string
	ssis     string
	inputs   []string
	sql      string
	exprLang string
	cel      string
	text     bool // whether the result is text, whose lengths are summed
}

// common has everyday expressions. The library's profile is trained on others.
var common = []workload{
	{
		name: "a condition", inputs: []string{"Qty", "ListPrice"},
		ssis: `ListPrice >= 20.00 && Qty <= 12`, sql: `ListPrice >= 20.00 AND Qty <= 12`,
		exprLang: `ListPrice >= 20.0 && Qty <= 12`, cel: `ListPrice >= 20.0 && Qty <= 12`,
	},
	{
		name: "a discount", inputs: []string{"(DT_I2) Qty", "(DT_CY) ListPrice"},
		ssis: `Qty > 10 ? ListPrice * 0.95 : ListPrice`, sql: `iif(Qty > 10, ListPrice * 0.95, ListPrice)`,
		exprLang: `Qty > 10 ? ListPrice * 0.95 : ListPrice`, cel: `Qty > 10 ? ListPrice * 0.95 : ListPrice`,
	},
	{
		name: "a default for NULL", inputs: []string{"Note"}, text: true,
		ssis: `ISNULL(Note) ? "-" : RTRIM(LTRIM(Note))`, sql: `iif(Note IS NULL, '-', rtrim(ltrim(Note)))`,
		exprLang: `Note == nil ? "-" : trim(Note)`, cel: `Note == null ? "-" : Note.trim()`,
	},
	{
		name: "a built key", inputs: []string{"Name", "OldSku"}, text: true,
		ssis: `LOWER(TRIM(Name)) + "/" + LEFT(OldSku, 2)`, sql: `lower(trim(Name)) || '/' || substr(OldSku, 1, 2)`,
		exprLang: `lower(trim(Name)) + "/" + OldSku[:2]`, cel: `Name.trim().lowerAscii() + "/" + OldSku.substring(0, 2)`,
	},
	{
		name: "a number from text", inputs: []string{"OldSku"},
		ssis: `(DT_I4)RIGHT(OldSku, LEN(OldSku) - 3) + 1`, sql: `CAST(substr(OldSku, 4) AS INTEGER) + 1`,
		exprLang: `int(OldSku[3:]) + 1`, cel: `int(OldSku.substring(3)) + 1`,
	},
	{
		name: "a period", inputs: []string{"(DT_DBTIMESTAMP) Ordered"},
		ssis: `YEAR(Ordered) * 100 + MONTH(Ordered)`, sql: `CAST(strftime('%Y%m', Ordered) AS INTEGER)`,
		exprLang: `let d = date(Ordered, "2006-01-02 15:04:05"); d.Year() * 100 + int(d.Month())`,
		cel:      `cel.bind(d, timestamp(Ordered.replace(" ", "T") + "Z"), d.getFullYear() * 100 + d.getMonth() + 1)`,
	},
	{
		name: "a duration", inputs: []string{"Ordered", "Shipped"},
		ssis: `DATEDIFF("ss", Ordered, Shipped)`, sql: `unixepoch(Shipped) - unixepoch(Ordered)`,
		exprLang: `(date(Shipped, "2006-01-02 15:04:05") - date(Ordered, "2006-01-02 15:04:05")).Seconds()`,
		cel:      `(timestamp(Shipped.replace(" ", "T") + "Z") - timestamp(Ordered.replace(" ", "T") + "Z")).getSeconds()`,
	},
	{
		name: "an unchanged row", inputs: []string{"Name", "OldName", "Qty", "OldQty"},
		ssis: `Name == OldName && Qty == OldQty`, sql: `Name = OldName AND Qty = OldQty`,
		exprLang: `Name == OldName && Qty == OldQty`, cel: `Name == OldName && Qty == OldQty`,
	},
}

// edges has the work that leaves the fast paths.
var edges = []workload{
	{name: "non-ASCII text", inputs: []string{"City"}, text: true, ssis: `UPPER(SUBSTRING(TRIM(City), 2, 5))`, sql: `upper(substr(trim(City), 2, 5))`},
	{name: "non-ASCII order", inputs: []string{"City"}, ssis: `TRIM(City) < "Ж"`, sql: `trim(City) < 'Ж'`},
	{
		name: "38-digit decimals (SQL: floats)", inputs: []string{"(DT_NUMERIC,38,4) Balance", "(DT_CY) ListPrice"},
		ssis: `(DT_R8)(Balance * 1.0725 / ListPrice)`, sql: `Balance * 1.0725 / ListPrice`,
	},
	{
		name: "a division of decimals (SQL: floats)", inputs: []string{"(DT_NUMERIC,18,2) ListPrice", "(DT_I4) OldQty"},
		ssis: `ListPrice / OldQty * 1.5`, sql: `ListPrice / OldQty * 1.5`,
	},
	{name: "a date as the result", inputs: []string{"(DT_DBTIMESTAMP) Ordered"}, text: true, ssis: `DATEADD("dd", 14, Ordered)`, sql: `datetime(Ordered, '14 days')`},
	{name: "a locale", inputs: []string{"Qty", "ListPrice", "@LocaleID"}, ssis: common[0].ssis, sql: common[0].sql},
	{name: "ssis_try, 1 in 20 fails", inputs: []string{"Qty"}, ssis: `100 / (Qty - 1)`, sql: `100 / (Qty - 1)`},
	{
		name: "60 inputs with NULLs", inputs: strings.Split(wideTerms("a%[1]d b%[1]d", " "), " "),
		ssis: wideTerms("a%[1]d != b%[1]d", " || "), sql: wideTerms("a%[1]d != b%[1]d", " OR "),
	},
}

func columnOf(input string) string { return input[strings.LastIndexByte(input, ' ')+1:] }

// pairs returns the arguments that bind inputs to the columns of their names.
func pairs(inputs []string) string {
	var s string
	for _, input := range inputs {
		s += fmt.Sprintf(", '%s', %s", input, strings.Replace(columnOf(input), "@LocaleID", "1031", 1))
	}
	return s
}

func (w workload) table() string {
	if len(w.inputs) == 2*wideColumns {
		return "wide"
	}
	return "orders"
}

// query sums an SQL expression over the workload's table.
func (w workload) query(expression string) string {
	if w.text {
		expression = "length(" + expression + ")"
	}
	return "SELECT total(" + expression + ") FROM " + w.table() + ";"
}

func (w workload) ssisQuery() string {
	function := "ssis_eval"
	if strings.HasPrefix(w.name, "ssis_try") {
		function = "ssis_try"
	}
	return w.query(function + "('" + w.ssis + "'" + pairs(w.inputs) + ")")
}

// rules has ten mixed rules, each in SSIS and in SQL.
var rules = [...][2]string{
	{`Qty > 0`, `Qty > 0`},
	{`ListPrice > 0 && ListPrice <= 700`, `ListPrice > 0 AND ListPrice <= 700`},
	{`Qty * ListPrice < 20000`, `Qty * ListPrice < 20000`},
	{`LEN(TRIM(Name)) > 0`, `trim(Name) != ''`},
	{`ISNULL(Note) || LEN(Note) <= 40`, `Note IS NULL OR length(Note) <= 40`},
	{`FINDSTRING(Sku, "-", 1) == 3`, `instr(Sku, '-') = 3`},
	{`LEFT(Sku, 2) != "XX"`, `substr(Sku, 1, 2) != 'XX'`},
	{`Shipped >= Ordered`, `Shipped >= Ordered`},
	{`DATEDIFF("dd", Ordered, Shipped) <= 30`, `julianday(Shipped, 'start of day') - julianday(Ordered, 'start of day') <= 30`},
	{`YEAR(Ordered) >= 2015`, `Ordered >= '2015'`},
}
