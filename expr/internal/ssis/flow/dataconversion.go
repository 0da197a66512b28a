package flow

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"

// newDataConversion returns a component that casts columns into new ones.
func newDataConversion(n *node) component {
	a := &assigner{node: n, out: n.main()}
	for _, to := range a.out.schema.own {
		from := n.read(0, model.Reference(to, "SourceInputColumnLineageID"))
		step := n.assignment(from, to, to.Dispositions, byStatus(conversionFailure, conversionStatus))
		if to.Flag("FastParse") && from.Type.Kind.HoldsText() {
			step.convert = fastParse(to.Type, step.convert)
		}
		a.assignments = append(a.assignments, step)
	}
	return a
}
