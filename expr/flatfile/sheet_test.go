package flatfile_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook/workbooktest"
)

func book(rows ...[]any) string {
	return string(workbooktest.Bytes(workbooktest.Sheet{Name: "Orders", Rows: rows}))
}

func cells(values ...any) []any { return values }

var twoSheets = string(workbooktest.Bytes(
	workbooktest.Sheet{Name: "Blank"},
	workbooktest.Sheet{Name: "Ann's", Rows: [][]any{{"a"}, {1}}},
	workbooktest.Sheet{Name: "Wide", Rows: [][]any{{"x", "y", "z"}, {1, "b", "c"}, {2, 3, 4}, {5, 6, 7}}},
))

func TestSheets(t *testing.T) {
	day := time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)
	tenth := 0.1
	long := slices.Concat([][]any{{"s", "t", "n"}}, slices.Repeat([][]any{{"a", "b", 1}}, 3000), [][]any{nil, {"Total", nil, 3000}})
	checkReadings(t, []reading{
		{"rows keep their numbers", book(nil, cells(nil, "Stock"), nil, cells(nil, "s", "n"), cells(nil, "a\r\n\"b\"\t\\n", 1), nil, cells(nil, nil, 2), cells(nil, "c", 3)),
			nil, "s|n 5:a\r\n\"b\"\t\\n|1 7:|2 8:c|3"},
		{"kinds", book(cells("d", "t", "b", "f"), cells(day, 90*time.Minute, true, workbooktest.Formula{Text: "1+1", Saved: 2})),
			with("d DATE", "t TIME(0)", "b BOOLEAN", "f INT"), "d|t|b|f 2:2024-03-01|01:30:00|True|2"},
		{"a number has no locale", book(cells("p"), cells(1.125), cells("1.125"), cells("2,5")), with("p MONEY"), "p 2:1.1250 3:1125.0000 4:2.5000"},
		{"but text needs one", book(cells("p"), cells(2.5), cells("1.125")), with("p MONEY"), `input: f.csv: line 3 has "1.125"…locale=…`},
		{"binary noise", book(cells("p", "r"), cells(tenth+0.2, tenth+0.2)), with("p DECIMAL(9,2)", "r REAL"), "p|r 2:0.30|0.30000000000000004"},
		{"errors", book(cells("s", "n"), cells("a", 1), cells(workbooktest.Error("#N/A"), workbooktest.Error("#DIV/0!"))),
			with("n INT"), "s|n 2:a|1 3:#N/A|!#DIV/0!"},
		{"no saved value", book(cells("s", "n"), cells("#UNSAVED", 1), cells("b", workbooktest.Formula{Text: "1+1"})),
			nil, "s|n 2:#UNSAVED|1 3:b|NULL (the formula in B3 has no saved value…)"},
		{"null", book(cells("s", "n"), cells("a", 1), cells("NULL", "NULL")), with("null=NULL", "n INT"), "s|n 2:a|1 3:NULL|NULL"},
		{"a cell beyond the header", book(cells("s", "n"), cells("a", 1), cells("b", 2, 3)), nil, "s|n|Column3 2:a|1| 3:b|2|3"},
		{"totals far down", book(long...), nil, "… 3001:a|b|1 3003:Total||3000 (…footer=1…)"},
		{"and left out", book(long...), with("footer=1"), "… 3001:a|b|1"},
		{"several sheets", twoSheets, nil, `input: f.csv: several sheets have cells…sheet='Ann''s'`},
		{"a sheet", twoSheets, with("sheet=ANN'S"), "a 2:1"},
		{"a range", twoSheets, with("sheet=Wide$B2:C3"), "b|c 3:3|4"},
		{"an empty sheet", twoSheets, with("sheet=Blank"), "input: f.csv: there are no cells to read in the sheet Blank…"},
		{"an option for text", twoSheets, with("sheet=Wide", "delimiter=;"), "usage: f.csv: the option delimiter does not apply…"},
	})
}

func TestReportsOnSheets(t *testing.T) {
	tenth := 0.1
	for content, want := range map[string]string{
		twoSheets: `[INT] [sheet='Ann''s' skip=0 header=1] Several sheets have cells…`,
		book(cells("p", "z", "r"), cells(1.125, "007", 1.0/3), cells(tenth+0.2, "8", 1)): `[DECIMAL(18,3) TEXT REAL] [sheet='Orders' skip=0 header=1] `,
		book(cells("n"), append(make([]any, 2000), 1)):                                   `…The sheet has a cell in column BXY, …sheet='Orders$A:Z'.`,
		book(cells("n"), cells(1), cells(2), cells(workbooktest.Error("#N/A"))):          `…header=1] The sheet has cells with an error: A4…`,
	} {
		r, err := flatfile.Sniff(holding(content), path)
		if got := fmt.Sprintln(r.Types, r.Options, r.Warning); err != nil || !matches(got, want+"\n") {
			t.Errorf("\n got %s%v\nwant %s", got, err, want)
		}
	}
}
