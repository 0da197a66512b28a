// Package dtsx reads and runs SSIS packages, in the format of 2005 and 2008 and in that of 2012 and later.
//
// [Read] lists the expressions of a package. It finds what each refers to, checks its types, and evaluates it where
// the package holds every input.
//
// [Open] makes the data flows of a package ready to run on your files and tables. [Package.Run] counts the rows on every
// path, [Package.Rejects] lists those that fail, and [Package.Output] gives those that leave one component.
//
// Files are opened only through the fs.FS that you pass, and only for reading. No XML entity is expanded, and no script is run.
package dtsx

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Kind is the place that an expression has in a package.
type Kind string

// The kinds of expression.
const (
	Derived    Kind = "derived"    // a column that a Derived Column adds or replaces
	Split      Kind = "split"      // an output of a Conditional Split
	Variable   Kind = "variable"   // a variable's expression
	Property   Kind = "property"   // a property expression
	Constraint Kind = "constraint" // a precedence constraint
	Task       Kind = "task"       // an Expression Task
	Loop       Kind = "loop"       // one of the three parts of a For Loop
)

// Expression is one expression of a package. For an assignment, Inputs, Type, Value and Call
// are those of the right side.
type Expression struct {
	Path string // of the object that holds it, as in Package\Load\Add totals
	Kind Kind
	Name string // of the column, output, variable, property, constraint or loop part

	// Source is the expression as the designer shows it.
	Source string
	// Inputs has the declared types. An input that the package does not define is untyped.
	Inputs []expr.Input

	// Type is that of the result, and StoredType that of the column or variable which
	// takes it. They are zero if unknown.
	Type, StoredType expr.Type
	// Value is NULL unless the package holds every input and none is sensitive.
	Value expr.Value
	// StoredValue is the text saved in the package, or NULL if there is none or it is sensitive.
	StoredValue expr.Value

	Err     *expr.Error
	Warning string // several are joined with "; "

	// Call is the SQL that runs the expression on columns named as in the data flow:
	// ssis_eval(...). It is empty if the expression does not compile or has more than 63 inputs.
	Call string
}

// Read returns every expression of a package, in document order. projectParams is the content of
// Project.params, or nil. Expressions that ask for the time share one reading of the clock.
//
// A fault in one expression is its Err. An error of Read itself is an *expr.Error, with
// expr.CodeUsage for a wrong file and expr.CodeLimit for one that is too large.
func Read(dtsx, projectParams []byte) ([]Expression, error) {
	p, err := model.Load(model.Files{Package: dtsx, Parameters: projectParams})
	if err != nil {
		return nil, err
	}
	expressions := make([]Expression, len(p.Formulas))
	for i, f := range p.Formulas {
		expressions[i] = examine(p, f)
	}
	return expressions, nil
}
