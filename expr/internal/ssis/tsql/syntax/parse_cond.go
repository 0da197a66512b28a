package syntax

// Which of a condition and a value stands in parentheses shows only at their end, as in (a + 1) > 2 and (a > 2).
// So within parentheses the rules below are "loose": they return an Expr if that is all there is.

func (p *parser) cond() Cond { return p.logical("OR", false).(Cond) }

// logical reads conditions that are joined by op, which is OR or AND.
func (p *parser) logical(op string, loose bool) Node {
	term := func(loose bool) Node {
		if op == "OR" {
			return p.logical("AND", loose)
		}
		return p.predicate(loose)
	}
	first := term(loose)
	cond, ok := first.(Cond)
	if !ok || !p.at(op) {
		return first
	}
	joined := &Logical{Pos: cond.Position(), Or: op == "OR", Terms: []Cond{cond}}
	for p.accept(op) {
		joined.Terms = append(joined.Terms, term(false).(Cond))
	}
	return joined
}

func (p *parser) predicate(loose bool) Node {
	defer p.ascend(p.descend())
	pos := p.token.pos
	var first Expr
	switch {
	case p.accept("NOT"):
		return &Not{Pos: pos, X: p.predicate(false).(Cond)}
	case p.accept("EXISTS"):
		return &Exists{Pos: pos, Query: p.closeSubquery(p.expect("("), nil).Query}
	case p.at("(") && !p.atPhrase("(", "SELECT"):
		p.advance()
		inner := p.logical("OR", true)
		if cond, ok := inner.(Cond); ok {
			p.expect(")")
			return cond
		}
		first = p.closeParenthesis(pos, inner.(Expr))
	}
	x := p.sum(first)
	if loose && (p.at(")") || p.atRestOfQuery()) {
		return x
	}
	return p.test(x)
}

// test reads what makes a condition of x.
func (p *parser) test(x Expr) Cond {
	pos := p.token.pos
	if op := p.comparisonOperator(); op != "" {
		return &Comparison{Pos: pos, Op: op, X: x, Y: p.expr()}
	}
	is := p.accept("IS")
	negated := p.accept("NOT")
	var cond Cond
	switch {
	case is:
		p.expect("NULL")
		cond = &IsNull{Pos: pos, X: x}
	case p.accept("BETWEEN"):
		low := p.expr()
		p.expect("AND")
		cond = &Between{Pos: pos, X: x, Low: low, High: p.expr()}
	case p.accept("LIKE"):
		like := &Like{Pos: pos, X: x, Pattern: p.expr()}
		if p.accept("ESCAPE") {
			like.Escape = p.expr()
		}
		cond = like
	case p.accept("IN"):
		cond = p.in(pos, x)
	default:
		p.unexpected("a comparison")
	}
	if negated {
		return &Not{Pos: pos, X: cond}
	}
	return cond
}

// comparisonOperator reads one, if it comes next. T-SQL allows spaces within it.
func (p *parser) comparisonOperator() string {
	switch {
	case p.accept("<", ">"), p.accept("!", "="):
		return "<>"
	case p.accept("<", "="), p.accept("!", ">"):
		return "<="
	case p.accept(">", "="), p.accept("!", "<"):
		return ">="
	case p.at("=", "<", ">"):
		return p.advance().key
	}
	return ""
}

func (p *parser) in(pos Pos, x Expr) Cond {
	open := p.expect("(")
	if p.at("SELECT") {
		return &In{Pos: pos, X: x, Query: p.closeSubquery(open, nil).Query}
	}
	items := list(p, p.expr)
	if _, ok := items[0].(*Subquery); ok && len(items) == 1 {
		// More parentheses around a query do not make it a list of one value.
		return &In{Pos: pos, X: x, Query: p.closeParenthesis(open, items[0]).(*Subquery).Query}
	}
	p.expect(")")
	return &In{Pos: pos, X: x, List: items}
}
