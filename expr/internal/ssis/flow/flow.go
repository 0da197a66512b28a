// Package flow is the engine of data flows. It wires the components of a flow, opens them, and chooses which one gives
// the next row. Package component has their contract, and package external that of the files and tables.
//
// One goroutine moves all rows, in an order that depends on the rows alone. Others only read large files ahead.
package flow

import (
	"context"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

type (
	// Reject is one failure of one row.
	Reject = component.Reject
	// Cell is the value of a column.
	Cell = component.Cell
)

// Options say how a flow is run.
type Options struct {
	World       external.World
	Now         time.Time
	Memory      int64 // the limit on the bytes of the rows that components hold, or 0 for the default
	AnyLineEnds bool

	// KeepGoing says that a row which fails a component does not fail the flow. Either way it is dropped, and the run goes on.
	KeepGoing bool
	// OnReject hears of every failure of every row, if it is set. An error ends the run.
	OnReject func(Reject) error

	// NeedsAll ends the run with the error of a component that cannot run. Otherwise the other branches go on.
	NeedsAll bool
	// StopsAtFailure ends the run with the error of the first row that fails a component, as in SSIS.
	StopsAtFailure bool

	// BufferSize is that of reading a file, or 0. It changes no result, which tests show by setting it.
	BufferSize int
}

// Result is how a flow went.
type Result struct {
	Counts []Count // upstream first

	// Failure is why SSIS would report that the flow failed, or nil.
	Failure *expr.Error
	// Dropped is the number of rows that failed a component.
	Dropped int64
	// Skipped has the components that we could not run, without those that only got no rows for that reason.
	Skipped []Skipped
	// NoRows says why a file gave no rows, though SSIS would report success. It is set only in a run that writes.
	NoRows *expr.Error

	Assignments []external.Assignment
}

// Count is what left a component by one output, or what arrived in a destination. Package dtsx describes its fields.
type Count struct {
	Flow, Component string
	Kind            string
	Output          string
	LeadsTo         string

	Ran     bool
	Rows    int64
	Failed  int64
	Err     *expr.Error
	Warning string
}

// Skipped is a component that is not supported, or lacks its file, its table or a variable.
type Skipped struct {
	Component *model.Component
	Err       *expr.Error
}

// Run runs a whole flow. It asks ctx several times a second, on the calling goroutine, whether to stop.
// A component that cannot run, or a row that fails, is part of the result and no error.
func Run(ctx context.Context, flow *model.Flow, options Options) (*Result, error) {
	r, err := NewRunner(flow, options, nil)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	r.Resume(ctx)
	for more := true; more; {
		more = r.Step()
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.result(), nil
}
