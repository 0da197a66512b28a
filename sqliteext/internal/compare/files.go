package compare

import (
	"fmt"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/filetable"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// A file has two kinds of defect that would pass unseen. SQLite carries no broken record through a view, and a misfit
// is text that could be read here as a number or a date, which its file has refused to do. Both become the row's fault.

// tracedBatch is some rows of a source, with the defects of any file behind it.
type tracedBatch struct {
	source.Batch
	err    error
	inLast []filetable.Defect // those of the last row
	loose  []filetable.Defect // those that may be in any row
}

// tracedScan is a scan that tells of the files behind a view or a SELECT.
type tracedScan struct {
	*source.Scan
	trace *filetable.Trace
	last  tracedBatch
}

func (t *tracedScan) Step(maxRows int) int {
	t.last.Batch, t.last.err = t.Next(maxRows)
	return t.last.Rows
}

func (t *tracedScan) read() tracedBatch {
	t.last.inLast, t.last.loose, _ = t.trace.Step(t, batchRows)
	return t.last
}

// faultOf returns the fault that a row has beyond any that its source gives, or "".
func (e *encoder) faultOf(b *tracedBatch, row int) string {
	if row == b.Rows-1 {
		for _, d := range b.inLast {
			if fault := e.describe(d); fault != "" {
				return fault
			}
		}
	}
	if !b.HasMisfits() {
		return ""
	}
	for _, c := range e.plan.columns {
		if at := c.cells[e.side]; at != absent && b.Misfit(row, at) != nil && !c.keepsAsText(b.Row(row)[at].Data()) {
			return misfitFault(c.name, b.Row(row)[at].Data())
		}
	}
	return ""
}

// describe returns the fault for a defect behind a view, or "" for a misfit that is ignored, or shows as the text it is.
func (e *encoder) describe(d filetable.Defect) string {
	if d.Column == "" {
		return d.Err.Message
	}
	found := positions(e.source, d.Column)
	if len(found) != 1 || e.source.Columns[found[0]].SQLType == "" { // SQL may have computed with it
		return misfitFault(d.Column, d.Text)
	}
	i := slices.IndexFunc(e.plan.columns, func(c *column) bool { return fold(c.name) == fold(d.Column) })
	if i < 0 || e.plan.columns[i].keepsAsText(d.Text) {
		return ""
	}
	return misfitFault(d.Column, d.Text)
}

// looseFaults returns a fault for each defect that no row is known for, but only once, as a join may meet it often.
func (e *encoder) looseFaults(defects []filetable.Defect) (faults []string) {
	for _, d := range defects {
		if fault := e.describe(d); fault != "" {
			fault = fmt.Sprintf("%s, line %d: %s", d.Path, d.Line, fault)
			if !e.isReported[fault] {
				e.isReported[fault] = true
				faults = append(faults, fault)
			}
		}
	}
	return faults
}

func (c *column) keepsAsText(text string) bool {
	var v value
	c.read(&v, typebridge.TextCell(text))
	return v.kind == textKind
}

func misfitFault(column, text string) string {
	return phrase.Quote(text) + " does not fit the column " + phrase.Shorten(column) + " of its file"
}
