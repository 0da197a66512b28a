package model

import (
	"fmt"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// evaluate gives f its type, and its value if the package holds every input. The variables that it reads must have theirs.
func (l *loader) evaluate(f *Formula) {
	for _, in := range f.references {
		l.budget.spend(len(in.Name.Namespace) + len(in.Value.Bytes()))
	}
	if l.budget.exhausted() {
		return
	}
	if f.Cyclic {
		through := f.Inputs[slices.IndexFunc(f.Inputs, func(in *Input) bool { return in.computedBy != nil && in.computedBy.Cyclic })]
		f.Err = &expr.Error{
			Code: expr.CodeName, Input: through.Name.Plain(),
			Message: f.Defines.String() + " is in a cycle of variables: it reads " + through.String(),
			Cure:    "Give one variable of the cycle a plain value",
		}
	}
	program, values := f.compile()
	computes := f.Defines != nil && f.Defines.computedBy == f
	// A run has a secret only if the user has passed it, so there it may be used.
	secret := f.Sensitive && (l.run == nil || f.Defines != nil && f.Defines.Sensitive)
	if f.Err == nil && !secret && !slices.ContainsFunc(f.Inputs, func(in *Input) bool { return !in.Known }) {
		if f.Value, f.Err = l.calculator.eval(program, values); f.Err == nil && computes {
			f.store(l.calculator)
		}
	}
	if f.Err != nil && computes {
		f.Defines.Flaw = "has no value, as its own expression fails"
	}
}

// Arguments returns what f is compiled and called with: its inputs, and its locale if that is not the default.
func (f *Formula) Arguments() []*Input {
	// Where the expression reads the locale, the setting serves as its input.
	arguments := slices.DeleteFunc(slices.Clone(f.Inputs), func(in *Input) bool { return in.Name.IsLocaleID() })
	if id := f.Place.Locale().ID; id != locale.DefaultID {
		arguments = append(arguments, &Input{Name: localeVariable, Value: expr.Int(int64(id))})
	}
	return arguments
}

// compile sets Type, and returns the program with its values.
func (f *Formula) compile() (*expr.Program, []expr.Value) {
	var names []string
	var values []expr.Value
	for _, in := range f.Arguments() {
		names, values = append(names, in.Declaration().String()), append(values, in.Value)
	}
	program, err := expr.Compile(f.Text, names...)
	if err == nil {
		f.Type, err = program.Type(values...)
	}
	if f.Compiles = err == nil; !f.Compiles {
		f.fail(fault(err))
		return nil, nil
	}
	if f.Condition && IsKnown(f.Type) && f.Type.Kind() != expr.KindBool {
		f.fail(&expr.Error{
			Code:    expr.CodeType,
			Message: fmt.Sprintf("the condition of a %s must be Boolean, not %s", f.Role, f.Type),
			Cure:    "Compare it with something",
		})
	}
	if f.typeIsGuessed() {
		f.Type = expr.Type{}
	}
	return program, values
}

// typeIsGuessed reports whether f gives a number whose type an untyped input could change.
func (f *Formula) typeIsGuessed() bool {
	if !Inner(f.Type).Kind.IsExact() || !f.HasUntypedInput() {
		return false
	}
	file, _ := syntax.Parse(f.Text) // it has compiled
	_, cast := syntax.Unparen(file.Root).(*syntax.Cast)
	return !cast
}

// store gives f's value to its variable, in the variable's type.
func (f *Formula) store(c *calculator) {
	variable := f.Defines
	if !IsKnown(variable.Type) {
		variable.Flaw = untyped
		return
	}
	if Inner(variable.Type).Kind == dt.Decimal {
		variable.Type = variableType(dt.Decimal, f.Value.String())
	}
	value, err := c.cast(f.Value, variable.Type, f.Place.LocaleID)
	if err != nil {
		f.Err = &expr.Error{
			Code:    err.Code,
			Message: fmt.Sprintf("the result, a %s, does not fit the variable's type, %s", f.Type, variable.Type),
			Cure:    "Change the expression or the variable's type",
		}
		return
	}
	variable.Value, variable.Known = value, true
	variable.Placeholder = slices.ContainsFunc(f.Inputs, func(in *Input) bool { return in.Placeholder })
}

// Lack returns why an input has no value, following computed variables to the cause. It is nil if it has one.
func (in *Input) Lack() *expr.Error {
	for !in.Known && in.computedBy != nil && in.computedBy.Err == nil {
		unknown := slices.IndexFunc(in.computedBy.Inputs, func(in *Input) bool { return !in.Known })
		if unknown < 0 {
			break
		}
		in = in.computedBy.Inputs[unknown]
	}
	cure := fmt.Sprintf(`Pass a value in the settings: {"variables": {%q: ...}}`, Qualified(in.Name))
	switch f := in.computedBy; {
	case in.Known:
		return nil
	case in.Sensitive:
		return &expr.Error{Code: expr.CodeInput, Message: in.String() + " is sensitive, so its saved value is not used", Cure: cure}
	case f != nil && f.Err != nil && !f.Sensitive:
		return &expr.Error{Code: f.Err.Code, Message: "the expression of " + in.String() + " fails: " + f.Err.Message, Cure: cure}
	case in.Flaw != "":
		return &expr.Error{Code: expr.CodeInput, Message: in.String() + " " + in.Flaw, Cure: cure}
	}
	return &expr.Error{Code: expr.CodeInput, Message: in.String() + " has no value in the package", Cure: cure}
}
