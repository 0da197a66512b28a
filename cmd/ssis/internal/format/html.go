package format

import (
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/report"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

// pageful is how much a page shows, which has more room than a screen.
var pageful = limits{entries: 500, causes: 200, rows: result.Kept}

func writeHTML(w io.Writer, r result.Result, options Options) error {
	w = withoutControls{w}
	if run, isRun := r.(*result.Run); isRun {
		return report.WriteRun(w, run)
	}
	var sections []report.Section
	for _, s := range outlineOf(r, pageful, options).sections {
		entries, err := reportEntries(s.entries)
		if err != nil {
			return err
		}
		table, err := reportTable(s.rows)
		if err != nil {
			return err
		}
		sections = append(sections, report.Section{Title: s.title, Entries: entries, Table: table})
	}
	return report.WriteSections(w, r, sections)
}

// withoutControls shows control characters as text does, since a page may be printed on a terminal, and a browser
// obeys the bidirectional ones. A template writes each value at once, so no character is split between writes.
type withoutControls struct{ w io.Writer }

func (c withoutControls) Write(part []byte) (int, error) {
	var clean strings.Builder
	for _, r := range strings.ReplaceAll(string(part), "\r\n", "\n") {
		if terminal.IsControl(r) && r != '\n' && r != '\t' {
			clean.WriteString(terminal.Clean(string(r)))
		} else {
			clean.WriteRune(r)
		}
	}
	_, err := io.WriteString(c.w, clean.String())
	return len(part), err
}

func reportEntries(entries []entry) ([]report.Entry, error) {
	converted := make([]report.Entry, len(entries))
	for i, e := range entries {
		table, err := reportTable(e.rows)
		if err != nil {
			return nil, err
		}
		children, err := reportEntries(e.children)
		if err != nil {
			return nil, err
		}
		converted[i] = report.Entry{Symbol: e.mark.symbol, Name: e.name, Facts: e.facts, Table: table, Children: children}
		for _, n := range e.notes {
			converted[i].Notes = append(converted[i].Notes, n.text)
		}
	}
	return converted, nil
}

func reportTable(t *rows) (*report.Table, error) {
	if t == nil {
		return nil, nil
	}
	table := &report.Table{Header: t.header, Left: t.left}
	for cells, err := range t.cells {
		if err != nil {
			return nil, err
		}
		table.Rows = append(table.Rows, cells)
	}
	return table, nil
}
