package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

// The limits on an expression.
const (
	maxSize  = 1 << 20
	maxDepth = 1000
)

// File is a parsed expression.
type File struct {
	Root       Expr
	References []*Reference // in the order of the text, with repeats
}

type parser struct {
	scanner
	references []*Reference
	depth      int
	levelStart int // where the operand starts that opened the deepest level
}

func newParser(text string) *parser {
	p := &parser{scanner: scanner{text: text}, levelStart: -1}
	p.advance()
	return p
}

// Parse reads a whole expression.
func Parse(text string) (*File, *diag.Error) {
	switch {
	case len(text) > maxSize:
		return nil, diag.New(diag.Limit, diag.None, "the expression has %d bytes, over the limit of %d", len(text), maxSize).
			Advise("Split it, and pass long strings as inputs")
	case !utf8.ValidString(text):
		return nil, diag.New(diag.Syntax, diag.InvalidToken, "the expression is not valid UTF-8").Advise("Save it as UTF-8")
	}
	p := newParser(text)
	if p.token.kind == endToken {
		p.fail(p.token.span, diag.New(diag.Syntax, diag.EmptyExpression, "the expression is empty").
			Advise("Write one, such as Qty > 0"))
	}
	p.refuseAssignment()
	root := p.expression()
	if p.token.kind != endToken {
		p.unexpected("an operator")
	}
	return &File{root, p.references}, p.err
}

// ParseType reads a type without its parentheses.
func ParseType(text string) (*TypeName, *diag.Error) {
	p := newParser(text)
	name := p.typeName()
	if p.token.kind != endToken {
		p.unexpected(`")"`)
	}
	return &name, p.err
}

func hasTypePrefix(s string) bool { return len(s) >= 3 && strings.EqualFold(s[:3], "DT_") }

// since returns the extent from start to the last token consumed.
func (p *parser) since(start diag.Span) extent { return extent{start.To(p.previous.span)} }

func (p *parser) accept(mark Op) bool {
	if p.token.op() != mark {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(mark Op) {
	if !p.accept(mark) {
		p.unexpected(`"` + string(mark) + `"`)
	}
}

// nested parses one level further down.
func (p *parser) nested(parse func() Expr) Expr {
	p.levelStart = p.token.span.Start
	return p.deeper(parse)
}

func (p *parser) deeper(parse func() Expr) Expr {
	p.depth++
	if p.depth > maxDepth {
		p.fail(p.token.span, diag.New(diag.Limit, diag.None, "the expression nests deeper than the limit of %d levels", maxDepth).
			Advise("Split it into several"))
	}
	x := parse()
	p.depth--
	return x
}

// expression = binary [ "?" expression ":" expression ]
func (p *parser) expression() Expr {
	x := p.binary(1)
	if !p.accept("?") {
		return x
	}
	then := p.nested(p.expression)
	p.expect(":")
	otherwise := p.nested(p.expression)
	return &Conditional{p.since(x.Span()), x, then, otherwise}
}

// binary = unary { operator unary }, for the operators of at least the given precedence
func (p *parser) binary(lowest int) Expr {
	x := p.unary()
	for level := p.token.op().precedence(); level >= lowest; level = p.token.op().precedence() {
		chain := &Chain{First: x}
		for p.token.op().precedence() == level {
			op := p.advance()
			chain.Links = append(chain.Links, Link{op.op(), op.span, p.binary(level + 1)})
		}
		chain.extent = p.since(x.Span())
		x = chain
	}
	return x
}

// unary = ( "-" | "!" | "~" | "(" type ")" ) unary | primary
func (p *parser) unary() Expr {
	start := p.token.span
	switch op := p.token.op(); {
	case op == Sub, op == Not, op == Complement:
		p.advance()
		if op == Sub && p.token.kind == numberToken {
			if lowest, err := numberLiteral(p.token, true); err == nil && lowest.Type.Kind.IsSigned() && lowest.Value.Int() < 0 {
				p.advance()
				lowest.extent = p.since(start)
				return lowest
			}
		}
		x := p.nested(p.unary)
		return &Unary{p.since(start), op, x}
	case op == "(" && p.atCast():
		p.advance()
		to := p.typeName()
		p.expect(")")
		x := p.nested(p.unary)
		return &Cast{p.since(start), to, x}
	}
	return p.primary()
}

// atCast looks past a "(". An unknown DT_ word may be a column, unless a comma or an operand follows.
func (p *parser) atCast() bool {
	ahead := p.scanner
	ahead.advance()
	word := ahead.advance()
	if word.kind != wordToken || !hasTypePrefix(word.text) {
		return false
	}
	_, known := dt.KindNamed(word.text)
	switch next := ahead.advance().op(); {
	case next != ")":
		return next == "," || known && next == ""
	case known:
		return true
	}
	return ahead.token.kind > markToken || ahead.token.op() == "("
}

// type = name { "," expression }
func (p *parser) typeName() TypeName {
	name := p.advance()
	kind, known := dt.KindNamed(name.text)
	if !known || name.kind != wordToken {
		p.fail(name.span, unknownType(name.text))
	}
	var parameters []Expr
	for p.accept(",") {
		parameters = append(parameters, p.nested(p.expression))
	}
	return TypeName{p.since(name.span), kind, parameters}
}

// primary = number | string | variable | lineage | "(" expression ")" | named
func (p *parser) primary() Expr {
	t := p.token
	switch t.kind {
	case numberToken:
		return p.literal(numberLiteral(t, false))
	case stringToken:
		return p.literal(stringLiteral(t))
	case variableToken:
		return p.reference(p.advance().span, variableName(t.text))
	case lineageToken:
		return p.reference(p.advance().span, Name{Kind: Lineage, Text: t.text})
	case wordToken, bracketedToken:
		return p.named()
	}
	if !p.accept("(") {
		p.unexpected("a value")
		return &Literal{extent: extent{t.span}}
	}
	var x Expr
	if t.span.Start == p.levelStart { // in -(x), the operator and the parentheses are one level
		x = p.expression()
	} else {
		x = p.deeper(p.expression)
	}
	p.expect(")")
	return &Paren{p.since(t.span), x}
}

func (p *parser) literal(literal *Literal, err *diag.Error) Expr {
	if err != nil {
		p.fail(p.token.span, err)
		return &Literal{}
	}
	p.advance()
	return literal
}

func (p *parser) reference(start diag.Span, name Name) Expr {
	reference := &Reference{p.since(start), name}
	p.references = append(p.references, reference)
	return reference
}

// named = "TRUE" | "FALSE" | "NULL" "(" type ")" | call | name [ "." name ]
func (p *parser) named() Expr {
	t := p.advance()
	is := func(keyword string) bool { return strings.EqualFold(t.text, keyword) }
	switch {
	case is("NULL") && p.accept("("):
		of := p.typeName()
		p.expect(")")
		return &Null{p.since(t.span), of}
	case p.accept("("):
		return p.call(t)
	case t.kind == wordToken && (is("TRUE") || is("FALSE")):
		return &Literal{extent{t.span}, dt.Of(dt.Bool), dt.BoolValue(is("TRUE"))}
	case t.kind == wordToken && is("NULL"):
		p.fail(t.span, diag.New(diag.Syntax, diag.None, "NULL needs a type").
			Advise("Write NULL(DT_I4) or NULL(DT_WSTR,50) for the value, and ISNULL(x) to test for it"))
	case p.accept("."):
		if p.token.kind != wordToken && p.token.kind != bracketedToken {
			p.unexpected("a column's name")
		}
		t.text += "." + p.advance().text
	}
	return p.reference(t.span, Name{Kind: Column, Text: t.text})
}

// call = name "(" [ expression { "," expression } ] ")"
func (p *parser) call(name token) Expr {
	call := &Call{Name: name.text, NameSpan: name.span}
	for more := p.token.op() != ")"; more; more = p.accept(",") {
		call.Args = append(call.Args, p.nested(p.expression))
	}
	p.expect(")")
	call.extent = p.since(name.span)
	return call
}
