package sniff

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// warnOfRecords points out the first records that are broken, or that only seem sound.
func (f *Findings) warnOfRecords(header *row) {
	if header != nil && (header.broken || f.swallowsRecords(*header)) {
		f.warn("Correct it, or give qualifier='' if quotes are ordinary characters in this file",
			"the header on line %d has a quote that does not close in its cell", header.line)
	}
	if header != nil && f.hints.Header == nil && f.isProse(*header) {
		f.warn("Give skip="+strconv.Itoa(header.line)+" and header=0 if it is one",
			"line %d is taken for a header, although it could be a title", header.line)
	}
	if first := slices.IndexFunc(f.rows, row.hasLeftoverQuotes); first >= 0 && !f.hints.IsSheet && f.hints.Qualifier == nil {
		f.warn(`Give the qualifier, or escape='\', if they are no part of the text`,
			"line %d has quotes that are kept in its cell", f.rows[first].line)
	}
	if f.hints.Delimiter == "" && f.isDelimited() && len(f.rows) > 0 {
		f.warnOfDelimiter(header)
	}
	width := len(f.Names)
	isFaulty := func(r row) bool {
		return f.hasShiftedCells(r) || r.width() < width && !f.hints.Pad
	}
	if first := slices.IndexFunc(f.rows, isFaulty); first >= 0 {
		f.warn("The column ssis_fault says what is wrong with each",
			"%d of the first %d records have a broken quote or the wrong number of cells, the first on line %d",
			countFunc(f.rows, isFaulty), len(f.rows), f.rows[first].line)
	}
	if first := slices.IndexFunc(f.rows, f.swallowsRecords); first >= 0 {
		f.warn("Give qualifier='' if quotes are ordinary characters in this file",
			"a quoted cell on line %d runs on over what looks like further records", f.rows[first].line)
	}
}

// hasLeftoverQuotes reports whether a cell of r seems to be quoted or escaped in another way than the file is read.
func (r row) hasLeftoverQuotes() bool {
	return !r.broken && slices.ContainsFunc(r.cells, func(c cell) bool {
		text := strings.TrimPrefix(strings.TrimSpace(c.text), "=")
		isQuoted := len(text) > 1 && hasByte(`"'`, text[0]) && text[len(text)-1] == text[0]
		return !c.qualified && (isQuoted || strings.Contains(text, `\"`) || hasDoubledQuotes(text))
	})
}

// swallowsRecords reports whether each line of r, which has several, is as wide as a record if quotes are ignored.
func (f *Findings) swallowsRecords(r row) bool {
	if r.nextLine == r.line+1 || !f.isDelimited() || len(f.Names) < 2 {
		return false
	}
	isRecord := func(line string) bool { return strings.Count(line, f.Delimiter) >= len(f.Names)-1 }
	return all(strings.FieldsFunc(r.raw, isLineEnd), isRecord)
}

// hasDoubledQuotes reports whether text has quotes, and all of them doubled as if it stood in qualifiers.
func hasDoubledQuotes(text string) bool {
	doubled := strings.Count(text, `""`)
	return doubled > 0 && strings.Count(text, `"`) == 2*doubled
}

// isProse reports whether a short header has a space after each comma, as a title would and the records do not.
func (f *Findings) isProse(header row) bool {
	const mostParts = 3
	isSpaced := func(c cell) bool { return !c.qualified && strings.HasPrefix(c.text, " ") }
	hasSpaces := func(r row) bool { return slices.ContainsFunc(r.cells[1:], isSpaced) }
	return f.Delimiter == "," && header.width() > 1 && header.width() <= mostParts && all(header.cells[1:], isSpaced) &&
		strings.Count(header.raw, " ") >= header.width() && len(f.rows) > 0 && !slices.ContainsFunc(f.rows, hasSpaces)
}

// warnOfDelimiter points out that the lines could be split in another way, which no header speaks against.
func (f *Findings) warnOfDelimiter(header *row) {
	rows := f.rows
	if header != nil {
		rows = append([]row{*header}, rows...)
	}
	isNumber := func(text string) bool { return valueKind(text) == numberKind }
	if f.Delimiter == "," && all(rows, func(r row) bool { return all(strings.Fields(r.raw), isNumber) }) &&
		!slices.ContainsFunc(rows, func(r row) bool { return strings.Contains(r.raw, ", ") }) {
		f.warn("Give delimiter=' ' if so", "the lines are split at commas, which could also be a part of their numbers")
		return
	}
	for _, mark := range strings.Split(commonDelimiters, "") {
		isLeft := func(c cell) bool {
			return !c.qualified && strings.Count(c.text, mark) > strings.Count(c.text, mark+" ") && !isValue(c.text)
		}
		hasLeft := func(r row) bool { return slices.ContainsFunc(r.cells, isLeft) }
		if strings.Contains(f.Delimiter, mark) || len(rows) < 2 || !all(rows, hasLeft) {
			continue
		}
		cure := "Give delimiter=" + Literal(mark) + " if that separates the columns"
		first := rows[0].raw
		ending := first[len(strings.TrimRight(first, mark)):]
		if ending != "" && all(rows, func(r row) bool { return strings.HasSuffix(r.raw, ending) }) {
			cure = "Give terminator=" + Literal(ending+records.LineEnd) + " if that only ends the records"
		}
		f.warn(cure, "the lines are split at %s, but each also has %s", phrase.Quote(f.Delimiter), phrase.Quote(mark))
		return
	}
}
