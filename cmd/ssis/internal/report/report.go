// Package report writes a result as one HTML file, which has no script and needs no network.
//
// A link shows the panel that it names by way of CSS alone. All of the user's text goes through html/template.
package report

import (
	"embed"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
)

//go:embed *.html *.css
var files embed.FS

var templates = sync.OnceValue(func() *template.Template {
	style, _ := files.ReadFile("report.css") // it is embedded
	return template.Must(template.New("").Funcs(template.FuncMap{
		"style":  func() template.CSS { return template.CSS(style) },
		"number": result.Number,
		"count":  result.Count[int64],
		"cure":   result.ForCommand,
		"label":  labelOf,
		"minus":  func(a int64, b int) int64 { return a - int64(b) },
	}).ParseFS(files, "*.html"))
})

// page is what every report has.
type page struct {
	Title   string
	Verdict result.Verdict
}

// Section is a part of a report that is only lists and tables.
type Section struct {
	Title   string
	Entries []Entry
	Table   *Table
}

// Entry is an item of a list, with what belongs below it.
type Entry struct {
	Symbol, Name, Facts string
	Notes               []string
	Table               *Table
	Children            []Entry
}

// Table is the first rows of something.
type Table struct {
	Header []string
	Rows   [][]string
	Left   int64 // how many are not shown
}

// WriteSections writes the report of anything but a run.
func WriteSections(w io.Writer, r result.Result, sections []Section) error {
	return templates().ExecuteTemplate(w, "sections.html", struct {
		page
		Sections []Section
	}{page{r.Title(), r.Verdict()}, sections})
}

// labelOf words a status.
func labelOf(status result.Status) string { return strings.ReplaceAll(string(status), "_", " ") }
