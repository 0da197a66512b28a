package dtsx

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/reach"
)

// checkWidth warns if a derived column has less room than some value of its expression needs.
func (a *audit) checkWidth() {
	f := a.formula
	if f.Role != model.DerivedRole || f.HasUntypedInput() || !isWider(model.Inner(f.Type), model.Inner(f.StoredType)) {
		return
	}
	tree, err := f.Tree(byPosition)
	if err != nil {
		return
	}
	inputs := make([]reach.Bounds, len(f.Inputs))
	for slot, in := range f.Inputs {
		inputs[slot] = boundsOf(in)
	}
	if !reach.Of(tree, inputs).Fit(tree.Type, model.Inner(f.StoredType)) {
		a.warn("the result (%s) can be wider than its column (%s)", f.Type, f.StoredType)
	}
}

// boundsOf returns what an input can be in any run. Only a system variable is sure to keep its saved value.
func boundsOf(in *model.Input) reach.Bounds {

	switch {
	case in.IsGUID():
		return reach.OfText("{01234567-89AB-CDEF-0123-456789ABCDEF}")
	case in.Name.Namespace == "System" && in.Known && in.Value.Bytes() != nil:
		return reach.OfText(in.Value.String())
	}
	return reach.OfType(model.Inner(in.Type))
}

// isWider compares two types: strings and bytes by length, and numbers by their range. A smaller scale only rounds.
func isWider(from, to dt.Type) bool {
	switch {
	case from.Kind.IsInteger() && to.Kind.IsInteger():
		need, room := from.Range(), to.Range()
		return !room.Holds(need.Min) || !room.Holds(need.Max)
	case from.Kind.IsExact() && to.Kind.IsExact():
		return from.Precision-from.Scale > to.Precision-to.Scale || to.Kind.IsUnsigned()
	case from.Kind.IsFloat():
		return to.Kind.IsExact() || from.Kind == dt.R8 && to.Kind == dt.R4 || from.CanBeLongerThan(to)
	}
	return from.CanBeLongerThan(to)
}
