package dtsx

import (
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Reject is one failure of one row.
type Reject struct {
	Flow, Component string
	Source          string // the component that the row stems from, or "" if it stems from several rows
	Row             int64  // its line or its number there
	Column          string // "" if the failure is not that of one column
	Action          string // "fail", "redirect" or "ignore"
	Err             *expr.Error
	Inputs          []Cell // what the failing step read
	File            string // from which the source read the row, or ""
}

// Cell is the value of a column.
type Cell struct {
	Name  string
	Value expr.Value
}

func newReject(from flow.Reject) Reject {
	reject := Reject{
		Flow: from.Flow, Component: from.Component, Source: from.Source, File: from.File, Row: from.Row,
		Column: from.Column, Action: from.Action, Err: from.Err,
	}
	for _, cell := range from.Inputs {
		reject.Inputs = append(reject.Inputs, Cell(cell))
	}
	return reject
}

// Rejects runs the flows, and gives every failure of every row. Where SSIS would stop, it drops the row and goes on.
// A component that cannot run is an error. It shows no warnings, so see Run before you trust an empty answer.
func (p *Package) Rejects() *Cursor[Reject] {
	c := newCursor[Reject](p, p.inOrder(p.flows))
	if len(p.flows) == 0 {
		c.err = external.Errorf(expr.CodeInput, "Name a disabled one with the setting flow",
			"the package has no Data Flow Task that is enabled")
	}
	options := p.options(c.flows)
	options.NeedsAll = true
	options.OnReject = func(reject flow.Reject) error {
		size := len(reject.Err.Message) + int(unsafe.Sizeof(reject)+unsafe.Sizeof(*reject.Err))
		for _, cell := range reject.Inputs {
			size += len(cell.Value.Bytes())
		}
		return c.add(newReject(reject), size)
	}
	c.start = func(f *model.Flow) (*flow.Runner, error) { return flow.NewRunner(f, options, nil) }
	return c
}
