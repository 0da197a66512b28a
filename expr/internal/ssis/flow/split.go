package flow

import (
	"cmp"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
)

// split sends a row to the first output whose condition is true, or else to the default output.
type split struct {
	*node
	conditions []expression
	otherwise  *output
}

var nullCondition = diag.Number{Value: 0xC020902B, Name: "DTS_E_TXSPLITEXPRESSIONEVALUATEDTONULL"}

func newSplit(n *node) component {
	s := &split{node: n}
	outputs := n.dataOutputs()
	slices.SortStableFunc(outputs, func(a, b *output) int { return cmp.Compare(a.Number("EvaluationOrder"), b.Number("EvaluationOrder")) })
	for _, o := range outputs {
		switch {
		case o.Flag("IsDefaultOut"):
			s.otherwise = o
		case o.Formula == nil:
			n.refuse(newError(expr.CodeSyntax, "Write one in the designer", "the output %s has no condition", quote(o.Name)))
		default:
			s.conditions = append(s.conditions, n.compile(o.Formula, site{Dispositions: o.Dispositions, output: o}))
		}
	}
	if s.otherwise == nil {
		n.refuse(unsupported("it has no default output"))
	}
	return s
}

func (s *split) take(int) {
	for i := range s.conditions {
		condition := &s.conditions[i]
		v, faulty := s.evaluate(condition)
		if v.IsNull() && !faulty {
			s.expressionFault(condition, diag.New(diag.Code(expr.CodeNullCondition), nullCondition, "the condition is NULL").
				Advise("Test for that first with ISNULL, or wrap the condition in REPLACENULL(..., FALSE)"))
		}
		if v.Bool() || s.fate != "" { // a failure that is ignored counts as false
			s.pass(condition.output)
			return
		}
	}
	s.otherwise.send()
}
