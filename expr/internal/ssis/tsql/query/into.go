package query

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Select translates the query of a SELECT statement, and checks that it suits a new table or variables.
func (t *Translator) Select(s *syntax.SelectStmt) (*Rows, error) {
	return t.rows(s.Query, func(b *block) (*block, error) {
		switch {
		case s.Into != nil:
			return b, checkNewTable(s, b)
		case s.Assign != nil:
			return t.forVariables(s, b)
		}
		return b, nil
	})
}

func checkNewTable(s *syntax.SelectStmt, b *block) error {
	switch i := firstBadName(b.items); {
	case i < 0:
		return nil
	case b.items[i].name == "":
		return syntax.Refused(s.Pos, 1038,
			"An object or column name is missing or empty. For SELECT INTO statements, verify each column has a name.")
	default:
		return syntax.Refused(s.Pos, 2705, "Column name '%s' in table '%s' is specified more than once.",
			b.items[i].name, s.Into.Name)
	}
}

// forVariables guards a select list that reads a variable which it assigns. Variables are bound once,
// so that gives SQL Server's result only for one row, and only before the item that assigns it.
func (t *Translator) forVariables(s *syntax.SelectStmt, b *block) (*block, error) {
	body, plain := s.Query.Body.(*syntax.Select)
	if !plain {
		return nil, syntax.Unsupported(s.Pos, "assigning variables in parentheses")
	}
	assigned := map[string]int{} // the first item that assigns it
	for i, target := range slices.Backward(s.Assign) {
		if v, ok := target.(*syntax.Variable); ok {
			assigned[syntax.Fold(v.Name)] = i
		}
	}
	accumulates := false
	for i, item := range body.Items {
		for _, v := range variablesIn(item.X) {
			by, found := assigned[syntax.Fold(v.Name)]
			if found && by < i {
				return nil, syntax.Unsupported(v.Pos, "reading %s later in the select list that assigns it", v.Name)
			}
			accumulates = accumulates || found
		}
	}
	if !accumulates || b.single {
		return b, nil
	}
	b = t.seal(nil, b)
	first := b.items[0].value
	b.items[0].value = scalar.Raw(aloneFunction+"(count(*) OVER (), "+first.SQL()+")", first.Type)
	return b, nil
}

func variablesIn(e syntax.Expr) []*syntax.Variable {
	var variables []*syntax.Variable
	syntax.Walk(e, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.Variable); ok {
			variables = append(variables, v)
		}
		return true
	})
	return variables
}
