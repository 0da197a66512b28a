package batch

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// plan returns the plan of a statement, a condition or an expression.
func (x *execution) plan(f *frame, n syntax.Node) *store.Plan {
	plan := f.plans[n]
	if plan != nil {
		return plan
	}
	switch n := n.(type) {
	case syntax.Stmt:
		plan = x.session.Plan(n)
	case syntax.Cond:
		plan = x.session.PlanCondition(n)
	case syntax.Expr:
		plan = x.session.PlanValues(n)
	}
	if len(f.plans) < mostPlans || x.loops > 0 {
		f.plans[n] = plan
	}
	return plan
}

// compile finds the errors for which SQL Server refuses a whole batch before it runs any of it, such as a column
// that an ALTER TABLE of the same batch has yet to add. It leaves a scope alone that changes what names mean:
// there, SQL Server puts off the statements whose tables are absent, and which those are is not known here.
func (x *execution) compile(f *frame) error {
	if f.compiled || len(f.stmts) == 1 && !isCompound(f.stmts[0]) {
		return nil
	}
	var nodes []syntax.Node
	namesHold := true
	eachStatement(f.stmts, func(stmt syntax.Stmt) {
		switch stmt := stmt.(type) {
		case *syntax.CreateTable, *syntax.Drop, *syntax.Use, *syntax.Exec, *syntax.ExecText:
			namesHold = false
		case *syntax.SelectStmt:
			namesHold = namesHold && stmt.Into == nil
			nodes = append(nodes, stmt)
		case *syntax.Insert, *syntax.Update, *syntax.Delete, *syntax.Merge:
			nodes = append(nodes, stmt)
		case *syntax.If:
			nodes = append(nodes, stmt.Cond)
		case *syntax.While:
			nodes = append(nodes, stmt.Cond)
		case *syntax.SetVariable:
			nodes = append(nodes, stmt.Value)
		}
	})
	if !namesHold {
		nodes = nil
	}
	for _, n := range nodes[:min(len(nodes), mostPlans)] {
		err := syntax.At(n.Position(), x.plan(f, n).Prepare(f))
		if e := refusal(err); e != nil && reachOf(e.Number) == endsScope && e.Number != invalidObject {
			return e
		}
		if err != nil && codeOf(err) == "" {
			return err
		}
	}
	f.compiled = true
	return nil
}
