package format

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

// measuredRows is by how many of its rows the columns of a table are aligned. The others are streamed.
const measuredRows = 100

// textTable is a table that is being printed.
type textTable struct {
	*printer
	*rows
	indent string
	held   [][]string // until the widths are known
	widths []int
}

func (p *printer) table(indent string, r *rows) error {
	if r == nil {
		return nil
	}
	t := &textTable{printer: p, rows: r, indent: indent}
	if t.showHeader {
		t.addRow(t.header)
	}
	for cells, err := range t.cells {
		if err != nil {
			return err
		}
		t.addRow(cells)
	}
	t.flush()
	if t.left > 0 {
		fmt.Fprintln(p.w, p.lines(indent)+p.Paint(terminal.Faint, "… and "+result.Number(t.left)+" more"))
	}
	return nil
}

func (t *textTable) addRow(cells []string) {
	clean := make([]string, len(cells))
	for i, cell := range cells {
		clean[i] = terminal.Clean(cell)
	}
	if t.widths != nil {
		t.printRow(clean, terminal.Plain)
		return
	}
	t.held = append(t.held, clean)
	if len(t.held) == measuredRows {
		t.flush()
	}
}

func (t *textTable) flush() {
	if t.held == nil {
		return
	}
	t.widths = make([]int, len(t.held[0]))
	for _, cells := range t.held {
		for i, cell := range cells {
			t.widths[i] = max(t.widths[i], min(terminal.Width(cell), 2*widestName))
		}
	}
	for i, cells := range t.held {
		style := terminal.Plain
		if i == 0 && t.showHeader {
			style = terminal.Faint
		}
		t.printRow(cells, style)
	}
	t.held = nil
}

func (t *textTable) printRow(cells []string, style terminal.Style) {
	var line strings.Builder
	for i, cell := range cells {
		if t.widths[i] > 0 || cell != "" {
			line.WriteString(cell + strings.Repeat(" ", max(t.widths[i]-terminal.Width(cell), 0)+2))
		}
	}
	text := strings.TrimRight(line.String(), " ")
	if !t.isWhole {
		text = t.clean(text, min(t.room(t.indent), longestLine))
	}
	fmt.Fprintln(t.w, t.lines(t.indent)+t.Paint(style, text))
}
