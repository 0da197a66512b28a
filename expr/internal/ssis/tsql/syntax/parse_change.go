package syntax

import (
	"slices"
	"strings"
)

// maxInsertedRows is the most rows that SQL Server allows in the VALUES of an INSERT.
const maxInsertedRows = 1000

// dataStmt reads a statement that reads or changes rows, with the CTEs before it.
func (p *parser) dataStmt() Stmt {
	with := p.with()
	switch p.token.key {
	case "INSERT":
		return p.insert(with)
	case "UPDATE":
		return p.update(with)
	case "DELETE":
		return p.delete(with)
	case "MERGE":
		return p.merge(with)
	}
	return p.selectStmt(with)
}

// target reads the name of what a statement changes.
func (p *parser) target() ObjectName {
	p.refuseAny("OPENROWSET", "OPENQUERY", "OPENDATASOURCE")
	name := p.tableName()
	p.targetHints()
	return name
}

func (p *parser) insert(with []CTE) Stmt {
	s := &Insert{Pos: p.expect("INSERT"), With: with}
	if p.at("TOP", "BULK") {
		p.unsupported("INSERT " + p.token.key)
	}
	p.accept("INTO")
	s.Table = p.target()
	s.Columns = p.insertedColumns()
	s.Outputs = p.outputs()
	switch {
	case p.at("EXEC", "EXECUTE"):
		p.unsupported("INSERT with EXEC")
	case s.Columns == nil && p.accept("DEFAULT", "VALUES"):
	case p.at("VALUES"):
		s.Values = p.values(p.exprOrDefault)
		if len(s.Values.Rows) > maxInsertedRows {
			panic(Refused(s.Values.Pos, 10738, "The number of row value expressions in the INSERT statement "+
				"exceeds the maximum allowed number of %d row values.", maxInsertedRows))
		}
	default:
		s.Query = p.queryFrom(nil, nil)
	}
	p.queryHints()
	return s
}

// insertedColumns reads the columns of an insert, if they come next. SQL Server ignores any names before their dots.
func (p *parser) insertedColumns() []Ident {
	if !p.at("(") || p.atQueryInParentheses() {
		return nil
	}
	return enclosedList(p, func() Ident {
		column := p.columnRef()
		return Ident{Pos: column.Pos, Name: column.Name}
	})
}

func (p *parser) update(with []CTE) Stmt {
	if p.atPhrase("UPDATE", "STATISTICS") {
		p.unsupported("UPDATE STATISTICS")
	}
	s := &Update{Pos: p.expect("UPDATE"), With: with, Top: p.top(false), Target: p.target()}
	s.Set = p.assignments()
	s.Outputs = p.outputs()
	s.From = p.from()
	s.Where = p.condAfter("WHERE")
	p.queryHints()
	return s
}

func (p *parser) assignments() []Assignment {
	p.expect("SET")
	return list(p, func() Assignment {
		if p.token.kind == variableToken {
			p.unsupported("assigning a variable in an UPDATE")
		}
		column := p.columnRef()
		if p.accept("=") {
			return Assignment{Column: column, Value: p.exprOrDefault()}
		}
		return Assignment{Column: column, Value: p.assignedValue(column)}
	})
}

// isAssignment reports whether a symbol is = or one such as +=.
func isAssignment(key string) bool { return strings.HasSuffix(key, "=") }

// assignedValue reads = or an operator such as +=, and then the value. It returns what target is to become.
func (p *parser) assignedValue(target Expr) Expr {
	if !isAssignment(p.token.key) {
		p.unexpected("=")
	}
	op := p.advance()
	if op.key == "=" {
		return p.expr()
	}
	return &Binary{Pos: op.pos, Op: op.key[:1], X: target, Y: p.expr()}
}

func (p *parser) delete(with []CTE) Stmt {
	s := &Delete{Pos: p.expect("DELETE"), With: with, Top: p.top(false)}
	p.accept("FROM")
	s.Target = p.target()
	s.Outputs = p.outputs()
	s.From = p.from()
	s.Where = p.condAfter("WHERE")
	p.queryHints()
	return s
}

func (p *parser) outputs() []*Output {
	var outputs []*Output
	for len(outputs) < 2 && p.at("OUTPUT") {
		output := &Output{Pos: p.advance().pos, Items: list(p, p.selectItem)}
		outputs = append(outputs, output)
		if len(outputs) == 2 || !p.accept("INTO") {
			break
		}
		output.Into = new(p.tableName())
		output.Columns = p.columnList()
	}
	return outputs
}

func (p *parser) merge(with []CTE) Stmt {
	s := &Merge{Pos: p.expect("MERGE"), With: with}
	if p.at("TOP") {
		p.unsupported("MERGE TOP")
	}
	p.accept("INTO")
	s.Target = &TableRef{Pos: p.token.pos}
	s.Target.Name = p.target()
	s.Target.Alias = p.tableAlias()
	p.expect("USING")
	s.Source = p.tableExpr()
	p.expect("ON")
	s.On = p.cond()
	for len(s.Clauses) == 0 || p.at("WHEN") {
		clause := p.mergeClause()
		checkMergeClause(clause, s.Clauses)
		s.Clauses = append(s.Clauses, clause)
	}
	s.Outputs = p.outputs()
	p.queryHints()
	if !p.at(";") {
		if !p.atStatementEnd() {
			p.unexpected(";")
		}
		panic(Refused(p.token.pos, 10713, "A MERGE statement must be terminated by a semi-colon (;)."))
	}
	return s
}

func (p *parser) mergeClause() MergeClause {
	c := MergeClause{Pos: p.expect("WHEN")}
	switch {
	case p.accept("NOT", "MATCHED", "BY", "SOURCE"):
		c.Match = NotMatchedBySource
	case p.accept("NOT", "MATCHED"):
		c.Match = NotMatchedByTarget
		p.accept("BY", "TARGET")
	default:
		p.expect("MATCHED")
	}
	c.And = p.condAfter("AND")
	p.expect("THEN")
	if c.Match != NotMatchedByTarget {
		c.Action = Action(p.expectAny("UPDATE", "DELETE"))
		if c.Action == UpdateAction {
			c.Set = p.assignments()
		}
		return c
	}
	c.Action = Action(p.expectAny("INSERT"))
	c.Columns = p.insertedColumns()
	if c.Columns != nil || !p.accept("DEFAULT", "VALUES") {
		p.expect("VALUES")
		c.Values = enclosedList(p, p.exprOrDefault)
	}
	return c
}

func checkMergeClause(c MergeClause, earlier []MergeClause) {
	if slices.ContainsFunc(earlier, func(e MergeClause) bool { return e.Match == c.Match && e.Action == c.Action }) {
		panic(Refused(c.Pos, 10714,
			"An action of type '%s' cannot appear more than once in the same kind of WHEN clause of a MERGE statement.",
			c.Action))
	}
	if slices.ContainsFunc(earlier, func(e MergeClause) bool { return e.Match == c.Match && e.And == nil }) {
		panic(Refused(c.Pos, 5324,
			"In a MERGE statement, a WHEN clause cannot appear after one of the same kind with no search condition."))
	}
}
