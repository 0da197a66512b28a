package syntax

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

func (p *parser) script() *Script {
	script := &Script{}
	for {
		start := p.cursor
		batch := p.batch()
		if p.token.kind == goToken && p.token.text != "" && p.token.text != "1" {
			p.refuseRepeated(batch, start)
		}
		if len(batch.Stmts) > 0 {
			script.Batches = append(script.Batches, batch)
		}
		if p.token.kind == endToken {
			script.Parameters = p.parameters
			return script
		}
		p.step()
	}
}

func (p *parser) batch() *Batch {
	p.variables = variables{}
	batch := &Batch{Pos: p.token.pos}
	for p.skipSemicolons(); !p.token.endsBatch(); p.skipSemicolons() {
		if p.schema != nil {
			batch.Stmts = p.appendSchemaStmt(batch.Stmts)
		} else {
			batch.Stmts = append(batch.Stmts, p.topStmt(batch.Stmts == nil))
		}
	}
	batch.Undeclared = p.variables.undeclared
	return batch
}

func (p *parser) skipSemicolons() {
	for p.at(";") {
		p.step()
	}
}

// topStmt reads a statement that no other contains. Some may only be the first of their batch.
func (p *parser) topStmt(first bool) Stmt {
	p.start = p.token.offset
	switch {
	case !first:
	case p.atModule():
		s := p.module()
		p.skipSemicolons()
		if !p.token.endsBatch() {
			p.unexpected("GO")
		}
		return s
	case p.at("{"):
		p.unsupported("an ODBC escape in braces")
	case p.token.isName() && !p.at("THROW") && !p.atUnsupportedStmt():
		s := p.procedureCall(&Exec{Pos: p.token.pos})
		// Its first word may as well be a misspelt keyword, as in INSER t SELECT 1.
		if !p.token.endsBatch() {
			p.expect(";")
		}
		return s
	}
	return p.stmt()
}

// stmts reads statements up to END or the end of the batch.
func (p *parser) stmts() []Stmt {
	var stmts []Stmt
	for p.skipSemicolons(); !p.at("END") && !p.token.endsBatch(); p.skipSemicolons() {
		stmts = append(stmts, p.stmt())
	}
	return stmts
}

// someStmts is stmts where there must be one.
func (p *parser) someStmts() []Stmt {
	stmts := p.stmts()
	if stmts == nil {
		p.unexpected("a statement")
	}
	return stmts
}

func (p *parser) stmt() Stmt {
	defer p.ascend(p.descend())
	p.start = p.token.offset
	s := p.bareStmt()
	p.endStmt()
	return s
}

// endStmt makes sure that the statement just read is whole, by what follows it.
// So DELETE FROM t WHER x = 1 is never taken for a DELETE and something else.
func (p *parser) endStmt() {
	switch {
	case p.previous == ";", p.at(";"):
		p.skipSemicolons()
	case p.at("WITH", "THROW") && p.afterBlock():
	case p.at("WITH") && p.atCTE():
		panic(Refused(p.token.pos, 319, "Incorrect syntax near the keyword 'with'. "+
			"The statement before a common table expression must be terminated with a semicolon."))
	case !p.atStatementEnd() && !p.atUnsupportedStmt():
		p.unexpected("the end of the statement")
	}
}

func (p *parser) afterBlock() bool { return p.previous == "END" || p.previous == "CATCH" }

func (p *parser) atStatementEnd() bool {
	return p.token.endsBatch() || p.at(";", "END", "ELSE") || startsStatement(p.token.key) || p.atQueryInParentheses()
}

// atCTE reports whether the current WITH starts a common table expression.
func (p *parser) atCTE() bool {
	after := p.peek(2).key
	return p.peek(1).isName() && (after == "AS" || after == "(")
}

// atUnsupportedStmt reports whether a statement outside the subset starts here, with a word that is not reserved.
func (p *parser) atUnsupportedStmt() bool {
	return p.atPhrase("ENABLE", "TRIGGER") || p.atPhrase("DISABLE", "TRIGGER") || p.atLabel()
}

func (p *parser) atLabel() bool { return p.token.kind == wordToken && p.peek(1).key == ":" }

func (p *parser) bareStmt() Stmt {
	pos := p.token.pos
	switch p.token.key {
	case "SELECT", "INSERT", "UPDATE", "DELETE", "MERGE", "WITH", "(":
		return p.dataStmt()
	case "TRUNCATE":
		p.expect("TRUNCATE", "TABLE")
		return &Truncate{Pos: pos, Table: p.objectName()}
	case "CREATE":
		return p.create()
	case "ALTER":
		return p.alter()
	case "DROP":
		return p.drop()
	case "DBCC":
		return p.dbcc()
	case "BEGIN":
		return p.begin()
	case "COMMIT", "ROLLBACK":
		return p.endTransaction()
	case "IF":
		return p.ifStmt()
	case "WHILE":
		return p.while()
	case "BREAK", "CONTINUE":
		return p.jump()
	case "RETURN":
		return p.returnStmt()
	case "THROW":
		return p.throw()
	case "RAISERROR":
		return p.raiseError()
	case "PRINT":
		p.advance()
		return &Print{Pos: pos, Value: p.expr()}
	case "DECLARE":
		return p.declareStmt()
	case "SET":
		return p.set()
	case "USE":
		p.advance()
		return &Use{Pos: pos, Database: p.ident()}
	case "EXEC", "EXECUTE":
		return p.exec()
	case "GRANT", "DENY", "REVOKE":
		return p.permission()
	case "BACKUP":
		return p.backup()
	}
	p.refuseStmt()
	return nil
}

// refuseStmt gives up at the start of a statement, and names it if it can.
func (p *parser) refuseStmt() {
	switch {
	case p.at("OPEN", "FETCH", "CLOSE", "DEALLOCATE"):
		p.unsupported("a cursor")
	case p.atLabel():
		p.unsupported("a label")
	case p.at("BULK", "SAVE"), p.atUnsupportedStmt():
		p.refusePhrase()
	case startsStatement(p.token.key):
		p.unsupported(p.token.key)
	}
	p.unexpected("a statement")
}

// refusePhrase gives up at a construct that the next two words name.
func (p *parser) refusePhrase() {
	p.unsupported(strings.TrimSpace(p.token.key + " " + phrase.Shorten(p.peek(1).key)))
}

func (p *parser) begin() Stmt {
	pos := p.expect("BEGIN")
	switch {
	case p.acceptAny("TRAN", "TRANSACTION"):
		return &Transaction{Pos: pos, Verb: Begin, Name: p.transactionName()}
	case p.at("DISTRIBUTED"):
		p.unsupported("a distributed transaction")
	case p.accept("TRY"):
		return p.try(pos)
	}
	block := &Block{Pos: pos, Stmts: p.someStmts()}
	p.expect("END")
	return block
}

func (p *parser) try(pos Pos) Stmt {
	s := &Try{Pos: pos, Body: p.someStmts()}
	p.expect("END", "TRY", "BEGIN", "CATCH")
	outer := p.nesting
	p.inCatch = true
	s.Catch = p.stmts()
	p.nesting = outer
	p.expect("END", "CATCH")
	return s
}

func (p *parser) endTransaction() Stmt {
	s := &Transaction{Pos: p.token.pos, Verb: Commit}
	if p.advance().key == "ROLLBACK" {
		s.Verb = Rollback
	}
	if p.acceptAny("TRAN", "TRANSACTION") {
		s.Name = p.transactionName()
	} else {
		p.accept("WORK")
	}
	return s
}

func (p *parser) transactionName() string {
	if p.token.kind == variableToken {
		p.unsupported("a transaction that a variable names")
	}
	if !p.token.isName() {
		return ""
	}
	return p.ident().Name
}

func (p *parser) ifStmt() Stmt {
	var g guard
	p.guard = &g
	s := &If{Pos: p.expect("IF"), Cond: p.cond()}
	p.guard = nil
	s.Then = p.stmt()
	if p.accept("ELSE") {
		s.Else = p.stmt()
	}
	if s.Else == nil && isIgnored(s.Then) && asksAboutServer(s.Cond) {
		return &Ignored{Pos: s.Pos, What: "IF"}
	}
	if g.unlessIgnored != nil {
		panic(g.unlessIgnored)
	}
	return s
}

func (p *parser) while() Stmt {
	s := &While{Pos: p.expect("WHILE"), Cond: p.cond()}
	outer := p.nesting
	p.inLoop = true
	s.Body = p.stmt()
	p.nesting = outer
	return s
}

func (p *parser) jump() Stmt {
	word := p.advance()
	switch {
	case word.key == "BREAK" && p.inLoop:
		return &Break{Pos: word.pos}
	case word.key == "BREAK":
		panic(Refused(word.pos, 135, "Cannot use a BREAK statement outside the scope of a WHILE statement."))
	case !p.inLoop:
		panic(Refused(word.pos, 136, "Cannot use a CONTINUE statement outside the scope of a WHILE statement."))
	}
	return &Continue{Pos: word.pos}
}

func (p *parser) returnStmt() Stmt {
	s := &Return{Pos: p.expect("RETURN")}
	if p.atStatementEnd() && !p.at("(") {
		return s
	}
	s.Value = p.expr()
	if !p.inProcedure {
		panic(Refused(s.Pos, 178, "A RETURN statement with a return value cannot be used in this context."))
	}
	return s
}

func (p *parser) throw() Stmt {
	s := &Throw{Pos: p.expect("THROW")}
	if p.atStatementEnd() {
		if !p.inCatch {
			panic(Refused(s.Pos, 10704, "To rethrow an error, a THROW statement must be used inside a CATCH block."))
		}
		return s
	}
	s.Number = p.simpleValue()
	p.expect(",")
	s.Message = p.simpleValue()
	p.expect(",")
	s.State = p.simpleValue()
	return s
}

func (p *parser) raiseError() Stmt {
	s := &RaiseError{Pos: p.expect("RAISERROR", "("), Message: p.simpleValue()}
	p.expect(",")
	s.Severity = p.simpleValue()
	p.expect(",")
	s.State = p.simpleValue()
	if p.accept(",") {
		s.Args = list(p, p.simpleValue)
	}
	p.expect(")")
	if p.accept("WITH") {
		list(p, func() string { return p.expectAny("NOWAIT", "LOG") })
	}
	return s
}

// simpleValue reads a constant, a variable or a parameter, where T-SQL allows no other expression.
func (p *parser) simpleValue() Expr {
	switch {
	case p.token.kind == variableToken, p.at("?"):
		return p.variableOrParameter()
	case p.at("+", "-") && p.peek(1).kind == literalToken:
		sign := p.advance()
		return &Unary{Pos: sign.pos, Op: sign.key, X: p.literal()}
	case p.token.kind != literalToken && !p.at("NULL"):
		p.unexpected("a constant or a variable")
	}
	return p.literal()
}

func (p *parser) declareStmt() Stmt {
	pos := p.expect("DECLARE")
	if p.token.isName() {
		p.unsupported("a cursor")
	}
	if p.peek(1).key == "TABLE" || p.peek(1).key == "AS" && p.peek(2).key == "TABLE" {
		name := p.variableName()
		p.declare(name)
		p.accept("AS")
		p.expect("TABLE")
		return &DeclareTable{Pos: pos, Table: ObjectName{Pos: name.Pos, Name: name.Name}, TableDef: p.tableDef()}
	}
	s := &Declare{Pos: pos, Variables: list(p, p.variableDef)}
	for _, v := range s.Variables {
		p.declare(Ident{Pos: v.Pos, Name: v.Name})
	}
	return s
}

func (p *parser) variableDef() VariableDef {
	name := p.variableName()
	p.accept("AS")
	v := VariableDef{Pos: name.Pos, Name: name.Name, Type: p.typeName()}
	if p.accept("=") {
		v.Value = p.expr()
	}
	return v
}

// assignable reads a variable or a parameter that is to get a value.
func (p *parser) assignable() Expr {
	if strings.HasPrefix(p.token.text, "@@") {
		p.unexpected("a variable")
	}
	return p.variableOrParameter()
}
