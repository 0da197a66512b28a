package validate

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/filetable"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// batch is some rows of the source, or the error that ended it.
type batch struct {
	source.Batch
	err error

	// These come from the files behind a view or a SELECT.
	marked   map[cellAt]*expr.Error // the misfits
	defects  []filetable.Defect     // that are in no cell, of the last row
	isBroken bool                   // whether the first of those is a broken record

	abandoned atomic.Bool // once the query is interrupted
	_         [64]byte    // every row reads the above, so it must not share a cache line with what is written
	claimed   atomic.Int64
}

func (b *batch) mark(at cellAt, misfit *expr.Error) {
	if b.marked == nil {
		b.marked = map[cellAt]*expr.Error{}
	}
	b.marked[at] = misfit
}

// misfit returns why a cell stayed text, or nil. The error must not be changed.
func (b *batch) misfit(row, cell int) *expr.Error {
	return cmp.Or(b.Misfit(row, cell), b.marked[cellAt{row, cell}])
}

// claim takes the next few rows that nobody checks yet.
func (b *batch) claim() (start, end int) {
	const share = 32
	end = int(b.claimed.Add(share))
	return end - share, min(end, b.Rows)
}

// failure is a rule that a row of a batch did not pass, or a defect of a file, which has no rule.
type failure struct {
	row    int // or none
	rule   *rule
	null   bool
	err    *expr.Error
	defect *filetable.Defect // if its file is behind a view or a SELECT
	stop   error             // an error that ends the query, in place of the above
}

// checker applies the rules, for one goroutine.
type checker struct {
	rules     []*rule
	faultCell int
	watch     *host.Watch // if this is the goroutine that may ask SQLite

	evaluator expr.Evaluator
	row       typebridge.Row // the value of each scanned cell
	args      [][]expr.Value // of each rule
	failures  []failure
}

func newChecker(rules []*rule, cells, faultCell int, now time.Time, maxValueSize int) *checker {
	c := &checker{rules: rules, faultCell: faultCell, evaluator: expr.Evaluator{Now: now, MaxValueSize: maxValueSize}}
	c.row.Values = ownValues(cells)
	for i := range cells {
		c.row.Positions = append(c.row.Positions, i)
	}
	for _, r := range rules {
		args := ownValues(r.arguments)
		for _, in := range r.reads {
			args[in.argument] = in.value.Value()
		}
		c.args = append(c.args, args)
	}
	return c
}

// ownValues returns n values that share no cache line with those that the other checker writes.
func ownValues(n int) []expr.Value {
	const spare = 2
	return make([]expr.Value, n+spare)[:n]
}

// check takes rows from b until none is left, or one ends the query.
func (c *checker) check(b *batch) {
	for start, end := b.claim(); start < end; start, end = b.claim() {
		for i := start; i < end; i++ {
			if !c.checkRow(b, i) {
				return
			}
		}
	}
}

// checkRow reports whether to go on.
func (c *checker) checkRow(b *batch, i int) bool {
	cells := b.Row(i)
	if c.faultCell != none && cells[c.faultCell].Class() != typebridge.Null { // its cells may be in the wrong columns
		fault := &expr.Error{Code: expr.CodeInput, Message: cells[c.faultCell].Value().String()}
		c.failures = append(c.failures, failure{row: i, err: fault})
		return true
	}
	if len(b.defects) > 0 && i == b.Rows-1 {
		for n := range b.defects {
			c.failures = append(c.failures, failureOf(&b.defects[n], i))
		}
		if b.isBroken {
			return true
		}
	}
	c.row.Set(cells)
	for n, r := range c.rules {
		if c.isAbandoned(b) {
			return false
		}
		args := c.args[n]
		for _, in := range r.reads {
			if in.cell != none {
				args[in.argument] = c.row.Values[in.cell]
			}
		}
		v, err := c.evaluator.Eval(r.program, args)
		if b.HasMisfits() || b.marked != nil {
			err = r.withMisfit(b, i, err)
		}
		if err == nil && v.Bool() {
			continue
		}
		e, _ := errors.AsType[*expr.Error](err)
		if e != nil && !e.Code.InRow() && e.Code != expr.CodeType {
			c.failures = append(c.failures, failure{row: i, stop: r.blame(e)})
			return false
		}
		c.failures = append(c.failures, failure{row: i, rule: r, null: v.IsNull(), err: e})
	}
	return true
}

// withMisfit returns the error of a rule, given that of evaluating it. If the rule reads a cell that its file
// could not, the file's verdict counts: "1.5" is no number in a German file, whatever the rule's locale makes of it.
func (r *rule) withMisfit(b *batch, row int, err error) error {
	own, _ := errors.AsType[*expr.Error](err)
	for _, in := range slices.Backward(r.reads) {
		if in.cell == none || in.Type.Kind() == expr.KindText {
			continue
		}
		switch misfit := b.misfit(row, in.cell); {
		case misfit == nil:
		case own != nil && strings.HasSuffix(own.Message, misfit.Message):
			own.Cure = misfit.Cure
			return own
		default:
			err = misfit.Within("input " + phrase.Shorten(in.Name))
		}
	}
	return err
}

func (c *checker) isAbandoned(b *batch) bool {
	if c.watch == nil {
		return b.abandoned.Load()
	}
	if err := c.watch.Interrupted(); err != nil {
		b.abandon(err)
		return true
	}
	return false
}

// abandon has any helper stop too.
func (b *batch) abandon(why error) {
	b.err = why
	b.abandoned.Store(true)
}
