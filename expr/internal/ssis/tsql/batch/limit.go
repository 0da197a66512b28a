package batch

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"

// The limits on one script. They count work and not time, so that no result depends on timing.
const (
	mostSteps    = 1_000_000 // in loops and procedures; each statement is one
	rowsPerStep  = 50        // that a statement changes or gives
	bytesPerStep = 1024      // that a variable is given
	mostIdle     = 100       // turns of a loop in a row that change nothing
	mostDepth    = 32        // of procedures, as in SQL Server
	mostMessages = 1000
)

// spend counts work against mostSteps, if it is work that can repeat.
func (x *execution) spend(steps int64) {
	if x.loops > 0 || x.depth > 0 {
		x.steps += steps
	}
}

// proceed counts a statement, and ends a script that repeats itself without end or that the user has interrupted.
func (x *execution) proceed(at syntax.Pos) error {
	x.spend(1)
	if x.steps > mostSteps {
		return syntax.Limit(at, "the SQL took over %d steps in loops and procedures; it may never end", mostSteps)
	}
	return x.session.Database().Interrupted()
}

// progress is what differs after a turn of a loop that came any closer to its end.
type progress struct{ changes, transactions int64 }

func (x *execution) progress() progress { return progress{x.changes, x.transaction.count} }

// noteRows counts a statement about tables that has run.
func (x *execution) noteRows(stmt syntax.Stmt, count int64) {
	x.spend(count / rowsPerStep)
	switch stmt := stmt.(type) {
	case *syntax.SelectStmt:
		if stmt.Into == nil {
			return
		}
	case *syntax.Insert, *syntax.Update, *syntax.Delete, *syntax.Merge:
		if count == 0 {
			return
		}
	}
	x.changes++
}
