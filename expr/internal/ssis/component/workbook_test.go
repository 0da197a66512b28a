package component_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook/workbooktest"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

func excelSource(w *workbench, header, sheet string, columns ...string) *designer.Rows {
	day := time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)
	w.file("Book.xlsx", string(workbooktest.Bytes(
		workbooktest.Sheet{Name: "Price list", Rows: [][]any{
			{"Id", "No.", "When", "Id", nil},
			{1, "a", day, true, 7},
			{},
			{"two", 2.5, 3, false, workbooktest.Error("#N/A")},
		}},
		workbooktest.Sheet{Name: "Inset", Rows: [][]any{{}, {nil, 1, 2}, {nil, 3, 4}}},
	)))
	connection := `Provider=Microsoft.ACE.OLEDB.12.0;Data Source=C:\In\book.xlsx;Extended Properties="Excel 12.0 XML;HDR=` + header + `"`
	return w.Source("In", columns...).Set("OpenRowset="+sheet).Connect("Book", "EXCEL", connection)
}

func TestExcelSource(t *testing.T) {
	inBothFormats(t, "a misfit is NULL", func(w *workbench) {
		excelSource(w, "YES", "'Price list$'", "Id r8", "No# wstr,255", "When date", "Id1 bool", "F5 r8")
		w.quotedRows("In", "1|'a'|2024-03-01 00:00:00|True|7; NULL|NULL|NULL|NULL|NULL; NULL|'2.5'|NULL|False|NULL")
		w.reports("In", `the cell A4, and perhaps later ones of the column "Id", is not a DT_R8`, "the cell C4", "the cell E4")
		w.rejects("")
	})
	inBothFormats(t, "rows have the sheet's numbers", func(w *workbench) {
		excelSource(w, "YES", "'Price list$'", "No# wstr,1")
		w.equal(w.eachReject(func(r dtsx.Reject) string { return fmt.Sprint(r.File, ":", r.Row, ":", r.Err.Code) }),
			"Book.xlsx:4:truncation")
	})
	inBothFormats(t, "a range, a query and no header", func(w *workbench) {
		in := excelSource(w, "NO", "Inset$", "F1 r8")
		w.rows("In", "F1", "1; 3")
		in.Set("OpenRowset=Inset$C3:C9")
		w.rows("In", "F1", "4")
		in.Set("AccessMode=2", "SqlCommand=SELECT F1 FROM [Inset$C2:C2]")
		w.rows("In", "F1", "2")
		in.Set("SqlCommand=SELECT F1 FROM [Inset$] WHERE F1 > 1")
		w.reports("In", "input|In: its query does more than pick the columns of one sheet")
	})
	inBothFormats(t, "a table goes first", func(w *workbench) {
		excelSource(w, "NO", "Inset$", "F1 r8")
		w.table("Inset(F1)", "(9)")
		w.rows("In", "F1", "9")
	})
	inBothFormats(t, "what is missing", func(w *workbench) {
		in := excelSource(w, "YES", "'Price list$'", "Other r8")
		w.reports("In", `input|In: in the workbook "Book.xlsx", the sheet has no column "Other"`)
		in.Set("OpenRowset=Prices$")
		w.reports("In", `input|In: in the workbook "Book.xlsx"`, "Prices")
		delete(w.files, "Book.xlsx")
		w.reports("In", `input|In: there is no file "book.xlsx"`, `{"files": {"In": "path"}}`,
			`CREATE TABLE "Prices$"("Other" FLOAT)`)
	})
}
