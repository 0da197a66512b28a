package flow

import (
	"fmt"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// node is a component in a run.
type node struct {
	*model.Component
	run     *run
	number  int       // its position among the flow's components, from 1
	inputs  []*output // what leads to each of its inputs, or nil
	outputs []*output
	standIn bool // whether a table takes its place

	worker   component
	producer producer    // the worker, if it is one
	err      *expr.Error // why it cannot run
	warnings []string
	done     bool
	held     int64 // bytes

	fate      model.Disposition // of the current row, once it has a fault that is not ignored
	cause     *site
	errorCode int32
}

// output is an output of a node, with the path that leaves it.
type output struct {
	*model.Port
	node   *node
	schema *schema
	to     *node // or nil
	input  int   // of to
	next   component

	rows, failed int64
	firstFailure *expr.Error
	ended        bool
}

// send passes the current row on.
func (o *output) send() {
	if o.rows++; o.next != nil {
		o.next.take(o.input)
	}
}

// main returns the first output that is no error output. Every node has one.
func (n *node) main() *output { return n.dataOutputs()[0] }

// dataOutputs returns the outputs other than the error output and the designer's spare one.
func (n *node) dataOutputs() []*output {
	return slices.DeleteFunc(slices.Clone(n.outputs), func(o *output) bool { return o.IsError })
}

func (n *node) errorOutput() *output {
	for _, o := range n.outputs {
		if o.IsError {
			return o
		}
	}
	return nil
}

// wire makes a node of each component, follows the paths, and returns the nodes upstream first.
func wire(flow *model.Flow) ([]*node, *expr.Error) {
	type end struct {
		node  *node
		input int
	}
	var nodes []*node
	outputs, inputs := map[string]*output{}, map[string]end{}
	for position, c := range flow.Components {
		n := &node{Component: c, number: position + 1, inputs: make([]*output, len(c.Inputs))}
		for i, port := range c.Inputs {
			inputs[port.ID] = end{n, i}
		}
		for _, port := range c.Outputs {
			o := &output{Port: port, node: n}
			n.outputs, outputs[port.ID] = append(n.outputs, o), o
		}
		nodes = append(nodes, n)
	}
	for _, path := range flow.Paths {
		from, to := outputs[path.From], inputs[path.To]
		switch {
		case from == nil:
			return nil, broken(flow, "the path %s starts at an output that no component has", quote(path.Name))
		case to.node == nil:
			return nil, broken(flow, "the path %s from %s leads to an input that no component has", quote(path.Name), quote(from.node.Name))
		case from.to != nil || to.node.inputs[to.input] != nil:
			return nil, broken(flow, "the path from %s to %s shares an end with another", quote(from.node.Name), quote(to.node.Name))
		}
		from.to, from.input, to.node.inputs[to.input] = to.node, to.input, from
	}
	for _, n := range nodes {
		n.outputs = slices.DeleteFunc(n.outputs, func(o *output) bool { return o.IsSpare && o.to == nil })
		if len(n.dataOutputs()) == 0 { // what arrives in a destination is counted as an output without a name
			n.outputs = slices.Insert(n.outputs, 0, &output{Port: &model.Port{Properties: &pkgxml.Element{}}, node: n})
		}
	}
	return upstreamFirst(flow, nodes)
}

func broken(flow *model.Flow, format string, args ...any) *expr.Error {
	return newError(expr.CodeUsage, "Open the package in the designer and repair it",
		"the data flow %s is broken: %s", quote(flow.Place.String()), fmt.Sprintf(format, args...))
}

func upstreamFirst(flow *model.Flow, nodes []*node) ([]*node, *expr.Error) {
	var order []*node
	var cycle *node
	placed := map[*node]bool{} // false while its inputs are being placed
	var place func(n *node)
	place = func(n *node) {
		if done, entered := placed[n]; entered {
			if !done {
				cycle = n
			}
			return
		}
		placed[n] = false
		for _, in := range n.inputs {
			if in != nil {
				place(in.node)
			}
		}
		placed[n], order = true, append(order, n)
	}
	for _, n := range nodes {
		if place(n); cycle != nil {
			return nil, broken(flow, "its paths form a cycle through %s", quote(cycle.Name))
		}
	}
	return order, nil
}

// upstream returns n and all that it gets rows from.
func (n *node) upstream() map[*node]bool {
	found, pending := map[*node]bool{n: true}, []*node{n}
	for i := 0; i < len(pending); i++ {
		for _, in := range pending[i].feeders() {
			if !found[in.node] {
				found[in.node], pending = true, append(pending, in.node)
			}
		}
	}
	return found
}

// feeders returns the outputs whose rows n takes.
func (n *node) feeders() []*output {
	if n.standIn {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(n.inputs), func(o *output) bool { return o == nil })
}
