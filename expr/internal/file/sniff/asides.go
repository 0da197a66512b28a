package sniff

import (
	"slices"
	"strings"
)

// Asides are the records that are no data: totals, footnotes, further headers and the like. They stay records,
// as a package would load them like any other, but have a fault. They are known by their text, since those at
// the end of a long file have no line number yet.
type Asides struct {
	faults map[string]string // by the record without its line end
	starts [256]bool         // their first bytes, which spare most records the search
}

// Fault says what a record is, given as it is written, or returns "" if it is no aside.
func (a *Asides) Fault(raw string) string {
	if raw == "" || !a.starts[raw[0]] {
		return ""
	}
	return a.faults[strings.TrimRight(raw, "\r\n")]
}

func (a *Asides) add(raw, fault string) {
	if a.faults == nil {
		a.faults = map[string]string{}
	}
	if raw != "" {
		a.faults[raw] = fault
		a.starts[raw[0]] = true
	}
}

// What an aside looks like.
const (
	likeTotals   = "a row of totals"
	likeSummary  = "a summary or a trailer"
	likeFootnote = "a footnote"
	likeMessage  = "a row count or another message of a query tool"
	likeRuler    = "a row of dashes"
	likeHeader   = "a further row of the header, or a row of units"
	likeTable    = "the header of another table"
)

// findAsides looks for asides among the first and the last rows, and takes them out of f.rows.
func (f *Findings) findAsides(header *row, s sample, whole bool) {
	if header != nil && len(f.Names) > 1 {
		const repeats = "the record repeats the header"
		f.Asides.add(header.raw, repeats)
		f.Asides.add("\uFEFF"+header.raw, repeats) // as files have it that were joined
	}
	var last []row // the records at the end of a long file
	if whole {
		f.rows = f.rows[:f.findFooter(f.rows, s.lastLine(), true)]
	} else if rows, lastLine := f.lastRows(); len(rows) > 0 {
		last = rows[:f.findFooter(rows, lastLine, false)]
	}
	if header != nil {
		f.findFurtherHeaders(*header)
	}
	isAside := func(r row) bool { return f.Asides.Fault(r.raw) != "" }
	p := newProfile(without(f.rows, isAside), len(f.Names))
	f.findInnerAsides(p)
	f.warnOfLast(p, last)
	f.rows = without(f.rows, isAside)
	if whole {
		f.warnOfSums()
	}
}

// warnOfLast judges the last record of a long file as findInnerAsides does those of a short one.
func (f *Findings) warnOfLast(p *profile, rows []row) {
	if n := len(rows); n > 1 {
		if like, _ := p.judgeInner(rows[n-1], rows[n-1].isApartFrom(rows[n-2])); like != "" {
			f.warn("If it is, leave it out with footer", "the last record may be %s", like)
		}
	}
}

// findInnerAsides looks between the records. It warns only of the first row that it finds.
func (f *Findings) findInnerAsides(p *profile) {
	warned := false
	for i, r := range f.rows {
		var like string
		var isClear bool
		switch fault := f.Asides.Fault(r.raw); {
		case strings.HasSuffix(fault, likeHeader):
		case fault != "":
			like = "no data"
			isClear = true
		default:
			like, isClear = p.judgeInner(r, i > 0 && r.isApartFrom(f.rows[i-1]))
			if isClear {
				f.Asides.add(r.raw, "the record looks like "+like)
			}
		}
		if like == "" || warned {
			continue
		}
		warned = true
		if isClear {
			f.warn("Its ssis_fault says so", "line %d seems to be %s", r.line, like)
		} else {
			f.warn("If it is, leave it out by its rowid", "line %d may be %s", r.line, like)
		}
	}
}

// judgeInner returns what a row between the records looks like, or "" for data.
func (p *profile) judgeInner(r row, apart bool) (like string, isClear bool) {
	label, column := r.label()
	amongValues := column < len(p.columns) && p.columns[column].holdsValues()
	apart = apart && p.isRare(p.gaps-1)
	switch {
	case r.isRuler():
		return likeRuler, true
	case isToolMessage(r.raw):
		return likeMessage, true
	case len(p.columns) < 2:
		return "", false
	case r.filled() < p.full && isTotalsLabel(label.text) && r.hasOnlySums():
		return likeTotals, p.isRare(p.sparse) && isSparse(r, p.full)
	case p.hasWordForKey(r) && !p.hasTextKeys && isStatistic(label.text) && r.filled() > 1:
		return likeSummary, true
	case column == 0 && isTotalsLabel(label.text) && isBareTotal(label.text) && r.hasOnlySums():
		return likeTotals, false
	case p.hasValueKeys() && r.isComment() && label.kind() == textKind && p.isRare(p.columns[0].kinds[textKind]-1):
		return "a comment", false
	case r.filled() == 1 && p.full > 2 && label.kind() == textKind && (apart || amongValues || p.isRare(p.sparse-1)):
		return "a heading or a note", false
	case apart && isSparse(r, p.full) && p.lacksKey(r):
		return likeTotals, false
	case (apart || r.filled() < p.full) && slices.ContainsFunc(r.cells, cell.isSummaryLabel):
		return likeTotals, false
	case r.filled() > 1 && r.couldBeNames():
		texts, _ := p.inValueColumns(r)
		differ := haveDifferent(texts)
		if differ || apart && len(texts) > 0 {
			return likeTable, differ && apart
		}
	}
	return "", false
}

func haveDifferent(texts []string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return text != texts[0] })
}

// hasOnlySums reports whether r has numbers, and nothing else after its label.
func (r row) hasOnlySums() bool {
	_, column := r.label()
	sums := countFunc(r.cells[column+1:], func(c cell) bool { return c.kind() == numberKind })
	return sums > 0 && r.filled() == sums+1
}
