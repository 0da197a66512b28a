package syntax

import "slices"

// ParseSchema parses a script of tables, and goes on past what it cannot parse, for which it gives an Unparsed.
// That is one statement where its end is certain, and else the rest of the batch.
// While a SET has changed the meaning of statements, those that it could bear on are Unparsed too.
// The only error is a limit.
func ParseSchema(text string) (*Script, error) {
	return parseWhole(newScanner(text, true), func(p *parser) *Script {
		p.schema = &schemaState{}
		return p.script()
	})
}

// schemaState is what ParseSchema remembers from one statement to the next.
type schemaState struct {
	last    cursor // the start of the last statement that was parsed
	unusual []unusualOption
}

// unusualOption is an option that is at a value which is not supported.
type unusualOption struct {
	name string
	err  *Error
}

// noteOption follows a SET. Its err is nil if the value is the usual one.
func (s *schemaState) noteOption(name string, err *Error) {
	const remembered = 32 // more than there are options
	s.unusual = slices.DeleteFunc(s.unusual, func(o unusualOption) bool { return o.name == name })
	if err != nil && len(s.unusual) < remembered {
		s.unusual = append(s.unusual, unusualOption{name, err})
	}
}

// appendSchemaStmt appends the next statement of a batch, or an Unparsed.
func (p *parser) appendSchemaStmt(stmts []Stmt) []Stmt {
	start := p.cursor
	undeclared := len(p.variables.undeclared)
	var s Stmt
	err := attempt(func() { s = p.topStmt(stmts == nil) })
	switch {
	case err == nil && (len(p.schema.unusual) == 0 || !dependsOnOptions(s)):
		p.schema.last = start
		return append(stmts, s)
	case err == nil:
		err = p.schema.unusual[0].err
	case err.Code == CodeLimit:
		panic(err)
	default:
		p.nesting = nesting{}
		failed := p.token.offset
		p.cursor = start
		p.skipStmt(failed)
		if stmts != nil && start.previous != ";" && start.at("SELECT", "(") && changesRows(stmts[len(stmts)-1]) {
			// This may be the rest of the statement before, from which a word is missing.
			start = p.schema.last
			stmts = stmts[:len(stmts)-1]
		}
	}
	p.variables.undeclared = p.variables.undeclared[:undeclared]
	return append(stmts, &Unparsed{Pos: start.token.pos, Err: err, Objects: objectsBetween(start, p.token.offset)})
}

func changesRows(s Stmt) bool {
	switch s.(type) {
	case *SelectStmt, *Insert, *Update, *Delete:
		return true
	}
	return false
}

// refuseRepeated refuses the batch before a GO with a count.
func (p *parser) refuseRepeated(batch *Batch, start cursor) {
	err := Unsupported(p.token.pos, "GO with a count")
	if p.schema == nil {
		panic(err)
	}
	*batch = Batch{Pos: batch.Pos, Stmts: []Stmt{
		&Unparsed{Pos: batch.Pos, Err: err, Objects: objectsBetween(start, p.token.offset)},
	}}
}

// dependsOnOptions reports whether a SET could change what s does, as it can wherever a value is computed.
func dependsOnOptions(s Stmt) bool {
	switch s.(type) {
	case *Delete, *Exec, *ExecText, *CreateProcedure:
		return true
	}
	depends := false
	Walk(s, func(n Node) bool {
		if _, ok := n.(Expr); ok {
			depends = true
		}
		return !depends
	})
	return depends
}

// skipStmt moves from the start of a statement to its end, which is not before the offset at which parsing it failed.
func (c *cursor) skipStmt(failed int) {
	endsPlainly := c.endsPlainly()
	merges := c.at("MERGE", "WITH")
	depth := 0
	for c.step(); !c.token.endsBatch(); c.step() {
		switch {
		case c.at("("):
			depth++
		case c.at(")"):
			depth--
		case !endsPlainly || depth != 0 || c.token.offset < failed:
		case c.at(";"), !merges && c.atCertainStart():
			return
		}
	}
}

// endsPlainly reports whether the statement here holds no others, and sets nothing that the rest of its batch needs.
func (c *cursor) endsPlainly() bool {
	switch c.moduleKind() {
	case "VIEW", "PROC", "PROCEDURE", "FUNCTION", "TRIGGER", "SCHEMA":
		return false
	}
	return c.at("CREATE", "ALTER", "DROP", "INSERT", "UPDATE", "DELETE", "MERGE", "WITH", "TRUNCATE", "EXEC", "EXECUTE",
		"DBCC", "PRINT", "BULK", "ENABLE", "DISABLE")
}

// atCertainStart reports whether the words here can only start a statement.
func (c *cursor) atCertainStart() bool {
	if c.at("IF") {
		return !c.atPhrase("IF", "EXISTS") || c.peek(2).key == "("
	}
	return c.at("CREATE", "USE", "DECLARE", "BEGIN", "WHILE", "TRUNCATE") || c.at("INSERT") && c.previous != "BULK" ||
		c.atPhrase("ALTER", "TABLE") || c.atPhrase("DROP", "TABLE") || c.atPhrase("SET", "IDENTITY_INSERT")
}

// objectsBetween finds what the statements from start to an offset would make or change, by their words alone.
func objectsBetween(start cursor, end int) []Object {
	var objects []Object
	add := func(kind ObjectKind, at cursor) {
		p := &parser{cursor: at, start: at.token.offset}
		// Where no name follows, there is nothing to note.
		_ = attempt(func() {
			p.accept("IF", "EXISTS")
			if p.accept("TOP") {
				p.skipParentheses()
			}
			p.acceptAny("INTO", "FROM")
			objects = append(objects, Object{Kind: kind, Name: p.objectName()})
		})
	}
	var executes, awaitsTable bool
	for c := start; c.token.offset < end && c.token.kind != endToken; c.step() {
		switch kind := objectKindOf(c.token.key); {
		case kind != "" && slices.Contains([]string{"CREATE", "ALTER", "DROP", "TRUNCATE"}, c.previous):
			add(kind, c.next())
			awaitsTable = kind == TriggerObject && c.previous != "DROP"
			if c.previous != "DROP" && (kind == ProcedureObject || kind == FunctionObject || kind == ViewObject) {
				return objects // the rest is its body
			}
		case c.at("UNIQUE") && c.previous == "CREATE":
			awaitsTable = true
		case c.at("ON") && awaitsTable:
			awaitsTable = false
			add(TableObject, c.next())
			if len(objects) > 1 && objects[len(objects)-2].Kind == TriggerObject {
				return objects
			}
		case c.at("INSERT", "UPDATE", "DELETE", "MERGE") && c.previous != "ON",
			c.at("INTO") && c.previous != "INSERT" && c.previous != "MERGE":
			add(TableObject, c.next())
		case c.at("EXEC", "EXECUTE"):
			executes = true
		case executes && c.token.isString():
			within := cursor{scanner: newScanner(c.token.text, false)}
			objects = append(objects, objectsBetween(within.next(), len(c.token.text))...)
		}
	}
	return objects
}

// next returns the place after the current token.
func (c *cursor) next() cursor {
	ahead := *c
	ahead.step()
	return ahead
}
