package typebridge_test

import (
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

func TestSQLType(t *testing.T) {
	for _, c := range []struct{ ssis, exact, plain string }{
		{"DT_BOOL", "BIT", "BOOLEAN"},
		{"DT_UI1", "TINYINT", "TINYINT"},
		{"DT_I1", "SMALLINT", "SMALLINT"},
		{"DT_I4", "INT", "INT"},
		{"DT_I8", "BIGINT", "INT"},
		{"DT_UI8", "DECIMAL(20,0)", "DECIMAL(20,0)"},
		{"DT_NUMERIC,18,7", "DECIMAL(18,7)", "DECIMAL(18,7)"},
		{"DT_CY", "MONEY", "MONEY"},
		{"DT_R4", "FLOAT", "REAL"},
		{"DT_DBTIME", "TIME(0)", "TIME(0)"},
		{"DT_DBTIME2,7", "TIME(7)", "TIME"},
		{"DT_DBDATE", "DATE", "DATE"},
		{"DT_FILETIME", "DATETIME", "DATETIME"},
		{"DT_DBTIMESTAMP2,3", "DATETIME2(3)", "DATETIME2(3)"},
		{"DT_DBTIMESTAMPOFFSET,7", "DATETIMEOFFSET(7)", "DATETIMEOFFSET"},
		{"DT_GUID", "UNIQUEIDENTIFIER", "UNIQUEIDENTIFIER"},
		{"DT_BYTES,8", "BLOB", "BLOB"},
		{"DT_STR,8,1252", "NVARCHAR(8)", "NVARCHAR(8)"},
		{"DT_WSTR", "TEXT", "TEXT"},
		{"DT_NTEXT", "TEXT", "TEXT"},
	} {
		typ, err := expr.ParseType(c.ssis)
		if err != nil {
			t.Fatal(err)
		}
		if got := typebridge.SQLType(typ); got != c.exact {
			t.Errorf("SQLType(%s) is %s, want %s", c.ssis, got, c.exact)
		}
		if got := typebridge.PlainSQLType(typ); got != c.plain {
			t.Errorf("PlainSQLType(%s) is %s, want %s", c.ssis, got, c.plain)
		}
		if typebridge.Declared(c.exact) != typebridge.Declared(c.plain) {
			t.Errorf("%s and %s declare different types", c.exact, c.plain)
		}
	}
}

func TestParseSQLType(t *testing.T) {
	for _, c := range []struct {
		written, sqlType, ssis string
		ok                     bool
	}{
		{"decimal ( 10 , 2 )", "DECIMAL(10,2)", "DT_NUMERIC,10,2", true},
		{"double  precision", "DOUBLE PRECISION", "DT_R8", true},
		{"nvarchar(max)", "", "DT_NULL", true},
		{"", "", "DT_NULL", true},
		{"INT NOT NULL", "", "DT_NULL", false},
		{"INT(4) NOT NULL", "", "DT_NULL", false},
		{"DECIMAL(1,2,3)", "", "DT_NULL", false},
	} {
		sqlType, typ, ok := typebridge.ParseSQLType(c.written)
		if sqlType != c.sqlType || typ.String() != c.ssis || ok != c.ok {
			t.Errorf("%q: got %q, %v, %v", c.written, sqlType, typ, ok)
		}
	}
	if got := typebridge.NearestSQLType("integr"); got != "INTEGER" {
		t.Errorf("the nearest to integr is %q", got)
	}
}
