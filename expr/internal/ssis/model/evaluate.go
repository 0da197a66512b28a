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
	f.compile()
	f.compute(l.calculator, l.run != nil)
}

// compute gives a compiled formula its value, and with it the variable that it defines.
func (f *Formula) compute(c *calculator, inRun bool) {
	computes := f.Defines != nil && f.Defines.computedBy == f
	// A run has a secret only if the user has passed it, so there it may be used.
	secret := f.Sensitive && (!inRun || f.Defines != nil && f.Defines.Sensitive)
	if f.Err == nil && !secret && f.unknownInput() == nil {
		f.Value, f.Err = c.eval(f.program, f.values())
		if f.Err == nil && computes {
			f.store(c)
		}
	}
	if f.Err != nil && computes {
		f.Defines.Warning = "has no value, as its own expression fails"
	}
}

// unknownInput returns the first input that has no value, or nil.
func (f *Formula) unknownInput() *Input {
	for _, in := range f.Inputs {
		if !in.Known {
			return in
		}
	}
	return nil
}

func (f *Formula) values() []expr.Value {
	var values []expr.Value
	for _, in := range f.Arguments() {
		values = append(values, in.Value)
	}
	return values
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

// compile sets Type, and keeps the program with the types for which it was made.
func (f *Formula) compile() {
	f.compiled = true
	defer func() { f.compileErr = f.Err }()
	f.declared = f.declared[:0]
	for _, in := range f.Inputs {
		f.declared = append(f.declared, in.Type)
	}
	var names []string
	for _, in := range f.Arguments() {
		names = append(names, in.Declaration().String())
	}
	var err error
	f.program, err = expr.Compile(f.Text, names...)
	if err == nil {
		f.Type, err = f.program.Type(f.values()...)
	}
	f.Compiles = err == nil
	if !f.Compiles {
		f.fail(asError(err))
		return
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
		variable.Warning = untyped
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
	variable.Value = value
	variable.Known = true
	variable.Placeholder = slices.ContainsFunc(f.Inputs, func(in *Input) bool { return in.Placeholder })
}

// Lack returns why an input has no value, following computed variables to the cause. It is nil if it has one.
func (in *Input) Lack() *expr.Error {
	for !in.Known && in.computedBy != nil && in.computedBy.Err == nil {
		unknown := in.computedBy.unknownInput()
		if unknown == nil {
			break
		}
		in = unknown
	}
	cure := fmt.Sprintf(`Pass a value in the settings: {"variables": {%q: ...}}`, Qualified(in.Name))
	switch f := in.computedBy; {
	case in.Known:
		return nil
	case in.Sensitive:
		return &expr.Error{Code: expr.CodeInput, Message: in.String() + " is sensitive, so its saved value is not used", Cure: cure}
	case f != nil && f.Err != nil && !f.Sensitive:
		return &expr.Error{Code: f.Err.Code, Message: "the expression of " + in.String() + " fails: " + Redact(f.Err.Message), Cure: cure}
	case in.Warning != "":
		return &expr.Error{Code: expr.CodeInput, Message: in.String() + " " + in.Warning, Cure: cure}
	}
	return &expr.Error{Code: expr.CodeInput, Message: in.String() + " has no value in the package", Cure: cure}
}
