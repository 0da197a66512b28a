package typebridge_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

func TestDeclared(t *testing.T) {
	for sqlType, want := range map[string]string{
		"boolean": "DT_BOOL", "BIT": "DT_BOOL", "TINYINT(1)": "DT_UI1", "SMALLINT": "DT_I2", "INT(11)": "DT_I8", "BIGINT": "DT_I8",
		"DOUBLE  PRECISION": "DT_R8", "NUMERIC": "DT_R8", "decimal ( 10 , 2 )": "DT_NUMERIC,10,2", "DECIMAL(9)": "DT_NUMERIC,9,0",
		"DECIMAL(65,30)": "DT_NUMERIC,38,30", "MONEY": "DT_CY", "DATE": "DT_DBDATE", "TIMESTAMP": "DT_DBTIMESTAMP",
		"TIME": "DT_DBTIME2,7", "TIME(0)": "DT_DBTIME2,0",
		"DATETIME2(9)": "DT_DBTIMESTAMP2,7", "DATETIMEOFFSET(3)": "DT_DBTIMESTAMPOFFSET,3",
		"UUID": "DT_GUID", "NVARCHAR(40)": "DT_WSTR,40",
		"": "DT_NULL", "TEXT": "DT_NULL", "BLOB": "DT_NULL", "VARCHAR": "DT_NULL",
		"POINT": "DT_NULL", "DECIMAL(2,5)": "DT_NULL", "CHAR(-1)": "DT_NULL",
	} {
		if got := typebridge.Declared(sqlType).String(); got != want {
			t.Errorf("%q: got %s, want %s", sqlType, got, want)
		}
	}
}

func TestResult(t *testing.T) {
	for expression, want := range map[string]typebridge.Cell{
		"TRUE":                         typebridge.IntegerCell(1),
		"9223372036854775807UL":        typebridge.IntegerCell(1<<63 - 1),
		"12.":                          typebridge.IntegerCell(12),
		"12.0":                         typebridge.RealCell(12),
		"0.1 + 0.2":                    typebridge.RealCell(0.3),
		"3000000000000000000000000.25": typebridge.RealCell(3e24),
		"0.5F":                         typebridge.RealCell(0.5),
		`""`:                           typebridge.TextCell(""),
		`(DT_BYTES,1)""`:               typebridge.BlobCell(nil),
		"NULL(DT_WSTR,1)":              {},
		`(DT_DBTIME2,4)"01:02:03.5"`:   typebridge.TextCell("01:02:03.5000"),
	} {
		if got, err := result(expression); err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %v", expression, got, err, want)
		}
	}
	for _, expression := range []string{"9223372036854775808UL", "100000000000000000000.", "9007199254740993.0"} {
		got, err := result(expression)
		if e, ok := errors.AsType[*expr.Error](err); !ok || e.Code != expr.CodeOverflow {
			t.Errorf("%s: got %v, %v; want an overflow", expression, got, err)
		}
	}
}

func result(expression string) (typebridge.Cell, error) {
	program, err := expr.Compile(expression)
	if err != nil {
		return typebridge.Cell{}, err
	}
	v, err := program.Eval()
	if err != nil {
		return typebridge.Cell{}, err
	}
	return new(typebridge.Encoder).Result(v)
}

// FuzzReadText reads text as each declared type. What is accepted must read back the same from its result.
func FuzzReadText(f *testing.F) {
	for i, seed := range []string{
		"-1,234.50", "(1.234,5 €)", "1e-3", "true", "2019-03-04T05:06:07.25+02:00",
		"4. März 2019 17:06", "3/4/2019 5 PM", "2019年3月4日",
		"2019-03-04 05:06:07 +0100 CET", "{00112233-4455-6677-8899-AABBCCDDEEFF}", "0x0AFF", "caf\xe9", "😀",
	} {
		f.Add(seed, uint8(i))
	}
	var programs []*expr.Program
	for _, typ := range []string{
		"DT_BOOL", "DT_I4", "DT_UI8", "DT_R4", "DT_R8", "DT_CY", "DT_NUMERIC,38,10",
		"DT_DBDATE", "DT_DATE", "DT_FILETIME", "DT_DBTIME2,3",
		"DT_DBTIMESTAMPOFFSET,7", "DT_GUID", "DT_BYTES,8", "DT_WSTR,8", "DT_STR,8,932", "DT_TEXT,1252",
	} {
		program, err := expr.Compile("x", "("+typ+") x", "@LocaleID")
		if err != nil {
			f.Fatal(err)
		}
		programs = append(programs, program)
	}
	locales := [...]int64{1033, 1031, 1036, 2055, 2058, 1029, 1049, 1055, 1042}
	f.Fuzz(func(t *testing.T, text string, locale uint8) {
		for _, program := range programs {
			v, err := program.Eval(typebridge.TextCell(text).Value(), expr.Int(locales[int(locale)%len(locales)]))
			if e, failed := errors.AsType[*expr.Error](err); failed && !e.Code.InRow() {
				t.Fatal(err)
			}
			if err != nil || v.IsNull() || v.String() == "" {
				continue
			}
			back, err := program.Eval(new(typebridge.Encoder).Text(v).Value(), expr.Int(1033))
			if err != nil || back.String() != v.String() {
				t.Fatalf("%q is the %v %v, which reads back as %v, %v", text, v.Type(), v, back, err)
			}
		}
	})
}

func Example() {
	price := expr.Input{Name: "Price", Type: typebridge.Declared("DECIMAL(10,2)")}
	program, _ := expr.Compile("Price * 3", price.String())
	total, _ := program.Eval(typebridge.RealCell(19.99).Value())
	cell, _ := new(typebridge.Encoder).Result(total)
	fmt.Println(cell.Real())
	// Output: 59.97
}
