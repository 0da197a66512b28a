package model

import (
	"cmp"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

const projectNamespace = "$Project"

// definition is what a file says about a variable or a parameter.
type definition struct {
	namespace, name string
	kind            dt.Kind
	value           string
	hasValue        bool
	sensitive       bool
}

func variableDefinition(e *pkgxml.Element) definition {
	d := definition{namespace: cmp.Or(e.Get("Namespace"), "User"), name: e.Get("ObjectName"), sensitive: e.Flag("Sensitive")}
	for _, saved := range e.All("VariableValue") {
		d.kind, d.value, d.hasValue = variantCodes.kind(saved.Number("DataType")), saved.Text, true
	}
	return d
}

func packageParameterDefinition(e *pkgxml.Element) definition {
	value, hasValue := e.Lookup("ParameterValue")
	return definition{"$Package", e.Get("ObjectName"), variantCodes.kind(e.Number("DataType")), value, hasValue, e.Flag("Sensitive")}
}

func projectParameterDefinition(e *pkgxml.Element) definition {
	value, hasValue := e.Lookup("Value")
	return definition{projectNamespace, e.Get("Name"), dotNetCodes.kind(e.Number("DataType")), value, hasValue, e.Flag("Sensitive")}
}

// define puts a variable or a parameter in scope.
func (l *loader) define(d definition, at *Place) *Input {
	in := &Input{
		Name:      syntax.Name{Kind: syntax.Variable, Namespace: d.namespace, Text: d.name},
		Type:      variableType(d.kind, d.value),
		Sensitive: d.sensitive,
	}
	switch {
	case d.sensitive:
		in.Type, l.hasSecrets = variableType(d.kind, ""), true
	case d.kind == dt.Null:
		in.Flaw = "has a type that expressions cannot use, such as Object"
	case !d.hasValue:
		in.Flaw = "has no saved value"
	default:
		if in.Value, in.Known = l.calculator.read(d.value, in.Type, at.LocaleID); !in.Known {
			in.Flaw = "has the saved value " + phrase.Quote(d.value) + ", which is not a " + in.Type.String()
		}
	}
	l.override(in)
	l.scope.declare(in)
	return in
}

// variable finds the expression of a variable that is already in scope.
func (l *loader) variable(e *pkgxml.Element, variable *Input, at *Place) {
	f := l.add(at, VariableRole, Qualified(variable.Name), e.Get("Expression"))
	if f == nil {
		return
	}
	f.Defines, f.StoredType, f.Sensitive = variable, variable.Type, variable.Sensitive
	if d := variableDefinition(e); d.hasValue && d.kind != dt.Null {
		f.StoredValue = expr.Text(d.value)
	}
	// The designer evaluates an expression that assigns to its own variable, as if it were the right side alone.
	if target, end, ok := splitAssignment(f.Source); ok && l.scope.find(target).variable == variable {
		f.dropLeftSide(end)
	}
	if f.Unused = !e.Flag("EvaluateAsExpression") || variable.given; !f.Unused {
		// The saved value is only that of the last time the designer evaluated it.
		variable.computedBy, variable.Value, variable.Known, variable.Flaw = f, expr.Value{}, false, ""
	}
	l.bind(f, nil)
}
