package flow

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// turnLength is how many rows a producer gives before the next is chosen. It is fixed, as it decides the order of rows.
const turnLength = 256

// run is one flow, or the part of it that leads to one output, on its way from the first row to the last.
type run struct {
	*session
	flow   *model.Flow
	nodes  []*node // upstream first
	target *output // or nil
	slots  int

	frame  eval.Frame // its Slots are the row
	origin origin     // of the row
	// onReject hears of every fault, if it is set. With stopsAtFailure, a row that fails a component ends the session.
	onReject       func(Reject)
	stopsAtFailure bool

	giving  *node
	turn    int     // how many more rows it may give
	merges  []*node // downstream first
	waiting []*node // the nodes that may not be done, the ends of the flow first
	closers []func()
}

// origin is the row of a source that a row stems from. It is zero for a row that stems from several.
type origin struct {
	source int // the number of its node
	row    int64
}

// place names an output in a way that holds for every run of its flow.
type place struct {
	component *model.Component
	output    int
}

// newRun builds a flow, or only what leads to a target. It opens no file.
func (s *session) newRun(flow *model.Flow, target *place) (*run, *expr.Error) {
	all, err := wire(flow)
	if err != nil {
		return nil, err
	}
	r := &run{session: s, flow: flow}
	for _, n := range all {
		n.run = r
		n.standIn = n.hasStandIn()
		if target != nil && n.Component == target.component {
			r.target = n.outputs[target.output]
		}
	}
	var needed map[*node]bool
	if target != nil {
		needed = r.target.node.upstream()
	}
	for _, n := range all {
		if n.layOut(); target == nil || needed[n] {
			n.build()
			r.nodes = append(r.nodes, n)
		}
	}
	r.frame.Reset(max(r.slots, 1), dt.MaxValueSize, &s.settings.Now)
	return r, nil
}

// firstRefusal returns why the first node that cannot run cannot.
func (r *run) firstRefusal() *expr.Error {
	for _, n := range r.nodes {
		if n.err != nil {
			return n.err
		}
	}
	return nil
}

// start opens the files and tables, and connects the nodes.
func (r *run) start() {
	if err := r.firstRefusal(); r.raises && err != nil {
		r.abort(err)
	}
	var inner []*node
	for _, n := range r.nodes {
		for _, in := range n.feeders() {
			in.next = n.worker
		}
	}
	for _, n := range r.nodes {
		if o, ok := n.worker.(opener); ok && n.err == nil && !r.stopped() {
			o.open()
		}
		if _, merges := n.worker.(merger); merges {
			r.merges = append(r.merges, n)
		}
		if slices.ContainsFunc(n.outputs, func(o *output) bool { return o.next != nil }) {
			inner = append(inner, n)
		} else {
			r.waiting = append(r.waiting, n)
		}
		if r.raises && n.err != nil {
			r.abort(n.err)
		}
	}
	for _, n := range r.nodes {
		if n.err != nil {
			n.halt(n.err)
		}
	}
	slices.Reverse(r.merges)
	slices.Reverse(inner)
	r.waiting = append(r.waiting, inner...)
}

// close ends the goroutines, and closes the files and tables.
func (r *run) close() {
	for _, closer := range r.closers {
		closer()
	}
	for _, n := range r.nodes {
		n.release()
	}
	r.closers = nil
}

// step has one producer give one row, and reports whether there may be more to do.
func (r *run) step() bool {
	if r.stopped() {
		return false
	}
	n := r.giving
	if r.turn == 0 || n.done || n.producer.waitsFor() != ready {
		if n = r.choose(); n == nil {
			return false
		}
		r.giving, r.turn = n, turnLength
	}
	r.turn--
	r.frame.Arena.Reset()
	if !n.producer.give() && !n.done {
		n.finish()
	}
	return true
}

// choose returns the producer whose rows are needed most, or nil when all are done.
// Merges come first, so that they pass on what they have before their queues grow.
func (r *run) choose() *node {
	for _, n := range r.merges {
		if !n.done && n.producer.waitsFor() == ready {
			return n
		}
	}
	for _, n := range r.merges {
		if !n.done && n.producer.(merger).hasBacklog() {
			return n.supplier()
		}
	}
	for ; len(r.waiting) > 0; r.waiting = r.waiting[1:] {
		if n := r.waiting[0]; !n.done {
			return n.supplier()
		}
	}
	return nil
}

// supplier returns the producer that must give a row for n to get on.
func (n *node) supplier() *node {
	for {
		input := slices.IndexFunc(n.inputs, func(in *output) bool { return in != nil && !in.ended })
		if n.producer != nil {
			if input = n.producer.waitsFor(); input == ready {
				return n
			}
		}
		n = n.inputs[input].node
	}
}

// finish ends the outputs of n, and with them every node that only passes rows on and has no other input.
func (n *node) finish() {
	n.done = true
	n.release()
	for _, o := range n.outputs {
		o.ended = true
		next := o.to
		if o.next != nil && next != nil && !next.done && next.producer == nil &&
			!slices.ContainsFunc(next.inputs, func(in *output) bool { return in != nil && !in.ended }) {
			next.finish()
		}
	}
}

// release lets go of the rows that n holds.
func (n *node) release() {
	for _, in := range n.feeders() {
		in.next = nil
	}
	n.run.held -= n.held
	n.held, n.worker, n.producer = 0, nil, nil
}

// halt stops n, and all that comes after it. The other branches go on.
func (n *node) halt(reason *expr.Error) {
	if n.refuse(reason); n.run.raises || reason.Code == expr.CodeLimit || reason.Code == expr.CodeInternal {
		n.run.abort(n.err)
	}
	n.haltBecause(n)
}

func (n *node) haltBecause(culprit *node) {
	if n.done {
		return
	}
	n.refuse(newError(expr.CodeInput, "", "it gets no rows, as %s cannot run", quote(culprit.Name)))
	n.done = true
	n.release()
	for _, o := range n.outputs {
		if o.ended = true; o.to != nil && !o.to.standIn {
			o.to.haltBecause(culprit)
		}
	}
}
