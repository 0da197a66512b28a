package workbook_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
	"time"
	"unicode/utf16"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook/workbooktest"
)

const (
	sheetPart   = "xl/worksheets/sheet1.xml"
	stringsPart = "xl/sharedStrings.xml"
	mainPart    = "xl/workbook.xml"
)

func inMemory(content []byte) fs.File {
	file, _ := fstest.MapFS{"book": {Data: content}}.Open("book")
	return file
}

func openRows(file fs.File, name string) (*workbook.Rows, error) {
	book, err := workbook.Open(file)
	if err != nil {
		return nil, err
	}
	area, err := book.Find(name)
	if err != nil {
		return nil, err
	}
	return book.Rows(area)
}

// cells describes an area, as in "A1 text x; B1 number 2", or the error that reading it gives.
func cells(file fs.File, name string) string {
	kinds := []string{"", "text", "number", "bool", "date", "datetime", "time", "duration", "error", "unsaved"}
	var described []string
	rows, err := openRows(file, name)
	if err == nil {
		for rows.Next() {
			for _, c := range rows.Cells() {
				described = append(described, fmt.Sprint(workbook.Reference(rows.Number(), c.Column), " ", kinds[c.Kind], " ", c))
			}
		}
		err = rows.Err()
	}
	if e, ok := errors.AsType[*expr.Error](err); ok {
		return fmt.Sprintf("%s: %s. %s", e.Code, e.Message, e.Cure)
	}
	if err != nil {
		return "unexplained: " + err.Error()
	}
	return strings.Join(described, "; ")
}

func cellsOfParts(parts map[string]string, name string) string {
	return cells(inMemory(workbooktest.Zip(parts)), name)
}

// withRows returns a workbook with this XML for its rows, and a few shared strings.
func withRows(rows string) map[string]string {
	parts := workbooktest.Parts(workbooktest.Sheet{Name: "S"})
	parts[sheetPart] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	parts[stringsPart] = `<sst><si><t>plain</t></si><si/>
		<si><r><rPr><b/></rPr><t>ri</t></r> <r><t xml:space="preserve">ch </t></r></si>
		<si><t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh><phoneticPr fontId="1"/></si></sst>`
	return parts
}

func inline(text string) string {
	return `<row><c t="inlineStr"><is><t>` + text + `</t></is></c></row>`
}

var cellCases = []struct{ rows, want string }{
	{``, ``},
	{`<row r="2"><c r="B2" t="s"><v>0</v></c><c r="AA2" t="s"><v>2</v></c></row>`, `B2 text plain; AA2 text rich `},
	{`<row><c t="s"><v>3</v></c><c t="s"><v>1</v></c></row>`, `A1 text 東京; B1 text `},
	{`<row/><row><c/><c s="1"/><c><v>1</v></c></row><row r="7"><c r="C7"/><c><v>2</v></c></row>`, `C2 number 1; D7 number 2`},
	{`<row><c r="B4"><v>1</v></c></row><row><c><v>2</v></c></row>`, `B4 number 1; A5 number 2`},
	{`<row><c><v>1.1000000000000001</v></c><c><v>1E-3</v></c><c><v>-0</v></c>` + `</row>`,
		`A1 number 1.1; B1 number 0.001; C1 number 0`},
	{`<row><c><v>12345678901234567891</v></c><c><v>1E+300</v></c></row>`, `A1 number 12345678901234567891; B1 number 1E+300`},
	{`<row><c t="b"><v>1</v></c><c t="b"><v>0</v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row>`,
		`A1 bool TRUE; B1 bool FALSE; C1 error #DIV/0!`},
	{`<row><c><f>1+1</f><v>2</v></c><c t="str"><f>"a"</f><v> a</v></c><c t="str"><f>""</f><v/></c></row>`,
		`A1 number 2; B1 text  a; C1 text `},
	{`<row><c><f>A2</f></c><c><f t="shared" si="0"/><v></v></c><c><v/></c></row>`, `A1 unsaved ; B1 unsaved `},
	{`<row><c t="d"><v>2024-01-31</v></c><c t="d"><v>2024-01-31T13:04:59.9999997Z</v></c></row>`,
		`A1 date 2024-01-31; B1 datetime 2024-01-31 13:05:00`},
	{`<row><c t="d"><v>13:05:00</v></c><c t="d" s="3"><v>1899-12-30T01:02:03</v></c></row>`, `A1 time 13:05:00; B1 time 01:02:03`},
	{`<row xmlns:r="x"><c x="a>b" r = 'B1' ><!-- <v>9</v> --><v> 1 </v><extLst><v>8</v></extLst></c></row>`, `B1 number 1`},
	{inline(`a&amp;&lt;&#233;&#x1F600;<![CDATA[<&>]]>b<!-- c -->d`), `A1 text a&<é😀<&>bd`},
	{inline("a_x000D_\r\nb_x005F_x000D__xD83D__xDE00__x12"), "A1 text a\r\nb_x000D_😀_x12"},

	{`<row r="2"/><row r="2"/>`, `input: the workbook is damaged: the rows after row 2 are out of order`},
	{`<row><c r="B1"/><c r="A1"/></row>`, `input: the workbook is damaged: the cells of row 1 are out of order`},
	{`<row><c r="XFE1"/></row>`, `input: the workbook is damaged: the cells of row 1 are out of order`},
	{`<row><c t="s"><v>4</v></c></row>`, `input: the workbook is damaged: a cell refers to string 4`},
	{`<row><c><v>NaN</v></c></row>`, `input: the workbook is damaged: the cell A1 holds "NaN"`},
	{`<row><c><v>1</v></c>`, `input: the workbook is damaged: a part of it is cut off`},
	{inline("caf\xe9"), `input: the workbook is damaged: it has text that is not UTF-8`},
	{inline("a & b"), `input: the workbook is damaged: its XML has an &`},
	{`<!DOCTYPE x>`, `input: the workbook is damaged: its XML declares a document type`},
}

// expect compares cells whole, and an error by its start.
func expect(t *testing.T, what, got, want string) {
	t.Helper()
	isError := strings.HasPrefix(want, "input: ") || strings.HasPrefix(want, "limit: ")
	if got != want && (!isError || !strings.HasPrefix(got, want)) {
		t.Errorf("%.200s:\n got %.300q\nwant %.300q", what, got, want)
	}
}

func TestCells(t *testing.T) {
	for _, c := range cellCases {
		expect(t, c.rows, cellsOfParts(withRows(c.rows), ""), c.want)
	}
	long := strings.Repeat("é>", 50_000)
	expect(t, "a text longer than the buffer", cellsOfParts(withRows(inline(long)), ""), "A1 text "+long)
	expect(t, "a long CDATA section", cellsOfParts(withRows(inline("<![CDATA["+long+"]]>")), ""), "A1 text "+long)
}

func TestDates(t *testing.T) {
	for _, c := range []struct {
		format, days, want string
		from1904           bool
	}{
		{format: "14", days: "45322", want: "date 2024-01-31"},
		{format: "14", days: "43860", want: "date 2024-01-31", from1904: true},
		{format: "14", days: "0", want: "date 1904-01-01", from1904: true},
		{format: "14", days: "45322.5", want: "datetime 2024-01-31 12:00:00"},
		{format: "14", days: "1", want: "date 1900-01-01"},
		{format: "14", days: "59", want: "date 1900-02-28"},
		{format: "14", days: "60", want: "number 60"},
		{format: "14", days: "61", want: "date 1900-03-01"},
		{format: "14", days: "2958465", want: "date 9999-12-31"},
		{format: "14", days: "2958466", want: "number 2958466"},
		{format: "14", days: "-1", want: "number -1"},
		{format: "22", days: "45322", want: "datetime 2024-01-31 00:00:00"},
		{format: "22", days: "45322.999999999", want: "datetime 2024-02-01 00:00:00"},
		{format: "31", days: "45322", want: "date 2024-01-31"},
		{format: "20", days: "0.54513888888888884", want: "time 13:05:00"},
		{format: "20", days: "0.25", want: "time 06:00:00", from1904: true},
		{format: "46", days: "1.5", want: "duration 36:00:00"},
		{format: "4", days: "45322", want: "number 45322"},
		{format: `[$-409]d\-mmm\-yy;@`, days: "45322", want: "date 2024-01-31"},
		{format: `MMMM`, days: "45322", want: "date 2024-01-31"},
		{format: `mm:ss.000`, days: "0.0000142824074", want: "time 00:00:01.234"},
		{format: `[mm]:ss`, days: "2", want: "duration 48:00:00"},
		{format: `[Red][>5]0.0 &quot;days&quot;`, days: "7", want: "number 7"},
		{format: `Standard`, days: "7", want: "number 7"},
		{format: `General\d`, days: "7", want: "number 7"},
		{format: `#,##0.00 USD`, days: "7", want: "number 7"},
		{format: `0.00E+00`, days: "7", want: "number 7"},
	} {
		parts := withRows(`<row><c s="1"><v>` + c.days + `</v></c></row>`)
		id := c.format
		custom := ""
		if strings.Trim(id, "0123456789") != "" {
			id = "164"
			custom = `<numFmts><numFmt numFmtId="164" formatCode="` + c.format + `"/></numFmts>`
		}
		parts["xl/styles.xml"] = `<styleSheet>` + custom + `<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
			<cellXfs><xf><alignment/></xf><xf numFmtId="` + id + `"/></cellXfs>
			<dxfs><dxf><numFmt numFmtId="164" formatCode="0"/></dxf></dxfs></styleSheet>`
		system := fmt.Sprintf(`<workbookPr date1904="%v"/><x15:workbookPr/><sheets>`, c.from1904)
		parts[mainPart] = strings.Replace(parts[mainPart], "<sheets>", system, 1)
		expect(t, c.days+" as "+c.format, cellsOfParts(parts, ""), "A1 "+c.want)
	}
}

func TestRounded(t *testing.T) {
	for number, want := range map[float64]string{0.30000000000000004: "0.3", 2.9999999999999996: "3", 1<<53 - 1: "9007199254740991"} {
		expect(t, "rounding", workbook.Cell{Kind: workbook.Number, Number: number}.Rounded().String(), want)
	}
}

func TestFind(t *testing.T) {
	parts := workbooktest.Parts(
		workbooktest.Sheet{Name: "Blank", Rows: [][]any{{nil}}},
		workbooktest.Sheet{Name: "Orders", Rows: [][]any{{1, 2}, {3, 4}}},
		workbooktest.Sheet{Name: "Jo's $ v1.0", Rows: [][]any{{5}}},
	)
	parts[mainPart] = strings.Replace(parts[mainPart], "</sheets>", `</sheets><definedNames>
		<definedName name="Last">Orders!$B$2</definedName>
		<definedName name="Last" localSheetId="1">Orders!$A$2:$A$2</definedName>
		<definedName name="Jo">'Jo''s $ v1.0'!$A:$A</definedName>
		<definedName name="Two">Orders!$A$1,Orders!$B$2</definedName></definedNames>`, 1)
	const all = "A1 number 1; B1 number 2; A2 number 3; B2 number 4"
	for name, want := range map[string]string{
		"orders":           all,
		"[Orders$]":        all,
		"Orders$B1:C9":     "B1 number 2; B2 number 4",
		"Orders$A2:B":      "A2 number 3; B2 number 4",
		"Orders$a:a":       "A1 number 1; A2 number 3",
		"Orders!$A$1:$B$1": "A1 number 1; B1 number 2",
		"Blank$":           "",
		"'Jo''s $ v1#0$'":  "A1 number 5",
		"Jo":               "A1 number 5",
		"last":             "B2 number 4",
		"Orders$Last":      "A2 number 3",
		"":                 `input: several sheets have cells: "Orders", "Jo's $ v1.0". Name one, as in sheet='Orders'`,
		"Ordrs$":           `input: the workbook has no sheet or range named "Ordrs$". Did you mean "Orders"?`,
		"Invoices":         `input: the workbook has no sheet or range named "Invoices". Name one of its sheets: "Blank", "Orders"`,
		"Orders$B2:A1":     `input: "B2:A1" is not a range of cells`,
		"Two":              `input: the name "Two" stands for`,
	} {
		expect(t, name, cellsOfParts(parts, name), want)
	}
	one := workbooktest.Parts(workbooktest.Sheet{Name: "Blank"}, workbooktest.Sheet{Name: "Orders", Rows: [][]any{{1, 2}}})
	expect(t, "the only sheet", cellsOfParts(one, ""), "A1 number 1; B1 number 2")
	expect(t, "a range in the only sheet", cellsOfParts(one, "B1:B5"), "B1 number 2")
}

func TestTheDriverPrefersADefinedName(t *testing.T) {
	parts := workbooktest.Parts(workbooktest.Sheet{Name: "Data", Rows: [][]any{{1, 2}, {3, 4}}})
	parts[mainPart] = strings.Replace(parts[mainPart], "</sheets>",
		`</sheets><definedNames><definedName name="Data">Data!$A$1:$B$1</definedName></definedNames>`, 1)
	book, err := workbook.Open(inMemory(workbooktest.Zip(parts)))
	if err != nil {
		t.Fatal(err)
	}
	for name, bottom := range map[string]int{"Data": 1, "Data$": 0} {
		if area, err := book.FindTable(name); err != nil || area.Bottom != bottom {
			t.Errorf("%s is %+v (%v), want it to end at %d", name, area, err, bottom)
		}
	}
}

func TestMerged(t *testing.T) {
	parts := withRows(inline("title"))
	merges := `</sheetData><mergeCells><mergeCell ref="A1:C1"/><mergeCell ref="A2:A3"/></mergeCells>`
	parts[sheetPart] = strings.Replace(parts[sheetPart], "</sheetData>", merges, 1)
	rows, err := openRows(inMemory(workbooktest.Zip(parts)), "")
	if err != nil || !rows.Next() || len(rows.Cells()) != 1 || rows.Next() {
		t.Fatal("want one row of one cell", err)
	}
	if count, first := rows.Merged(); count != 2 || first != "A1:C1" {
		t.Errorf("got %d merged areas from %s on", count, first)
	}
}

var sample = workbooktest.Sheet{Name: "S", Rows: [][]any{
	{"é", 1.5, true, time.Date(2024, 1, 31, 0, 0, 0, 0, time.UTC)},
	{time.Hour, workbooktest.Error("#N/A"), workbooktest.Formula{Text: "A1", Saved: "é"}},
}}

const sampleCells = "A1 text é; B1 number 1.5; C1 bool TRUE; D1 date 2024-01-31; A2 time 01:00:00; B2 error #N/A; C2 text é"

func TestSpellings(t *testing.T) {
	tagStart := regexp.MustCompile(`<(/?)(\w)`)
	for what, respell := range map[string]func(string) string{
		"prefixed": func(part string) string { return tagStart.ReplaceAllString(part, "<${1}x:$2") },
		"indented": strings.NewReplacer("><", ">\r\n  <", `"`, "'").Replace,
		"absolute": strings.NewReplacer(`Target="xl/`, `Target="/xl/`, `Target="work`, `Target="/XL/work`).Replace,
		"strict": strings.NewReplacer("schemas.openxmlformats.org/officeDocument/2006",
			"purl.oclc.org/ooxml/officeDocument").Replace,
		"declared": func(part string) string { return "\uFEFF<?xml version=\"1.0\"?>\n" + part + "\n" },
		"UTF-16": func(part string) string {
			encoded, _ := binary.Append(nil, binary.BigEndian, utf16.Encode([]rune("\uFEFF"+part)))
			return string(encoded)
		},
	} {
		parts := workbooktest.Parts(sample)
		for name, part := range parts {
			parts[name] = respell(part)
		}
		expect(t, what, cellsOfParts(parts, ""), sampleCells)
	}
}

func TestFileThatOnlySeeks(t *testing.T) {
	file := inMemory(workbooktest.Bytes(sample))
	seeking := struct {
		fs.File
		io.Seeker
	}{file, file.(io.Seeker)}
	expect(t, "seeking", cells(seeking, ""), sampleCells)
	expect(t, "streaming", cells(struct{ fs.File }{file}, ""), "input: a workbook cannot be read from a stream")
}

// compoundFile returns the start of an Office 97 container with one stream.
func compoundFile(stream string) []byte {
	file := make([]byte, 512)
	copy(file, "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")
	file[0x1E] = 9 // sectors of 512 bytes, of which the first is the directory
	file, _ = binary.Append(file, binary.LittleEndian, utf16.Encode([]rune(stream)))
	return file
}

func TestOtherFilesAreRefusedByName(t *testing.T) {
	whole := workbooktest.Bytes(sample)
	document := workbooktest.Parts()
	document[mainPart] = "<document/>"
	for _, c := range []struct {
		file []byte
		want string
	}{
		{compoundFile("Workbook"), "this is a file of Office 97 to 2003 (.xls)"},
		{compoundFile("EncryptedPackage"), "the workbook is encrypted"},
		{workbooktest.Zip(map[string]string{"xl/workbook.bin": ""}), "this is a binary workbook (.xlsb)"},
		{workbooktest.Zip(map[string]string{"mimetype": "", "content.xml": ""}), "this is an OpenDocument file (.ods)"},
		{workbooktest.Zip(map[string]string{"a.csv": ""}), "this is a zip archive, but not an .xlsx workbook"},
		{workbooktest.Zip(document), "this is a zip archive, but not an .xlsx workbook"},
		{[]byte("a,b\n"), "this is not a workbook"},
		{nil, "this is not a workbook"},
		{whole[:len(whole)/2], "the workbook is damaged"},
	} {
		expect(t, c.want, cells(inMemory(c.file), ""), "input: "+c.want)
	}
}

func TestNoChangedByteChangesACell(t *testing.T) {
	file := workbooktest.Bytes(sample)
	for i := range file {
		file[i] ^= 0x10
		got := cells(inMemory(file), "S")
		if got != sampleCells && !strings.HasPrefix(got, "input: ") && !strings.HasPrefix(got, "limit: ") {
			t.Errorf("byte %d: %s", i, got)
		}
		file[i] ^= 0x10
	}
}

// FuzzRead changes the XML, since few changes to an archive get past its checksums.
func FuzzRead(f *testing.F) {
	plain := withRows("")
	for _, c := range cellCases {
		f.Add(c.rows, plain[stringsPart], plain["xl/styles.xml"], plain[mainPart], "S$A1:Z9")
	}
	f.Fuzz(func(t *testing.T, rows, shared, styles, main, name string) {
		parts := withRows(rows)
		parts[stringsPart] = shared
		parts["xl/styles.xml"] = styles
		parts[mainPart] = main
		if got := cellsOfParts(parts, name); strings.HasPrefix(got, "unexplained") {
			t.Fatal(got)
		}
	})
}
