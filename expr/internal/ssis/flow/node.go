package flow

import (
	"errors"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// node is a component in a run, from its building to its end.
type node struct {
	component.Context
	runner   *Runner
	from, to []*node // for each input and each output, or nil
	isNeeded bool

	worker   component.Component // nil once it is done
	producer component.Producer  // the worker, if it is one
	opened   component.Opener    // the worker, if it must be closed
	held     int64               // bytes
	isDone   bool

	err      *expr.Error // why it cannot run
	isCutOff bool        // whether that is only because one before it cannot
	noRows   *expr.Error
}

func (n *node) quoted() string { return external.Quote(n.Saved.Name) }

func (n *node) build() {
	worker, err := component.Build(&n.Context)
	if err != nil {
		n.record(err)
		return
	}
	n.worker = worker
	n.producer, _ = worker.(component.Producer)
}

func (n *node) open() {
	opener, ok := n.worker.(component.Opener)
	if !ok || n.runner.Err() != nil {
		return
	}
	n.opened = opener
	if err := opener.Open(); err != nil {
		n.record(err)
	}
}

// record notes why n cannot run, by the rule of package external. The first reason counts.
func (n *node) record(err error) {
	r := n.runner
	if fatal, ok := errors.AsType[external.Fatal](err); ok {
		r.Abort(fatal.Err)
		return
	}
	reason, ok := errors.AsType[*expr.Error](err)
	if !ok {
		r.Abort(err)
		return
	}
	named := reason.Within(n.Saved.Name)
	if named.Code == expr.CodeUnsupported && named.Cure == "" {
		named.Cure = r.env.Cure(external.StandIn, n.Saved)
	}
	if _, givesNone := errors.AsType[component.NoRows](err); givesNone && r.env.TableWriter != nil {
		n.noRows = named
		return
	}
	if n.err == nil {
		n.err = named
	}
	if named.Code == expr.CodeLimit || named.Code == expr.CodeInternal {
		r.Abort(named)
	}
}

// stop ends a node that has returned an error while rows were moving.
func (n *node) stop(err error) {
	n.record(err)
	n.settle()
}

// settle stops a node that cannot run, and all that comes after it. The other branches go on.
func (n *node) settle() {
	if n.err == nil {
		return
	}
	if n.runner.options.NeedsAll {
		n.runner.Abort(n.err)
	}
	n.cutOff(n)
}

func (n *node) cutOff(culprit *node) {
	if n.isDone {
		return
	}
	if n.err == nil {
		n.isCutOff = true
		n.err = external.Errorf(expr.CodeInput, "", "%s: it gets no rows, as %s cannot run", n.Saved.Name, culprit.quoted())
	}
	n.release()
	for i, o := range n.Outputs {
		o.Ended = true
		if to := n.to[i]; to != nil && !to.Replaced {
			to.cutOff(culprit)
		}
	}
}

// finish ends the outputs of n, and with them every node that only passes rows on and has no other input.
func (n *node) finish() {
	if assigner, ok := n.worker.(component.Assigner); ok {
		n.runner.assignments = append(n.runner.assignments, assigner.Assignment())
	}
	n.release()
	for i, o := range n.Outputs {
		o.Ended = true
		to := n.to[i]
		if o.Next != nil && to != nil && to.worker != nil && to.producer == nil && to.openInput() < 0 {
			to.finish()
		}
	}
}

// openInput returns the first input from which rows may still come, or -1.
func (n *node) openInput() int {
	return slices.IndexFunc(n.Inputs, func(in *component.Output) bool { return in != nil && !in.Ended })
}

// release lets go of the files, the tables and the rows that n holds.
func (n *node) release() {
	if n.opened != nil {
		n.opened.Close()
	}
	if n.worker != nil {
		for _, in := range n.Feeders() {
			in.Next = nil
		}
	}
	n.runner.held -= n.held
	n.held = 0
	n.worker = nil
	n.producer = nil
	n.opened = nil
	n.isDone = true
}

// The methods below make a node the Host of its component.

func (n *node) Err() error { return n.runner.Err() }

func (n *node) Hold(bytes int) {
	r := n.runner
	n.held += int64(bytes)
	r.held += int64(bytes)
	if r.held > r.options.Memory {
		r.Abort(external.Errorf(expr.CodeLimit, r.env.Cure(external.MoreMemory, n.Saved),
			"%s: the rows that the flow holds are over the limit of %d MB", n.Saved.Name, r.options.Memory>>20))
	}
}

func (n *node) Listens(disposition model.Disposition) bool {
	options := &n.runner.options
	return options.OnReject != nil || options.StopsAtFailure && disposition == model.Fail
}

func (n *node) Report(reject Reject) {
	r := n.runner
	if r.err != nil {
		return
	}
	reject.Flow = r.flow.Place.String()
	if r.options.OnReject != nil {
		r.Abort(r.options.OnReject(reject))
	}
	if r.options.StopsAtFailure && reject.Action == string(model.Fail) {
		r.Abort(reject.Err)
	}
}

func (n *node) LineagesRead(o *component.Output) (lineages map[string]bool, isUsed bool) {
	r := n.runner
	lineages = map[string]bool{}
	if r.target != nil {
		for _, c := range r.target.Schema() {
			lineages[c.Lineage] = true
		}
	}
	first := n.to[slices.Index(n.Outputs, o)]
	isAfter := map[*node]bool{first: true}
	for _, later := range r.nodes {
		if !isAfter[later] {
			continue
		}
		for _, to := range later.to {
			isAfter[to] = true
		}
		addLineagesRead(lineages, later.Saved)
	}
	return lineages, o == r.target || first != nil && first.isNeeded
}

func addLineagesRead(lineages map[string]bool, saved *model.Component) {
	for _, input := range saved.Inputs {
		for _, c := range input.Columns {
			lineages[c.Lineage] = true
		}
	}
	if saved.StandIn == nil {
		return
	}
	for _, formula := range saved.StandIn.Set {
		for _, in := range formula.Inputs {
			lineages[in.Lineage] = true
		}
	}
}
