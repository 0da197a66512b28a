package syntax

import "strings"

func (p *parser) set() Stmt {
	pos := p.expect("SET")
	switch {
	case p.token.kind == variableToken, p.at("?"):
		target := p.assignable()
		if p.atPhrase("=", "CURSOR") {
			p.unsupported("a cursor")
		}
		return &SetVariable{Pos: pos, Target: target, Value: p.assignedValue(target)}
	case p.accept("IDENTITY_INSERT"):
		return &IdentityInsert{Pos: pos, Table: p.objectName(), On: p.expectAny("ON", "OFF") == "ON"}
	case p.accept("TRANSACTION", "ISOLATION", "LEVEL"), p.accept("TRAN", "ISOLATION", "LEVEL"):
		p.isolationLevel()
		return &Ignored{Pos: pos, What: "SET TRANSACTION"}
	case p.accept("STATISTICS"):
		list(p, func() string { return p.expectAny("IO", "TIME") })
		p.expectAny("ON", "OFF")
		return &Ignored{Pos: pos, What: "SET STATISTICS"}
	}
	names := list(p, p.optionName)
	value := strings.ToUpper(p.optionValue())
	if len(names) == 1 {
		return p.setOption(pos, names[0], value)
	}
	block := &Block{Pos: pos}
	for _, name := range names {
		block.Stmts = append(block.Stmts, p.setOption(pos, name, value))
	}
	return block
}

func (p *parser) isolationLevel() {
	switch p.expectAny("READ", "REPEATABLE", "SNAPSHOT", "SERIALIZABLE") {
	case "READ":
		p.expectAny("COMMITTED", "UNCOMMITTED")
	case "REPEATABLE":
		p.expect("READ")
	}
}

func (p *parser) optionName() string {
	if p.token.kind != wordToken && !p.at("ROWCOUNT", "TEXTSIZE", "FILLFACTOR") {
		p.unexpected("an option")
	}
	return strings.ToUpper(identOf(p.advance()).Name)
}

// optionValue reads a word or a constant.
func (p *parser) optionValue() string {
	sign := ""
	if p.accept("-") {
		sign = "-"
	}
	if !p.token.isName() && p.token.kind != literalToken && !p.at("ON", "OFF") {
		p.unexpected("the option's value")
	}
	return sign + p.advance().text
}

func (p *parser) setOption(pos Pos, name, value string) Stmt {
	isSwitch := value == "ON" || value == "OFF"
	if isSwitch && (name == "NOCOUNT" || name == "XACT_ABORT" || name == "ANSI_PADDING") {
		return &SetOption{Pos: pos, Name: name, On: value == "ON"}
	}
	var err *Error
	if !isUsualValue(name, value) {
		err = Unsupported(pos, "SET %s %.30s", name, value)
	}
	switch {
	case p.schema != nil && p.depth == 1:
		p.schema.noteOption(name, err)
	case err != nil:
		panic(err)
	}
	return &Ignored{Pos: pos, What: "SET " + name}
}

// isUsualValue reports whether an option at this value leaves the meaning of statements as it is for SSIS.
func isUsualValue(name, value string) bool {
	switch name {
	case "ANSI_NULLS", "ANSI_WARNINGS", "ANSI_NULL_DFLT_ON", "CONCAT_NULL_YIELDS_NULL", "QUOTED_IDENTIFIER":
		return value == "ON"
	case "ANSI_NULL_DFLT_OFF", "ARITHIGNORE", "FMTONLY", "IMPLICIT_TRANSACTIONS", "NOEXEC", "NUMERIC_ROUNDABORT",
		"PARSEONLY":
		return value == "OFF"
	case "ARITHABORT", "CURSOR_CLOSE_ON_COMMIT": // the first has no effect while ANSI_WARNINGS is on
		return value == "ON" || value == "OFF"
	case "DATEFIRST":
		return value == "7"
	case "DATEFORMAT":
		return value == "MDY"
	case "LANGUAGE":
		return value == "US_ENGLISH" || value == "ENGLISH"
	case "ROWCOUNT":
		return value == "0"
	case "TEXTSIZE":
		return value == "2147483647" || value == "-1"
	case "DEADLOCK_PRIORITY", "LOCK_TIMEOUT":
		return true
	}
	return false
}
