package bind

import (
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/explain"
)

// Runner takes rows through programs, for one goroutine at a time. The zero Runner is ready to use.
type Runner struct {
	frame   eval.Frame
	context Context // the one that the frame was last given
}

// Context is what a row runs under.
type Context struct {
	Now          *time.Time // the time where no argument pins it; set at the first need if it is zero
	MaxValueSize int        // lowers the limit on one value, if it is not 0
}

func (c Context) maxValueSize() int {
	if c.MaxValueSize <= 0 {
		return dt.MaxValueSize
	}
	return min(c.MaxValueSize, dt.MaxValueSize)
}

// Run evaluates a row. The result borrows from r and from args. With a truncation, it is that of going on with the cut value.
// With ignoresFailures, a failure in the row's values is no error. That is not part of the Context, as calls of both
// kinds may take turns.
func (r *Runner) Run(p *Program, c Context, args []variant.Value, ignoresFailures bool) (variant.Value, *diag.Error) {
	// Nearly every row is like the one before, so the usual plan is tried before any is looked for.
	f := &r.frame
	pl := p.plans.usual.Load()
	f.Arena.Reset()
	f.Arena.Terse = ignoresFailures
	if pl == nil || !r.isReset(p, c) || len(args) != p.arguments || !pl.fill(f, args) {
		var err *diag.Error
		pl, err = r.prepare(p, c, args)
		if err != nil {
			return variant.Value{}, err
		}
	}
	raw := pl.compute(f)
	switch {
	case f.Failure.Err != nil || f.Arena.IsLarge() || pl.result.Family == variant.Text && !raw.IsASCII():
		return r.unusualResult(p, args, raw, pl.result)
	case raw.IsNull():
		return variant.Value{}, nil
	}
	return variant.New(raw, pl.result), nil
}

// isReset reports whether the last row left nothing for reset to do.
func (r *Runner) isReset(p *Program, c Context) bool {
	f := &r.frame
	return f.Failure.Err == nil && !f.Clock.Pinned && r.context == c && len(f.Slots) >= len(p.slots)
}

func (r *Runner) reset(p *Program, c Context) *eval.Frame {
	r.context = c
	r.frame.Reset(len(p.slots), c.maxValueSize(), c.Now)
	return &r.frame
}

// prepare finds the plan for a row and reads its inputs into the frame. Failures in their values are left in the frame.
func (r *Runner) prepare(p *Program, c Context, args []variant.Value) (*plan, *diag.Error) {
	if err := p.checkCount(args); err != nil {
		return nil, err
	}
	f := r.reset(p, c)
	l, err := p.settings.apply(f, args)
	if err != nil {
		return nil, err
	}
	pl := p.planFor(l, args)
	if pl.err != nil {
		return nil, p.typeError(pl.err, args)
	}
	pl.fill(f, args)
	return pl, nil
}

// unusualResult finishes a row that failed, took much memory, or gave text that is not ASCII.
func (r *Runner) unusualResult(p *Program, args []variant.Value, raw dt.Value, tag *variant.Tag) (_ variant.Value, err *diag.Error) {
	f := &r.frame
	if f.Failure.Err != nil && (!f.Arena.Terse || !f.Failure.Err.Code.InRow()) {
		err = p.rowError(f.Failure, args)
	}
	if f.Arena.IsLarge() {
		f.Release()
	}
	if f.Fatal {
		return variant.Value{}, err
	}
	return variant.Export(&f.Arena, raw, tag), err
}

// Release drops every reference to the values of the last row.
func (r *Runner) Release() { r.frame.Release() }

// Explain evaluates a row, and draws each subexpression. A failure in the row's values is part of the drawing.
func (r *Runner) Explain(p *Program, c Context, args []variant.Value) (string, *diag.Error) {
	const mostLines = 50_000
	if p.treeSize > len(p.Text)+mostLines*bytesPerNode {
		return "", diag.New(diag.Limit, diag.None, "the expression has over %d parts, too many to explain", mostLines).
			Advise("Explain a part of it")
	}
	r.frame.Arena.Terse = false
	pl, err := r.prepare(p, c, args)
	if err != nil {
		return "", err
	}
	f := &r.frame
	trace := eval.Trace{}
	unread := f.Failure
	trace.Plan(pl.tree, pl.locale)(f)
	if unread.Err != nil {
		trace[unread.Node] = eval.Step{Value: f.Slots[unread.Node.Slot],
			Err: unread.Err, Failed: unread.Err.Code != diag.Truncation}
	}
	if f.Failure.Err != nil && f.Failure.Err.Code == diag.Limit {
		return "", p.rowError(f.Failure, args)
	}
	drawing, fits := explain.Draw(p.Text, pl.tree, trace, c.maxValueSize())
	if !fits {
		return "", diag.New(diag.Limit, diag.None, "the explanation is over the limit of %d bytes", c.maxValueSize()).
			Advise("Explain a part of the expression")
	}
	return drawing, nil
}
