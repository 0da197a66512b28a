package component

import (
	"math"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// tableDestination is a destination that loads its rows into a table.
//
// With fast load, one bad row can take its whole batch along. The rows of a batch are then held, and it is a Producer,
// which gives those of a failed batch to the error output.
type tableDestination struct {
	*destination
	loader  external.Loader
	values  []dt.Value
	refused failurePoint // of a row as a whole

	batchSize    int64
	holdsBatches bool
	batch        batch
	spoiled      []batch // whose rows have yet to be dealt with, the oldest first
	isCommitted  bool    // whether the last batch has been ended
}

// batch is the rows that a destination commits at once.
type batch struct {
	size     int64
	rows     heldRows         // if the destination holds batches
	culprits map[int64]string // what each row breaks that spoils the batch, by its position
	first    string           // the first of those
}

func newTableDestination(d *destination) *tableDestination {
	t := &tableDestination{destination: d, values: make([]dt.Value, len(d.to)), batchSize: math.MaxInt64}
	t.refused = failurePoint{Dispositions: d.Saved.Inputs[0].Dispositions, reads: d.from, numbers: databaseNumbers}
	if size := d.Saved.Number("FastLoadMaxInsertCommitSize"); d.isFast && size > 0 {
		t.batchSize = int64(size)
	}
	return t
}

func (t *tableDestination) Open() error {
	request := external.Load{
		Component:        t.Saved,
		Fast:             t.isFast,
		KeepNulls:        t.Saved.Flag("FastLoadKeepNulls"),
		KeepIdentity:     t.Saved.Flag("FastLoadKeepIdentity"),
		CheckConstraints: strings.Contains(strings.ToUpper(t.Saved.Get("FastLoadOptions")), "CHECK_CONSTRAINTS"),
	}
	for _, to := range t.to {
		request.Columns = append(request.Columns, external.Column{Name: to.Name, Type: to.Type})
	}
	loader, err := t.Env.TableWriter.Load(request)
	if err != nil {
		return err
	}
	for i, actual := range loader.Types() {
		t.to[i].Type = actual
	}
	t.planFitting()
	t.loader = loader
	// Where a bad row fails the flow, the others need not be listed with it.
	t.holdsBatches = loader.SpoilsBatches() && t.dispositionOf(&t.refused, diag.Conversion) != model.Fail
	t.startBatch()
	return nil
}

func (t *tableDestination) Close() {}

func (t *tableDestination) startBatch() {
	t.batch = batch{}
	if t.holdsBatches {
		t.batch.rows = newHeldRows(t.Context, t.Inputs[0].Schema())
	}
}

func (t *tableDestination) Take(int) error {
	var row outcome
	t.assign(&row, t.assignments)
	if row.failed() {
		return t.divert(&row)
	}
	for i, to := range t.to {
		t.values[i] = t.Row.Slots[to.slot]
	}
	violation, err := t.loader.Insert(t.values)
	if err != nil {
		return err
	}
	switch {
	case violation == nil:
	case violation.SpoilsBatch && t.holdsBatches:
		t.blame(violation)
	default: // even if the failure is ignored, the row is not in the table
		t.fail(&row, t.pointOf(violation), errorOf(violation))
		return t.divert(&row)
	}
	if t.holdsBatches {
		t.batch.rows.push()
	}
	t.batch.size++
	if t.batch.size == t.batchSize {
		return t.endBatch()
	}
	return nil
}

func (t *tableDestination) blame(violation *external.Violation) {
	const entrySize = 64
	if t.batch.culprits == nil {
		t.batch.culprits = map[int64]string{}
		t.batch.first = violation.Message
	}
	t.batch.culprits[t.batch.size] = violation.Message
	t.Host.Hold(entrySize + len(violation.Message))
}

func (t *tableDestination) pointOf(violation *external.Violation) *failurePoint {
	if violation.Column < 0 {
		return &t.refused
	}
	at := t.assignments[violation.Column].failurePoint
	at.Dispositions, at.numbers = t.refused.Dispositions, t.refused.numbers
	return &at
}

func errorOf(violation *external.Violation) *diag.Error {
	return diag.New(diag.Code(violation.Code), diag.None, "%s", violation.Message)
}

func (t *tableDestination) endBatch() error {
	isSound := t.batch.culprits == nil
	if isSound {
		t.out.Rows += t.batch.size // no path leaves a destination, so its rows need only be counted
		t.batch.rows.release()
	} else {
		t.spoiled = append(t.spoiled, t.batch)
	}
	t.startBatch()
	return t.loader.EndBatch(isSound)
}

func (t *tableDestination) WaitsFor() int {
	if len(t.spoiled) > 0 {
		return Ready
	}
	return t.untilEnd()
}

func (t *tableDestination) Give() (bool, error) {
	switch {
	case len(t.spoiled) > 0:
		return true, t.giveSpoiledRow()
	case t.isCommitted:
		return false, nil
	}
	t.isCommitted = true
	return true, t.endBatch()
}

func (t *tableDestination) giveSpoiledRow() error {
	b := &t.spoiled[0]
	if b.rows.count == 0 {
		b.rows.release()
		t.spoiled = t.spoiled[1:]
		return nil
	}
	message, isCulprit := b.culprits[b.size-b.rows.count]
	err := &diag.Error{Code: diag.Code(expr.CodeConstraint), Message: message}
	if !isCulprit {
		err.Message = "another row of its batch fails: " + b.first
		err.Cure = "Correct that row, or send the failed rows to a second destination without fast load"
	}
	b.rows.restore()
	var row outcome
	t.fail(&row, &t.refused, err)
	return t.divert(&row)
}
