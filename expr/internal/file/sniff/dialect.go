package sniff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// dialect is one way to split a file, with how well it fits. Without a delimiter it gives one column.
type dialect struct {
	delimiter, qualifier, terminator string

	score     float64
	evenness  float64 // is 1 if every row has the same number of cells
	keyed     bool    // whether it is regular, and some column has no trace of another delimiter
	qualified float64 // cells for each row
	rows      int     // that were rated
}

func (d dialect) isRegular() bool { return d.evenness == 1 }

func (d dialect) layout() records.Layout {
	columns := 2
	if d.delimiter == "" {
		columns = 1
	}
	return records.Layout{
		Columns:         records.Delimited(columns, d.delimiter, d.terminator),
		Qualifier:       d.qualifier,
		LooseQualifiers: true,
		Blanks:          records.SkipBlank,
	}
}

// findLayout finds how the records and their cells end. How many columns there are is settled later.
func (f *Findings) findLayout(s *sample) {
	f.Widths = f.hints.Widths
	if f.Widths == nil && f.hints.Delimiter == "" && f.hints.Qualifier == nil && f.hints.Escape == nil {
		f.Widths = widthsOfRuler(s.shortened().text)
	}
	if f.Widths == nil {
		f.findDialect(s)
		return
	}
	if f.hints.Widths == nil {
		f.Delimiter = " "
		f.warn("Give a delimiter if they have one", "the columns are read with the widths of the dashes under their names")
	}
	f.Layout.Columns = fixedColumns(f.Widths, *s, f.hints.Terminator)
	f.Terminator = f.Layout.Columns[len(f.Widths)-1].Delimiter
}

func (f *Findings) findDialect(s *sample) {
	hints := f.hints
	if !hints.IsSheet {
		hints.Delimiter = cmp.Or(hints.Delimiter, s.cutAnnouncement())
	}
	if hints.Delimiter == "" {
		f.askAboutMarkup(s.text)
	}
	start := s.shortened()
	ranking := start.rank(cmp.Or(hints.Terminator, records.LineEnd), hints)
	if hints.Terminator == "" {
		ranking = f.findTerminator(start, ranking, hints)
	}
	best := ranking[0]
	if len(ranking) > 1 {
		f.judgeDialect(best, ranking[1], start)
	}
	f.Delimiter = cmp.Or(best.delimiter, ",")
	f.Terminator = best.terminator
	f.Layout.Columns = best.layout().Columns
	f.Layout.Qualifier = best.qualifier
	f.findEscape(*s)
	f.findPadding(start)
}

// rank returns the dialects with that terminator which the hints allow, the best first.
func (s sample) rank(terminator string, hints Hints) []dialect {
	delimiters := []string{hints.Delimiter}
	if hints.Delimiter == "" {
		delimiters = candidates(withoutTerminator(s.text, terminator))
	}
	var ranking []dialect
	for _, delimiter := range delimiters {
		ranking = append(ranking, s.bestDialect(dialect{delimiter: delimiter, terminator: terminator}, hints))
	}
	slices.SortStableFunc(ranking, func(a, b dialect) int { return cmp.Compare(b.score, a.score) })
	preferRegular(ranking)
	return ranking
}

// preferRegular puts a common delimiter first that splits every row alike, if the best by score clearly does not.
// That one is then likely to separate the items of a list within a cell.
func preferRegular(ranking []dialect) {
	best := ranking[0]
	i := slices.IndexFunc(ranking, func(d dialect) bool { return d.keyed && strings.Contains(commonDelimiters, d.delimiter) })
	if i > 0 && best.delimiter != "" && best.evenness < clearlyUneven && ranking[i].score > regularShare*best.score {
		ranking[0], ranking[i] = ranking[i], best
	}
}

// cutAnnouncement removes the line by which Excel is told the delimiter, and returns that delimiter.
func (s *sample) cutAnnouncement() string {
	const size, longestLine = len("sep="), 1000
	end := strings.IndexAny(s.text, "\r\n")
	if end < 0 {
		return ""
	}
	line := []rune(strings.Trim(s.text[:min(end, longestLine)], `"`))
	if len(line) <= size || !strings.EqualFold(string(line[:size]), "sep=") {
		return ""
	}
	delimiter := string(line[size])
	if strings.Trim(string(line[size+1:]), delimiter+` "`) != "" {
		return ""
	}
	s.text = strings.TrimPrefix(strings.TrimPrefix(s.text[end:], "\r"), "\n")
	s.skipped++
	return delimiter
}

// bestDialect chooses the qualifier of d, and rates it.
func (s sample) bestDialect(d dialect, hints Hints) dialect {
	rate := func(s sample, qualifier string) dialect {
		d.qualifier = qualifier
		return s.rate(d, hints.Declared)
	}
	if hints.Qualifier != nil {
		return rate(s, *hints.Qualifier)
	}
	best := rate(s, `"`)
	if strings.Contains(s.text, `"`) {
		// Quotes that do not pair up are for the user to hear of, but must not hide the delimiter.
		best.score = max(best.score, quotelessFactor*rate(s, "").score)
	}
	if strings.Contains(s.text, `\"`) { // nor must those that a backslash escapes
		unescaped := sample{text: strings.ReplaceAll(s.text, `\"`, `""`), whole: s.whole}
		best.score = max(best.score, rate(unescaped, `"`).score)
	}
	for _, qualifier := range [...]string{"'", "~"} {
		if !strings.Contains(s.text, qualifier) || strings.Contains(d.delimiter+d.terminator, qualifier) {
			continue
		}
		// An apostrophe may start one cell and end another by chance.
		other := rate(s, qualifier)
		isMeant := other.qualified > manyQualified || other.qualified > 0 && other.isRegular() && !best.isRegular()
		if isMeant && rareQuoteFactor*other.score > best.score {
			best = other
		}
	}
	return best
}

// judgeDialect remarks on a best dialect that could be the wrong one.
func (f *Findings) judgeDialect(best, second dialect, s sample) {
	either := "Give delimiter=" + Literal(best.delimiter) + " or delimiter=" + Literal(second.delimiter)
	isRival := second.delimiter != "" && !isWeak(second.delimiter)
	const alike = "the first lines split about as well at %s as at %s"
	switch {
	case best.delimiter == "":
		f.judgeOneColumn(s)
	case isRival && best.isRegular() && second.isRegular() && second.score > rivalShare*best.score:
		f.ask(either, alike, phrase.Quote(best.delimiter), phrase.Quote(second.delimiter))
	case isRival && second.score > closeShare*best.score:
		f.warn(either, alike, phrase.Quote(best.delimiter), phrase.Quote(second.delimiter))
	case isWeak(best.delimiter) && best.qualified <= manyQualified && !isAligned(s.text):
		f.warn("Give delimiter=',' if each line is one cell",
			"the lines are split at %s, which is also common in text", phrase.Quote(best.delimiter))
	}
	if best.delimiter == " " && isAligned(s.text) {
		f.Widths = findWidths(s.text)
		f.ask(cureByWidths(f.Widths)+", or give delimiter=' '", "the columns of the first lines seem to be aligned with spaces")
	}
}

// judgeOneColumn warns if lines that are taken for one cell each show signs of columns.
func (f *Findings) judgeOneColumn(s sample) {
	const shortestRecord, fewestRecords = 20, 3
	lines := without(strings.FieldsFunc(s.text, isLineEnd), func(line string) bool { return isValue(strings.Trim(line, `"`)) })
	if len(lines) < 2 {
		return
	}
	for _, mark := range strings.Split(commonDelimiters+rareDelimiters, "") {
		if 2*countFunc(lines, func(line string) bool { return strings.Contains(line, mark) }) > len(lines) {
			f.warn("Give delimiter="+Literal(mark)+" if it separates columns",
				"each line is read as one cell, although most have %s", phrase.Quote(mark))
			return
		}
	}
	size := len(lines[len(lines)/2])
	alike := countFunc(lines, func(line string) bool { return len(line) == size && !isGUID(line) })
	if isAligned(s.text) || size >= shortestRecord && alike >= max(fewestRecords, len(lines)-2) {
		f.warn(cureByWidths(findWidths(s.text)), "each line is read as one cell, but may hold columns of fixed width")
	}
}

func (f *Findings) askAboutMarkup(text string) {
	const enough = 100
	start := strings.ToLower(strings.Join(strings.Fields(text[:min(len(text), enough)]), ""))
	for _, m := range [...]struct{ start, kind string }{
		{"<?xml", "XML"}, {"<!doctype", "HTML"}, {"<html", "HTML"}, {"<table", "HTML"}, {`{"`, "JSON"}, {`[{"`, "JSON"},
	} {
		if strings.HasPrefix(start, m.start) {
			f.ask(export+", or give a delimiter to read it all the same", "line 1 looks like %s, not like a table", m.kind)
		}
	}
}

// findPadding looks for spaces that belong to the delimiters and not to the cells.
func (f *Findings) findPadding(s sample) {
	q := f.Layout.Qualifier
	has := func(text string) bool { return strings.Contains(s.text, text) }
	padsQualifiers := q != "" && slices.ContainsFunc([]string{" " + q, q + " ", "\t" + q, q + "\t"}, has)
	if !padsQualifiers && !has(f.Delimiter+" ") {
		return
	}
	strict, _ := s.split(f.Layout)
	loosened := f.Layout
	loosened.LooseQualifiers = true
	loose, _ := s.split(loosened)
	f.Layout.LooseQualifiers = countQualified(loose) > countQualified(strict) &&
		countFunc(loose, row.isBroken) <= countFunc(strict, row.isBroken)

	var spaced, bare int
	for _, r := range withoutComments(loose) {
		for _, c := range r.cells[1:] {
			if strings.HasPrefix(c.text, " ") && !c.qualified {
				spaced++
			} else if c.text != "" && !c.qualified {
				bare++
			}
		}
	}
	if spaced > 1 && bare == 0 && f.hints.Delimiter == "" {
		f.Layout.Spaced = true
		f.Layout.LooseQualifiers = true
		f.warn("Give delimiter="+Literal(f.Delimiter)+" to keep it in the cells",
			"a space follows each delimiter, and is read as a part of it")
	}
}
