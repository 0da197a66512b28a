package sniff

import (
	"slices"
	"strings"
)

// profile is what the ordinary records of a table look like.
type profile struct {
	rows    int
	columns []columnProfile
	full    int // the usual number of cells that are not blank
	sparse  int // the rows that have at most half of that
	gaps    int // the rows that follow a blank one
	// hasTextKeys says that some record starts with a word, so that MAX could be a code.
	hasTextKeys bool
}

// columnProfile counts the cells of a column that are not blank.
type columnProfile struct {
	filled  int
	kinds   [kinds]int
	longest int
}

func profileColumn(cells []cell) columnProfile {
	p := columnProfile{filled: len(cells)}
	for _, c := range cells {
		p.kinds[c.kind()]++
		p.longest = max(p.longest, len(c.text))
	}
	return p
}

// holdsValues reports whether most of the cells that say anything are numbers, dates or the like.
func (c columnProfile) holdsValues() bool {
	return c.kinds[numberKind]+c.kinds[momentKind]+c.kinds[tokenKind] > c.kinds[textKind]
}

func newProfile(rows []row, width int) *profile {
	hasTextKeys := slices.ContainsFunc(rows, func(r row) bool {
		key := r.cells[0]
		return !strings.ContainsAny(key.text, digits) && key.kind() == textKind && !isStatistic(key.text)
	})
	rows = rows[:min(len(rows), mostRated)]
	p := &profile{rows: len(rows), full: usual(rows, 1, row.filled), hasTextKeys: hasTextKeys}
	for i := range width {
		p.columns = append(p.columns, profileColumn(columnOf(rows, i)))
	}
	for i, r := range rows {
		if isSparse(r, p.full) {
			p.sparse++
		}
		if i > 0 && r.isApartFrom(rows[i-1]) {
			p.gaps++
		}
	}
	return p
}

func isSparse(r row, full int) bool { return 2*r.filled() <= full || r.filled() == 1 && full > 1 }

// isRare reports whether at most one in ten of the rows is among that many.
func (p *profile) isRare(rows int) bool { return 10*rows <= p.rows }

// isRequired reports whether nearly every record fills a column.
func (p *profile) isRequired(column int) bool {
	return p.rows > 0 && p.isRare(p.rows-p.columns[column].filled)
}

// lacksKey reports whether r leaves blank the first column that the records all fill.
func (p *profile) lacksKey(r row) bool {
	for i := range p.columns {
		if p.isRequired(i) {
			return !r.at(i).isFilled()
		}
	}
	return false
}

// hasValueKeys reports whether the first column holds numbers, dates or the like, and there is more to a record.
func (p *profile) hasValueKeys() bool { return len(p.columns) > 1 && p.columns[0].holdsValues() }

// hasWordForKey reports whether r starts with words where the records start with a value.
func (p *profile) hasWordForKey(r row) bool {
	key := r.cells[0]
	return p.hasValueKeys() && key.kind() == textKind && !strings.ContainsAny(key.text, digits) && !isPlaceholder(key.text)
}

// lacksMost reports whether r leaves blank at least half of the columns that the records all fill.
func (p *profile) lacksMost(r row) bool {
	var required, lacking int
	for i := range p.columns {
		if p.isRequired(i) {
			required++
			if !r.at(i).isFilled() {
				lacking++
			}
		}
	}
	return lacking > 0 && 2*lacking >= required
}

// lacksValues reports whether r has no value in any column, although every record has some.
func (p *profile) lacksValues(r row) bool {
	_, values := p.inValueColumns(r)
	for i, column := range p.columns {
		if column.holdsValues() && p.isRequired(i) {
			return values == 0
		}
	}
	return false
}

// inValueColumns returns the texts that r has in the columns that hold values, and counts the values that it has there.
// A year among other numbers counts as neither.
func (p *profile) inValueColumns(r row) (texts []string, values int) {
	for i, column := range p.columns {
		if !column.holdsValues() {
			continue
		}
		switch c := r.at(i); {
		case c.kind() == textKind:
			texts = append(texts, c.text)
		case c.null, c.kind() != noKind && (i == 0 || !isYear(c.text)):
			values++
		}
	}
	return texts, values
}
