package sniff

import (
	"fmt"
	"slices"
	"strings"
)

// mostTitles bounds the rows above a table.
const mostTitles = 500

// findTop returns the first row of the table. It passes over a row only if that is clearly no part of it.
func (f *Findings) findTop(rows []row) int {
	above := rows[:min(len(rows), mostTitles)]
	mayHaveHeader := f.hints.Header == nil || *f.hints.Header
	if named := findNames(above, f.hints.Declared); named >= 0 && mayHaveHeader {
		return named
	}
	if underlined := findUnderlined(above); underlined >= 0 && mayHaveHeader {
		return underlined
	}
	top := afterComments(rows)
	if top >= len(above) {
		return top
	}
	if later := findLaterHeader(rows[top:]); later > 0 && mayHaveHeader {
		return top + later
	}
	full := max(usual(rows[top:], 2, row.filled), usual(rows[(top+len(rows))/2:], 2, row.filled))
	first := top + slices.IndexFunc(above[top:], func(r row) bool { return r.filled() > max(full/2, 1) })
	if first < top {
		return top
	}
	if groupsNames(rows[first:], full) {
		first++
	}
	if first == top {
		return top
	}
	return f.judgeTitles(rows, top, first)
}

// findUnderlined returns the header above the first row of dashes under names, or -1. A title may be underlined too,
// but has only one cell, or dashes in one piece.
func findUnderlined(rows []row) int {
	const mostAbove = 10
	width := usual(rows, 1, row.width)
	for i := range min(len(rows)-1, mostAbove) {
		header, ruler := rows[i], rows[i+1]
		if header.width() != width || header.filled() < 2 {
			continue
		}
		if !header.couldBeNames() {
			break
		}
		isParted := ruler.filled() > 1 && strings.Trim(ruler.raw, "-=") != "" || strings.Contains(ruler.raw, "-+-")
		if isParted && !header.isAllDashes() && ruler.underlines(header) && ruler.isRuler() {
			return i
		}
	}
	return -1
}

// groupsNames reports whether the first row only groups the names in the second. A full row has that many cells.
func groupsNames(rows []row, full int) bool {
	return len(rows) > 2 && rows[0].filled() < full && rows[0].couldBeNames() &&
		rows[1].filled() >= full && rows[1].couldBeNames() && !rows[2].couldBeNames()
}

// findLaterHeader returns the first row of the table's width, if that is clearly a header, or else 0.
// The rows above it may then be as wide as they like.
func findLaterHeader(rows []row) int {
	width := usual(rows, 2, row.width)
	first := slices.IndexFunc(rows, func(r row) bool { return r.width() == width })
	if first <= 0 || 2*first >= len(rows) {
		return 0
	}
	header := rows[first]
	if header.filled() < max(width-1, 2) || !header.couldBeNames() || header.isRuler() {
		return 0
	}
	// Under a header of its own, a first record that lacks its values would look the same.
	c := compare(header, rows[first+1:])
	if c.firm == 0 || c.firm == 1 && compare(rows[0], rows[first+1:]).named > 0 && rows[0].couldBeNames() && width > 2 {
		return 0
	}
	return first
}

// findNames returns the row that has most of the declared names, or -1 if none has enough to be the header.
func findNames(rows []row, declared []string) int {
	best := -1
	most := 0
	for i, r := range rows {
		n := r.matches(declared)
		hasAll := n > 0 && n == len(declared)
		convincing := hasAll && n > 1 || (hasAll || n > 1) && r.couldBeNames()
		if convincing && (n > most || rows[best].filled() == 1 && r.filled() > 1) { // a title may be a column's name
			best = i
			most = n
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
		spacedOff := hasAnyPrefix(r.cells[0].text, "# ", "#TYPE ", "// ")
		isPrompt := strings.HasPrefix(r.raw, "SQL> ")
		if isPrompt || r.width() != width || width > 1 && r.filled() == 1 || spacedOff && (width == 1 || rows[top].couldBeNames()) {
			break
		}
		top--
	}
	return top
}

// judgeTitles decides whether the sparse rows from top on are titles above the first full row, or belong to the table.
func (f *Findings) judgeTitles(rows []row, top, first int) int {
	previous := rows[first-1]
	apart := rows[first].isApartFrom(previous)
	narrow := all(rows[top:first], func(r row) bool { return r.width() == 1 || r.width() < rows[first].width() })
	areFew := first-top <= len(rows)-first
	named := rows[first].couldBeNames()
	dataFollows := !rows[min(first+1, len(rows)-1)].couldBeNames()
	unnamedFirst := first == top+1 && !previous.cells[0].isFilled() && previous.width() == 2
	noHeader := f.hints.Header != nil && !*f.hints.Header
	switch {
	case unnamedFirst && !apart:
		return top
	case named && (apart || narrow && areFew || dataFollows):
		return first
	case narrow && (apart || noHeader && previous.couldBeNames()):
		return first
	case f.hints.Header == nil && (narrow || named) && previous.filled() == 1:
		f.ask(fmt.Sprintf("Give skip=%d if it is a title, or else skip=%d", rows[first].line-1, rows[top].line-1),
			"line %d could be a title or a part of the table", previous.line)
		return first
	}
	return top
}

// warnOfTitles points out the first of the skipped rows that has more than a title would.
func (f *Findings) warnOfTitles(titles []row) {
	for _, r := range titles {
		label, _ := r.label()
		isRunOn := r.nextLine > r.line+1
		if !r.isComment() && !r.isRuler() && (r.filled() > 1 || label.null || label.kind() == numberKind || isRunOn) {
			f.warn(fmt.Sprintf("Give skip=%d if the table starts there", r.line-1),
				"line %d is passed over as a title, although it could be data or a part of the header", r.line)
			return
		}
	}
}
