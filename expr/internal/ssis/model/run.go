package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// LoadForRun returns a package as it is when a run starts at that time: with the given values in
// place of the saved ones, and with its property expressions applied.
func LoadForRun(files Files, now time.Time, variables map[string]expr.Value) (*Package, *expr.Error) {
	p, err := files.parse()
	if err != nil {
		return nil, err
	}
	r := &run{now: now, given: map[syntax.Name]*givenValue{}, known: map[string]bool{}}
	for _, key := range slices.Sorted(maps.Keys(variables)) {
		name := syntax.ParseName("@" + strings.TrimPrefix(strings.TrimSpace(key), "@"))
		if other := r.given[name]; other != nil {
			return nil, usage("Remove one", "variables has both %s and %s", phrase.Quote(other.key), phrase.Quote(key))
		}
		r.given[name] = &givenValue{key: key, value: variables[key]}
	}
	loaded, err := newLoader(p, r).load()
	if err = cmp.Or(err, r.check()); err != nil {
		return nil, err
	}
	// A property can be a whole expression, which must be bound in its scope, so the package is loaded again.
	if r.unsettled = applyProperties(loaded.Formulas); r.unsettled != nil {
		return newLoader(p, r).load()
	}
	return loaded, nil
}

// run is what a run adds to a package.
type run struct {
	now       time.Time
	given     map[syntax.Name]*givenValue
	known     map[string]bool // the name of every variable that could have been given
	unsettled unsettled
	err       *expr.Error
}

type givenValue struct {
	key    string
	value  expr.Value
	taking syntax.Name // the variable that took it
}

func usage(cure, format string, args ...any) *expr.Error {
	return &expr.Error{Code: expr.CodeUsage, Message: fmt.Sprintf(format, args...), Cure: cure}
}

// override sets a variable to the value that the user gave for it, if any.
func (l *loader) override(in *Input) {
	r := l.run
	if r == nil {
		return
	}
	r.known[Qualified(in.Name)] = true
	g := cmp.Or(r.given[in.Name], r.given[syntax.Name{Kind: syntax.Variable, Text: in.Name.Text}])
	if g == nil {
		return
	}
	if g.taking.Namespace != "" && in.Name.Namespace != "" && g.taking != in.Name {
		r.err = usage("Write its namespace", "the variable %s could be %s or %s", phrase.Quote(g.key), Qualified(g.taking), Qualified(in.Name))
	}
	g.taking = in.Name
	switch {
	case !IsKnown(in.Type):
		in.Type = typeOfGiven(g.value)
	case Inner(in.Type).Kind == dt.Decimal:
		in.Type = variableType(dt.Decimal, g.value.String())
	}
	v, err := l.calculator.convert(conversion{"x", declared(in.Type)}, g.value, locale.DefaultID)
	if err != nil || v.IsNull() {
		r.err = usage("Pass a value of that type; a variable cannot be NULL", "the value for %s is not a %s", phrase.Quote(g.key), in.Type)
	}
	in.Value, in.Known, in.Flaw, in.Placeholder, in.given = v, true, "", false, true
}

// typeOfGiven guesses the type of a variable that the package does not define, such as a parameter without Project.params.
func typeOfGiven(v expr.Value) expr.Type {
	if n, ok := v.Int(); ok && n == int64(int32(n)) {
		return variableType(dt.I4, "")
	}
	return v.Type()
}

// check reports a given value that does not fit its variable, or has none.
func (r *run) check() *expr.Error {
	for _, name := range slices.SortedFunc(maps.Keys(r.given), func(a, b syntax.Name) int { return cmp.Compare(Qualified(a), Qualified(b)) }) {
		if r.given[name].taking.Text != "" || name.Namespace == systemNamespace && systemKind(name.Text) != dt.Null {
			continue
		}
		names, cure := slices.Sorted(maps.Keys(r.known)), "Write the name with its namespace, as in User::Rate"
		if nearest := cmp.Or(phrase.Nearest(Qualified(name), names), phrase.Nearest("User::"+name.Text, names)); nearest != "" {
			cure = "Did you mean " + nearest + "?"
		}
		return usage(cure, "the package has no variable or parameter %s", phrase.Quote(r.given[name].key))
	}
	return r.err
}
