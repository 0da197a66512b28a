package syntax

import "slices"

// This file reads what Management Studio scripts around tables, and a run has no use for.

// permission reads GRANT, DENY or REVOKE.
func (p *parser) permission() Stmt {
	verb := p.advance()
	for !p.acceptAny("TO", "FROM") {
		switch {
		case p.at("("):
			p.skipParentheses()
		case p.token.isName(), p.token.kind == reservedToken, p.at(",", ".", ":"):
			p.advance()
		default:
			p.unexpected("TO")
		}
	}
	list(p, p.principal)
	p.accept("WITH", "GRANT", "OPTION")
	p.accept("CASCADE")
	if p.accept("AS") {
		p.principal()
	}
	return &Ignored{Pos: verb.pos, What: verb.key}
}

func (p *parser) principal() string {
	if p.at("PUBLIC") {
		return p.advance().text
	}
	return p.ident().Name
}

// ignoreRest reads the names, constants and options that remain of a statement. It stops at any word that only a query
// or a change has, so that a misspelt statement after it is not swallowed.
func (p *parser) ignoreRest(pos Pos, what string) *Ignored {
	for {
		switch {
		case p.accept("WITH", "ROLLBACK"), p.accept("FROM", "WINDOWS"), p.accept("FROM", "LOGIN"),
			p.accept("FROM", "EXTERNAL"):
		case p.atStatementEnd(), p.at("THROW"), p.at("WITH") && p.atCTE(), p.atUnsupportedStmt():
			return &Ignored{Pos: pos, What: what}
		case p.at("("):
			p.skipParentheses()
		case p.at("COLLATE"):
			p.defaultCollation()
		case p.token.kind == variableToken, p.at("?"):
			p.variableOrParameter()
		case p.token.isName(), p.token.kind == literalToken,
			p.at(",", "=", ".", ":", "ADD", "AUTHORIZATION", "CONTAINS", "DATABASE", "DEFAULT", "DISK", "FILE", "FOR",
				"FULL", "NULL", "OFF", "ON", "PRIMARY", "SCHEMA", "TO", "WITH"):
			p.advance()
		default:
			p.unexpected("the end of the statement")
		}
	}
}

// defaultCollation reads a COLLATE that names the collation which a run has anyway.
func (p *parser) defaultCollation() {
	pos := p.expect("COLLATE")
	name := p.ident().Name
	if !SameName(name, "SQL_Latin1_General_CP1_CI_AS") && !SameName(name, "DATABASE_DEFAULT") {
		panic(Unsupported(pos, "COLLATE %s", name))
	}
}

func (p *parser) createDatabase(pos Pos) Stmt {
	s := &CreateDatabase{Pos: pos, Name: p.ident()}
	options := p.cursor
	p.ignoreRest(pos, "CREATE DATABASE")
	for ; options.token.offset < p.token.offset; options.step() {
		if options.at("FOR") {
			panic(Unsupported(options.token.pos, "attaching a database"))
		}
	}
	return s
}

func (p *parser) alterDatabase(pos Pos) Stmt {
	if p.accept("SCOPED", "CONFIGURATION") {
		p.accept("FOR", "SECONDARY")
	} else if !p.accept("CURRENT") {
		p.ident()
	}
	if p.atPhrase("MODIFY", "NAME") {
		p.unsupported("renaming a database")
	}
	p.accept("SET")
	return p.ignoreRest(pos, "ALTER DATABASE")
}

func (p *parser) backup() Stmt {
	pos := p.expect("BACKUP")
	kind := p.expectAny("DATABASE", "LOG")
	p.backupName()
	p.expect("TO")
	p.accept("DISK", "=")
	p.backupName()
	s := p.ignoreRest(pos, "BACKUP "+kind)
	s.Warning = s.What + " is not run: no backup is written, and its target is not checked"
	return s
}

// backupName reads what is backed up, or where to.
func (p *parser) backupName() {
	if p.token.isName() {
		p.ident()
	} else {
		p.simpleValue()
	}
}

// atPrincipal reports whether the current word, after CREATE, ALTER or DROP, is a kind of user.
func (p *parser) atPrincipal() bool {
	return p.at("USER", "LOGIN", "ROLE") || p.atPhrase("SERVER", "ROLE") || p.atPhrase("APPLICATION", "ROLE")
}

// principalStmt reads the rest of a statement about a user, after its verb.
func (p *parser) principalStmt(verb token) Stmt {
	p.acceptAny("SERVER", "APPLICATION")
	kind := p.advance().key
	p.accept("IF", "EXISTS")
	p.ident()
	p.accept("DROP", "MEMBER")
	return p.ignoreRest(verb.pos, verb.key+" "+kind)
}

func isIgnoredProcedure(name string) bool {
	switch name {
	case "sp_addextendedproperty", "sp_updateextendedproperty", "sp_dropextendedproperty", "sp_fulltext_database",
		"sp_db_vardecimal_storage_format", "sp_dbcmptlevel", "sp_changedbowner", "sp_addrolemember",
		"sp_droprolemember", "sp_addsrvrolemember", "sp_grantdbaccess", "sp_delete_database_backuphistory":
		return true
	}
	return false
}

// guard is the condition of an IF.
type guard struct {
	unlessIgnored *Error // for what may stand in it only if all that the IF would do is ignored
}

// isPropertyList reports whether a name is that of the function which lists extended properties.
func isPropertyList(name ObjectName) bool {
	return SameName(name.Schema, "sys") && SameName(name.Name, "fn_listextendedproperty")
}

// isIgnored reports whether s is an Ignored without a warning, or a block of nothing else.
func isIgnored(s Stmt) bool {
	if block, ok := s.(*Block); ok {
		return !slices.ContainsFunc(block.Stmts, func(s Stmt) bool { return !isIgnored(s) })
	}
	ignored, ok := s.(*Ignored)
	return ok && ignored.Warning == ""
}

// asksAboutServer reports whether c is one of the guards around ignored statements, which read only what the server
// knows of itself.
func asksAboutServer(c Cond) bool {
	var server, tables bool
	Walk(c, func(n Node) bool {
		switch n := n.(type) {
		case *Call:
			server = server || n.Name == "FULLTEXTSERVICEPROPERTY" || n.Name == "DATABASE_PRINCIPAL_ID"
		case *TableRef:
			if SameName(n.Name.Schema, "sys") {
				server = true
			} else {
				tables = true
			}
		}
		return true
	})
	return server && !tables
}
