package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// givenValue is a value that the user has passed for a variable or a parameter.
type givenValue struct {
	key    string
	value  expr.Value
	taking syntax.Name // the variable that took it
}

func usage(cure, format string, args ...any) *expr.Error {
	return &expr.Error{Code: expr.CodeUsage, Message: fmt.Sprintf(format, args...), Cure: cure}
}

func (r *Run) give(variables map[string]expr.Value) *expr.Error {
	for _, key := range slices.Sorted(maps.Keys(variables)) {
		name := variableName(key)
		if other := r.given[name]; other != nil {
			return usage("Remove one", "variables has both %s and %s", phrase.Quote(other.key), phrase.Quote(key))
		}
		r.given[name] = &givenValue{key: key, value: variables[key]}
	}
	return nil
}

// override sets a variable to the value that the user gave for it, if any.
func (l *loader) override(in *Input) {
	r := l.run
	if r == nil {
		return
	}
	r.variableNames[Qualified(in.Name)] = true
	g := cmp.Or(r.given[in.Name], r.given[syntax.Name{Kind: syntax.Variable, Text: in.Name.Text}])
	if g == nil {
		return
	}
	if g.taking.Namespace != "" && in.Name.Namespace != "" && g.taking != in.Name {
		l.err = usage("Write its namespace", "the variable %s could be %s or %s",
			phrase.Quote(g.key), Qualified(g.taking), Qualified(in.Name))
	}
	g.taking = in.Name
	switch {
	case !IsKnown(in.Type):
		in.Type = typeOfGiven(g.value)
	case Inner(in.Type).Kind == dt.Decimal:
		in.Type = variableType(dt.Decimal, g.value.String())
	}
	v, err := l.calculator.readAs(g.value, in.Type, locale.DefaultID)
	if err != nil || v.IsNull() {
		l.err = usage("Pass a value of that type; a variable cannot be NULL",
			"the value for %s is not a %s", phrase.Quote(g.key), in.Type)
	}
	in.set(v)
	in.given = true
	if in.Sensitive && !slices.Contains(r.secrets, v.String()) {
		r.secrets = append(r.secrets, v.String())
	}
}

// set gives a variable a value that is already of its type.
func (in *Input) set(v expr.Value) {
	in.Value = v
	in.Known = true
	in.Warning = ""
	in.Placeholder = false
}

// typeOfGiven guesses the type of a variable that the package does not define, such as a parameter without Project.params.
func typeOfGiven(v expr.Value) expr.Type {
	if n, ok := v.Int(); ok && n == int64(int32(n)) {
		return variableType(dt.I4, "")
	}
	return v.Type()
}

// unusedValue reports a given value that no variable has taken.
func (r *Run) unusedValue() *expr.Error {
	byName := func(a, b syntax.Name) int { return cmp.Compare(Qualified(a), Qualified(b)) }
	for _, name := range slices.SortedFunc(maps.Keys(r.given), byName) {
		isOfSystem := name.Namespace == systemNamespace && systemKind(name.Text) != dt.Null
		if r.given[name].taking.Text != "" || isOfSystem {
			continue
		}
		names := slices.Sorted(maps.Keys(r.variableNames))
		cure := "Write the name with its namespace, as in User::Rate"
		if nearest := cmp.Or(phrase.Nearest(Qualified(name), names), phrase.Nearest("User::"+name.Text, names)); nearest != "" {
			cure = "Did you mean " + nearest + "?"
		}
		return usage(cure, "the package has no variable or parameter %s", phrase.Quote(r.given[name].key))
	}
	return nil
}
