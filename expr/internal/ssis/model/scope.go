package model

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"

// scope holds the variables and parameters that are visible at one point of a walk through a package.
// Each name has a stack of what it has meant, so a look-up costs the same at any depth.
type scope struct {
	meanings map[syntax.Name][]meaning // by the name with its namespace, and by the name alone
	declared []syntax.Name             // in order, to undo
}

func newScope() scope { return scope{meanings: map[syntax.Name][]meaning{}} }

type meaning struct {
	variable *Input
	rival    *Input // a variable in another namespace that the name fits as well
}

func (s *scope) declare(variable *Input) {
	for _, name := range [...]syntax.Name{variable.Name, {Kind: syntax.Variable, Text: variable.Name.Text}} {
		m := s.find(name)
		if m.variable != nil && m.variable.Name != variable.Name {
			m.rival = m.variable
		}
		m.variable = variable
		s.meanings[name] = append(s.meanings[name], m)
		s.declared = append(s.declared, name)
	}
}

// find returns the innermost meaning of a name, which is zero if it has none.
func (s *scope) find(name syntax.Name) meaning {
	if stack := s.meanings[name]; len(stack) > 0 {
		return stack[len(stack)-1]
	}
	return meaning{}
}

// open starts a container, and returns the function that ends it.
func (s *scope) open() (end func()) {
	outer := len(s.declared)
	return func() {
		for _, name := range s.declared[outer:] {
			s.meanings[name] = s.meanings[name][:len(s.meanings[name])-1]
		}
		s.declared = s.declared[:outer]
	}
}
