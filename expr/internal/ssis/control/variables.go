package control

import (
	"fmt"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// variable returns the variable that a property of f names.
func (f *frame) variable(name string) *model.Input { return f.pkg.Variable(name, f.Place) }

// text returns the value of the variable that a property of f names.
func (r *Run) text(f *frame, name string) (string, error) {
	v, err := r.variables.Value(f.variable(name))
	if err != nil {
		return "", err
	}
	return v.String(), nil
}

func (r *Run) assign(f *frame, variable *model.Input, v expr.Value) *expr.Error {
	before := variable.Value
	if err := r.variables.Assign(variable, v, f.Place); err != nil {
		return err
	}
	if !variable.IsComputed() {
		v = variable.Value
	}
	f.read.Secret = f.read.Secret || variable.Sensitive
	f.noteVariable(variable, v)
	if variable.RaisesEvent() && before.String() != v.String() {
		f.changed = append(f.changed, variable)
	}
	return nil
}

func (r *Run) assignRows(f *frame, variable *model.Input, rows *model.Recordset) *expr.Error {
	if err := r.variables.AssignRows(variable, rows); err != nil {
		return err
	}
	f.noteVariable(variable, expr.Text(fmt.Sprintf("(%d rows)", len(rows.Rows))))
	return nil
}

// runAssignment evaluates a formula, and sets its variable if it has one.
func (r *Run) runAssignment(f *frame, formula *model.Formula) *expr.Error {
	v, err := r.variables.Evaluate(formula)
	if err != nil || formula.Assigns == nil {
		return err
	}
	return r.assign(f, formula.Assigns, v)
}

func (r *Run) describeExpression(f *frame) error {
	switch {
	case f.Assignment == nil:
		return external.Errorf(expr.CodeSyntax, "Write one in the designer", "it has no expression")
	case f.Get("Expression") != f.Assignment.Source:
		return external.Errorf(expr.CodeUnsupported, "", "an expression whose text changes during the run is not supported")
	}
	f.detail = model.RedactExpression(f.Assignment.Source)
	return nil
}

func (r *Run) performExpression(f *frame) error { return orNil(r.runAssignment(f, f.Assignment)) }
