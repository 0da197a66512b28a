package bind

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Argument is one of the names that an expression is compiled with.
type Argument struct {
	Name     syntax.Name
	Declared dt.Type // zero if undeclared
	setting  setting
}

// PinsClock reports whether a is GETDATE() or GETUTCDATE().
func (a Argument) PinsClock() bool { return a.setting > localeSetting }

// ParseArgument reads one name of a call.
func ParseArgument(declaration string) (Argument, *diag.Error) {
	cast, name := syntax.SplitDeclaration(declaration)
	a := Argument{Name: name, setting: settingNamed(name, declaration)}
	var err *diag.Error
	if cast != "" {
		a.Declared, err = ParseType(cast)
	}
	if err == nil && name.Kind == syntax.Variable && a.Declared.Kind.IsBLOB() {
		err = diag.New(diag.Type, diag.UnsupportedType, "a variable cannot have the type %s", a.Declared).
			Advise("Declare it DT_WSTR or DT_BYTES")
	}
	if err != nil {
		err.Message = "in the name " + phrase.Quote(declaration) + ": " + err.Message
		err.Placed = false
	}
	return a, err
}

func parseArguments(names []string, mayRepeat bool) ([]Argument, *diag.Error) {
	arguments := make([]Argument, len(names))
	seen := make(map[syntax.Name]bool, len(names))
	for i, name := range names {
		a, err := ParseArgument(name)
		if err != nil {
			return nil, err
		}
		if seen[a.Name] && !mayRepeat {
			return nil, diag.New(diag.Usage, diag.None, "%s is given twice", phrase.Shorten(a.Name.String())).About(a.Name.Plain())
		}
		arguments[i] = a
		seen[a.Name] = true
	}
	return arguments, nil
}

// ParseType reads a type as a declaration spells it.
func ParseType(spelling string) (dt.Type, *diag.Error) {
	name, err := syntax.ParseType(spelling)
	if err != nil {
		return dt.Type{}, err
	}
	checker := check.Checker{Text: spelling, Fold: eval.Fold, Resolve: func(syntax.Name) (check.Binding, *diag.Error) {
		return check.Binding{}, diag.New(diag.Type, diag.CastParameter, "a declared type takes only numbers").
			Advise("Write them out")
	}}
	return checker.Declared(name)
}
