package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

const (
	projectNamespace = "$Project"
	packageNamespace = "$Package"
)

// definition is what a file says about a variable or a parameter.
type definition struct {
	namespace, name       string
	kind                  dt.Kind
	value                 string
	hasValue              bool
	sensitive             bool
	id                    string
	readOnly, raisesEvent bool
}

func variableDefinition(e *pkgxml.Element) definition {
	d := definition{
		namespace: cmp.Or(e.Get("Namespace"), "User"), name: e.Get("ObjectName"), id: e.Get("DTSID"),
		sensitive: e.Flag("Sensitive"), readOnly: e.Flag("ReadOnly"), raisesEvent: e.Flag("RaiseChangedEvent"),
	}
	for _, saved := range e.All("VariableValue") {
		d.kind = variantCodes.kind(saved.Number("DataType"))
		d.value = saved.Text
		d.hasValue = true
	}
	return d
}

func packageParameterDefinition(e *pkgxml.Element) definition {
	value, hasValue := e.Lookup("ParameterValue")
	return definition{
		namespace: packageNamespace, name: e.Get("ObjectName"), id: e.Get("DTSID"), kind: variantCodes.kind(e.Number("DataType")),
		value: value, hasValue: hasValue, sensitive: e.Flag("Sensitive"), readOnly: true,
	}
}

func projectParameterDefinition(e *pkgxml.Element) definition {
	value, hasValue := e.Lookup("Value")
	return definition{
		namespace: projectNamespace, name: e.Get("Name"), id: e.Get("ID"), kind: dotNetCodes.kind(e.Number("DataType")),
		value: value, hasValue: hasValue, sensitive: e.Flag("Sensitive"), readOnly: true,
	}
}

// define puts a variable or a parameter in scope.
func (l *loader) define(d definition, at *Place) *Input {
	in := &Input{
		Name:      syntax.Name{Kind: syntax.Variable, Namespace: d.namespace, Text: d.name},
		Type:      variableType(d.kind, d.value),
		Sensitive: d.sensitive,
		IsObject:  d.kind == dt.Null,

		id: strings.ToUpper(d.id), readOnly: d.readOnly, raisesEvent: d.raisesEvent,
	}
	switch {
	case d.sensitive:
		in.Type = variableType(d.kind, "")
		in.provenance.Secret = true
		l.hasSecrets = true
	case d.kind == dt.Null:
		in.Warning = "has a type that expressions cannot use, such as Object"
	case !d.hasValue:
		in.Warning = "has no saved value"
	default:
		in.Value, in.Known = l.calculator.read(d.value, in.Type, at.LocaleID)
		if !in.Known {
			in.Warning = "has the saved value " + phrase.Quote(d.value) + ", which is not a " + in.Type.String()
		}
	}
	l.override(in)
	l.bindParameter(in)
	l.scope.declare(in)
	at.declare(in)
	return in
}

// variable finds the expression of a variable that is already in scope.
func (l *loader) variable(e *pkgxml.Element, variable *Input, at *Place) {
	f := l.add(at, VariableRole, Qualified(variable.Name), e.Get("Expression"))
	if f == nil {
		return
	}
	f.Defines = variable
	f.StoredType = variable.Type
	f.Sensitive = variable.Sensitive
	if d := variableDefinition(e); d.hasValue && d.kind != dt.Null {
		f.StoredValue = expr.Text(d.value)
	}
	// The designer evaluates an expression that assigns to its own variable, as if it were the right side alone.
	if target, end, ok := splitAssignment(f.Source); ok && l.scope.find(target).variable == variable {
		f.dropLeftSide(end)
	}
	l.bind(f, nil)
	f.Unused = !e.Flag("EvaluateAsExpression") || variable.given
	if f.Unused {
		return
	}
	f.separateOwnVariable()
	// The saved value is only that of the last time the designer evaluated it.
	variable.computedBy = f
	variable.forget()
}

// separateOwnVariable makes an expression that names its own variable read a copy, which holds the value last assigned.
func (f *Formula) separateOwnVariable() {
	variable := f.Defines
	position := slices.Index(f.Inputs, variable)
	if position < 0 {
		return
	}
	f.ReadsItself = true
	variable.assigned = new(*variable)
	f.Inputs[position] = variable.assigned
	for name, in := range f.inputNamed {
		if in == variable {
			f.inputNamed[name] = variable.assigned
		}
	}
}

// forget leaves a variable without a value.
func (in *Input) forget() {
	in.Value = expr.Value{}
	in.Known = false
	in.Warning = ""
}
