package sniff

import (
	"fmt"
	"strings"
)

// longestFooter bounds the rows that are looked for below a table.
const longestFooter = 40

// findFooter makes asides of the last rows that are clearly no data, and returns the first of them, or len(rows).
// The rows are all of the file if whole is set, and otherwise only its end.
func (f *Findings) findFooter(rows []row, lastLine int, whole bool) int {
	full := usual(f.rows[:(len(f.rows)+1)/2], 1, row.filled)
	// A header may stand alone above a row count, but any other footer needs a record to differ from.
	first := len(rows)
	for first > max(len(rows)-longestFooter, 0) {
		r := rows[first-1]
		if !r.isRuler() && !isToolMessage(r.raw) && (first == 1 || !couldBeFooter(r, rows[first-2], full)) {
			break
		}
		first--
	}
	if first == len(rows) {
		return first
	}
	body := f.rows
	if whole {
		body = rows[:first]
	}
	p := newProfile(body, len(f.Names))
	possible := ""
	for ; first < len(rows); first++ {
		like, isClear := p.judgeFooter(rows[first], rows[max(first-1, 0)])
		if isClear {
			f.markFooter(rows[first:], like, lastLine)
			break
		}
		possible = like
	}
	if possible != "" {
		f.warn("If it is, leave it out by its rowid or with footer", "the last record may be %s", possible)
	}
	return first
}

// couldBeFooter reports whether r differs enough from a record, which has that many cells that are not blank.
func couldBeFooter(r, previous row, full int) bool {
	if r.isApartFrom(previous) && r.filled() < full && r.couldBeNames() {
		return true
	}
	label, column := r.label()
	if column == 0 && couldClose(label, previous.cells[0]) {
		return true
	}
	onlyNumbers := label.kind() == numberKind && (r.filled() == 1 || r.hasOnlySums())
	return isSparse(r, full) || isTotalsLabel(label.text) || startsLikeNote(label.text) && r.filled() < max(full, 2) ||
		r.filled() < full && (column > 0 && onlyNumbers || r.width() < full)
}

// couldClose reports whether a row could be a summary or a trailer by its label, given that of the row before.
func couldClose(label, before cell) bool {
	return endsDetails(label, before) || isStatistic(label.text) || label.kind() == textKind && before.kind() > textKind
}

// endsDetails reports whether two labels are the types of a trailer and of a record, as banks write them.
func endsDetails(label, before cell) bool { return label.text == "T" && before.text == "D" }

// judgeFooter returns what a row at the end looks like, or "" for data.
func (p *profile) judgeFooter(r, previous row) (like string, isClear bool) {
	const wordsOfProse = 4
	label, column := r.label()
	apart := r.isApartFrom(previous) && p.isRare(p.gaps)
	isText := label.kind() == textKind
	amongValues := column < len(p.columns) && p.columns[column].holdsValues()
	endsValues := p.hasWordForKey(r) && !p.hasTextKeys && previous.cells[0].kind() > textKind
	switch {
	case r.isRuler():
		return likeRuler, true
	case isToolMessage(r.raw):
		return likeMessage, true
	case endsValues && r.filled() > 1 && (apart || isStatistic(label.text)):
		return likeSummary, true
	case isTotalsLabel(label.text):
		// A firm may be called Total, but its row would not be just numbers and gaps.
		hasGap := r.filled() < min(previous.filled(), p.full) || r.filled() < previous.filled() && isBareTotal(label.text)
		if r.hasOnlySums() && (hasGap || apart) || r.filled() == 1 && len(p.columns) > 1 && (apart || amongValues) {
			return likeTotals, true
		}
		if r.hasOnlySums() || isBareTotal(label.text) {
			return likeTotals, false
		}
	case len(p.columns) == 1:
		return likeFootnote, apart && isText
	}
	standsOut := p.isRare(p.sparse) && p.lacksMost(r)
	switch {
	case label.kind() == numberKind && p.lacksKey(r):
		return likeTotals, apart || standsOut
	case apart && r.couldBeNames() && p.lacksValues(r):
		return likeFootnote, true
	case apart && isSparse(r, p.full):
		return likeFootnote, isText || standsOut
	case isText && (isSparse(r, p.full) || r.width() < len(p.columns)):
		isProse := len(strings.Fields(label.text)) >= wordsOfProse &&
			(column >= len(p.columns) || 2*len(label.text) > 3*p.columns[column].longest)
		if amongValues && isSparse(r, p.full) || r.filled() <= 2 && (isProse || startsLikeNote(label.text)) {
			return likeFootnote, true
		}
	}
	if standsOut && r.width() >= len(p.columns) { // a shorter row has its fault already
		return likeFootnote, false
	}
	if endsValues || isClosingLabel(label.text) || endsDetails(label, previous.cells[0]) {
		return likeSummary, false
	}
	return "", false
}

// markFooter makes asides of the rows, of which the first looks like that.
func (f *Findings) markFooter(rows []row, like string, lastLine int) {
	f.footer = f.hints.Footer + lastLine - rows[0].line + 1
	cure := fmt.Sprintf("Give footer=%d to leave it out", f.footer)
	if !f.HasLines() {
		f.footer = 0
		cure = "Leave it out by its rowid"
	}
	f.Asides.add(rows[0].raw, "the record looks like "+like+". "+cure)
	for _, r := range rows[1:] {
		f.Asides.add(r.raw, "the record stands below the end of the table. "+cure)
	}
	f.warn(cure, "the table seems to end above %s", like)
}
