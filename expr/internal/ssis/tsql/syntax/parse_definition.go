package syntax

import "github.com/sqlite-ssis/sqlite-ssis/expr/phrase"

// atModule reports whether a statement starts here that must be alone in its batch.
func (p *parser) atModule() bool {
	switch p.moduleKind() {
	case "VIEW", "PROC", "PROCEDURE":
		return true
	}
	return p.atPhrase("CREATE", "SCHEMA")
}

// moduleKind returns the word after CREATE, ALTER or CREATE OR ALTER, if one of those comes next.
func (c *cursor) moduleKind() string {
	switch {
	case c.atPhrase("CREATE", "OR", "ALTER"):
		return c.peek(3).key
	case c.at("CREATE", "ALTER"):
		return c.peek(1).key
	}
	return ""
}

func (p *parser) module() Stmt {
	pos := p.token.pos
	mode := Create
	switch {
	case p.accept("CREATE", "SCHEMA"):
		s := &CreateSchema{Pos: pos, Name: p.ident()}
		if p.accept("AUTHORIZATION") {
			p.principal()
		}
		return s
	case p.accept("CREATE", "OR", "ALTER"):
		mode = CreateOrAlter
	case p.advance().key == "ALTER":
		mode = Alter
	}
	var s Stmt
	if p.advance().key == "VIEW" {
		s = p.view(pos, mode)
	} else {
		s = p.procedure(pos, mode)
	}
	if undeclared := p.variables.undeclared; undeclared != nil {
		panic(Refused(undeclared[0].Pos, 137, "Must declare the scalar variable \"%s\".", undeclared[0].Name))
	}
	Walk(s, func(n Node) bool {
		if _, ok := n.(*Parameter); ok {
			panic(Unsupported(n.Position(), "a question mark in a view or a procedure"))
		}
		return true
	})
	return s
}

func (p *parser) moduleName() ObjectName {
	name := p.objectName()
	if name.Database != "" {
		panic(Refused(name.Pos, 166, "The name of a view or a procedure cannot be given with its database."))
	}
	return name
}

func (p *parser) view(pos Pos, mode CreateMode) Stmt {
	s := &CreateView{Pos: pos, Mode: mode, Name: p.moduleName(), Columns: p.columnList()}
	if p.accept("WITH") {
		list(p, func() string { return p.expectAny("SCHEMABINDING", "ENCRYPTION", "VIEW_METADATA") })
	}
	p.expect("AS")
	with := p.with()
	s.Query = p.queryFrom(nil, nil)
	s.Query.With = with
	if p.atPhrase("WITH", "CHECK") {
		p.unsupported("WITH CHECK OPTION")
	}
	return s
}

func (p *parser) procedure(pos Pos, mode CreateMode) Stmt {
	s := &CreateProcedure{Pos: pos, Mode: mode, Name: p.moduleName()}
	switch {
	case p.at("("):
		s.Parameters = enclosedList(p, p.procedureParameter)
	case p.token.kind == variableToken:
		s.Parameters = list(p, p.procedureParameter)
	}
	if p.accept("WITH") {
		list(p, p.procedureOption)
	}
	p.expect("AS")
	p.inProcedure = true
	s.Body = p.stmts()
	p.inProcedure = false
	return s
}

func (p *parser) procedureParameter() ProcedureParameter {
	name := p.variableName()
	p.declare(name)
	p.accept("AS")
	parameter := ProcedureParameter{Pos: name.Pos, Name: name.Name, Type: p.typeName()}
	if p.accept("=") {
		parameter.Default = p.simpleValue()
	}
	parameter.Output = p.acceptAny("OUTPUT", "OUT")
	if p.at("READONLY") {
		p.unsupported("a parameter that is a table")
	}
	return parameter
}

func (p *parser) procedureOption() string {
	option := p.expectAny("RECOMPILE", "ENCRYPTION", "EXECUTE", "EXEC")
	if option == "EXECUTE" || option == "EXEC" {
		p.expect("AS")
		p.optionValue()
	}
	return option
}

// refuseMisplacedModule gives up at a statement that may only be the first of its batch.
func (p *parser) refuseMisplacedModule() {
	if p.atModule() {
		panic(Refused(p.token.pos, 111, "'%s %s' must be the first statement in a query batch.",
			p.token.key, p.moduleKind()))
	}
}

// refuseKind gives up at the kind of object that follows a verb.
func (p *parser) refuseKind(verb token) {
	p.accept("OR", "ALTER")
	if p.token.kind != wordToken && p.token.kind != reservedToken {
		p.unexpected("a kind of object")
	}
	panic(Unsupported(verb.pos, "%s %s", verb.key, phrase.Shorten(p.token.key)))
}

func (p *parser) create() Stmt {
	p.refuseMisplacedModule()
	verb := p.advance()
	switch {
	case p.accept("TABLE"):
		s := &CreateTable{Pos: verb.pos, Table: p.objectName(), TableDef: p.tableDef()}
		p.storage()
		return s
	case p.accept("DATABASE"):
		return p.createDatabase(verb.pos)
	case p.atPrincipal():
		return p.principalStmt(verb)
	case p.accept("FULLTEXT", "CATALOG"):
		return p.ignoreRest(verb.pos, "CREATE FULLTEXT CATALOG")
	case !p.at("UNIQUE", "CLUSTERED", "NONCLUSTERED", "COLUMNSTORE", "INDEX"):
		p.refuseKind(verb)
	}
	return p.createIndex(verb.pos)
}

func (p *parser) createIndex(pos Pos) Stmt {
	s := &CreateIndex{Pos: pos, Unique: p.accept("UNIQUE")}
	wholeTable := p.atPhrase("CLUSTERED", "COLUMNSTORE") && !s.Unique
	p.acceptAny("CLUSTERED", "NONCLUSTERED")
	p.accept("COLUMNSTORE")
	p.expect("INDEX")
	s.Name = p.ident()
	p.expect("ON")
	s.Table = p.objectName()
	if !wholeTable {
		s.Columns = p.keyColumns()
	}
	if p.accept("INCLUDE") {
		s.Included = enclosedList(p, p.ident)
	}
	if s.Unique && p.at("WHERE") {
		p.unsupported("a unique index with a filter")
	}
	p.condAfter("WHERE")
	s.Replace = p.storage()
	return s
}

func (p *parser) alter() Stmt {
	p.refuseMisplacedModule()
	verb := p.advance()
	switch {
	case p.accept("DATABASE"):
		return p.alterDatabase(verb.pos)
	case p.atPrincipal():
		return p.principalStmt(verb)
	case p.accept("AUTHORIZATION", "ON"):
		p.acceptAny("DATABASE", "SCHEMA")
		return p.ignoreRest(verb.pos, "ALTER AUTHORIZATION")
	case !p.accept("TABLE"):
		p.refuseKind(verb)
	}
	return p.alterTable(verb.pos)
}

func (p *parser) drop() Stmt {
	verb := p.advance()
	s := &Drop{Pos: verb.pos}
	switch {
	case p.accept("INDEX"):
		return p.dropIndexes(verb.pos)
	case p.atPrincipal():
		return p.principalStmt(verb)
	case p.at("TABLE", "VIEW", "PROC", "PROCEDURE", "SCHEMA", "DATABASE"):
		s.Kind = objectKindOf(p.advance().key)
	default:
		p.refuseKind(verb)
	}
	s.IfExists = p.accept("IF", "EXISTS")
	s.Names = list(p, func() ObjectName {
		if s.Kind != SchemaObject && s.Kind != DatabaseObject {
			return p.objectName()
		}
		name := p.ident()
		return ObjectName{Pos: name.Pos, Name: name.Name}
	})
	return s
}

// objectKindOf returns the kind that a keyword names, or "".
func objectKindOf(word string) ObjectKind {
	switch word {
	case "PROC":
		return ProcedureObject
	case "TABLE", "VIEW", "PROCEDURE", "SCHEMA", "DATABASE", "FUNCTION", "TRIGGER", "SYNONYM", "TYPE", "SEQUENCE":
		return ObjectKind(Fold(word))
	}
	return ""
}

func (p *parser) dropIndexes(pos Pos) Stmt {
	ifExists := p.accept("IF", "EXISTS")
	drops := list(p, func() Stmt {
		// The older form is table.index, which reads like a column.
		index := p.columnRef()
		s := &DropIndex{Pos: pos, Name: Ident{Pos: index.Pos, Name: index.Name}, Table: index.Table, IfExists: ifExists}
		if s.Table.Name == "" {
			p.expect("ON")
			s.Table = p.objectName()
			p.storage()
		}
		return s
	})
	if len(drops) == 1 {
		return drops[0]
	}
	return &Block{Pos: pos, Stmts: drops}
}

func (p *parser) dbcc() Stmt {
	if !p.atPhrase("DBCC", "CHECKIDENT") {
		p.refusePhrase()
	}
	s := &CheckIdent{Pos: p.expect("DBCC", "CHECKIDENT", "(")}
	if !p.token.isString() && !p.token.isName() {
		p.unexpected("the name of a table")
	}
	written := p.advance()
	name, err := ParseName(written.text)
	switch {
	case err != nil && written.isString():
		panic(Unsupported(written.pos, "the table name %s", phrase.Quote(written.text)))
	case err != nil:
		name = ObjectName{Name: written.text}
	}
	s.Table = name
	s.Table.Pos = written.pos
	if p.accept(",") {
		s.NoReseed = p.expectAny("RESEED", "NORESEED") == "NORESEED"
		if !s.NoReseed && p.accept(",") {
			s.Value = p.simpleValue()
		}
	}
	p.expect(")")
	p.accept("WITH", "NO_INFOMSGS")
	return s
}
