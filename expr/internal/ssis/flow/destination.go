package flow

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// newDestination returns a component that fits each mapped value to its external column. Nothing is written anywhere.
func newDestination(n *node) component {
	a := &assigner{node: n, out: n.main()}
	input := n.Inputs[0]
	for _, c := range mappedColumns(input) {
		from := n.read(0, c.Lineage)
		to := &model.Column{Lineage: strconv.Itoa(len(a.assignments)), Name: from.Name, Type: from.Type}
		if c.External != nil {
			to.Name, to.Type = c.External.Name, cmp.Or(c.External.Type, from.Type)
		}
		if to.Type.Length == 0 && (to.Type.Kind.IsString() || to.Type.Kind == dt.Bytes) { // the provider did not say
			to.Type.Length = dt.Open
		}
		if from.Type.Kind.IsString() && to.Type.Kind.IsString() && from.Type.Kind != to.Type.Kind && n.Has("FastLoadOptions") {
			n.warn("SSIS would not start, as it cannot convert the column %s between Unicode and non-Unicode text", quote(from.Name))
		}
		step := n.assignment(from, n.addColumn(a.out, to), input.Dispositions, byStatus(inducedFailure, destinationStatus))
		step.column = &column{Column: &model.Column{Name: to.Name, Lineage: from.Lineage}, slot: from.slot} // ErrorColumn names the input column
		a.assignments = append(a.assignments, step)
	}
	return a
}

// mappedColumns returns the columns that a destination takes, in the order of its external columns.
func mappedColumns(input *model.Port) []*model.Column {
	if len(input.External) == 0 {
		return input.Columns
	}
	position := make(map[*model.Column]int, len(input.External))
	for i, c := range input.External {
		position[c] = i
	}
	mapped := slices.DeleteFunc(slices.Clone(input.Columns), func(c *model.Column) bool { return c.External == nil })
	slices.SortStableFunc(mapped, func(a, b *model.Column) int { return cmp.Compare(position[a.External], position[b.External]) })
	return mapped
}
