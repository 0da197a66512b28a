package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/filetable"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// hiddenFiles brings out the defects of the files behind a view or a SELECT.
//
// A misfit that reaches a rule unchanged is that rule's error, as it would be for the file's own table.
// Any other defect that could bear on a rule is a failure without a rule.
type hiddenFiles struct {
	trace    *filetable.Trace
	columns  []host.Column // that the rules read, by their cells
	types    []expr.Type   // of those, as their SQL types say
	unread   []host.Column
	wantsAll bool // whether every misfit counts, as the setting all_columns says

	// loose has the defects that may be in any row. They are reported after the last, unless a rule has met them.
	loose    []filetable.Defect
	isLoose  map[position]bool
	misfits  map[misfitKey]*expr.Error
	metLoose map[misfitKey]bool
}

type position struct {
	path, column string
	line         int
}

// misfitKey is all that SQLite keeps of a misfit.
type misfitKey struct {
	text string
	t    expr.Type
}

// cellAt is a cell of a batch.
type cellAt struct{ row, cell int }

func newHiddenFiles(db host.Database, from *source.Source, read []int, wantsAll bool) *hiddenFiles {
	h := &hiddenFiles{trace: filetable.NewTrace(db), wantsAll: wantsAll}
	isRead := make([]bool, len(from.Columns))
	for _, column := range read {
		isRead[column] = true
		h.columns = append(h.columns, from.Columns[column])
		h.types = append(h.types, typebridge.Declared(from.Columns[column].SQLType))
	}
	for i, column := range from.Columns {
		if !isRead[i] {
			h.unread = append(h.unread, column)
		}
	}
	return h
}

// filler fills a batch from a scan.
type filler struct {
	*source.Scan
	batch *batch
}

func (f filler) Step(maxRows int) int {
	f.batch.Batch, f.batch.err = f.Next(maxRows)
	return f.batch.Rows
}

// read fills b from a scan, with what the files behind it say of its rows.
func (h *hiddenFiles) read(b *batch, scan *source.Scan, maxRows int) {
	inLast, loose, from := h.trace.Step(filler{scan, b}, maxRows)
	h.attachLoose(b, 0, from)
	for _, d := range loose {
		h.addLoose(d)
	}
	for _, d := range inLast {
		if d.Column == "" {
			b.defects = []filetable.Defect{d}
			b.isBroken = true
			return
		}
		if h.matters(d) && !h.attach(b, d) {
			b.defects = append(b.defects, d)
		}
	}
	h.attachLoose(b, from, b.Rows)
}

// matters reports whether a rule could depend on a misfit. A column without an SQL type is an expression,
// which may have been computed from it. One of its type may be its own under another name.
func (h *hiddenFiles) matters(d filetable.Defect) bool {
	isOwn := func(c host.Column) bool { return strings.EqualFold(c.Name, d.Column) }
	isComputed := func(c host.Column) bool { return c.SQLType == "" }
	if h.wantsAll || d.Column == "" || slices.ContainsFunc(h.columns, isComputed) || slices.ContainsFunc(h.columns, isOwn) {
		return true
	}
	return slices.Contains(h.types, d.Type) && !slices.ContainsFunc(h.unread, isOwn)
}

// attach marks the cells of the last row of b that are a misfit, and reports whether there are any.
func (h *hiddenFiles) attach(b *batch, d filetable.Defect) (found bool) {
	last := b.Rows - 1
	for i, cell := range b.Row(last)[:len(h.types)] {
		if h.types[i] == d.Type && cell.Class() == typebridge.Text && cell.Data() == d.Text {
			b.mark(cellAt{last, i}, d.Err)
			found = true
		}
	}
	return found
}

func (h *hiddenFiles) addLoose(d filetable.Defect) {
	at := position{d.Path, d.Column, d.Line}
	if h.isLoose[at] || !h.matters(d) { // a join may scan a file many times
		return
	}
	if h.isLoose == nil {
		h.isLoose = map[position]bool{}
		h.misfits = map[misfitKey]*expr.Error{}
		h.metLoose = map[misfitKey]bool{}
	}
	h.isLoose[at] = true
	h.loose = append(h.loose, d)
	if d.Column != "" {
		h.misfits[misfitKey{d.Text, d.Type}] = d.Err
	}
}

func (h *hiddenFiles) attachLoose(b *batch, from, to int) {
	for row := from; row < to && len(h.misfits) > 0; row++ {
		for i, cell := range b.Row(row)[:len(h.types)] {
			if cell.Class() != typebridge.Text {
				continue
			}
			if err := h.misfits[misfitKey{cell.Data(), h.types[i]}]; err != nil {
				b.mark(cellAt{row, i}, err)
				h.metLoose[misfitKey{strings.Clone(cell.Data()), h.types[i]}] = true
			}
		}
	}
}

// takeLoose returns, once, the failures for the defects that no row could be found for.
func (h *hiddenFiles) takeLoose() (failures []failure) {
	for i, d := range h.loose {
		if d.Column == "" || !h.metLoose[misfitKey{d.Text, d.Type}] {
			failures = append(failures, failureOf(&h.loose[i], none))
		}
	}
	h.loose = nil
	return failures
}

// failureOf returns the failure for a defect in a row of a batch, or in none.
func failureOf(d *filetable.Defect, row int) failure {
	err := new(*d.Err)
	if d.Column != "" {
		err = err.Within("column " + phrase.Shorten(d.Column))
	}
	if row == none {
		err.Message = fmt.Sprintf("%s, line %d: %s", d.Path, d.Line, err.Message)
	}
	return failure{row: row, err: err, defect: d}
}
