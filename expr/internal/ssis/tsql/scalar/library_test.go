//go:build cgo

package scalar_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// table makes the table t, whose column v has these values of a type, and returns that column.
func (d database) table(t *testing.T, name, typeName string, values ...string) scalar.Expr {
	t.Helper()
	b := builder{database: d}
	var column scalar.Expr
	for i, v := range values {
		tree, err := syntax.ParseExpr("CAST(" + v + " AS " + typeName + ")")
		b.note(err)
		e := b.build(tree)
		if i == 0 {
			column = scalar.Raw(name+".v", e.Type)
			b.note(d.Exec("DROP TABLE IF EXISTS " + name))
			b.note(d.Exec("CREATE TABLE " + name + " (v " + e.Type.Storage() + ")"))
		}
		b.note(d.Exec("INSERT INTO " + name + " VALUES (" + e.SQL() + ")"))
	}
	if b.err != nil {
		t.Fatal(b.err)
	}
	return column
}

func TestAggregates(t *testing.T) {
	const moving = "OVER (ORDER BY rowid ROWS 1 PRECEDING)"
	d := open(t)
	for _, c := range []struct{ function, over, typeName, values, want string }{
		{"SUM", "", "tinyint", "200 100 NULL", "300 : int"},
		{"SUM", "", "int", "NULL", "NULL : int"},
		{"SUM", "", "int", "2147483647 1", "error 8115"},
		{"SUM", "", "bigint", "9223372036854775807 1", "error 8115"},
		{"SUM", "", "decimal(5,2)", "999.99 0.01", "1000.00 : decimal(38,2)"},
		{"SUM", "", "decimal(30,1)", "-9223372036854775807.5 -1", "-9223372036854775808.5 : decimal(38,1)"},
		{"SUM", "", "float", "0.1 0.2 0.3", "0.6000000000000001 : float"},
		{"SUM", "", "varchar(5)", "'1'", "error 8117"},
		{"SUM DISTINCT", "", "money", "1.5 1.5 2", "3.5000 : money"},
		{"SUM", moving, "money", "1 2 NULL NULL", "1.0000 3.0000 2.0000 NULL : money"},
		{"SUM", moving, "float", "1e20 1 2", "100000000000000000000 100000000000000000000 3 : float"},
		{"AVG", "", "int", "-1 -2 NULL", "-1 : int"},
		{"AVG", "", "int", "NULL", "NULL : int"},
		{"AVG", "", "decimal(5,1)", "1 1 0", "0.666666 : decimal(38,6)"},
		{"AVG", "", "real", "1 2", "1.5 : float"},
		{"MAX", "", "varchar(5)", "'a' 'B' '_'", "'B' : varchar(5)"},
		{"MIN", "", "decimal(30,0)", "5 -3 -20", "-20 : decimal(30,0)"},
		{"MAX", "", "bit", "1", "error 8117"},
		{"COUNT DISTINCT", "", "nvarchar(5)", "'a' 'A' NULL", "1 : int"},
	} {
		column := d.table(t, "t", c.typeName, strings.Fields(c.values)...)
		name, distinct := strings.CutSuffix(c.function, " DISTINCT")
		e, err := d.Aggregate(name, &column, distinct, c.over)
		var cells []scalar.Cell
		if err == nil {
			cells, err = d.cells("SELECT " + e.SQL() + " FROM t")
		}
		var got string
		for _, cell := range cells {
			got += spell(e.Type, cell) + " "
		}
		got += ": " + e.Type.String()
		if refusal, ok := errors.AsType[*syntax.Error](err); ok {
			got = fmt.Sprint("error ", refusal.Number)
		}
		if got != c.want {
			t.Errorf("%v gives %s (%v)", c, got, err)
		}
	}
}

// Some versions of SQLite filter the keys of an automatic index by their length.
func TestPaddedKeysJoin(t *testing.T) {
	d := open(t)
	x := d.table(t, "a", "varchar(9)", "'ash'", "'ELM '", "'yew'")
	y := d.table(t, "b", "nchar(9)", "'Ash'", "'elm'", "'fir'")
	sides, err := d.Comparable(x, y)
	if err != nil {
		t.Fatal(err)
	}
	cells, err := d.cells("SELECT count(*) FROM a JOIN b ON " + strings.Join(sides, " = "))
	if err != nil || cells[0].Integer() != 2 {
		t.Errorf("the join gives %v, %v", cells, err)
	}
}

func TestComparedColumnStaysBare(t *testing.T) {
	d := open(t)
	for _, pair := range [][2]scalar.Type{
		{scalar.Of(scalar.Int), scalar.Of(scalar.BigInt)},
		{scalar.Of(scalar.Int), scalar.Numeric(38, 0)},
		{scalar.Of(scalar.Int), scalar.String(scalar.NVarChar, 9)},
		{scalar.Of(scalar.Money), scalar.Of(scalar.Int)},
		{scalar.Numeric(9, 2), scalar.Of(scalar.Int)},
		{scalar.Numeric(30, 2), scalar.Of(scalar.Int)},
		{scalar.Of(scalar.Date), scalar.Of(scalar.DateTime)},
		{scalar.String(scalar.Char, 3), scalar.String(scalar.VarChar, 9)},
	} {
		sides, err := d.Compared(scalar.Raw("v", pair[0]), scalar.Raw("?1", pair[1]))
		if err != nil || sides[0].SQL() != "v" {
			t.Errorf("%v: %v, %v", pair, sides, err)
		}
	}
}

// SQLite's parser would overflow if each operation were a call of its own.
func TestLongChain(t *testing.T) {
	const terms = 900
	d := open(t)
	column := d.table(t, "t", "int", "2")
	b := builder{database: d}
	sum := column
	for range terms - 1 {
		sum = b.keep(d.Binary("+", sum, column))
	}
	cells, err := d.cells("SELECT " + sum.SQL() + " FROM t")
	if err := errors.Join(b.err, err); err != nil || cells[0].Integer() != 2*terms {
		t.Errorf("the sum is %v, %v", cells, err)
	}
}

func TestNewIDRepeatsWithTheClock(t *testing.T) {
	var ids [2]string
	for i := range ids {
		b := builder{database: open(t)}
		ids[i] = b.outcome("NEWID()")
	}
	if ids[0] != ids[1] || !strings.HasSuffix(ids[0], "uniqueidentifier") {
		t.Errorf("two runs give %q", ids)
	}
}
