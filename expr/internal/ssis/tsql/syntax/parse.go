package syntax

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// The limits of a statement.
const (
	MaxStatementSize = 16 << 20 // in bytes
	MaxDepth         = 1000     // of nesting; each operator of a chain such as a + b + c counts as a level
)

// maxNameLength is the most characters that SQL Server allows in a name.
const maxNameLength = 128

// Parse parses a text whole. Its error is an *Error.
func Parse(text string) (*Script, error) {
	return parseWhole(newScanner(text, true), (*parser).script)
}

// ParseName parses the name of a table that stands alone, such as [dbo].[Orders].
func ParseName(text string) (ObjectName, error) {
	return parseWhole(newScanner(text, false), (*parser).objectName)
}

// ParseType parses a data type that stands alone, such as varchar(20).
func ParseType(text string) (TypeName, error) {
	return parseWhole(newScanner(text, false), (*parser).typeName)
}

// ParseExpr parses an expression that stands alone.
func ParseExpr(text string) (Expr, error) {
	return parseWhole(newScanner(text, false), (*parser).expr)
}

// ParseCond parses a condition that stands alone.
func ParseCond(text string) (Cond, error) {
	return parseWhole(newScanner(text, false), (*parser).cond)
}

func parseWhole[T any](s scanner, rule func(*parser) T) (T, error) {
	p := &parser{cursor: cursor{scanner: s}}
	var result T
	err := attempt(func() {
		p.advance()
		result = rule(p)
		if p.token.kind != endToken {
			p.unexpected("the end")
		}
	})
	if err != nil {
		var none T
		return none, err
	}
	return result, nil
}

// parser is a recursive descent. Its methods give up by panicking with an *Error, which attempt catches.
type parser struct {
	cursor
	parameters int // question marks so far
	start      int // the offset of the statement being read, not counting those around it
	nesting
	variables variables
	schema    *schemaState // nil unless it goes on past what it cannot parse
}

// cursor is a place in the text, to which the parser can return.
type cursor struct {
	scanner  scanner
	token    token  // the next one to be read
	previous string // the key of the one before it
}

// nesting is what surrounds the statement being read.
type nesting struct {
	depth                        int
	inLoop, inCatch, inProcedure bool
	guard                        *guard // nil unless the condition of an IF is being read
}

// variables follows the variables of a batch, which are known from their DECLARE to its end.
type variables struct {
	declared   map[string]bool // by folded name; false for one that is only used
	undeclared []*Variable
}

func attempt(parse func()) (err *Error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		default:
			panic(r)
		}
	}()
	parse()
	return nil
}

func (c *cursor) step() {
	c.previous = c.token.key
	c.token = c.scanner.next()
}

// advance reads the current token, and returns it.
func (p *parser) advance() token {
	t := p.token
	if p.scanner.offset-p.start > MaxStatementSize {
		panic(Limit(t.pos, "a statement is longer than %d MiB", MaxStatementSize>>20))
	}
	p.step()
	return t
}

// peek returns the token that is n after the current one.
func (c *cursor) peek(n int) token {
	ahead := *c
	for range n {
		ahead.step()
	}
	return ahead.token
}

// at reports whether the current token is one of these keywords or symbols.
func (c *cursor) at(keys ...string) bool { return slices.Contains(keys, c.token.key) }

// atPhrase reports whether these keywords or symbols come next, in this order.
func (c *cursor) atPhrase(keys ...string) bool {
	if c.token.key != keys[0] {
		return false
	}
	ahead := *c
	for _, key := range keys[1:] {
		ahead.step()
		if ahead.token.key != key {
			return false
		}
	}
	return true
}

// accept reads these keywords or symbols, if they all come next.
func (p *parser) accept(keys ...string) bool {
	if !p.atPhrase(keys...) {
		return false
	}
	p.expect(keys...)
	return true
}

// acceptAny reads one of these keywords or symbols, if it comes next.
func (p *parser) acceptAny(keys ...string) bool {
	if !p.at(keys...) {
		return false
	}
	p.advance()
	return true
}

// expect reads these keywords or symbols, and returns the position of the first.
func (p *parser) expect(keys ...string) Pos {
	pos := p.token.pos
	for _, key := range keys {
		p.expectAny(key)
	}
	return pos
}

// expectAny reads one of these keywords or symbols, and returns it.
func (p *parser) expectAny(keys ...string) string {
	if !p.at(keys...) {
		p.unexpected(strings.Join(keys, " or "))
	}
	return p.advance().key
}

// unexpected gives up at the current token.
func (p *parser) unexpected(expected string) {
	found := phrase.Quote(p.token.text)
	switch {
	case p.token.kind == badToken:
		p.unsupported(p.token.text)
	case p.token.endsBatch():
		found = "the end of the batch"
	case p.token.kind == literalToken:
		found = "a constant" // which may be a secret
	}
	message := "the SQL is wrong or not supported: expected " + expected + ", but found " + found
	panic(&Error{Code: CodeUnsupported, Pos: p.token.pos, Message: message})
}

// unsupported gives up at the current token, which starts this construct.
func (p *parser) unsupported(construct string) {
	panic(Unsupported(p.token.pos, "%s", construct))
}

// refuseAny gives up if the current token is one of these keywords.
func (p *parser) refuseAny(keys ...string) {
	if p.at(keys...) {
		p.unsupported(p.token.key)
	}
}

// descend counts a level. The caller restores the depth that it returns, with ascend.
func (p *parser) descend() int {
	p.depth++
	if p.depth > MaxDepth {
		panic(Limit(p.token.pos, "a statement is nested more than %d levels deep", MaxDepth))
	}
	return p.depth - 1
}

func (p *parser) ascend(depth int) { p.depth = depth }

// list reads one or more items with commas between them.
func list[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for p.accept(",") {
		items = append(items, item())
	}
	return items
}

// enclosedList reads a list in parentheses.
func enclosedList[T any](p *parser, item func() T) []T {
	p.expect("(")
	items := list(p, item)
	p.expect(")")
	return items
}

func (p *parser) ident() Ident {
	if !p.token.isName() {
		p.unexpected("a name")
	}
	if p.token.kind == wordToken && strings.HasPrefix(p.token.key, "$") {
		p.unsupported(phrase.Quote(p.token.text))
	}
	return identOf(p.advance())
}

func identOf(t token) Ident {
	if t.text == "" {
		panic(Refused(t.pos, 1038, "An object or column name is missing or empty."))
	}
	if utf8.RuneCountInString(t.text) > maxNameLength {
		panic(Refused(t.pos, 103, "The identifier that starts with '%s' is too long. Maximum length is %d.",
			phrase.Shorten(t.text), maxNameLength))
	}
	return Ident{Pos: t.pos, Name: t.text}
}

// columnList reads names in parentheses, if they come next.
func (p *parser) columnList() []Ident {
	if !p.at("(") || p.atQueryInParentheses() {
		return nil
	}
	return enclosedList(p, p.ident)
}

// dottedName reads names with dots between them, of which inner ones may be empty. It stops before the dot of t.*.
func (p *parser) dottedName() []string {
	parts := []string{p.ident().Name}
	for p.at(".") && !p.atPhrase(".", "*") {
		p.advance()
		if p.at(".") {
			parts = append(parts, "")
		} else {
			parts = append(parts, p.ident().Name)
		}
	}
	return parts
}

func objectNameOf(pos Pos, parts []string) ObjectName {
	switch len(parts) {
	case 0:
		return ObjectName{Pos: pos}
	case 1:
		return ObjectName{Pos: pos, Name: parts[0]}
	case 2:
		return ObjectName{Pos: pos, Schema: parts[0], Name: parts[1]}
	case 3:
		return ObjectName{Pos: pos, Database: parts[0], Schema: parts[1], Name: parts[2]}
	}
	panic(Unsupported(pos, "the linked server %s", phrase.Quote(parts[0])))
}

func (p *parser) objectName() ObjectName {
	pos := p.token.pos
	name := objectNameOf(pos, p.dottedName())
	if name.IsVariable() {
		panic(Unsupported(pos, "a quoted name that starts with @"))
	}
	return name
}

// tableName reads an object's name, or that of a table variable.
func (p *parser) tableName() ObjectName {
	if p.token.kind != variableToken {
		return p.objectName()
	}
	v := p.variable()
	return ObjectName{Pos: v.Pos, Name: v.Name}
}

// variable reads a use of a variable.
func (p *parser) variable() *Variable {
	name := p.variableName()
	v := &Variable{Pos: name.Pos, Name: name.Name}
	if _, seen := p.variables.declared[Fold(v.Name)]; !seen && !strings.HasPrefix(v.Name, "@@") {
		p.variables.note(v.Name, false)
		p.variables.undeclared = append(p.variables.undeclared, v)
	}
	return v
}

func (p *parser) variableName() Ident {
	if p.token.kind != variableToken {
		p.unexpected("a variable")
	}
	return identOf(p.advance())
}

func (p *parser) declare(name Ident) {
	if strings.HasPrefix(name.Name, "@@") {
		panic(Unsupported(name.Pos, "declaring a name that starts with @@"))
	}
	if p.variables.declared[Fold(name.Name)] {
		panic(Refused(name.Pos, 134, "The variable name '%s' has already been declared.", name.Name))
	}
	p.variables.note(name.Name, true)
}

func (v *variables) note(name string, declared bool) {
	if v.declared == nil {
		v.declared = map[string]bool{}
	}
	v.declared[Fold(name)] = declared
}

// integer reads a whole number, perhaps with a sign.
func (p *parser) integer() int64 {
	sign := ""
	if p.at("+", "-") {
		sign = p.advance().key
	}
	n, err := strconv.ParseInt(sign+p.token.text, 10, 64)
	if err != nil || p.token.kind != literalToken || p.token.literal != IntegerLiteral {
		p.unexpected("a whole number of up to 64 bits")
	}
	p.advance()
	return n
}

// skipParentheses reads from an opening parenthesis to its closing one.
func (p *parser) skipParentheses() {
	defer p.ascend(p.descend())
	p.expect("(")
	for !p.accept(")") {
		switch {
		case p.at("("):
			p.skipParentheses()
		case p.token.endsBatch(), p.token.kind == badToken, p.at(";", "?"), startsStatement(p.token.key) && !p.at("MERGE"):
			p.unexpected(")")
		default:
			p.advance()
		}
	}
}
