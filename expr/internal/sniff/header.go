package sniff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/flat"
)

// mostTitles bounds the rows above a table.
const mostTitles = 200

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
	f.Layout.Skip, f.Layout.SkipDelimiter, f.rows = f.Skip, flat.LineEnd, rows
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

// findTop returns the first row of the table. It passes over a row only if that is clearly no part of it.
func (f *Findings) findTop(rows []row, hints Hints) int {
	above := rows[:min(len(rows), mostTitles)]
	if hints.Header == nil || *hints.Header {
		best, most := 0, 0
		for i, r := range above {
			if n := r.matches(hints.Declared); n > most && (r.couldBeNames() || n == len(hints.Declared) && (n > 1 || i == 0)) {
				best, most = i, n
			}
		}
		if most > 1 || most == 1 && len(hints.Declared) == 1 {
			return best
		}
	}
	top := afterComments(rows)
	if top >= len(above) {
		return top
	}
	full := max(usual(rows[top:], 2, row.filled), usual(rows[(top+len(rows))/2:], 2, row.filled))
	first := top + slices.IndexFunc(above[top:], func(r row) bool { return r.filled() > max(full/2, 1) })
	if first < top {
		return top
	}
	if next := first + 1; next < len(rows)-1 && rows[first].filled() < full && rows[first].couldBeNames() && rows[next].couldBeNames() &&
		rows[next].filled() >= full && !rows[next+1].couldBeNames() {
		first = next // the row above groups the names
	}
	if first == top {
		return top
	}
	return f.judgeTitles(rows, top, first, hints)
}

// afterComments returns the first row that is no comment. A header or a row of data may start like one.
func afterComments(rows []row) int {
	top := slices.IndexFunc(rows, func(r row) bool { return !r.isComment() })
	if top <= 0 {
		return 0
	}
	width := usual(rows[top:], 1, row.width)
	for top > 0 {
		r := rows[top-1]
		spacedOff := strings.HasPrefix(r.cells[0].text, "# ") || strings.HasPrefix(r.cells[0].text, "#TYPE ") || strings.HasPrefix(r.cells[0].text, "// ")
		if r.width() != width || width > 1 && r.filled() == 1 || spacedOff && (width == 1 || rows[top].couldBeNames()) {
			break
		}
		top--
	}
	return top
}

// judgeTitles decides whether the sparse rows from top on are titles above the first full row, or belong to the table.
func (f *Findings) judgeTitles(rows []row, top, first int, hints Hints) int {
	titles, previous := rows[top:first], rows[first-1]
	apart := previous.nextLine < rows[first].line
	narrow := !slices.ContainsFunc(titles, func(r row) bool { return r.width() > 1 && r.width() >= rows[first].width() })
	switch unnamedFirst := first == top+1 && isBlank(previous.cells[0].text) && previous.width() == 2; {
	case unnamedFirst && !apart:
		return top
	case rows[first].couldBeNames() && (apart || narrow || !rows[min(first+1, len(rows)-1)].couldBeNames()):
		return first
	case apart && narrow, narrow && hints.Header != nil && !*hints.Header && previous.couldBeNames():
		return first
	case hints.Header == nil && (narrow || rows[first].couldBeNames()) && previous.filled() == 1:
		f.Doubts = append(f.Doubts, doubt(fmt.Sprintf("Give skip=%d if it is a title, or else skip=%d", rows[first].line-1, rows[top].line-1),
			"line %d could be a title or a part of the table", previous.line))
		return first
	}
	return top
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
		case isBlank(head.text), isYear(head.text) && !mostly(isYear):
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
		if column < r.width() && !isBlank(r.cells[column].text) {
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
	for f.Header && width > 2 && isBlank(header[width-1].text) && len(columnOf(f.rows, width-1)) == 0 {
		width--
	}
	trailing := written - width
	if written > len(header) && f.Header && len(columnOf(f.rows, written-1))*2 > len(f.rows) {
		trailing = len(header) - width // the rows have real surplus cells
	}
	f.Layout.Columns, f.Layout.Trailing = flat.Delimited(width, f.Delimiter, flat.LineEnd), trailing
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
