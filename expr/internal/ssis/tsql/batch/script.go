package batch

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Script is a text of batches that uses nothing outside the subset, as far as that shows without its tables.
type Script struct{ tree *syntax.Script }

// Parse reads a whole text, so that none of it runs if any of it is unsupported.
func Parse(text string) (*Script, error) {
	tree, err := syntax.Parse(text)
	if err != nil {
		return nil, err
	}
	for _, batch := range tree.Batches {
		if err := checkAll(batch.Stmts); err != nil {
			return nil, err
		}
	}
	return &Script{tree}, nil
}

// Tree returns the statements of s.
func (s *Script) Tree() *syntax.Script { return s.tree }

// Parameters counts the question marks of s.
func (s *Script) Parameters() int { return s.tree.Parameters }

// Calling returns the script that calls a procedure with these parameters.
func Calling(procedure syntax.ObjectName, parameters []Parameter) *Script {
	call := &syntax.Exec{Procedure: procedure}
	tree := &syntax.Script{Batches: []*syntax.Batch{{Stmts: []syntax.Stmt{call}}}}
	for _, p := range parameters {
		var value syntax.Expr = &syntax.Variable{Name: p.variable()}
		if p.Name == "" {
			value = &syntax.Parameter{Index: tree.Parameters}
			tree.Parameters++
		}
		if p.Direction == ReturnValue {
			call.Result = value
			continue
		}
		call.Args = append(call.Args, syntax.Argument{Name: p.variable(), Value: value, Output: p.Direction == Output})
	}
	return &Script{tree}
}

func checkAll(stmts []syntax.Stmt) error {
	for _, stmt := range stmts {
		if err := check(stmt); err != nil {
			return err
		}
	}
	return nil
}

// check finds the functions and types outside the subset, which the parser does not know.
func check(stmt syntax.Stmt) (err error) {
	syntax.Walk(stmt, func(n syntax.Node) bool {
		if err == nil {
			err = syntax.At(n.Position(), checkNode(n))
		}
		return err == nil
	})
	return err
}

func checkNode(n syntax.Node) error {
	switch n := n.(type) {
	case *syntax.Unparsed:
		return n.Err
	case *syntax.ExecText:
		if n.Batch != nil {
			return checkAll(n.Batch.Stmts)
		}
	case *syntax.Call:
		return checkFunction(n.Name)
	case *syntax.Variable:
		if !isVariable(n) {
			return checkFunction(n.Name)
		}
	}
	for _, name := range typesOf(n) {
		// A type that SQL Server would refuse is a failure, which is for the run to report.
		if _, err := query.TypeOf(name, 1); codeOf(err) == syntax.CodeUnsupported {
			return err
		}
	}
	return nil
}

// typesOf returns the types that a node itself names.
func typesOf(n syntax.Node) (types []syntax.TypeName) {
	var columns []*syntax.ColumnDef
	switch n := n.(type) {
	case *syntax.Cast:
		types = append(types, n.Type)
	case *syntax.Declare:
		for _, v := range n.Variables {
			types = append(types, v.Type)
		}
	case *syntax.CreateProcedure:
		for _, p := range n.Parameters {
			types = append(types, p.Type)
		}
	case *syntax.CreateTable:
		columns = n.Columns
	case *syntax.DeclareTable:
		columns = n.Columns
	case *syntax.AlterAdd:
		columns = n.Columns
	case *syntax.AlterColumn:
		columns = append(columns, n.Column)
	}
	for _, column := range columns {
		if column.Computed == nil {
			types = append(types, column.Type)
		}
	}
	return types
}

func checkFunction(name string) error {
	name = strings.ToUpper(name)
	switch name {
	case "ROW_NUMBER", "RANK", "DENSE_RANK", // of package query
		"OBJECT_ID", "DB_ID", "SCOPE_IDENTITY", "CURRENT_USER", "SYSTEM_USER", "SUSER_SNAME", // of package store
		rowCountFunction, tranCountFunction, errorMessageFunction:
		return nil
	}
	if scalar.IsFunction(name) || scalar.IsAggregate(name) {
		return nil
	}
	return syntax.Unsupported(syntax.Pos{}, "the function %s", name)
}
