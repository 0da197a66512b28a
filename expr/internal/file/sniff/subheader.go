package sniff

import (
	"slices"
	"strconv"
	"strings"
)

// findFurtherHeaders looks at the rows just below the header.
func (f *Findings) findFurtherHeaders(header row) {
	const most, enough = 4, 50 // rows of a header, and rows to compare them with
	count := 0
	for count < min(most, len(f.rows)-1) && f.rows[count].couldBeNames() {
		count++
	}
	count = min(max(count, 1), len(f.rows)-1)
	if count <= 0 {
		return
	}
	p := newProfile(f.rows[count:min(len(f.rows), enough)], len(f.Names))
	for _, r := range f.rows[:count] {
		isClear, isPossible := p.judgeFurtherHeader(header, r)
		if !isPossible {
			return
		}
		cure := "If it is, leave it out by its rowid"
		if isClear {
			f.Asides.add(r.raw, "the record looks like "+likeHeader)
			cure = "Its ssis_fault says so. Give skip and header=0 to leave it out, and declare the names"
		}
		f.warn(cure, "line %d may be %s", r.line, likeHeader)
	}
}

func (p *profile) judgeFurtherHeader(header, r row) (isClear, isPossible bool) {
	texts, values := p.inValueColumns(r)
	fillsGap := false // whether r has a name where the header has none, or repeats the one that spans several columns
	for i := 1; i < min(r.width(), len(p.columns)); i++ {
		isUnnamed := !header.at(i).isFilled() || header.at(i).text == header.at(i-1).text
		fillsGap = fillsGap || isUnnamed && (r.at(i).kind() == textKind || isYear(r.at(i).text))
	}
	switch {
	case p.isNumbering(r):
		return true, true
	case all(r.cells, cell.isTag):
		return false, true
	case len(texts) <= 2*values && values > 0:
		return false, p.hasWordForKey(r) || r.countsColumns() && r.cells[0].kind() != numberKind && p.rows > 1
	case len(texts) == 0:
		isClear = fillsGap && p.lacksKey(r)
		return isClear, isClear || r.filled() > 1 && (p.lacksKey(r) && p.rows > 1 || all(r.cells, cell.isBlankOrUnit))
	}
	return haveDifferent(texts) || fillsGap || p.lacksKey(r) || slices.ContainsFunc(texts, isUnit), true
}

func (c cell) isBlankOrUnit() bool { return !c.isFilled() || isUnit(c.text) }

// isTag reports whether c says what its column means, as #country does in the Humanitarian Exchange Language.
func (c cell) isTag() bool {
	name, isMarked := strings.CutPrefix(c.text, "#")
	isColour := strings.Trim(name, digits+"abcdefABCDEF") == ""
	return !c.isFilled() || isMarked && !isColour && isLetter(name[0])
}

// isNumbering reports whether r numbers the columns, and cannot be a record that does so by chance.
func (p *profile) isNumbering(r row) bool {
	last := r.cells[len(r.cells)-1].text
	isAboveText := len(p.columns) > 0 && p.columns[0].filled > 1 && p.columns[0].kinds[textKind] == p.columns[0].filled
	return r.countsColumns() && (hasAnyPrefix(strings.TrimSpace(last), "(", "[") || isAboveText && r.cells[0].kind() == numberKind)
}

// countsColumns reports whether the cells of r are 1, 2, 3 and so on, perhaps in brackets or after a first label.
func (r row) countsColumns() bool {
	const fewest = 3
	numberOf := func(c cell) int {
		n, _ := strconv.Atoi(strings.Trim(c.text, " ()[]"))
		return n
	}
	cells := r.cells
	if numberOf(cells[0]) == 0 {
		cells = cells[1:]
	}
	for i, c := range cells {
		if numberOf(c) != i+1 {
			return false
		}
	}
	return len(cells) >= fewest
}
