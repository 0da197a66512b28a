package expr

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/bind"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// InputKind is what the name of an input refers to.
type InputKind string

// The kinds of input.
const (
	Column   = InputKind(syntax.Column)   // Qty, [List Price]
	Variable = InputKind(syntax.Variable) // @Rate, @[User::Rate]
	Lineage  = InputKind(syntax.Lineage)  // #147
)

// Input is something that an expression can refer to.
type Input struct {
	Name string // in one spelling for all: List Price, @Rate, @[User::Rate], #147
	Kind InputKind
	Type Type // zero if undeclared
}

func inputNamed(name syntax.Name) Input { return Input{Name: name.Plain(), Kind: InputKind(name.Kind)} }

// String returns the name with its declaration, as Compile takes it.
func (in Input) String() string {
	if in.Type == (Type{}) {
		return in.Name
	}
	return "(" + in.Type.String() + ") " + in.Name
}

// ParseInput reads a name as Compile takes it, such as "(DT_CY) [List Price]".
func ParseInput(declaration string) (Input, error) {
	a, err := bind.ParseArgument(declaration)
	if err != nil {
		return Input{}, newError("", err)
	}
	input := inputNamed(a.Name)
	input.Type = publicType(a.Declared)
	if a.PinsClock() {
		input.Name = a.Name.Text // in brackets it would be a column
	}
	return input, nil
}

// Inputs returns what an expression refers to, each once, in the order of first use.
func Inputs(text string) ([]Input, error) {
	file, err := syntax.Parse(text)
	if err != nil {
		return nil, newError(text, err)
	}
	var inputs []Input
	seen := map[syntax.Name]bool{}
	for _, reference := range file.References {
		if !seen[reference.Name] {
			seen[reference.Name] = true
			inputs = append(inputs, inputNamed(reference.Name))
		}
	}
	return inputs, nil
}
