package model

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// bind finds the inputs of f. Outside a data flow, findColumn is nil.
func (l *loader) bind(f *Formula, findColumn func(name string) *column) {
	file, err := syntax.Parse(f.Text)
	if err != nil {
		// Compiling will report it. What it read when it last worked is unknown, and may have been a secret.
		f.Sensitive = f.Sensitive || l.hasSecrets && strings.Contains(f.Text, "@")
		return
	}
	seen := map[syntax.Name]*Input{}
	f.inputNamed = map[syntax.Name]*Input{}
	use := func(written syntax.Name, in *Input) {
		key := in.Name
		if key.Kind == syntax.Column {
			key.Text = fold(key.Text)
		}
		if seen[key] == nil {
			seen[key] = in
			f.Inputs = append(f.Inputs, in)
		}
		f.references = append(f.references, seen[key])
		f.inputNamed[written] = seen[key]
	}
	for _, reference := range file.References {
		switch name := reference.Name; {
		case name.Kind == syntax.Variable:
			m := l.resolve(name, f.Place)
			use(name, m.variable)
			if m.rival != nil { // given both, the compiler points at the ambiguous name
				use(name, m.rival)
			}
		case findColumn != nil: // elsewhere there are no columns, and the compiler says so
			use(name, f.columnInput(name, findColumn(name.Text)))
		}
	}
}

// resolve gives every variable's name a meaning, if only that of an untyped input.
func (l *loader) resolve(name syntax.Name, at *Place) meaning {
	if m := l.scope.find(name); m.variable != nil {
		return m
	}
	if in := l.systemVariable(name, at); in != nil {
		return meaning{variable: in}
	}
	if in := l.call.Task.Variable(Qualified(name)); in != nil {
		return meaning{variable: in}
	}
	in := &Input{Name: name, Warning: undefined}
	switch {
	case name.Namespace == projectNamespace && l.parameters != nil:
		in.Warning = "is not defined in Project.params, so its type is unknown"
	case name.Namespace == projectNamespace:
		in.Warning = "is a project parameter, so its type is unknown without Project.params"
	}
	l.override(in)
	return meaning{variable: in}
}

func (f *Formula) columnInput(name syntax.Name, c *column) *Input {
	in := &Input{Name: name}
	switch {
	case c == nil:
		in.Warning = undefined
	case c.ambiguous:
		f.fail(&expr.Error{
			Code: expr.CodeName, Input: name.Plain(),
			Message: "more than one column is named " + phrase.Shorten(name.String()),
			Cure:    "Write its source before it, as in [Source].Name",
		})
	case c.typ.Kind == dt.Null:
		in.Lineage = c.lineage
		in.Warning = untyped
	default:
		in.Lineage = c.lineage
		in.Type = public(c.typ)
	}
	return in
}

// fold is the key of a column's name. Neither the compiler nor SQLite needs its case to match.
func fold(name string) string { return strings.ToLower(name) }
