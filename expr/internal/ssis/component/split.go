package component

import (
	"cmp"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
)

var nullCondition = diag.Number{Value: 0xC020902B, Name: "DTS_E_TXSPLITEXPRESSIONEVALUATEDTONULL"}

// split sends a row to the first output whose condition is true, or else to the default output.
type split struct {
	*Context
	conditions []expression
	otherwise  *Output
}

func newSplit(c *Context) (Component, error) {
	s := &split{Context: c}
	outputs := c.dataOutputs()
	slices.SortStableFunc(outputs, func(a, b *Output) int {
		return cmp.Compare(a.Number("EvaluationOrder"), b.Number("EvaluationOrder"))
	})
	for _, o := range outputs {
		if o.Flag("IsDefaultOut") {
			s.otherwise = o
			continue
		}
		if o.Formula == nil {
			return nil, newError(expr.CodeSyntax, "Write one in the designer", "the output %s has no condition", quote(o.Name))
		}
		condition, err := c.compile(o.Formula, failurePoint{Dispositions: o.Dispositions, output: o})
		if err != nil {
			return nil, err
		}
		s.conditions = append(s.conditions, condition)
	}
	if s.otherwise == nil {
		return nil, unsupported("it has no default output")
	}
	return s, nil
}

func (s *split) Take(int) error {
	var row outcome
	frame := &s.Row.Frame
	for i := range s.conditions {
		condition := &s.conditions[i]
		v := condition.compute(frame)
		if frame.Failure.Err != nil {
			v = s.takeFailure(&row, condition, v)
		} else if v.IsNull() {
			err := diag.New(diag.Code(expr.CodeNullCondition), nullCondition, "the condition is NULL").
				Advise("Test for that first with ISNULL, or wrap the condition in REPLACENULL(..., FALSE)")
			s.failInExpression(&row, condition, err)
		}
		if v.Bool() || row.failed() { // a failure that is ignored counts as false
			return s.pass(&row, condition.output)
		}
	}
	s.otherwise.send()
	return nil
}
