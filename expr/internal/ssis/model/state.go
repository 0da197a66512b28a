package model

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Provenance says how far a value of a run can be shown and trusted. What is computed from a value inherits it.
type Provenance struct {
	// Secret is set if the value depends on a sensitive parameter.
	Secret bool
	// Stale names what a skipped task could have changed, and that task. It is worded to follow "it reads".
	Stale string
	// Placeholder names a variable that has its true value only in a real run.
	Placeholder string
	// Clock is set if the value depends on the time, which stands still in a run.
	Clock bool
}

// Add makes p that of a value which also depends on another.
func (p *Provenance) Add(other Provenance) {
	p.Secret = p.Secret || other.Secret
	p.Stale = cmp.Or(p.Stale, other.Stale)
	p.Placeholder = cmp.Or(p.Placeholder, other.Placeholder)
	p.Clock = p.Clock || other.Clock
}

// Value returns what a variable holds now. One with an expression is computed at each reading.
func (r *Run) Value(variable *Input) (expr.Value, *expr.Error) {
	r.Read.Add(r.refresh(variable))
	return variable.Value, variable.Lack()
}

// Recordset returns the rows in a variable, or nil.
func (r *Run) Recordset(variable *Input) *Recordset {
	r.Read.Add(variable.provenance)
	return variable.Recordset
}

// Evaluate computes a formula from the present values of its variables.
func (r *Run) Evaluate(f *Formula) (expr.Value, *expr.Error) {
	r.Read.Add(r.recompute(f))
	return f.Value, f.noValue()
}

// refresh brings a computed variable up to date, and returns the provenance of any variable.
func (r *Run) refresh(variable *Input) Provenance {
	f := variable.computedBy
	switch {
	case f == nil && variable.Placeholder:
		return Provenance{Placeholder: variable.String()}
	case f != nil && !f.Cyclic && variable.version != r.version:
		variable.version = r.version
		variable.forget()
		variable.provenance = r.recompute(f)
	}
	return variable.provenance
}

func (r *Run) recompute(f *Formula) Provenance {
	provenance := Provenance{Secret: f.Sensitive}
	retyped := false
	for i, in := range f.Inputs {
		provenance.Add(r.refresh(in))
		retyped = retyped || in.Type != f.declared[i]
	}
	f.Value = expr.Value{}
	f.Err = f.compileErr
	if retyped { // a Decimal has the scale of its value
		f.Err = nil
		f.compile()
	}
	f.compute(r.calculator, true)
	provenance.Clock = provenance.Clock || f.Compiles && f.program.ReadsClock()
	return provenance
}

// Assign converts a value to the type of a variable, and stores it with the provenance of all that the step has read.
func (r *Run) Assign(variable *Input, v expr.Value, at *Place) *expr.Error {
	switch {
	case variable.Warning == undefined:
		return variable.Lack()
	case variable.readOnly:
		return &expr.Error{Code: expr.CodeName, Message: variable.String() + " is read-only", Cure: "Assign to another variable"}
	case v.IsNull() && !variable.IsObject:
		return &expr.Error{
			Code:    expr.CodeType,
			Message: variable.String() + " cannot hold NULL",
			Cure:    "Replace the NULL with a value",
		}
	case variable.computedBy != nil && variable.assigned == nil:
		return nil // its expression decides what is read
	}
	return r.store(cmp.Or(variable.assigned, variable), v, at, *r.Read)
}

func (r *Run) store(variable *Input, v expr.Value, at *Place, provenance Provenance) *expr.Error {
	to := variable.Type
	switch {
	case variable.IsObject || !IsKnown(to):
		to = v.Type()
	case Inner(to).Kind == dt.Decimal:
		to = variableType(dt.Decimal, v.String())
	}
	converted, err := r.calculator.cast(v, to, at.LocaleID)
	if err != nil {
		return &expr.Error{
			Code:    err.Code,
			Message: fmt.Sprintf("the value does not fit %s, a %s: %s", variable, variable.Type, err.Message),
			Cure:    "Change the value or the variable's type",
		}
	}
	if !variable.IsObject {
		variable.Type = to
	}
	variable.set(expr.Value(variant.Value(converted).Clone()))
	variable.Recordset = nil
	r.changed(variable, provenance)
	return nil
}

// AssignRows puts a recordset into a variable of the type Object.
func (r *Run) AssignRows(variable *Input, rows *Recordset) *expr.Error {
	if !variable.IsObject {
		return &expr.Error{
			Code:    expr.CodeType,
			Message: variable.String() + " cannot hold rows",
			Cure:    "Give the variable the type Object",
		}
	}
	variable.Recordset = rows
	r.changed(variable, *r.Read)
	return nil
}

func (r *Run) changed(variable *Input, provenance Provenance) {
	provenance.Secret = provenance.Secret || variable.Sensitive
	provenance.Clock = false // a time that was stored does not move
	variable.provenance = provenance
	r.version++
}

// MarkStale notes that a task which was skipped could have changed a variable.
func (r *Run) MarkStale(variable *Input, task string) {
	variable = cmp.Or(variable.assigned, variable)
	stale := variable.String() + ", which the skipped task " + phrase.Quote(task) + " could have changed"
	if variable.provenance.Stale != stale {
		variable.provenance.Stale = stale
		r.version++
	}
}

// MarkSharedStale is MarkStale for each variable that a child package which is run at a place could assign to.
func (r *Run) MarkSharedStale(at *Place, task string) {
	for ; at != nil; at = cmp.Or(at.parent, at.caller) {
		for _, variable := range at.variables {
			namespace := variable.Name.Namespace
			isFixed := variable.readOnly || namespace == systemNamespace || strings.HasPrefix(namespace, "$")
			if !isFixed && (variable.computedBy == nil || variable.assigned != nil) {
				r.MarkStale(variable, task)
			}
		}
	}
}

// Version changes whenever a variable does.
func (r *Run) Version() int { return r.version }

// RaisesEvent reports whether a change of the variable fires OnVariableValueChanged.
func (in *Input) RaisesEvent() bool { return in.raisesEvent }

// Zero returns the value that stands for NULL in a variable of a number, a string or a Boolean. For any other it is NULL.
func (in *Input) Zero() expr.Value {
	switch in.Type.Kind() {
	case expr.KindText:
		return expr.Text("")
	case expr.KindInt, expr.KindFloat, expr.KindDecimal, expr.KindBool:
		return expr.Int(0)
	default:
		return expr.Value{}
	}
}

// IsComputed reports whether a variable gets its value from an expression.
func (in *Input) IsComputed() bool { return in.computedBy != nil }
