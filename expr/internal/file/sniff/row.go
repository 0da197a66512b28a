package sniff

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// row is a record of a sample.
type row struct {
	line, nextLine int
	raw            string // without its line end
	cells          []cell // at least one
	broken         bool   // whether a qualifier does not close properly
}

type cell struct {
	text      string
	qualified bool
	null      bool // whether it is the word for NULL of a database, or the one that was given
}

// rowOf borrows the memory of the batch, which must not be read into again.
func rowOf(batch *records.Batch, i, skipped int) row {
	r := row{
		line:   skipped + batch.Line(i),
		raw:    strings.TrimRight(batch.Raw(i), "\r\n"),
		cells:  make([]cell, min(batch.Count(i), records.MaxColumns+1)),
		broken: batch.Fault(i) == records.BrokenQualifier,
	}
	r.nextLine = r.line + records.CountLines(r.raw) + 1
	for column := range r.cells {
		text := batch.Cell(i, column)
		r.cells[column] = cell{text, batch.IsQualified(i, column), isNullWord(text)}
	}
	return r
}

func markNulls(rows []row, word string) {
	for _, r := range rows {
		for i := range r.cells {
			c := &r.cells[i]
			c.null = c.null || word != "" && strings.Trim(c.text, " ") == word
		}
	}
}

func (c cell) isFilled() bool { return !records.IsBlank(c.text) }

// at returns a cell, which is empty if r ends before that column.
func (r row) at(column int) cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return cell{}
}

func (r row) width() int { return len(r.cells) }

// filled counts the cells of r that are not blank.
func (r row) filled() int { return countFunc(r.cells, cell.isFilled) }

// label returns the first cell that is not blank, and its column.
func (r row) label() (cell, int) {
	column := max(slices.IndexFunc(r.cells, cell.isFilled), 0)
	return r.cells[column], column
}

func (r row) isBroken() bool { return r.broken }

// isApartFrom reports whether a blank row lies between the previous row and r.
func (r row) isApartFrom(previous row) bool { return previous.nextLine < r.line }

// isComment reports whether r starts as a comment does. So may a header, or a row of data.
func (r row) isComment() bool {
	first := r.cells[0]
	return !first.qualified && hasAnyPrefix(first.text, "#", "//", "SQL> ")
}

// couldBeNames reports whether nothing in r looks like data.
func (r row) couldBeNames() bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return c.null || isValue(c.text) && !isYear(c.text) })
}

// matches counts the names that some cell of r has.
func (r row) matches(names []string) int {
	return countFunc(names, func(name string) bool {
		return slices.ContainsFunc(r.cells, func(c cell) bool { return SameName(c.text, name) })
	})
}

func countQualified(rows []row) (n int) {
	for _, r := range rows {
		n += countFunc(r.cells, func(c cell) bool { return c.qualified })
	}
	return n
}

// columnOf returns the cells of a column that are not blank.
func columnOf(rows []row, column int) []cell {
	var cells []cell
	for _, r := range rows {
		if c := r.at(column); c.isFilled() {
			cells = append(cells, c)
		}
	}
	return cells
}

// usual returns the most frequent measure of the rows that is at least least, or 0. A tie goes to the first seen.
func usual(rows []row, least int, measure func(row) int) int {
	counts := map[int]int{}
	best := 0
	for _, r := range rows {
		n := measure(r)
		if n < least {
			continue
		}
		counts[n]++
		if counts[n] > counts[best] {
			best = n
		}
	}
	return best
}

func countFunc[T any](items []T, counts func(T) bool) int {
	n := 0
	for _, item := range items {
		if counts(item) {
			n++
		}
	}
	return n
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

func without[T any](items []T, isUnwanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), isUnwanted)
}

func hasAnyPrefix(text string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

func isLineEnd(r rune) bool { return r == '\r' || r == '\n' }
