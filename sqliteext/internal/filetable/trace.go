package filetable

import (
	"slices"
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

	statement Stepper // during a Step
	isAlert   bool    // whether that has come to a defect
	soundRows int     // that it had yielded until then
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

// Stepper is a statement that yields its rows in batches.
type Stepper interface {
	// Step yields up to maxRows rows, and returns how many.
	Step(maxRows int) int
	// EndBatch makes the Step that is under way end after one more row, and returns how many that has so far.
	EndBatch() int
}

// Step has a statement yield a batch, which ends with the first row that a defect could have gone into.
// It returns the defects that are in that row, and those that may be in any row from the given one on.
func (t *Trace) Step(statement Stepper, maxRows int) (inLast, loose []Defect, from int) {
	outer := t.tracer.active
	t.tracer.active = t
	defer func() { t.tracer.active = outer }()
	t.statement = statement
	t.isAlert = slices.ContainsFunc(t.open, func(c *cursor) bool { return len(c.atHand) > 0 }) || len(t.passed) > 0
	t.soundRows = 0
	if t.isAlert {
		maxRows = 1
	}
	rows := statement.Step(maxRows)
	t.statement = nil
	if !t.isAlert || rows == t.soundRows {
		return nil, nil, rows
	}
	loose = t.passed
	t.passed = nil
	for _, c := range t.open {
		if rows == t.soundRows+1 {
			inLast = append(inLast, c.atHand...)
			c.isYielded = true
		} else { // the statement could not end its batch
			c.pass()
			loose = append(loose, c.passed...)
			c.passed = nil
		}
	}
	return inLast, loose, t.soundRows
}

// alert says that the next row of the statement may have a defect.
func (t *Trace) alert() {
	if !t.isAlert && t.statement != nil {
		t.isAlert = true
		t.soundRows = t.statement.EndBatch()
	}
}
