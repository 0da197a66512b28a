package bind

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// slot is an argument that the expression refers to.
type slot struct {
	Argument
	position int         // among the arguments, or absent for the default locale id
	first    syntax.Name // the reference that found it first
}

const absent = -1

// matcher matches the references of an expression with arguments.
type matcher struct {
	arguments []Argument
	similar   map[syntax.Name][]int // positions, by loose name
	slots     []slot
	slotOf    map[syntax.Name]int // by reference
	slotAt    map[int]int         // by position
}

func newMatcher(arguments []Argument) *matcher {
	m := &matcher{arguments: arguments, similar: map[syntax.Name][]int{}, slotOf: map[syntax.Name]int{}, slotAt: map[int]int{}}
	for position, a := range arguments {
		if a.setting == noSetting {
			m.similar[loose(a.Name)] = append(m.similar[loose(a.Name)], position)
		}
	}
	return m
}

// loose drops from a name what a match may ignore: the case of a column and spaces around it, the namespace of a variable.
func loose(name syntax.Name) syntax.Name {
	if name.Kind == syntax.Column {
		name.Text = strings.ToLower(strings.TrimSpace(name.Text))
	}
	name.Namespace = ""
	return name
}

// bind gives a reference its slot. Until there is a row, an undeclared input is a NULL, which fits anywhere.
func (m *matcher) bind(name syntax.Name) (check.Binding, *diag.Error) {
	index, bound := m.slotOf[name]
	if !bound {
		s, err := m.find(name)
		if err != nil {
			return check.Binding{}, err
		}
		index, bound = m.slotAt[s.position]
		if !bound {
			index = len(m.slots)
			m.slots = append(m.slots, s)
		}
		first := &m.slots[index].first
		if first.Namespace == "" {
			*first = name
		} else if name.Namespace != "" && name != *first && s.setting == noSetting {
			return check.Binding{}, diag.New(diag.Name, diag.AmbiguousVariable, "%s could be %s or %s", s.Name, *first, name).
				Advise("Pass each with its namespace")
		}
		m.slotOf[name] = index
		m.slotAt[s.position] = index
	}
	declared := m.slots[index].Declared
	return check.Binding{Slot: index, Type: declared, Declared: declared.Kind != dt.Null}, nil
}

func (m *matcher) find(name syntax.Name) (slot, *diag.Error) {
	var exact, near []int
	for _, position := range m.similar[loose(name)] {
		switch given := m.arguments[position].Name; {
		case given == name:
			exact = append(exact, position)
		case given.Namespace == "" || name.Namespace == "":
			near = append(near, position)
		}
	}
	if len(exact) > 0 {
		near = exact
	}
	switch {
	case len(near) == 1:
		return slot{Argument: m.arguments[near[0]], position: near[0]}, nil
	case len(near) > 1:
		return slot{}, m.ambiguous(name, near)
	case name.IsLocaleID():
		return slot{Argument: Argument{name, dt.Of(dt.I4), localeSetting}, position: absent}, nil
	}
	return slot{}, m.missing(name)
}

func (m *matcher) ambiguous(name syntax.Name, positions []int) *diag.Error {
	one, other := m.arguments[positions[0]].Name, m.arguments[positions[1]].Name
	switch {
	case name.Kind == syntax.Variable && one != other:
		return diag.New(diag.Name, diag.AmbiguousVariable, "%s could be %s or %s", name, one, other).
			Advise("Write its namespace")
	case one != other:
		return diag.New(diag.Name, diag.AmbiguousColumn, "%s could be %s or %s", name, one, other).
			Advise("Write it in the same case as one of them")
	}
	return diag.New(diag.Name, diag.AmbiguousColumn, "more than one column is named %s", one).Advise("Rename one with AS")
}

func (m *matcher) missing(name syntax.Name) *diag.Error {
	number := map[syntax.NameKind]diag.Number{
		syntax.Column: diag.ColumnNotFound, syntax.Variable: diag.VariableNotFound, syntax.Lineage: diag.LineageNotFound,
	}[name.Kind]
	err := diag.New(diag.Name, number, "there is no input %s", phrase.Shorten(name.String())).About(name.Plain())
	var spellings []string
	for _, a := range m.arguments {
		asVariable := name.Kind == syntax.Column && a.Name.Kind == syntax.Variable
		switch {
		case asVariable && (strings.EqualFold(a.Name.Text, name.Text) || a.Name.Namespace+"::"+a.Name.Text == name.Text):
			return err.Advise("A variable needs its @: write %s", a.Name)
		case name.Kind == syntax.Variable && a.Name.Kind == syntax.Column && strings.EqualFold(a.Name.Text, name.Text):
			return err.Advise("%s is passed as a column: put @ before its name, or drop the @ here", a.Name)
		case name.Kind == syntax.Variable && a.Name.Kind == syntax.Variable && name.Namespace == "":
			spellings = append(spellings, syntax.Name{Kind: syntax.Variable, Text: a.Name.Text}.String())
		case a.Name.Kind == name.Kind && name.Kind != syntax.Lineage:
			spellings = append(spellings, a.Name.String())
		}
	}
	if nearest := phrase.Nearest(name.String(), spellings); nearest != "" {
		return err.Advise("Did you mean %s?", nearest)
	}
	switch {
	case name.Kind == syntax.Column && strings.Contains(name.Text, "::"):
		return err.Advise("A variable needs its @: write @%s", phrase.Shorten(name.String()))
	case name.Kind == syntax.Column && (strings.EqualFold(name.Text, "GETDATE") || strings.EqualFold(name.Text, "GETUTCDATE")):
		return err.Advise("A function needs its parentheses: write %s()", name.Text)
	}
	return err
}
