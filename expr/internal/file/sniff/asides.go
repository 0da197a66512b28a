package sniff

import (
	"slices"
	"strings"
	"unicode"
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
}

// warnOfLast judges the last record of a long file as findInnerAsides does those of a short one.
func (f *Findings) warnOfLast(p *profile, rows []row) {
	if n := len(rows); n > 1 {
		if like, _ := p.judgeInner(rows[n-1], rows[n-1].isApartFrom(rows[n-2])); like != "" {
			f.warn("If it is, leave it out with footer", "the last record may be %s", like)
		}
	}
}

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
	case len(texts) <= 2*values && values > 0:
		return false, false
	case len(texts) == 0:
		isClear = fillsGap && p.lacksKey(r)
		return isClear, isClear || r.filled() > 1 && (p.lacksKey(r) && p.rows > 1 || all(r.cells, cell.isBlankOrUnit))
	}
	return haveDifferent(texts) || fillsGap || p.lacksKey(r) || slices.ContainsFunc(texts, isUnit), true
}

func (c cell) isBlankOrUnit() bool { return !c.isFilled() || isUnit(c.text) }

// isUnit reports whether text is in brackets, or is a usual unit or the name of a type.
func isUnit(text string) bool {
	const known = " % ‰ $ € £ ¥ eur usd gbp chf mm cm m km m2 m3 mg g kg t ml l ms s sec min h hours days years" +
		" hz v mv w kw kwh k pa hpa kpa bar ppm deg m/s km/h mg/l pcs count number percent" +
		" int integer float double decimal numeric date datetime "
	text = strings.ToLower(strings.TrimSpace(text))
	inBrackets := hasAnyPrefix(text, "(", "[") && (strings.HasSuffix(text, ")") || strings.HasSuffix(text, "]"))
	return inBrackets || strings.ContainsAny(text, "°µ²³") || hasAnyPrefix(text, "in ", "£'", "£m", "£k") ||
		text != "" && strings.Contains(known, " "+text+" ")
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
	case r.filled() == 1 && p.full > 2 && label.kind() == textKind && (apart || amongValues || p.isRare(p.sparse-1)):
		return "a heading or a note", false
	case apart && isSparse(r, p.full) && p.lacksKey(r):
		return likeTotals, false
	case r.filled() < p.full && slices.ContainsFunc(r.cells, cell.isSummaryLabel):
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

// isSummaryLabel reports whether c could label a total, a balance or an average.
func (c cell) isSummaryLabel() bool {
	const longest = 40
	if len(c.text) > longest {
		return false
	}
	text := strings.ToLower(strings.TrimSpace(c.text))
	return isTotalsLabel(text) || text == "average" || text == "mean" || strings.HasSuffix(text, "saldo") ||
		hasAnyPrefix(text, "opening balance", "closing balance", "beginning balance", "ending balance", "balance ")
}

// hasOnlySums reports whether r has numbers, and nothing else after its label.
func (r row) hasOnlySums() bool {
	_, column := r.label()
	sums := countFunc(r.cells[column+1:], func(c cell) bool { return c.kind() == numberKind })
	return sums > 0 && r.filled() == sums+1
}

// isTotalsLabel reports whether text starts or ends with a word for a sum.
func isTotalsLabel(text string) bool {
	const known = " total totals subtotal sum summe zwischensumme gesamt gesamtsumme gesamtergebnis insgesamt" +
		" totaal totale totales totalt totaux summa suma razem celkem toplam yhteensä итого всего 合计 合計 总计 합계 "
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) })
	isKnown := func(word string) bool { return strings.Contains(known, " "+word+" ") }
	return len(words) > 0 && (isKnown(words[0]) || isKnown(words[len(words)-1]))
}

// isToolMessage reports whether a line is what a query tool prints below its results, such as "(3 rows affected)".
func isToolMessage(line string) bool {
	const longest = 80
	line = strings.Trim(line, ` "`+commonDelimiters)
	if len(line) > longest || strings.ContainsAny(line, "\t|;\"") {
		return false
	}
	if hasAnyPrefix(line, "Completion time: ", "Total execution time: ", "Query OK, ") {
		return true
	}
	counted, bracketed := strings.CutPrefix(line, "(")
	count, rest, _ := strings.Cut(strings.ToLower(counted), " ")
	switch {
	case count == "" || !isDigits(count) || strings.Contains(rest, ","):
		return false
	case bracketed:
		return strings.HasSuffix(rest, ")") &&
			hasAnyPrefix(rest, "row", "record", "zeile", "ligne", "fila", "rig", "linha", "rij", "wiersz", "стро", "行")
	}
	return hasAnyPrefix(rest, "row", "record") &&
		(strings.Contains(rest, " selected") || strings.Contains(rest, " in set") || strings.Contains(rest, " affected"))
}
