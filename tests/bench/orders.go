package main

import (
	"database/sql"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

// wideColumns is how many columns each side of the wide comparison has.
const wideColumns = 30

// order is one row of the benchmark's table.
type order struct {
	Qty, OldQty                                  int64
	ListPrice                                    float64
	Name, OldName, Sku, OldSku, Ordered, Shipped string
	Note                                         any // a string or nil
	City, Balance                                string
}

// newOrder makes up a row. About one in a hundred breaks a rule.
func newOrder(random *rand.Rand) order {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	ordered := time.Unix(1_500_000_000+random.Int64N(200_000_000), 0).UTC()
	o := order{
		Qty:       1 + random.Int64N(20),
		ListPrice: float64(1+random.IntN(70_000)) / 100,
		Name:      pick("", " ", "  ") + pick("marguerite", "OSWALD", "pHILIPPA", "quentin", "Rosalind-Mae", "ted"),
		Sku:       fmt.Sprintf("%s-%d", pick("AX", "BR", "KT", "ZM"), random.IntN(100_000)),
		Ordered:   ordered.Format(time.DateTime),
		Shipped:   ordered.Add(time.Duration(random.IntN(2_000_000)) * time.Second).Format(time.DateTime),
		Note:      []any{nil, "  ", " ring twice ", " call before noon", "fragile "}[random.IntN(5)],
		City:      pick(" Zürich", "Łódź ", "São Paulo", "Москва", " 東京都 "),
		Balance:   fmt.Sprintf("%d%018d.%04d", 1+random.IntN(1e9), random.Int64N(1e18), random.IntN(1e4)),
	}
	o.OldQty, o.OldName, o.OldSku = o.Qty, o.Name, o.Sku
	switch random.IntN(400) {
	case 0:
		o.Qty = 0
	case 1:
		o.Sku = "unknown"
	case 2:
		o.Name = " "
	case 3:
		o.Ordered, o.Shipped = o.Shipped, o.Ordered
	}
	return o
}

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// fill creates orders, and wide with a tenth of the rows and NULLs scattered over 60 columns.
func fill(db *sql.DB, rows int) {
	tx := must(db.Begin())
	must(tx.Exec(`CREATE TABLE orders(Qty INTEGER, ListPrice REAL, Name TEXT, Note TEXT, Sku TEXT, Ordered TEXT, Shipped TEXT,
		OldQty INTEGER, OldName TEXT, OldSku TEXT, City TEXT, Balance TEXT)`))
	insert := must(tx.Prepare("INSERT INTO orders VALUES (?,?,?,?,?,?,?,?,?,?,?,?)"))
	random := newRandom()
	for range rows {
		o := newOrder(random)
		must(insert.Exec(o.Qty, o.ListPrice, o.Name, o.Note, o.Sku, o.Ordered, o.Shipped,
			o.OldQty, o.OldName, o.OldSku, o.City, o.Balance))
	}
	columns := wideTerms("iif((rowid * 7919 + %[1]d * Qty) %% 11 = 0, NULL, Qty + %[1]d) AS a%[1]d, OldQty + %[1]d AS b%[1]d", ", ")
	must(tx.Exec("CREATE TABLE wide AS SELECT "+columns+" FROM orders LIMIT ?", rows/10))
	check(tx.Commit())
}

func wideTerms(format, separator string) string {
	terms := make([]string, wideColumns)
	for i := range terms {
		terms[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(terms, separator)
}
