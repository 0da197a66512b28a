package sniff

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// findTable finds where the table starts among the rows, whether it has a header, and its columns.
func (f *Findings) findTable(rows []row, hints Hints) {
	top := 0
	if hints.Skip == nil {
		top = f.findTop(rows, hints)
	}
	rows = rows[top:]
	switch {
	case hints.Header != nil:
		f.Header = *hints.Header
	case rows[0].matches(hints.Declared) > 0:
		f.Header = true
	default:
		f.Header = f.findHeader(rows)
	}
	f.Skip = rows[0].line - 1
	f.Layout.Skip, f.Layout.SkipDelimiter, f.rows = f.Skip, records.LineEnd, rows
	var header []cell
	if f.Header {
		header, f.Layout.Skip, f.rows = rows[0].cells, rows[0].nextLine-1, rows[1:]
	}
	switch last := f.Layout.Columns[len(f.Layout.Columns)-1]; {
	case last.Delimiter == "": // the file has no lines to skip, only records
		f.Layout.SkipDelimiter, f.Layout.Skip = "", top+len(rows)-len(f.rows)
	case last.Width == 0 && len(f.Layout.Columns) > 1:
		f.findWidth(header)
	}
	f.Names = usableNames(header, len(f.Layout.Columns))
	f.noteFaults()
}

// findHeader compares each cell of the first row with the cells below it.
func (f *Findings) findHeader(rows []row) bool {
	first, body := rows[0], rows[1:min(len(rows), mostRated)]
	if len(body) == 0 {
		return first.couldBeNames()
	}
	var named, alike int // the columns whose first cell differs from the rest, and those where it does not
	for i, head := range first.cells {
		column := columnOf(body, i)
		mostly := func(is func(string) bool) bool { return countFunc(column, is)*2 > len(column) }
		switch {
		case records.IsBlank(head.text), isYear(head.text) && !mostly(isYear):
		case isValue(head.text) && mostly(isValue):
			alike++
		case !isValue(head.text) && mostly(isValue):
			named++
		}
	}
	switch cure := "Give header=1 if it names the columns, or header=0 if it is data"; {
	case named > 0 && alike > named:
		f.Doubts = append(f.Doubts, doubt(cure, "line %d could be a header or data", first.line))
	case named == 0 && alike == 0:
		f.Notes = append(f.Notes, doubt("Give header=0 if it is data", "line %d is taken for a header, although it looks like the lines below", first.line))
	}
	return named > 0 || alike == 0
}

// columnOf returns the cells of a column that are not blank.
func columnOf(rows []row, column int) []string {
	var cells []string
	for _, r := range rows {
		if column < r.width() && !records.IsBlank(r.cells[column].text) {
			cells = append(cells, r.cells[column].text)
		}
	}
	return cells
}

// findWidth sets the number of delimited columns. Delimiters that end every row make no column.
func (f *Findings) findWidth(header []cell) {
	written := usual(f.rows, 1, row.width)
	width := len(header)
	if !f.Header {
		width = written
	}
	written = max(written, width)
	for f.Header && width > 2 && records.IsBlank(header[width-1].text) && len(columnOf(f.rows, width-1)) == 0 {
		width--
	}
	trailing := written - width
	if written > len(header) && f.Header && len(columnOf(f.rows, written-1))*2 > len(f.rows) {
		trailing = len(header) - width // the rows have real surplus cells
	}
	f.Layout.Columns, f.Layout.Trailing = records.Delimited(width, f.Delimiter, records.LineEnd), trailing
}

func (f *Findings) noteFaults() {
	width := len(f.Names)
	faulty := func(r row) bool {
		return r.broken || r.width() < width || r.width() > width+f.Layout.Trailing
	}
	if first := slices.IndexFunc(f.rows, faulty); first >= 0 {
		f.Notes = append(f.Notes, doubt("The column ssis_fault says what is wrong with each",
			"%d of the first %d records have a broken quote or the wrong number of cells, the first on line %d",
			countFunc(f.rows, faulty), len(f.rows), f.rows[first].line))
	}
}
