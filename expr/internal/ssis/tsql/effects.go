package tsql

import (
	"cmp"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// effects are what statements would have done, had they run.
type effects struct {
	catalog *catalog.Catalog
	called  []*syntax.CreateProcedure

	objects      []placed // made or changed
	constrained  []placed // tables that would only have had more rules for their changes
	unknownCalls []placed // also, without a name, the texts that an EXEC computes
}

// placed is an object with the scope in which it was named.
type placed struct {
	syntax.Object
	in catalog.Scope
}

func (s *Session) effectsOf(stmt syntax.Stmt) *effects {
	e := &effects{catalog: s.catalog()}
	e.walk(stmt, s.store.Scope())
	return e
}

func (e *effects) walk(stmt syntax.Stmt, in catalog.Scope) {
	add := func(list *[]placed, kind syntax.ObjectKind, names ...syntax.ObjectName) {
		for _, name := range names {
			*list = append(*list, placed{syntax.Object{Kind: kind, Name: name}, in})
		}
	}
	syntax.Walk(stmt, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.Use:
			in = catalog.Scope{Database: e.catalog.Database(node.Database.Name)}
		case *syntax.Exec:
			e.call(node.Procedure, in)
		case *syntax.ExecText:
			if node.Batch == nil {
				add(&e.unknownCalls, syntax.ProcedureObject, syntax.ObjectName{})
			} else {
				e.walk(&syntax.Block{Stmts: node.Batch.Stmts}, in)
			}
		case *syntax.CreateView:
			add(&e.objects, syntax.ViewObject, node.Name)
		case *syntax.CreateProcedure:
			add(&e.objects, syntax.ProcedureObject, node.Name)
			return false
		case *syntax.Unparsed:
			isTrigger := len(node.Objects) == 2 && node.Objects[0].Kind == syntax.TriggerObject
			for _, o := range node.Objects {
				if isTrigger && o.Kind == syntax.TableObject {
					add(&e.constrained, o.Kind, o.Name)
				} else {
					add(&e.objects, o.Kind, o.Name)
				}
			}
		default:
			add(&e.objects, syntax.TableObject, changedTables(node)...)
			add(&e.constrained, syntax.TableObject, constrainedTables(node)...)
		}
		return true
	})
}

func (e *effects) call(name syntax.ObjectName, in catalog.Scope) {
	found, err := e.catalog.Procedure(in, name)
	switch {
	case err != nil:
		e.unknownCalls = append(e.unknownCalls, placed{syntax.Object{Kind: syntax.ProcedureObject, Name: name}, in})
	case !slices.Contains(e.called, found.Procedure):
		e.called = append(e.called, found.Procedure)
		e.walk(&syntax.Block{Stmts: found.Procedure.Body}, found.Scope)
	}
}

// changedTables returns the tables whose rows or columns a statement changes.
func changedTables(node syntax.Node) []syntax.ObjectName {
	switch node := node.(type) {
	case *syntax.SelectStmt:
		if node.Into != nil {
			return []syntax.ObjectName{*node.Into}
		}
	case *syntax.Insert:
		return append(outputTables(node.Outputs), node.Table)
	case *syntax.Update:
		return append(outputTables(node.Outputs), targetTables(node, node.Target, node.With)...)
	case *syntax.Delete:
		return append(outputTables(node.Outputs), targetTables(node, node.Target, node.With)...)
	case *syntax.Merge:
		return append(outputTables(node.Outputs), targetTables(node, node.Target.Name, node.With)...)
	case *syntax.Truncate:
		return []syntax.ObjectName{node.Table}
	case *syntax.CreateTable:
		return []syntax.ObjectName{node.Table}
	case *syntax.AlterColumn:
		return []syntax.ObjectName{node.Table}
	case *syntax.AlterDrop:
		return []syntax.ObjectName{node.Table}
	case *syntax.AlterAdd:
		if len(node.Columns) > 0 {
			return []syntax.ObjectName{node.Table}
		}
	}
	return nil
}

func constrainedTables(node syntax.Node) []syntax.ObjectName {
	switch node := node.(type) {
	case *syntax.AlterAdd:
		return []syntax.ObjectName{node.Table}
	case *syntax.CreateIndex:
		if node.Unique {
			return []syntax.ObjectName{node.Table}
		}
	}
	return nil
}

func outputTables(outputs []*syntax.Output) []syntax.ObjectName {
	var names []syntax.ObjectName
	for _, output := range outputs {
		if output.Into != nil {
			names = append(names, *output.Into)
		}
	}
	return names
}

// targetTables returns the tables that the target of a change may stand for.
func targetTables(stmt syntax.Node, target syntax.ObjectName, with []syntax.CTE) []syntax.ObjectName {
	isTarget := func(name string) bool { return target.Schema == "" && syntax.SameName(name, target.Name) }
	isQuery := slices.ContainsFunc(with, func(cte syntax.CTE) bool { return isTarget(cte.Name.Name) })
	var all, aliased []syntax.ObjectName
	syntax.Walk(stmt, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.Derived:
			isQuery = isQuery || isTarget(node.Alias)
		case *syntax.TableRef:
			all = append(all, node.Name)
			if isTarget(cmp.Or(node.Alias, node.Name.Name)) {
				aliased = append(aliased, node.Name)
			}
		}
		return true
	})
	switch {
	case isQuery:
		return all
	case len(aliased) > 0:
		return aliased
	}
	return []syntax.ObjectName{target}
}
