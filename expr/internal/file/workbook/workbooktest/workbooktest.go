// Package workbooktest writes small workbooks for tests.
package workbooktest

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook"
)

// Sheet is a worksheet whose rows start at A1.
//
// A cell is nil if it is empty, or a string, a bool, an int, a float64, a time.Time in UTC, a time.Duration for
// a time of day, an [Error] or a [Formula].
type Sheet struct {
	Name string
	Rows [][]any
}

// Error is a cell such as #N/A.
type Error string

// Formula is a computed cell. Saved is its value, or nil if it was saved without one.
type Formula struct {
	Text  string
	Saved any
}

// Bytes returns an .xlsx file.
func Bytes(sheets ...Sheet) []byte { return Zip(Parts(sheets...)) }

// The styles that Parts defines, after the plain one.
const (
	dateStyle = iota + 1
	dateTimeStyle
	timeStyle
)

const (
	mainSpace = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	linkSpace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	linksTag  = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
)

// Parts returns the parts of a workbook by their names, for a test to change before it calls [Zip].
// The sheets are xl/worksheets/sheet1.xml and so on.
func Parts(sheets ...Sheet) map[string]string {
	parts := map[string]string{}
	w := writer{indexOf: map[string]int{}}
	links := link("styles", "styles", "styles.xml") + link("strings", "sharedStrings", "sharedStrings.xml")
	tabs := ""
	for i, sheet := range sheets {
		id := fmt.Sprint("sheet", i+1)
		tabs += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="%s"/>`, escape(sheet.Name), i+1, id)
		links += link(id, "worksheet", "worksheets/"+id+".xml")
		parts["xl/worksheets/"+id+".xml"] = w.sheet(sheet.Rows)
	}
	parts["_rels/.rels"] = linksTag + link("main", "officeDocument", "xl/workbook.xml") + "</Relationships>"
	parts["xl/_rels/workbook.xml.rels"] = linksTag + links + "</Relationships>"
	parts["xl/workbook.xml"] = fmt.Sprintf(`<workbook %s xmlns:r="%s"><sheets>%s</sheets></workbook>`, mainSpace, linkSpace, tabs)
	parts["xl/sharedStrings.xml"] = "<sst " + mainSpace + ">" + w.shared.String() + "</sst>"
	parts["xl/styles.xml"] = "<styleSheet " + mainSpace + "><cellXfs>" +
		`<xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="22"/><xf numFmtId="21"/></cellXfs></styleSheet>`
	return parts
}

// Zip packs parts into an archive.
func Zip(parts map[string]string) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, err := archive.Create(name)
		check(err)
		_, err = part.Write([]byte(parts[name]))
		check(err)
	}
	check(archive.Close())
	return file.Bytes()
}

// check is for writes to memory, which cannot fail.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func link(id, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, linkSpace, kind, target)
}

func escape(text string) string {
	var escaped strings.Builder
	check(xml.EscapeText(&escaped, []byte(text)))
	return escaped.String()
}

// writer collects the shared strings of the sheets that it writes.
type writer struct {
	shared  strings.Builder
	indexOf map[string]int
}

func (w *writer) sheet(rows [][]any) string {
	var out strings.Builder
	for i, row := range rows {
		fmt.Fprintf(&out, `<row r="%d">`, i+1)
		for j, value := range row {
			attributes, content := w.cell(value)
			fmt.Fprintf(&out, `<c r="%s"%s>%s</c>`, workbook.Reference(i+1, j+1), attributes, content)
		}
		out.WriteString("</row>")
	}
	return "<worksheet " + mainSpace + "><sheetData>" + out.String() + "</sheetData></worksheet>"
}

func (w *writer) cell(value any) (attributes, content string) {
	const day = 24 * time.Hour
	switch v := value.(type) {
	case nil:
		return "", ""
	case string:
		return ` t="s"`, saved(w.share(v))
	case bool:
		if v {
			return ` t="b"`, saved(1)
		}
		return ` t="b"`, saved(0)
	case int, int64, float64:
		return "", saved(v)
	case time.Time:
		zero := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
		days := float64(v.UnixMilli()-zero.UnixMilli()) / float64(day.Milliseconds())
		if v.Equal(v.Truncate(day)) {
			return styled(dateStyle), saved(days)
		}
		return styled(dateTimeStyle), saved(days)
	case time.Duration:
		return styled(timeStyle), saved(float64(v) / float64(day))
	case Error:
		return ` t="e"`, saved(v)
	case Formula:
		formula := "<f>" + escape(v.Text) + "</f>"
		if text, isText := v.Saved.(string); isText {
			return ` t="str"`, formula + saved(text)
		}
		attributes, content = w.cell(v.Saved)
		return attributes, formula + content
	}
	panic(fmt.Sprintf("a cell cannot hold a %T", value))
}

func (w *writer) share(text string) int {
	index, known := w.indexOf[text]
	if !known {
		index = len(w.indexOf)
		w.indexOf[text] = index
		w.shared.WriteString(`<si><t xml:space="preserve">` + escape(text) + "</t></si>")
	}
	return index
}

func saved(value any) string { return "<v>" + escape(fmt.Sprint(value)) + "</v>" }

func styled(style int) string { return fmt.Sprintf(` s="%d"`, style) }
