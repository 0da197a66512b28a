package dtsx

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/valuerange"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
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
	inputs := make([]valuerange.Bounds, len(f.Inputs))
	for slot, in := range f.Inputs {
		inputs[slot] = boundsOf(in)
	}
	if !valuerange.Of(tree, inputs).Fit(tree.Type, model.Inner(f.StoredType)) {
		a.warn("the result (%s) can be wider than its column (%s)", f.Type, f.StoredType)
	}
}

// boundsOf returns what an input can be. A string variable has no length of its own, so its saved value has to stand for it.
func boundsOf(in *model.Input) valuerange.Bounds {
	switch {
	case in.IsGUID():
		return valuerange.OfText("{01234567-89AB-CDEF-0123-456789ABCDEF}")
	case in.Known && in.Value.Kind() == expr.KindText:
		return valuerange.OfText(in.Value.String())
	}
	return valuerange.OfType(model.Inner(in.Type))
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
