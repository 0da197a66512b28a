package flow

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"

// newCopyColumn returns a component that copies columns into new ones.
func newCopyColumn(n *node) component {
	a := &assigner{node: n, out: n.main()}
	for _, to := range a.out.schema.own {
		a.assignments = append(a.assignments, n.copying(n.read(0, model.Reference(to, "copyColumnId")), to))
	}
	return a
}
