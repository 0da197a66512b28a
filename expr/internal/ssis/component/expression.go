package component

import (
	"cmp"
	"fmt"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// expression is a formula that reads its columns straight from the row. Its variables are constants.
type expression struct {
	failurePoint
	compute eval.Op
	typ     dt.Type
	secret  bool
}

// compile returns the expression of a formula. It is an error if that has a mistake, or lacks a variable.
func (c *Context) compile(f *model.Formula, at failurePoint) (expression, error) {
	if f.Err != nil && !f.Err.Code.InRow() && f.Err.Code != expr.CodeUsage {
		return expression{}, inFormula(f, f.Err)
	}
	// The slot of a variable is the complement of its position among the inputs, as no column has a negative slot.
	slots := make([]int, len(f.Inputs))
	constants := make([]dt.Value, len(f.Inputs))
	for i, in := range f.Inputs {
		if in.Name.Kind == syntax.Variable {
			if err := in.Lack(); err != nil {
				return expression{}, inFormula(f, err)
			}
			slots[i] = ^i
			constants[i] = c.valueOf(in)
			continue
		}
		column, err := c.columnFor(f, in)
		if err != nil {
			return expression{}, err
		}
		slots[i] = column.slot
		at.reads = append(at.reads, column)
	}
	tree, err := f.Tree(func(input int) int { return slots[input] })
	if err != nil {
		return expression{}, inFormula(f, &expr.Error{Code: expr.Code(err.Code), Message: err.Message, Cure: err.Cure})
	}
	tree.Walk(func(part *check.Node) {
		if part.Form == check.Input && part.Slot < 0 {
			part.Form = check.Constant
			part.Value = constants[^part.Slot]
		}
	})
	at.numbers = expressionNumbers
	return expression{at, eval.Plan(tree, c.localeOf(f.Place.LocaleID)), tree.Type, f.Sensitive}, nil
}

func (c *Context) columnFor(f *model.Formula, in *model.Input) (*Column, error) {
	if len(c.Inputs) == 0 {
		return nil, inFormula(f, newError(expr.CodeName, "Use only variables", "a source has no column %s to read", in))
	}
	column, err := c.read(0, cmp.Or(in.Lineage, in.Name.Text))
	if err == nil && column.Type != model.Inner(in.Type) {
		return nil, inFormula(f, newError(expr.CodeInput, "Open the component in the designer, and save it again",
			"the package has no one type for the column %s", in))
	}
	return column, err
}

// inFormula says of an error which formula it is in.
func inFormula(f *model.Formula, err *expr.Error) error {
	placed := err.Within("the expression for " + f.Name)
	if err.Line > 0 {
		placed.Message += fmt.Sprintf(" (line %d, column %d of %s)", err.Line, err.Column, phrase.Shorten(f.Source))
		placed.Line, placed.Column = 0, 0
	}
	return placed
}

// valueOf returns the value of a variable that has one.
func (c *Context) valueOf(variable *model.Input) dt.Value {
	if variable.Placeholder {
		c.Warn("%s has its value only in a real run, so a placeholder is used; set it with variables", variable)
	}
	reader := variant.NewReader(model.Inner(variable.Type), locale.Default())
	v, _ := reader.Read(c.lastingArena(), (*variant.Value)(&variable.Value)) // it has that type
	return v
}

// takeFailure moves the failure that computing e has left in the frame to the row. It is given what e
// has come to, and returns that if it is the result of going on with cut text, or else NULL.
func (c *Context) takeFailure(row *outcome, e *expression, v dt.Value) dt.Value {
	frame := &c.Row.Frame
	first, last := frame.Failure.Err, frame.Latest().Err
	isFatal := frame.Fatal
	frame.Failure = eval.Failure{}
	frame.Fatal = false
	c.failInExpression(row, e, first)
	if !isFatal {
		return v
	}
	if last != first { // an error after a truncation
		c.failInExpression(row, e, last)
	}
	return dt.NullValue()
}

func (c *Context) failInExpression(row *outcome, e *expression, err *diag.Error) {
	if err.Code == diag.Conversion {
		forColumn(err)
	}
	if e.secret {
		err.Message = "the expression fails, and may depend on a sensitive parameter"
		err.Cure = ""
	} else if len(e.reads) > 0 {
		err.Message += ", where " + c.showValues(e.reads)
	}
	c.fail(row, &e.failurePoint, err)
}
