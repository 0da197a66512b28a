package syntax

import (
	"math"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

func (p *parser) expr() Expr { return p.sum(nil) }

// sum reads an expression. If first is not nil, it is the first operand, which has been read.
func (p *parser) sum(first Expr) Expr {
	defer p.ascend(p.depth)
	x := p.product(first)
	for p.at("+", "-", "&", "|", "^") {
		p.descend()
		op := p.advance()
		x = &Binary{Pos: op.pos, Op: op.key, X: x, Y: p.product(nil)}
	}
	return x
}

func (p *parser) product(first Expr) Expr {
	defer p.ascend(p.depth)
	x := first
	if x == nil {
		x = p.operand()
	}
	for p.at("*", "/", "%") {
		p.descend()
		op := p.advance()
		x = &Binary{Pos: op.pos, Op: op.key, X: x, Y: p.operand()}
	}
	return x
}

func (p *parser) operand() Expr {
	defer p.ascend(p.descend())
	pos := p.token.pos
	switch {
	case p.at("+", "-"):
		// A sign binds more loosely than * and /, so that 8 / -2 * 2 is 8 / -(2 * 2).
		op := p.advance().key
		return &Unary{Pos: pos, Op: op, X: p.product(nil)}
	case p.accept("~"):
		return &Unary{Pos: pos, Op: "~", X: p.operand()}
	}
	x := p.primary()
	p.refuseAny("COLLATE")
	if p.atPhrase("AT", "TIME", "ZONE") {
		p.unsupported("AT TIME ZONE")
	}
	return x
}

func (p *parser) primary() Expr {
	t := p.token
	switch {
	case t.kind == literalToken, p.at("NULL"):
		return p.literal()
	case t.kind == variableToken, p.at("?"):
		return p.variableOrParameter()
	case p.accept("("):
		if p.at("SELECT") {
			return p.closeSubquery(t.pos, nil)
		}
		return p.closeParenthesis(t.pos, p.expr())
	case p.at("CASE"):
		return p.caseExpr()
	case p.acceptAny("CURRENT_TIMESTAMP", "CURRENT_USER", "SYSTEM_USER"):
		return &Call{Pos: t.pos, Name: t.key}
	case p.accept("$ACTION"):
		return &ColumnRef{Pos: t.pos, Name: "$action"}
	case p.at("COALESCE", "CONVERT", "LEFT", "NULLIF", "RIGHT", "TRY_CONVERT"),
		t.kind == wordToken && p.atCall():
		return p.call()
	case p.atPhrase("NEXT", "VALUE", "FOR"):
		p.unsupported("NEXT VALUE FOR")
	case p.at("{"):
		p.unsupported("an ODBC escape in braces")
	case !t.isName():
		p.refuseAny("ALL", "ANY", "CONTAINS", "CURRENT_DATE", "CURRENT_TIME", "FREETEXT", "IDENTITY",
			"IDENTITYCOL", "ROWGUIDCOL", "SESSION_USER", "SOME", "USER")
		p.unexpected("a value")
	}
	column := p.columnRef()
	if p.at("(") && !p.atQueryInParentheses() {
		name := strings.TrimPrefix(column.Table.String()+"."+column.Name, ".")
		panic(Unsupported(t.pos, "the user function or method %s", phrase.Quote(name)))
	}
	return column
}

// atCall reports whether a parenthesis follows the current token.
func (p *parser) atCall() bool { return p.peek(1).key == "(" }

func (p *parser) literal() *Literal {
	t := p.advance()
	if t.key == "NULL" {
		return &Literal{Pos: t.pos, Kind: NullLiteral}
	}
	return &Literal{Pos: t.pos, Kind: t.literal, Text: t.text}
}

func (p *parser) variableOrParameter() Expr {
	if !p.at("?") {
		return p.variable()
	}
	p.parameters++
	return &Parameter{Pos: p.advance().pos, Index: p.parameters - 1}
}

func (p *parser) columnRef() *ColumnRef {
	pos := p.token.pos
	parts := p.dottedName()
	last := len(parts) - 1
	if last > 0 && parts[last-1] == "" {
		panic(Unsupported(pos, "a column with two dots before it"))
	}
	return &ColumnRef{Pos: pos, Table: objectNameOf(pos, parts[:last]), Name: parts[last]}
}

// closeParenthesis ends the parentheses around x. If x is a subquery, it may turn out to be the start of a longer one.
func (p *parser) closeParenthesis(open Pos, x Expr) Expr {
	if first, ok := x.(*Subquery); ok && p.atRestOfQuery() {
		return p.closeSubquery(open, first.Query)
	}
	p.expect(")")
	return x
}

// closeSubquery reads a query and its closing parenthesis. If first is not nil, it is the query's first term.
func (p *parser) closeSubquery(open Pos, first *Query) *Subquery {
	q := p.queryFrom(first, nil)
	p.expect(")")
	return &Subquery{Pos: open, Query: q}
}

func (p *parser) exprOrDefault() Expr {
	if p.at("DEFAULT") {
		return &Default{Pos: p.advance().pos}
	}
	return p.expr()
}

func (p *parser) caseExpr() Expr {
	c := &Case{Pos: p.expect("CASE")}
	if !p.at("WHEN") {
		c.Operand = p.expr()
	}
	for len(c.Whens) == 0 || p.at("WHEN") {
		pos := p.expect("WHEN")
		var when When
		if c.Operand == nil {
			when.If = p.cond()
		} else {
			when.If = &Comparison{Pos: pos, Op: "=", X: c.Operand, Y: p.expr()}
		}
		p.expect("THEN")
		when.Then = p.expr()
		c.Whens = append(c.Whens, when)
	}
	if p.accept("ELSE") {
		c.Else = p.expr()
	}
	p.expect("END")
	return c
}

func (p *parser) call() Expr {
	name := p.advance()
	p.expect("(")
	switch name.key {
	case "CAST", "TRY_CAST":
		return p.castArguments(name)
	case "CONVERT", "TRY_CONVERT":
		return p.convertArguments(name)
	case "IIF":
		return p.iifArguments(name)
	case "PARSE", "TRY_PARSE":
		panic(Unsupported(name.pos, "the function %s", name.key))
	}
	c := &Call{Pos: name.pos, Name: strings.Map(upperASCII, identOf(name).Name)}
	switch {
	case p.accept("*"):
		c.Star = true
	case !p.at(")"):
		c.Distinct = p.accept("DISTINCT")
		if !c.Distinct {
			p.accept("ALL")
		}
		c.Args = list(p, p.expr)
	}
	p.expect(")")
	if p.atPhrase("WITHIN", "GROUP") {
		panic(Unsupported(name.pos, "%s with WITHIN GROUP", c.Name))
	}
	if p.at("OVER") {
		c.Over = p.window()
	}
	return c
}

func (p *parser) castArguments(name token) Expr {
	c := &Cast{Pos: name.pos, Try: name.key == "TRY_CAST", X: p.expr()}
	p.expect("AS")
	c.Type = p.typeName()
	p.expect(")")
	return c
}

func (p *parser) convertArguments(name token) Expr {
	c := &Cast{Pos: name.pos, Try: name.key == "TRY_CONVERT", Type: p.typeName()}
	p.expect(",")
	c.X = p.expr()
	if p.accept(",") {
		c.Style = p.expr()
	}
	p.expect(")")
	return c
}

func (p *parser) iifArguments(name token) Expr {
	when := When{If: p.cond()}
	p.expect(",")
	when.Then = p.expr()
	p.expect(",")
	c := &Case{Pos: name.pos, Whens: []When{when}, Else: p.expr()}
	p.expect(")")
	return c
}

func (p *parser) window() *Window {
	w := &Window{Pos: p.expect("OVER", "(")}
	if p.accept("PARTITION", "BY") {
		w.PartitionBy = list(p, p.expr)
	}
	w.OrderBy = p.orderBy()
	if w.OrderBy != nil && p.at("ROWS", "RANGE") {
		w.Frame = p.frame()
	}
	p.expect(")")
	return w
}

func (p *parser) frame() *Frame {
	unit := p.advance()
	f := &Frame{Rows: unit.key == "ROWS"}
	between := p.accept("BETWEEN")
	f.From = p.bound(f.Rows)
	if between {
		p.expect("AND")
		f.To = p.bound(f.Rows)
	}
	if f.From == UnboundedFollowing || f.To == UnboundedPreceding || f.From > f.To {
		panic(Unsupported(unit.pos, "a window frame that ends before it starts"))
	}
	return f
}

func (p *parser) bound(rows bool) Bound {
	if p.accept("CURRENT", "ROW") {
		return CurrentRow
	}
	distance := UnboundedFollowing
	pos := p.token.pos
	if !p.accept("UNBOUNDED") {
		distance = Bound(p.size())
		if !rows {
			panic(Refused(pos, 4194, "RANGE is only supported with UNBOUNDED and CURRENT ROW window frame delimiters."))
		}
	}
	if p.expectAny("PRECEDING", "FOLLOWING") == "PRECEDING" {
		return -distance
	}
	return distance
}

// size reads a number that fits an int, without a sign.
func (p *parser) size() int {
	pos := p.token.pos
	if p.token.kind != literalToken {
		p.unexpected("a number")
	}
	n := p.integer()
	if n > math.MaxInt32 {
		panic(Unsupported(pos, "a size of %d", n))
	}
	return int(n)
}

func (p *parser) typeName() TypeName {
	t := TypeName{Pos: p.token.pos}
	t.Name = p.typeWords()
	switch {
	case p.accept("(", "MAX", ")"):
		t.Max = true
	case p.at("(") && !p.atQueryInParentheses():
		t.Args = enclosedList(p, p.size)
	}
	return t
}

// typeWords reads the name of a type, and returns its usual one.
func (p *parser) typeWords() string {
	p.refuseAny("CURSOR")
	if p.accept("DOUBLE", "PRECISION") {
		return "float"
	}
	national := p.accept("NATIONAL")
	name := strings.TrimPrefix(Fold(p.objectName().String()), "sys.")
	switch name {
	case "integer":
		name = "int"
	case "dec":
		name = "decimal"
	case "character":
		name = "char"
	}
	if national {
		name = "n" + name
	}
	if (name == "char" || name == "nchar" || name == "binary") && p.accept("VARYING") {
		return strings.NewReplacer("char", "varchar", "binary", "varbinary").Replace(name)
	}
	return name
}
