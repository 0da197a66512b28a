package flow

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
	site
	run    eval.Op
	typ    dt.Type
	secret bool
}

// compile returns the expression of a formula. If that has a mistake, or lacks a variable, n cannot run.
func (n *node) compile(f *model.Formula, at site) expression {
	e := expression{site: at, typ: dt.Of(dt.Bool), secret: f.Sensitive}
	e.numbers = expressionNumbers
	refuse := func(err *expr.Error) expression {
		reason := *err
		reason.Message, reason.Line, reason.Column = "the expression for "+f.Name+": "+err.Message, 0, 0
		if err.Line > 0 {
			reason.Message += fmt.Sprintf(" (line %d, column %d of %s)", err.Line, err.Column, phrase.Shorten(f.Source))
		}
		n.refuse(&reason)
		return e
	}
	if f.Err != nil && !f.Err.Code.InRow() && f.Err.Code != expr.CodeUsage {
		return refuse(f.Err)
	}
	slots, values := make([]int, len(f.Inputs)), make([]dt.Value, len(f.Inputs))
	for i, in := range f.Inputs {
		if in.Name.Kind == syntax.Variable {
			if err := in.Lack(); err != nil {
				return refuse(err)
			}
			slots[i], values[i] = ^i, n.valueOf(in) // no column has a negative slot
			continue
		}
		c := n.read(0, cmp.Or(in.Lineage, in.Name.Text))
		if c.Type != model.Inner(in.Type) {
			return refuse(newError(expr.CodeInput, "Open the component in the designer, and save it again", "the package has no one type for the column %s", in))
		}
		slots[i], e.reads = c.slot, append(e.reads, c)
	}
	tree, err := f.Tree(func(input int) int { return slots[input] })
	if err != nil {
		return refuse(&expr.Error{Code: expr.Code(err.Code), Message: err.Message, Cure: err.Cure})
	}
	tree.Walk(func(part *check.Node) {
		if part.Form == check.Input && part.Slot < 0 {
			part.Form, part.Value = check.Constant, values[^part.Slot]
		}
	})
	e.run, e.typ = eval.Plan(tree, n.locale(f.Place.LocaleID)), tree.Type
	return e
}

// valueOf returns the value of a variable that has one.
func (n *node) valueOf(variable *model.Input) dt.Value {
	if variable.Placeholder {
		n.warn("%s has its value only in a real run, so a placeholder is used; set it with variables", variable)
	}
	v, _ := variant.NewReader(model.Inner(variable.Type), locale.Default()).Read(n.run.lastingArena(), (*variant.Value)(&variable.Value)) // it has that type
	return v
}

// evaluate returns the value of e for the current row. With a fault that is NULL, or the result of going on with cut text.
func (n *node) evaluate(e *expression) (v dt.Value, faulty bool) {
	f := &n.run.frame
	if v = e.run(f); f.Failure.Err == nil {
		return v, false
	}
	first, last, fatal := f.Failure.Err, f.Latest().Err, f.Fatal
	f.Failure, f.Fatal = eval.Failure{}, false
	if n.expressionFault(e, first); !fatal {
		return v, true
	}
	if last != first { // an error after a truncation
		n.expressionFault(e, last)
	}
	return dt.NullValue(), true
}

func (n *node) expressionFault(e *expression, err *diag.Error) {
	if err.Code == diag.Conversion {
		forColumn(err)
	}
	if e.secret {
		err.Message = "the expression fails, and may depend on a sensitive parameter"
	} else if len(e.reads) > 0 {
		err.Message += ", where " + n.showValues(e.reads)
	}
	n.fault(&e.site, err)
}

// expressionNumbers picks from the codes that the evaluator has for error outputs.
func expressionNumbers(err *diag.Error) (diag.Number, uint32) {
	const (
		divisionByZero = 0xC0049030
		overflow       = 0xC0049033
		castFailed     = 0xC0049064
		functionFailed = 0xC0049067
	)
	switch {
	case err.Code == diag.Code(expr.CodeNullCondition):
		return err.Number, err.Number.Value + 1
	case err.Code == diag.DivisionByZero:
		return err.Number, divisionByZero
	case err.Code == diag.Argument, err.Number == diag.FunctionOverflow:
		return err.Number, functionFailed
	case err.Code == diag.Overflow && err.Number != diag.ConversionOverflow:
		return err.Number, overflow
	}
	return err.Number, castFailed
}
