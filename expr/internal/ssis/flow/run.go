package flow

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/memory"
)

// pollInterval is how long a run may go on without asking whether it should stop.
const pollInterval = 50 * time.Millisecond

// Runner is one run of a flow, or of the part of it that leads to one output, for a caller that takes it step by step.
type Runner struct {
	flow    *model.Flow
	options Options
	env     component.Environment
	row     component.Row
	nodes   []*node           // those that are needed, upstream first
	target  *component.Output // or nil

	schedule
	held        int64 // bytes
	assignments []external.Assignment

	ctx   context.Context
	timer *time.Timer
	isDue atomic.Bool // set by the timer, as asking the context, or the clock, would cost as much as a row
	polls int
	err   error // why all must stop
}

// Target is an output of a component. A nil Output stands for the first that is no error output.
type Target struct {
	Component *model.Component
	Output    *model.Port
}

// NewRunner builds a flow, or only what leads to a target. It opens no file. The Runner must be closed once it is resumed.
func NewRunner(flow *model.Flow, options Options, target *Target) (*Runner, error) {
	all, err := wire(flow)
	if err != nil {
		return nil, err
	}
	if options.Memory == 0 {
		options.Memory = memory.Default()
	}
	r := &Runner{flow: flow, options: options}
	r.env = component.Environment{World: options.World, Now: options.Now, AnyLineEnds: options.AnyLineEnds,
		BufferSize: options.BufferSize}
	for _, n := range all {
		r.adopt(n)
		if target == nil {
			n.isNeeded = true
		} else if n.Saved == target.Component {
			r.target = n.outputAt(target.Output)
			n.markNeeded()
		}
	}
	for _, n := range all {
		err := component.LayOut(&n.Context)
		if !n.isNeeded {
			continue
		}
		r.nodes = append(r.nodes, n)
		if err != nil {
			n.record(err)
		} else {
			n.build()
		}
	}
	r.row.Start(&r.env)
	return r, r.err
}

func (r *Runner) adopt(n *node) {
	n.runner = r
	n.Row, n.Env = &r.row, &r.env
	saved := n.Saved
	if saved.StandIn != nil || saved.Kind == model.Source || saved.Kind.IsDestination() || saved.Kind.ReadsReference() {
		return
	}
	replaced, err := r.env.Tables.Replaces(saved)
	if err != nil {
		n.record(err)
	}
	n.Replaced = replaced
}

func (n *node) outputAt(port *model.Port) *component.Output {
	if i := slices.IndexFunc(n.Outputs, func(o *component.Output) bool { return o.Port == port }); i >= 0 {
		return n.Outputs[i]
	}
	return n.Main()
}

// Hindrance returns why the first component that cannot run cannot, or nil.
func (r *Runner) Hindrance() error {
	for _, n := range r.nodes {
		if n.err != nil {
			return n.err
		}
	}
	return nil
}

// Requests returns what the components would ask of tables.
func (r *Runner) Requests() []external.Request {
	var requests []external.Request
	for _, n := range r.nodes {
		if reader, ok := n.worker.(component.TableReader); ok {
			requests = append(requests, reader.Requests()...)
		}
	}
	return requests
}

// Columns returns those of the target.
func (r *Runner) Columns() []*component.Column { return r.target.Schema() }

// Listen has take called for each row that leaves the target. An error ends the run.
func (r *Runner) Listen(take func(*component.Row) error) {
	r.target.Next = listener{r, take}
	r.target.Stop = r.Abort
}

// listener is a component that is no part of the flow.
type listener struct {
	runner *Runner
	take   func(*component.Row) error
}

func (l listener) Take(int) error {
	if l.runner.err != nil {
		return nil
	}
	return l.take(&l.runner.row)
}

// Resume gives the context for the steps that follow. The first call opens the files and tables.
func (r *Runner) Resume(ctx context.Context) {
	r.ctx = ctx
	if r.timer != nil {
		r.poll()
		return
	}
	r.timer = time.AfterFunc(pollInterval, func() { r.isDue.Store(true) })
	r.poll()
	r.open()
	r.plan(r.nodes)
}

// open opens what reads before what writes, so that no source sees a change that the flow itself has made.
func (r *Runner) open() {
	if r.options.NeedsAll {
		r.Abort(r.Hindrance())
	}
	for _, n := range r.nodes {
		n.link()
	}
	for _, writes := range [...]bool{false, true} {
		for _, n := range r.nodes {
			if writes == (n.Saved.Kind.IsDestination() || n.Saved.Kind == model.Command && !n.Replaced) {
				n.open()
			}
			if r.options.NeedsAll && n.err != nil {
				r.Abort(n.err)
			}
		}
		for _, n := range r.nodes {
			n.settle()
		}
	}
}

// link has the rows of its inputs sent to n.
func (n *node) link() {
	for _, in := range n.Feeders() {
		in.Next = n.worker
		in.Stop = n.stop
	}
}

func (r *Runner) poll() {
	r.isDue.Store(false)
	r.timer.Reset(pollInterval)
	r.polls++
	r.Abort(r.ctx.Err())
}

// Polls returns how often the context has been asked, which tells that time has passed.
func (r *Runner) Polls() int { return r.polls }

// Err returns why the run has ended early, or nil.
func (r *Runner) Err() error {
	if r.isDue.Load() {
		r.poll()
	}
	return r.err
}

// Abort ends the run with an error, unless that is nil or the run has one.
func (r *Runner) Abort(err error) {
	if r.err == nil {
		r.err = err
	}
}

// Step has one producer give one row, and reports whether there may be more to do.
func (r *Runner) Step() bool {
	if r.Err() != nil {
		return false
	}
	isTurnOver := r.turn == 0 || r.giving.isDone || r.giving.producer.WaitsFor() != component.Ready
	if isTurnOver && !r.startTurn() {
		return false
	}
	n := r.giving
	r.turn--
	r.row.Arena.Reset()
	more, err := n.producer.Give()
	if err != nil {
		n.stop(err)
	} else if !more && !n.isDone {
		n.finish()
	}
	return true
}

// Close ends the goroutines, and closes the files and tables.
func (r *Runner) Close() {
	for _, n := range r.nodes {
		n.release()
	}
	if r.timer != nil {
		r.timer.Stop()
	}
	r.isDue.Store(false)
}
