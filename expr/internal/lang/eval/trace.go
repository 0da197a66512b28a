package eval

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

// Trace holds a step for each node that a row reached.
type Trace map[*check.Node]Step

// Step is what became of one node.
type Step struct {
	Value  dt.Value
	Err    *diag.Error // if an error began here
	Failed bool        // whether an error here or below left it without a value
}

// Plan is like the function Plan, but folds nothing and makes the Op record into t.
func (t Trace) Plan(root *check.Node, l *locale.Locale) Op {
	p := planner{locale: l, trace: t}
	return p.plan(root).op()
}

func (t Trace) watch(n *check.Node, compute Op) Op {
	return func(f *Frame) dt.Value {
		if f.Fatal {
			return dt.NullValue()
		}
		step := Step{Value: compute(f)}
		step.Failed = f.Fatal
		if f.latest.Node == n {
			step.Err = f.latest.Err
		}
		t[n] = step
		return step.Value
	}
}
