package syntax

import "github.com/sqlite-ssis/sqlite-ssis/expr/phrase"

// from reads a FROM clause, if it comes next.
func (p *parser) from() []TableExpr {
	if !p.accept("FROM") {
		return nil
	}
	return list(p, p.tableExpr)
}

func (p *parser) tableExpr() TableExpr { return p.joins(p.table()) }

// joins reads the joins that follow left.
func (p *parser) joins(left TableExpr) TableExpr {
	defer p.ascend(p.depth)
	for {
		p.refuseAny("PIVOT", "UNPIVOT", "TABLESAMPLE")
		if p.atPhrase("CROSS", "APPLY") || p.atPhrase("OUTER", "APPLY") {
			p.unsupported(p.token.key + " APPLY")
		}
		if !p.at("JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS") {
			return left
		}
		p.descend()
		join := &Join{Pos: p.token.pos, Left: left}
		join.Kind = p.joinKind()
		if join.Kind == CrossJoin {
			join.Right = p.table()
		} else {
			// More joins may stand before the ON, as in a JOIN b JOIN c ON ... ON ...
			join.Right = p.tableExpr()
			p.expect("ON")
			join.On = p.cond()
		}
		left = join
	}
}

func (p *parser) joinKind() JoinKind {
	kind := InnerJoin
	switch p.advance().key {
	case "JOIN":
		return InnerJoin
	case "CROSS":
		p.expect("JOIN")
		return CrossJoin
	case "LEFT":
		kind = LeftJoin
	case "RIGHT":
		kind = RightJoin
	case "FULL":
		kind = FullJoin
	}
	if kind != InnerJoin {
		p.accept("OUTER")
	}
	p.acceptAny("HASH", "LOOP", "MERGE")
	p.expect("JOIN")
	return kind
}

func (p *parser) table() TableExpr {
	pos := p.token.pos
	if p.at("(") {
		return p.nameDerived(pos, p.enclosedTable())
	}
	p.refuseAny("OPENROWSET", "OPENQUERY", "OPENDATASOURCE", "OPENXML", "CONTAINSTABLE", "FREETEXTTABLE")
	name := p.tableName()
	ref := &TableRef{Pos: name.Pos, Name: name}
	if p.at("(") && p.guard != nil && isPropertyList(ref.Name) {
		p.guard.unlessIgnored = Unsupported(ref.Pos, "the table function %s", ref.Name)
		p.skipParentheses()
	}
	if p.at("(") && !p.atBareHint() && !p.atQueryInParentheses() {
		panic(Unsupported(ref.Pos, "the table function %s", phrase.Quote(ref.Name.String())))
	}
	if p.atPhrase("FOR", "SYSTEM_TIME") {
		p.unsupported("FOR SYSTEM_TIME")
	}
	p.tableHints()
	ref.Alias = p.tableAlias()
	p.tableHints()
	return ref
}

// enclosedTable reads parentheses in FROM. It returns a *Query, which still needs its alias, or a *Join.
func (p *parser) enclosedTable() Node {
	defer p.ascend(p.descend())
	p.expect("(")
	var inner Node
	pos := p.token.pos
	switch {
	case p.at("SELECT"):
		inner = p.queryFrom(nil, nil)
	case p.at("VALUES"):
		inner = &Query{Pos: pos, Body: p.values(p.expr)}
	case p.at("MERGE", "INSERT", "UPDATE", "DELETE"):
		p.unsupported("a " + p.token.key + " within FROM")
	case p.at("("):
		inner = p.enclosedTable()
		if first, ok := inner.(*Query); ok && (p.at(")") || p.atRestOfQuery()) {
			inner = p.queryFrom(first, nil)
		} else {
			inner = p.joins(p.nameDerived(pos, inner))
		}
	default:
		inner = p.tableExpr()
	}
	if _, bare := inner.(*TableRef); bare {
		p.unexpected("JOIN")
	}
	p.expect(")")
	return inner
}

// nameDerived reads the alias of what enclosedTable gave, if that is a query.
func (p *parser) nameDerived(pos Pos, enclosed Node) TableExpr {
	q, ok := enclosed.(*Query)
	if !ok {
		return enclosed.(TableExpr)
	}
	p.accept("AS")
	return &Derived{Pos: pos, Query: q, Alias: p.ident().Name, Columns: p.columnList()}
}

func (p *parser) tableAlias() string {
	if p.accept("AS") || p.token.isName() && !p.at("USING") {
		return p.ident().Name
	}
	return ""
}

// atBareHint reports whether a hint without WITH comes next, as in t (NOLOCK).
func (p *parser) atBareHint() bool { return p.at("(") && isTableHint(p.peek(1).key) }

// tableHints drops the hints of a table in FROM.
func (p *parser) tableHints() {
	if p.atBareHint() {
		p.hintList()
	} else {
		p.targetHints()
	}
}

// targetHints drops hints that start with WITH.
func (p *parser) targetHints() {
	if p.atPhrase("WITH", "(") {
		p.advance()
		p.hintList()
	}
}

func (p *parser) hintList() {
	p.expect("(")
	for {
		if !isTableHint(p.token.key) {
			p.unexpected("a hint that changes no result")
		}
		hint := p.advance().key
		if hint == "INDEX" && p.accept("=") && !p.at("(") {
			p.optionValue()
		}
		if p.at("(") {
			p.skipParentheses()
		}
		if p.accept(")") {
			return
		}
		p.accept(",")
	}
}
