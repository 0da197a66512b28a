package sniff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// mostTitles bounds the rows above a table.
const mostTitles = 500

// findTop returns the first row of the table. It passes over a row only if that is clearly no part of it.
func (f *Findings) findTop(rows []row, hints Hints) int {
	above := rows[:min(len(rows), mostTitles)]
	if named := findNames(above, hints.Declared); named >= 0 && (hints.Header == nil || *hints.Header) {
		return named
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

// findNames returns the row that has most of the declared names, or -1 if none has enough to be the header.
func findNames(rows []row, declared []string) int {
	best, most := -1, 0
	for i, r := range rows {
		n := r.matches(declared)
		convincing := n > 1 && n == len(declared) || (n > 1 || n == 1 && len(declared) == 1) && r.couldBeNames()
		if convincing && (n > most || rows[best].filled() == 1 && r.filled() > 1) { // a title may be a column's name
			best, most = i, n
		}
	}
	return best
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
	switch unnamedFirst := first == top+1 && records.IsBlank(previous.cells[0].text) && previous.width() == 2; {
	case unnamedFirst && !apart:
		return top
	case rows[first].couldBeNames() && (apart || narrow && first-top <= len(rows)-first || !rows[min(first+1, len(rows)-1)].couldBeNames()):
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
