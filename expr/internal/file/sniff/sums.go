package sniff

import (
	"math"
	"strconv"
	"strings"
)

// warnOfSums points out a first or a last record whose numbers are the sums of the others, whatever it is called.
func (f *Findings) warnOfSums() {
	if len(f.rows) < 3 {
		return
	}
	last := len(f.rows) - 1
	for _, split := range [...]struct {
		total  row
		others []row
	}{{f.rows[0], f.rows[1:]}, {f.rows[last], f.rows[:last]}} {
		if label, _ := split.total.label(); !isStatistic(label.text) && split.total.sumsUp(split.others) {
			f.warn("If it is a row of totals, leave it out by its rowid",
				"the numbers on line %d are the sums of those in the other records", split.total.line)
		}
	}
}

// sumsUp reports whether most numbers of r are the sums of their columns, and too many add up for that to be chance.
func (r row) sumsUp(others []row) bool {
	const fewestTerms = 4
	var numbers, sums, terms int
	for column, c := range r.cells {
		if c.kind() != numberKind {
			continue
		}
		numbers++
		cells := columnOf(others, column)
		if isSum(c, cells, plainValue) || isSum(c, cells, digitsValue) {
			sums++
			terms += countFunc(cells, func(c cell) bool { return digitsValue(c.text) != 0 })
		}
	}
	return 2*sums > numbers && terms >= max(fewestTerms, 2*sums)
}

func isSum(total cell, terms []cell, value func(string) float64) bool {
	const noise = 1e-9
	sum := 0.0
	for _, c := range terms {
		sum += value(c.text)
	}
	return sum != 0 && math.Abs(sum-value(total.text)) <= noise*math.Abs(sum)
}

// plainValue reads a number with a decimal point or comma and no other mark. Anything else is 0.
func plainValue(text string) float64 {
	value, _ := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	return value
}

// digitsValue reads only the digits and the sign. That suits numbers with equal decimals, in any locale.
func digitsValue(text string) float64 {
	return plainValue(strings.Map(func(r rune) rune {
		if strings.ContainsRune(digits+"-", r) {
			return r
		}
		return -1
	}, text))
}
