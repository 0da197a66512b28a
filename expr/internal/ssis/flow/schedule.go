package flow

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
)

// turnLength is how many rows a producer gives before the next is chosen. It is fixed, as it decides the order of rows.
const turnLength = 256

// schedule chooses the producer that gives the next row.
type schedule struct {
	giving  *node
	turn    int     // how many more rows it may give
	merges  []*node // downstream first
	waiting []*node // the nodes that may not be done, the ends of the flow first
}

// plan takes the nodes upstream first, once they are linked and open.
func (s *schedule) plan(nodes []*node) {
	var inner []*node
	for _, n := range nodes {
		if _, merges := n.worker.(component.Merger); merges {
			s.merges = append(s.merges, n)
		}
		if slices.ContainsFunc(n.to, func(to *node) bool { return to != nil && to.worker != nil && !to.Replaced }) {
			inner = append(inner, n)
		} else {
			s.waiting = append(s.waiting, n)
		}
	}
	slices.Reverse(s.merges)
	slices.Reverse(inner)
	s.waiting = append(s.waiting, inner...)
}

// startTurn chooses the producer for the next rows, and reports false when all are done.
func (s *schedule) startTurn() bool {
	s.giving = s.choose()
	s.turn = turnLength
	if s.giving == nil {
		s.turn = 0
	}
	return s.giving != nil
}

// choose returns the producer whose rows are needed most.
// Merges come first, so that they pass on what they have before their queues grow.
func (s *schedule) choose() *node {
	for _, n := range s.merges {
		if !n.isDone && n.producer.WaitsFor() == component.Ready {
			return n
		}
	}
	for _, n := range s.merges {
		if !n.isDone && n.producer.(component.Merger).HasBacklog() {
			return n.supplier()
		}
	}
	for ; len(s.waiting) > 0; s.waiting = s.waiting[1:] {
		if n := s.waiting[0]; !n.isDone {
			return n.supplier()
		}
	}
	return nil
}

// supplier returns the producer that must give a row for n to get on.
func (n *node) supplier() *node {
	for {
		input := n.openInput()
		if n.producer != nil {
			input = n.producer.WaitsFor()
			if input == component.Ready {
				return n
			}
		}
		n = n.from[input]
	}
}
