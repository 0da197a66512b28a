package sniff

import (
	"slices"
	"strings"
)

// mostRated bounds the rows by which a dialect or a header is rated.
const mostRated = 200

// rate returns d with its score. The weights are in weights.go.
func (s sample) rate(d dialect, declared []string) dialect {
	rows, err := s.split(d.layout())
	if len(rows) > mostRated { // the first rows may all be a preamble
		rows = slices.Delete(rows, mostRated/2, len(rows)-mostRated/2)
	}
	named := 0
	for _, r := range rows {
		named = max(named, r.matches(declared))
	}
	rows = withoutComments(rows)
	if len(rows) == 0 {
		return d
	}
	d.rows = len(rows)
	d.qualified = float64(countQualified(rows)) / float64(max(len(rows), 2))
	if d.delimiter == "" {
		d.score = rateOneColumn(rows)
	} else {
		d.score, d.evenness = d.rateTable(rows)
		d.keyed = d.isRegular() && hasNeatColumn(rows)
	}
	if err != nil && s.whole {
		d.score *= unclosedFactor
	}
	if named > 1 || named == 1 && !isWeak(d.delimiter) { // all the declared names double the score
		d.score *= 1 + float64(named)/float64(len(declared))
	}
	return d
}

// withoutComments leaves out the comments, unless there is little else.
func withoutComments(rows []row) []row {
	isComment := func(r row) bool { return r.isComment() || strings.HasPrefix(r.raw, "; ") && r.couldBeNames() }
	if rest := without(rows, isComment); len(rest) > 1 {
		return rest
	}
	return rows
}

func rateOneColumn(rows []row) float64 {
	neatness, values := describeCells(rows)
	if first := rows[0].cells[0]; !first.qualified && !isValue(first.text) {
		if strings.ContainsAny(first.text, commonDelimiters) {
			return oneColumnSplittable * neatness
		}
		if len(rows) > 1 {
			_, values = describeCells(rows[1:]) // under a header
		}
	}
	return neatness * (oneColumnText + oneColumnValueBonus*values*values)
}

func (d dialect) rateTable(rows []row) (score, evenness float64) {
	if d.delimiter == " " { // runs of spaces align columns
		for i := range rows {
			rows[i].cells = slices.DeleteFunc(rows[i].cells, func(c cell) bool { return c.text == "" && !c.qualified })
		}
	}
	width := usual(rows, 2, row.width)
	isBullet := isWeak(d.delimiter) && usual(rows, 2, row.filled) == 0 // such as the * before each item of a list
	if width == 0 || isBullet {
		return 0, 0
	}
	weak := isWeak(d.delimiter) && d.qualified <= manyQualified // quotes that open and close at a delimiter vouch for it
	neatness, values := describeCells(without(rows, func(r row) bool { return r.width() == 1 }))
	isMatrix := d.delimiter == " " && values == 1 && rows[0].width() != 1
	evenness = rateEvenness(rows, width, weak && !isMatrix)
	likelihood := likelyComma
	switch {
	case d.delimiter == "\t":
		likelihood = likelyTab
	case d.delimiter == ";":
		likelihood = likelySemicolon
	case weak && d.delimiter == " " && (evenness < 1 || width < 3 || len(rows) < 3):
		likelihood = likelySpace + spaceValueBonus*values
	case weak:
		likelihood = likelyWeak + weakValueBonus*values
	case isWeak(d.delimiter), strings.Contains(rareDelimiters, d.delimiter):
		likelihood = likelyRare
	}
	couldBeSurname := func(r row) bool { return r.width() <= 1 || strings.HasPrefix(r.cells[1].text, " ") }
	if width == 2 && rows[0].width() == 1 && all(rows, couldBeSurname) {
		likelihood *= likelySurname
	}
	return evenness * neatness * likelihood * (1 - narrowPenalty/float64(width-1)), evenness
}

// rateEvenness rates from 0 to 1 how well the rows keep to a width. Those above the table count little.
func rateEvenness(rows []row, width int, weak bool) float64 {
	ragged := fitRagged
	unsplit := 0.0
	if weak {
		ragged = fitRaggedWeak
	} else if rows[0].width() > 1 {
		unsplit = fitUnsplit
	}
	var sum, total float64
	inTable := weak || rows[0].width() > 1
	for i, r := range rows {
		inTable = inTable || r.width() == width
		fit := unsplit
		weight := 1.0
		switch {
		case r.width() == width:
			fit = 1
		case r.width() > 1:
			fit = ragged
		case !inTable && i < fewTitles:
			weight = titleWeight
		case !inTable:
			weight = titleWeight / float64(i)
		}
		if r.broken {
			fit *= fitBroken
		}
		sum += weight * fit
		total += weight
	}
	if rows[0].width() != width {
		sum *= fitOddFirst
	}
	return sum / total
}

// hasNeatColumn reports whether some column of rows, which are all as wide, has only cells that look whole.
func hasNeatColumn(rows []row) bool {
	for column := range rows[0].cells {
		if all(rows, func(r row) bool { return r.cells[column].neatness() >= neatText }) {
			return true
		}
	}
	return false
}

// describeCells returns the mean neatness, in which longer cells weigh more, and the share of values and qualified cells.
func describeCells(rows []row) (neatness, values float64) {
	var weights, count float64
	for _, r := range rows {
		for _, c := range r.cells {
			weight := float64(1 + min(len(c.text), longCell))
			n := c.neatness()
			neatness += weight * n
			weights += weight
			count++
			if n == neatValue && c.text != "" {
				values++
			}
		}
	}
	return neatness / weights, values / count
}
