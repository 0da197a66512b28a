package tests

import (
	"go/ast"
	"go/token"
	"slices"
	"testing"
)

// An if or a switch may start by declaring what it tests. Any other statement there is easily overlooked.
func TestNoConditionHidesAStatement(t *testing.T) {
	for _, f := range goFiles(t) {
		for node := range ast.Preorder(f.File) {
			if first, tested := splitCondition(node); first != nil && !declaresAnyOf(first, tested) {
				t.Errorf("%s: give this statement a line of its own", f.positions.Position(first.Pos()))
			}
		}
	}
}

// splitCondition returns the statement that an if or a switch starts with, and what it then tests.
func splitCondition(node ast.Node) (first ast.Stmt, tested []ast.Node) {
	switch s := node.(type) {
	case *ast.IfStmt:
		return s.Init, []ast.Node{s.Cond}
	case *ast.TypeSwitchStmt:
		return s.Init, []ast.Node{s.Assign}
	case *ast.SwitchStmt:
		if s.Tag != nil {
			tested = append(tested, s.Tag)
		}
		for _, clause := range s.Body.List {
			for _, value := range clause.(*ast.CaseClause).List {
				tested = append(tested, value)
			}
		}
		return s.Init, tested
	}
	return nil, nil
}

func declaresAnyOf(statement ast.Stmt, tested []ast.Node) bool {
	declaration, ok := statement.(*ast.AssignStmt)
	if !ok || declaration.Tok != token.DEFINE {
		return false
	}
	var used []string
	for _, test := range tested {
		for node := range ast.Preorder(test) {
			if name, ok := node.(*ast.Ident); ok {
				used = append(used, name.Name)
			}
		}
	}
	return slices.ContainsFunc(declaration.Lhs, func(name ast.Expr) bool { return slices.Contains(used, name.(*ast.Ident).Name) })
}
