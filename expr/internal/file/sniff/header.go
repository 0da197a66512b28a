package sniff

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// comparison counts the cells of a row by how they compare with the cells below them.
type comparison struct {
	named     int // they are names above values
	firm      int // of those, the ones whose column has no other text
	mixed     int // of those, the ones whose column has much other text, as the values of a list of settings do
	alike     int // they are values like those below, or NULL
	moments   int // of those, the dates and times
	rounded   int // of those, the whole numbers above numbers that all have decimals
	unlike    int // they are numbers above nothing but text
	recurring int // they are text that comes again in their column
}

func (f *Findings) hasHeader(rows []row) bool {
	switch {
	case f.hints.Header != nil:
		return *f.hints.Header
	case rows[0].matches(f.hints.Declared) > 0:
		return true
	case len(rows) == 1:
		return rows[0].couldBeNames()
	}
	return rows[1].underlines(rows[0]) && rows[0].couldBeNames() || f.judgeHeader(rows[0], rows[1:])
}

// judgeHeader reports whether the first row names the columns of the body, and remarks on that unless it is clear.
func (f *Findings) judgeHeader(first row, body []row) bool {
	const (
		asHeader   = "line %d is taken for a header, although it looks like the lines below"
		asData     = "line %d is taken for data, although it could be a header"
		ifHeader   = "Give header=1 if it names the columns"
		ifData     = "Give header=0 if it is data"
		longSeries = 5
	)
	c := compare(first, body)
	series := seriesIn(first)
	if series > 0 && seriesIn(body[0]) > 0 {
		series = 0
	}
	isLabelled := first.cells[0].kind() <= textKind && !first.cells[0].null
	switch {
	case series > 0 && isLabelled && (series >= longSeries || c.named > 0 || !first.cells[0].isFilled()):
		f.warn(ifData, "line %d is taken for a header that numbers the columns", first.line)
		return true
	case c.named == 0 && c.alike == 0 && c.recurring > 0 && 2*c.recurring >= first.filled():
		f.warn(ifHeader, asData, first.line)
		return false
	case c.alike == 0:
		if c.named == c.mixed {
			f.warn(ifData, asHeader, first.line)
		}
		return true
	case c.named >= c.alike:
		f.warn(ifData, asHeader, first.line)
		return true
	case c.named == 0:
		isUnnamedIndex := !first.cells[0].isFilled() && body[0].cells[0].isFilled()
		isScale := isLabelled && first.rises() && !slices.ContainsFunc(body[:min(len(body), mostRated)], row.rises)
		if series > 0 || c.unlike > 0 || c.rounded == c.alike || isUnnamedIndex || isScale {
			f.warn(ifHeader, asData, first.line)
		}
		return false
	case c.firm == 0, c.moments > 0 && c.alike >= 3*c.named:
		f.warn(ifHeader, asData, first.line)
		return false
	}
	f.ask(ifHeader+", or header=0 if it is data", "line %d could be a header or data", first.line)
	return c.alike < 3*c.named
}

// compare compares each cell of a row with the cells below it.
func compare(first row, body []row) (c comparison) {
	const fewestDecimals = 3
	body = without(body[:min(len(body), mostRated)], func(r row) bool { return r.raw == first.raw })
	for i, head := range first.cells {
		column := columnOf(body, i)
		below := profileColumn(column)
		count := func(is func(text string) bool) int { return countFunc(column, func(c cell) bool { return is(c.text) }) }
		switch kind := head.kind(); {
		case head.null:
			c.alike++
		case kind == noKind, isPlaceholder(head.text) && below.holdsValues(), isYear(head.text) && 2*count(isYear) <= len(column):
		case !below.holdsValues():
			// The names of a matrix recur too, but also label its rows.
			isLabel := i > 0 && slices.ContainsFunc(body, func(r row) bool { return r.cells[0].text == head.text })
			if kind == textKind && !isLabel && count(func(text string) bool { return text == head.text }) > 1 {
				c.recurring++
			}
			if kind == numberKind && len(column) > 1 && below.kinds[textKind] == len(column) {
				c.unlike++
			}
		case kind == textKind || kind == momentKind && below.kinds[momentKind] == 0:
			c.named++
			if below.kinds[textKind] == 0 {
				c.firm++
			} else if texts := below.kinds[textKind]; texts > 1 && 3*texts >= len(column) {
				c.mixed++
			}
		default:
			c.alike++
			if kind == momentKind {
				c.moments++
			}
			if kind == numberKind && !hasDecimals(head.text) && count(hasDecimals) >= max(len(column), fewestDecimals) {
				c.rounded++
			}
		}
	}
	return c
}

func hasDecimals(number string) bool { return strings.ContainsAny(number, ".,") }

// rises reports whether r has three or more numbers, each above the one before, and no other value.
func (r row) rises() bool {
	const fewest = 3
	count := 0
	last := math.Inf(-1)
	for _, c := range r.cells {
		n, err := strconv.ParseFloat(strings.TrimSpace(c.text), 64)
		switch {
		case err == nil && n > last:
			count++
			last = n
		case isValue(c.text):
			return false
		}
	}
	return count >= fewest
}

// seriesIn returns how many numbers r has if they are three or more and rise in equal steps, as in 1, 2, 3.
func seriesIn(r row) int {
	const fewest = 3
	var numbers []int
	for _, c := range r.cells {
		n, err := strconv.Atoi(strings.TrimSpace(c.text))
		if err == nil {
			numbers = append(numbers, n)
		} else if isValue(c.text) {
			return 0
		}
	}
	if len(numbers) < fewest || !slices.IsSorted(numbers) || numbers[0] == numbers[1] {
		return 0
	}
	for i := 2; i < len(numbers); i++ {
		if numbers[i]-numbers[i-1] != numbers[1]-numbers[0] {
			return 0
		}
	}
	return len(numbers)
}
