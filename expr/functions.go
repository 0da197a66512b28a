package expr

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"

// Function describes a function of the language.
type Function struct {
	Name        string
	Signature   string // as in LEFT(text, count)
	Returns     string // the type of the result, in words where it depends on the arguments
	Description string
	Example     string // an expression that needs no inputs
}

// Functions returns every function, by topic, from the declarations that the type checker uses.
func Functions() []Function {
	functions := make([]Function, len(check.Functions))
	for i, f := range check.Functions {
		functions[i] = Function{f.Name, f.Signature(), f.Returns(), f.Description, f.Example}
	}
	return functions
}
