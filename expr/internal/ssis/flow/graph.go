package flow

import (
	"fmt"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// end is one end of a path: a node, and the position of its input or its output.
type end struct {
	node *node
	port int
}

// wire makes a node of each component, follows the paths, and returns the nodes upstream first.
func wire(flow *model.Flow) ([]*node, error) {
	isUsed := map[string]bool{}
	for _, path := range flow.Paths {
		isUsed[path.From] = true
	}
	var nodes []*node
	outputs := map[string]end{}
	inputs := map[string]end{}
	for _, saved := range flow.Components {
		n := newNode(saved, isUsed)
		for i, port := range saved.Inputs {
			inputs[port.ID] = end{n, i}
		}
		for i, o := range n.Outputs {
			if o.ID != "" {
				outputs[o.ID] = end{n, i}
			}
		}
		nodes = append(nodes, n)
	}
	for _, path := range flow.Paths {
		if problem := connect(path, outputs[path.From], inputs[path.To]); problem != "" {
			return nil, broken(flow, problem)
		}
	}
	order, cycle := upstreamFirst(nodes)
	if cycle != nil {
		return nil, broken(flow, "its paths form a cycle through "+cycle.quoted())
	}
	return order, nil
}

func newNode(saved *model.Component, isUsed map[string]bool) *node {
	n := &node{from: make([]*node, len(saved.Inputs))}
	n.Context = component.Context{Saved: saved, Inputs: make([]*component.Output, len(saved.Inputs)), Host: n}
	for _, port := range saved.Outputs {
		if !port.IsSpare || isUsed[port.ID] {
			n.Outputs = append(n.Outputs, &component.Output{Port: port, Owner: saved.Name})
		}
	}
	if !slices.ContainsFunc(n.Outputs, func(o *component.Output) bool { return !o.IsError }) {
		arrivals := &component.Output{Port: &model.Port{Properties: &pkgxml.Element{}}, Owner: saved.Name}
		n.Outputs = slices.Insert(n.Outputs, 0, arrivals)
	}
	n.to = make([]*node, len(n.Outputs))
	return n
}

// connect draws a path, or says what is wrong with it.
func connect(path model.Path, from, to end) (problem string) {
	name := external.Quote(path.Name)
	switch {
	case from.node == nil:
		return fmt.Sprintf("the path %s starts at an output that no component has", name)
	case to.node == nil:
		return fmt.Sprintf("the path %s from %s leads to an input that no component has", name, from.node.quoted())
	case from.node.to[from.port] != nil || to.node.from[to.port] != nil:
		return fmt.Sprintf("the path from %s to %s shares an end with another", from.node.quoted(), to.node.quoted())
	}
	o := from.node.Outputs[from.port]
	o.LeadsOn = true
	o.NextInput = to.port
	from.node.to[from.port] = to.node
	to.node.from[to.port] = from.node
	to.node.Inputs[to.port] = o
	return ""
}

func broken(flow *model.Flow, problem string) error {
	return external.Errorf(expr.CodeUsage, "Open the package in the designer and repair it",
		"the data flow %s is broken: %s", external.Quote(flow.Place.String()), problem)
}

// upstreamFirst puts each node after those that it gets rows from, or else returns a node that is in a cycle.
func upstreamFirst(nodes []*node) (order []*node, cycle *node) {
	isAdded := map[*node]bool{} // false while its inputs are being added
	var add func(n *node)
	add = func(n *node) {
		if added, entered := isAdded[n]; entered {
			if !added {
				cycle = n
			}
			return
		}
		isAdded[n] = false
		for _, from := range n.from {
			if from != nil {
				add(from)
			}
		}
		isAdded[n] = true
		order = append(order, n)
	}
	for _, n := range nodes {
		add(n)
	}
	return order, cycle
}

// markNeeded marks n and all that it gets rows from.
func (n *node) markNeeded() {
	if n == nil || n.isNeeded {
		return
	}
	n.isNeeded = true
	if n.Replaced {
		return
	}
	for _, from := range n.from {
		from.markNeeded()
	}
}
