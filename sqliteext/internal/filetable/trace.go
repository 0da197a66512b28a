package filetable

import (
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// Defect is a broken record of a file, or a misfit. SQLite carries neither through a view or a SELECT.
type Defect struct {
	Path string
	Line int
	Err  *expr.Error

	// These are set for a misfit.
	Column, Text string
	Type         expr.Type
}

// Trace follows the scans of files that a statement makes, to tell which defects went into which of its rows.
//
// A traced scan gives SQLite each record that has a defect in a batch of its own. So if the statement yields
// a row while the scan is at such a batch, the row was made of that record. If the scan goes on instead, the
// statement has left the record out, unless it yields a row after the scan has ended: then it has sorted,
// summed or stored the records, and any of them may be in that row.
type Trace struct {
	db     host.Database
	tracer *tracer
	open   []*cursor
	passed []Defect // by scans that have ended since the last row
}

// tracer is what the traces of one connection share. Only the goroutine that SQLite called in on uses it.
type tracer struct {
	active *Trace // whose statement is being stepped
	traces int
}

// tracers has the *tracer of each host.Database that has a Trace.
var tracers sync.Map

// NewTrace returns a Trace, which must be closed.
func NewTrace(db host.Database) *Trace {
	shared, _ := tracers.LoadOrStore(db, new(tracer))
	t := &Trace{db: db, tracer: shared.(*tracer)}
	t.tracer.traces++
	return t
}

// Close ends t.
func (t *Trace) Close() {
	t.tracer.traces--
	if t.tracer.traces == 0 {
		tracers.Delete(t.db)
	}
}

func activeTrace(db host.Database) *Trace {
	if shared, ok := tracers.Load(db); ok {
		return shared.(*tracer).active
	}
	return nil
}

// IsScanning reports whether a file is being read. The statement should then be stepped by one row at a time.
func (t *Trace) IsScanning() bool { return len(t.open) > 0 }

// Step calls step, which steps the statement and returns the number of rows that it has yielded.
// It returns the defects that are in that row, if it is one, and those that may be in any row from these on.
func (t *Trace) Step(step func() int) (inRow, loose []Defect) {
	outer := t.tracer.active
	t.tracer.active = t
	defer func() { t.tracer.active = outer }()
	rows := step()
	if rows == 0 {
		return nil, nil
	}
	loose = t.passed
	t.passed = nil
	for _, c := range t.open {
		if rows == 1 {
			inRow = append(inRow, c.atHand...)
			c.isYielded = true
		} else {
			c.pass()
			loose = append(loose, c.passed...)
			c.passed = nil
		}
	}
	return inRow, loose
}
