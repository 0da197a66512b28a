package tsql

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Uses are the names in some SQL, without their quotes. Temporary tables and table variables are left out.
type Uses struct {
	Reads, Writes  []string // tables and views
	Calls          []string // procedures
	MadeProcedures []string
}

// UsesOf returns the names in those statements of some SQL that can be parsed. It needs no database.
func UsesOf(sql string) Uses {
	var uses Uses
	script, err := syntax.ParseSchema(sql)
	if err != nil {
		return uses
	}
	for _, batch := range script.Batches {
		for _, stmt := range batch.Stmts {
			uses.add(stmt)
		}
	}
	return uses
}

func (u *Uses) add(stmt syntax.Stmt) {
	var queries []string // the names that WITH gives
	noteQueries := func(with []syntax.CTE) {
		for _, cte := range with {
			queries = append(queries, cte.Name.Name)
		}
	}
	list := func(to *[]string, names ...syntax.ObjectName) {
		for _, name := range names {
			isQuery := name.Schema == "" && slices.ContainsFunc(queries, func(q string) bool { return syntax.SameName(q, name.Name) })
			if name.Name != "" && !name.IsTemporary() && !name.IsVariable() && !isQuery {
				*to = append(*to, name.String())
			}
		}
	}
	syntax.Walk(stmt, func(node syntax.Node) bool {
		noteQueries(withOf(node))
		switch node := node.(type) {
		case *syntax.TableRef:
			list(&u.Reads, node.Name)
		case *syntax.Exec:
			list(&u.Calls, node.Procedure)
		case *syntax.CreateProcedure:
			list(&u.MadeProcedures, node.Name)
		default:
			list(&u.Writes, changedTables(node)...)
		}
		return true
	})
}

func withOf(node syntax.Node) []syntax.CTE {
	switch node := node.(type) {
	case *syntax.Query:
		return node.With
	case *syntax.Insert:
		return node.With
	case *syntax.Update:
		return node.With
	case *syntax.Delete:
		return node.With
	case *syntax.Merge:
		return node.With
	}
	return nil
}

// PlainName returns the name of a table as Uses would have it, or as it is if it is no name.
func PlainName(table string) string {
	name, err := syntax.ParseName(table)
	if err != nil {
		return table
	}
	return name.String()
}
