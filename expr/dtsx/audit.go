package dtsx

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// audit is an Expression in the making.
type audit struct {
	Expression
	formula  *model.Formula
	warnings []string
}

// examine describes a formula, and all that is doubtful about it.
func examine(p *model.Package, f *model.Formula) Expression {
	a := audit{formula: f, Expression: Expression{
		Path: f.Place.String(), Kind: Kind(f.Role), Name: f.Name, Source: f.Source,
		Type: f.Type, StoredType: f.StoredType, Value: f.Value, StoredValue: f.StoredValue, Err: f.Err,
	}}
	a.describeUse()
	a.describeInputs()
	a.checkLocale()
	if f.Compiles {
		a.writeCall()
		a.checkWidth()
	}
	if f.Assigns != nil && model.IsKnown(f.StoredType) && !p.Fits(f.Value, f.StoredType, f.Place) {
		a.warn("the value, a %s, does not fit the variable's type, %s", f.Type, f.StoredType)
	}
	a.excuse()
	a.Warning = strings.Join(a.warnings, "; ")
	a.hidePasswords()
	return a.Expression
}

// hidePasswords takes those of connection strings and URLs out of all that is shown.
func (a *audit) hidePasswords() {
	a.Source = model.RedactExpression(a.Source)
	a.Value = redacted(a.Value)
	a.StoredValue = redacted(a.StoredValue)
	a.Warning = model.Redact(a.Warning)
	if a.Err != nil && (a.Source != a.formula.Source || model.Redact(a.Err.Message) != a.Err.Message) {
		// The original also holds the line of the expression, and may quote part of a string.
		a.Err = &expr.Error{
			Code: a.Err.Code, Message: model.Redact(a.Err.Message), Line: a.Err.Line, Column: a.Err.Column,
			SSISName: a.Err.SSISName, SSISNumber: a.Err.SSISNumber,
		}
	}
	if a.Err != nil && model.Redact(a.Err.Value) != a.Err.Value {
		a.Err = &expr.Error{Code: a.Err.Code, Message: "it fails on a value that holds a password"}
	}
	if a.formula.SetsPassword() {
		a.Value = expr.Value{}
		a.StoredValue = expr.Value{}
		a.Call = ""
	}
}

func redacted(v expr.Value) expr.Value {
	if v.Kind() != expr.KindText {
		return v
	}
	if text := model.Redact(v.String()); text != v.String() {
		return expr.Text(text)
	}
	return v
}

func (a *audit) warn(format string, args ...any) {
	a.warnings = append(a.warnings, fmt.Sprintf(format, args...))
}

func byPosition(input int) int { return input }

func (a *audit) describeUse() {
	switch f := a.formula; {
	case f.Unused && f.Role == model.VariableRole:
		a.warn("SSIS does not use this expression, as EvaluateAsExpression is off")
	case f.Unused:
		a.warn("SSIS does not use this expression, as the constraint tests only the outcome of its task")
	case f.ReadsItself:
		a.warn("it names its own variable, and so reads the value that was last assigned to that")
	case f.StaleText != "":
		a.warn("this is the Expression that SSIS runs, and its FriendlyExpression differs: %s", phrase.Shorten(f.StaleText))
	case f.Assigns != nil && !model.IsKnown(f.Assigns.Type) && f.Assigns.Warning != "":
		a.warn("the assigned variable %s %s", f.Assigns, f.Assigns.Warning)
	}
}

const sensitiveNote = "no value is shown, as it may depend on a sensitive parameter"

func (a *audit) describeInputs() {
	for _, in := range a.formula.Inputs {
		a.Inputs = append(a.Inputs, in.Declaration())
		if in.Warning != "" && !a.formula.Cyclic {
			a.warn("%s %s", in, in.Warning)
		}
	}
	if a.formula.Sensitive {
		a.warn(sensitiveNote)
	}
}

// checkLocale warns of a locale that we do not have, if that can change the result.
func (a *audit) checkLocale() {
	f := a.formula
	used := f.Place.Locale()
	if used.ID == f.Place.LocaleID && used.FormatsKnown() || !f.Compiles {
		return
	}
	// The result is converted to the type of the column or variable that takes it.
	matters := model.IsKnown(f.Type) && model.IsKnown(f.StoredType) && followsLocale(model.Inner(f.Type), model.Inner(f.StoredType))
	if tree, err := f.Tree(byPosition); err == nil {
		tree.Walk(func(n *check.Node) {
			switch n.Form {
			case check.Input:
				matters = matters || f.Inputs[n.Slot].Name.IsLocaleID()
			case check.Cast, check.Implicit, check.Infer:
				matters = matters || followsLocale(n.Args[0].Type, n.Type)
			case check.Compare:
				matters = matters || n.Args[0].Type.Kind.HoldsText() && !n.Op.IsEquality()
			}
		})
	}
	switch {
	case matters && used.ID != f.Place.LocaleID:
		a.warn("the locale %d is not supported, so %s is used in its place", f.Place.LocaleID, used)
	case a.Err != nil && a.Err.Code == expr.CodeUsage: // that is our lack, and no fault of the package
		a.Err = nil
		fallthrough
	case matters && a.Value.IsNull():
		a.warn("the locale %d is not supported in full, and the result may depend on its formats", used.ID)
	}
}

// followsLocale reports whether the locale can change a conversion.
func followsLocale(from, to dt.Type) bool {
	if from.Kind.HoldsText() {
		return to.Kind.IsNumber() || to.Kind.IsTemporal()
	}
	return to.Kind.HoldsText() && (from.Kind.IsFloat() || from.Kind.IsDecimal() && from.Scale > 0 || from.Kind == dt.Date || from.Kind == dt.Null)
}

// excuse makes a warning of an error that need not stop the package.
func (a *audit) excuse() {
	var circumstance string
	switch f := a.formula; {
	case a.Err == nil || a.Err.Code == expr.CodeLimit:
		return
	case f.Place.Disabled:
		circumstance = "its task is disabled, and would otherwise fail"
	case a.Err.Code.InRow() && len(f.Inputs) > 0 && f.Role != model.VariableRole && f.Role != model.PropertyRole:
		// SSIS evaluates variables and properties on loading, but these only once earlier tasks have set their inputs.
		circumstance = "it fails with the values saved in the package"
	case f.Unused:
		circumstance = "it would fail"
	default:
		return
	}
	a.warn("%s (%s: %s)", circumstance, a.Err.Code, a.Err.Message)
	a.Err = nil
}
