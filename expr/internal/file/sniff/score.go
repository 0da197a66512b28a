package sniff

import (
	"slices"
	"strings"
)

// mostRated bounds the rows by which a dialect is rated.
const mostRated = 200

// rate scores d by how even its rows are, how neat its cells, and how likely its delimiter is at all.
// A clean CSV scores near 1, and plain lines of text as one column near 0.4.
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
	d.qualified = float64(countQualified(rows)) / float64(max(len(rows), 2))
	if d.delimiter == "" {
		d.score = rateOneColumn(rows)
	} else {
		d.score, d.evenness = d.rateTable(rows)
		d.keyed = d.isRegular() && hasNeatColumn(rows)
	}
	if err != nil && s.whole { // the rows after an open quote are missing
		d.score /= 2
	}
	if named > 1 || named == 1 && !isWeak(d.delimiter) {
		d.score *= 1 + float64(named)/float64(len(declared))
	}
	return d
}

func isWeak(delimiter string) bool {
	return len(delimiter) == 1 && strings.Contains(weakDelimiters, delimiter)
}

// withoutComments leaves out the comments, unless there is little else.
func withoutComments(rows []row) []row {
	isRemark := func(r row) bool { return r.isComment() || strings.HasPrefix(r.raw, "; ") && r.couldBeNames() }
	if rest := slices.DeleteFunc(slices.Clone(rows), isRemark); len(rest) > 1 {
		return rest
	}
	return rows
}

func rateOneColumn(rows []row) float64 {
	neatness, values := describeCells(rows)
	if first := rows[0].cells[0]; !first.qualified && !isValue(first.text) {
		if strings.ContainsAny(first.text, commonDelimiters) {
			return 0.3 * neatness
		}
		if len(rows) > 1 {
			_, values = describeCells(rows[1:]) // under a header
		}
	}
	return neatness * (0.45 + 0.3*values*values)
}

func (d dialect) rateTable(rows []row) (score, evenness float64) {
	delimiter := d.delimiter
	if delimiter == " " { // runs of spaces align columns
		for i := range rows {
			rows[i].cells = slices.DeleteFunc(rows[i].cells, func(c cell) bool { return c.text == "" && !c.qualified })
		}
	}
	width := usual(rows, 2, row.width)
	if width == 0 || isWeak(delimiter) && usual(rows, 2, row.filled) == 0 { // such as the * before each item of a list
		return 0, 0
	}
	weak := isWeak(delimiter) && d.qualified <= 0.5 // quotes that open and close at a delimiter vouch for it
	neatness, values := describeCells(slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.width() == 1 }))
	evenness = rateEvenness(rows, width, weak && (delimiter != " " || values < 1 || rows[0].width() == 1))
	likelihood := 1.0
	switch {
	case delimiter == "\t":
		likelihood = 1.15
	case delimiter == ";":
		likelihood = 1.05
	case weak && delimiter == " " && (evenness < 1 || width < 3 || len(rows) < 3):
		likelihood = 0.42 + 0.45*values
	case weak:
		likelihood = 0.6 + 0.2*values
	case isWeak(delimiter), strings.Contains(rareDelimiters, delimiter):
		likelihood = 0.85
	}
	if width == 2 && rows[0].width() == 1 && !slices.ContainsFunc(rows, func(r row) bool { return r.width() > 1 && !strings.HasPrefix(r.cells[1].text, " ") }) {
		likelihood /= 2 // one column of the kind "Smith, Ann"
	}
	return evenness * neatness * likelihood * (1 - 0.2/float64(width-1)), evenness
}

// rateEvenness rates from 0 to 1 how well the rows keep to a width. Those above the table count little.
func rateEvenness(rows []row, width int, weak bool) float64 {
	ragged, single := 0.6, 0.0
	if weak {
		ragged = 0.15
	} else if rows[0].width() > 1 {
		single = 0.35
	}
	var sum, total float64
	inTable := weak || rows[0].width() > 1
	for i, r := range rows {
		inTable = inTable || r.width() == width
		fit, weight := ragged, 1.0
		switch {
		case r.width() == width:
			fit = 1
		case r.width() > 1:
		case inTable:
			fit = single
		case i < 5:
			fit, weight = single, 0.2
		default: // a long preamble says little more than a short one
			fit, weight = single, 0.2/float64(i)
		}
		if r.broken {
			fit /= 2
		}
		sum, total = sum+weight*fit, total+weight
	}
	if rows[0].width() != width {
		sum *= 0.85
	}
	return sum / total
}

// hasNeatColumn reports whether some column of rows, which are all as wide, has only cells that look whole.
func hasNeatColumn(rows []row) bool {
	for column := range rows[0].cells {
		if !slices.ContainsFunc(rows, func(r row) bool { return r.cells[column].neatness() < 0.9 }) {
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
			weight := float64(1 + min(len(c.text), 15))
			n := c.neatness()
			neatness, weights, count = neatness+weight*n, weights+weight, count+1
			if n == 1 && c.text != "" {
				values++
			}
		}
	}
	return neatness / weights, values / count
}
