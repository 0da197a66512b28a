package syntax

import "github.com/sqlite-ssis/sqlite-ssis/expr/phrase"

// atQueryInParentheses reports whether SELECT comes next, after one or a few opening parentheses.
func (p *parser) atQueryInParentheses() bool {
	ahead := p.cursor
	for n := 0; ahead.at("(") && n < MaxDepth; n++ {
		ahead.step()
	}
	return p.at("(") && ahead.at("SELECT")
}

func (p *parser) atRestOfQuery() bool { return p.at("UNION", "EXCEPT", "INTERSECT", "ORDER") }

// with reads common table expressions, if they come next.
func (p *parser) with() []CTE {
	if !p.accept("WITH") {
		return nil
	}
	p.refuseAny("XMLNAMESPACES")
	return list(p, func() CTE {
		cte := CTE{Name: p.ident(), Columns: p.columnList()}
		cte.Query = p.closeSubquery(p.expect("AS", "("), nil).Query
		return cte
	})
}

func (p *parser) selectStmt(with []CTE) Stmt {
	s := &SelectStmt{Pos: p.token.pos}
	s.Query = p.queryFrom(nil, s)
	s.Query.With = with
	if _, plain := s.Query.Body.(*Select); s.Assign != nil && (!plain || s.Into != nil) {
		panic(Unsupported(s.Pos, "assigning variables in a SELECT with INTO, UNION or EXCEPT"))
	}
	p.queryHints()
	return s
}

// queryFrom reads a query. If first is not nil, it is the first term, which has been read.
// If stmt is not nil, the first term may have INTO, or assign variables, and stmt gets those.
func (p *parser) queryFrom(first *Query, stmt *SelectStmt) *Query {
	defer p.ascend(p.descend())
	q := &Query{Pos: p.token.pos}
	if first != nil {
		q = &Query{Pos: first.Pos, Body: first}
	} else {
		q.Body = p.queryTerm(stmt)
	}
	compound := &Compound{Pos: p.token.pos, Terms: []QueryBody{q.Body}}
	for op := p.setOp(); op != ""; op = p.setOp() {
		compound.Ops = append(compound.Ops, op)
		compound.Terms = append(compound.Terms, p.queryTerm(nil))
		q.Body = compound
	}
	q.OrderBy = p.orderBy()
	p.refuseAny("OFFSET", "COMPUTE")
	if p.at("FOR") {
		p.unsupported("FOR " + phrase.Shorten(p.peek(1).key))
	}
	return q
}

func (p *parser) setOp() SetOp {
	p.refuseAny("INTERSECT")
	switch {
	case p.accept("UNION", "ALL"):
		return UnionAll
	case p.accept("UNION"):
		return Union
	case p.accept("EXCEPT"):
		return Except
	}
	return ""
}

func (p *parser) queryTerm(stmt *SelectStmt) QueryBody {
	if p.accept("(") {
		q := p.queryFrom(nil, stmt)
		p.expect(")")
		return q
	}
	s := &Select{Pos: p.expect("SELECT"), Distinct: p.accept("DISTINCT")}
	if !s.Distinct {
		p.accept("ALL")
	}
	s.Top = p.top(true)
	s.Items = list(p, func() SelectItem { return p.selectItemOf(stmt) })
	if stmt != nil && stmt.Assign != nil && len(stmt.Assign) != len(s.Items) {
		panic(Refused(s.Pos, 141,
			"A SELECT statement that assigns a value to a variable must not be combined with data-retrieval operations."))
	}
	if stmt != nil && p.accept("INTO") {
		stmt.Into = new(p.objectName())
	}
	s.From = p.from()
	s.Where = p.condAfter("WHERE")
	s.GroupBy = p.groupBy()
	s.Having = p.condAfter("HAVING")
	return s
}

// condAfter reads a keyword and its condition, if that keyword comes next.
func (p *parser) condAfter(keyword string) Cond {
	if !p.accept(keyword) {
		return nil
	}
	if p.atPhrase("CURRENT", "OF") {
		p.unsupported("a cursor")
	}
	return p.cond()
}

// top reads TOP, if it comes next. Only a SELECT's may be a number without parentheses.
func (p *parser) top(ofSelect bool) *Top {
	if !p.at("TOP") {
		return nil
	}
	top := &Top{Pos: p.advance().pos}
	if !p.at("(") && (!ofSelect || p.token.kind != literalToken || p.token.isString()) {
		p.unexpected("(")
	}
	top.Count = p.primary()
	top.Percent = p.accept("PERCENT")
	top.WithTies = ofSelect && p.accept("WITH", "TIES")
	return top
}

// selectItemOf reads an item which, if stmt is not nil, may assign a variable.
func (p *parser) selectItemOf(stmt *SelectStmt) SelectItem {
	if stmt == nil || p.token.kind != variableToken && !p.at("?") || !isAssignment(p.peek(1).key) {
		return p.selectItem()
	}
	target := p.assignable()
	stmt.Assign = append(stmt.Assign, target)
	return SelectItem{Pos: target.Position(), X: p.assignedValue(target)}
}

func (p *parser) selectItem() SelectItem {
	item := SelectItem{Pos: p.token.pos}
	switch {
	case p.accept("*"):
	case p.atQualifiedStar():
		item.Table = p.objectName()
		p.expect(".", "*")
	case (p.token.isName() || p.token.isString()) && p.peek(1).key == "=":
		item.Alias = identOf(p.advance()).Name
		p.expect("=")
		item.X = p.expr()
	default:
		item.X = p.expr()
		item.Alias = p.columnAlias()
	}
	return item
}

func (p *parser) atQualifiedStar() bool {
	for ahead := p.cursor; ahead.token.isName(); {
		ahead.step()
		if !ahead.at(".") {
			return false
		}
		for ahead.at(".") {
			ahead.step()
		}
		if ahead.at("*") {
			return true
		}
	}
	return false
}

func (p *parser) columnAlias() string {
	as := p.accept("AS")
	switch {
	case p.token.isString():
		return identOf(p.advance()).Name
	case as, p.token.isName():
		return p.ident().Name
	}
	return ""
}

func (p *parser) groupBy() []Expr {
	if !p.accept("GROUP", "BY") {
		return nil
	}
	keys := list(p, func() Expr {
		if p.atPhrase("ROLLUP", "(") || p.atPhrase("CUBE", "(") || p.atPhrase("GROUPING", "SETS") {
			p.unsupported("GROUP BY " + p.token.key)
		}
		return p.expr()
	})
	if p.atPhrase("WITH", "ROLLUP") || p.atPhrase("WITH", "CUBE") {
		p.unsupported("WITH " + p.peek(1).key)
	}
	return keys
}

func (p *parser) orderBy() []Order {
	if !p.accept("ORDER", "BY") {
		return nil
	}
	return list(p, func() Order {
		order := Order{X: p.expr(), Descending: p.at("DESC")}
		p.acceptAny("ASC", "DESC")
		return order
	})
}

// queryHints drops an OPTION clause.
func (p *parser) queryHints() {
	if p.accept("OPTION") {
		p.skipParentheses()
	}
}

// values reads VALUES, with item for each value.
func (p *parser) values(item func() Expr) *Values {
	v := &Values{Pos: p.expect("VALUES")}
	v.Rows = list(p, func() []Expr { return enclosedList(p, item) })
	for _, row := range v.Rows {
		if len(row) != len(v.Rows[0]) {
			panic(Refused(row[0].Position(), 10709,
				"The number of columns for each row in a table value constructor must be the same."))
		}
	}
	return v
}
