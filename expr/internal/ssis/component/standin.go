package component

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// standIn does what the user has set in the place of a component: it passes rows on by the first output,
// and fills columns as a Derived Column would.
type standIn struct {
	*derivedColumn
	carried mapping // for a component that makes rows of its own, the columns that it has from its input
}

func newStandIn(c *Context) (Component, error) {
	s := &standIn{derivedColumn: &derivedColumn{Context: c, out: c.Main()}}
	var incoming []*Column
	if len(c.Inputs) > 0 {
		incoming = c.Inputs[0].Schema()
		if c.Saved.Kind.IsDestination() {
			s.out.schema.base = &c.Inputs[0].schema
		}
	}
	unset := slices.Clone(s.out.schema.own)
	for _, set := range c.Saved.StandIn.Set {
		to, err := s.target(set.Name)
		if err != nil {
			return nil, err
		}
		if err := s.derive(to, set, model.Dispositions{}); err != nil {
			return nil, err
		}
		unset = slices.DeleteFunc(unset, func(column *Column) bool { return column == to })
	}
	c.Warn("it is not run: a stand-in takes its place")
	s.carry(unset, incoming)
	if len(c.Inputs) == 0 {
		return &standInSource{standIn: s, hasRow: len(s.columns) > 0}, nil
	}
	return s, nil
}

// target returns the component's own column of a name, or else a new slot for the column that passes through.
func (s *standIn) target(name string) (*Column, error) {
	hasName := func(column *Column) bool { return strings.EqualFold(column.Name, name) }
	if i := slices.IndexFunc(s.out.schema.own, hasName); i >= 0 {
		return s.out.schema.own[i], nil
	}
	for _, passing := range slices.Backward(s.out.Schema()) {
		if hasName(passing) {
			return s.overwrite(s.out, passing), nil
		}
	}
	return nil, external.Fatal{Err: newError(expr.CodeUsage, "Name a column that leaves the component",
		"the stand-in for %s sets the column %s, which that does not have", quote(s.Saved.Name), quote(name))}
}

// carry deals with the component's own columns that the user has not set.
func (s *standIn) carry(unset, incoming []*Column) {
	for _, to := range unset {
		if from := named(incoming, to.Name); from != nil && s.out.SameRowAs == "" {
			s.carried.assignments = append(s.carried.assignments, s.copying(from, to))
			continue
		}
		s.carried.unmapped = append(s.carried.unmapped, to)
		if incoming != nil || len(s.columns) > 0 {
			s.Warn("the stand-in does not set %s, which is NULL", quote(to.Name))
		}
	}
}

func (s *standIn) Take(int) error {
	var row outcome
	s.apply(&row, &s.carried)
	s.compute(&row)
	return s.pass(&row, s.out)
}

// standInSource is the stand-in of a source. It gives one row if it sets any column, and otherwise none.
type standInSource struct {
	*standIn
	hasRow bool
}

func (s *standInSource) WaitsFor() int { return Ready }

func (s *standInSource) Give() (bool, error) {
	if !s.hasRow {
		return false, nil
	}
	s.Row.origin = origin{s.Row.addProvider(provider{source: s.Saved, unit: "row"}), 1}
	return false, s.Take(0)
}
