package syntax

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

func (p *parser) exec() Stmt {
	s := &Exec{Pos: p.advance().pos}
	switch {
	case p.at("AS"):
		p.unsupported("EXECUTE AS")
	case p.accept("("):
		return p.execText(s.Pos)
	case (p.token.kind == variableToken || p.at("?")) && p.peek(1).key == "=":
		s.Result = p.assignable()
		p.expect("=")
	}
	if p.token.kind == variableToken || p.at("?") {
		p.unsupported("a procedure that a variable names")
	}
	return p.procedureCall(s)
}

// execText reads the rest of EXEC ('text' + @text).
func (p *parser) execText(pos Pos) Stmt {
	s := &ExecText{Pos: pos}
	for more := true; more; more = p.accept("+") {
		if !p.token.isString() && p.token.kind != variableToken && !p.at("?") {
			p.unexpected("a string or a variable")
		}
		s.Parts = append(s.Parts, p.simpleValue())
	}
	p.expect(")")
	if p.at("AT") {
		p.unsupported("a linked server")
	}
	return p.parseIfConstant(s)
}

// parseIfConstant parses the text of s now, if that is known.
func (p *parser) parseIfConstant(s *ExecText) Stmt {
	defer p.ascend(p.descend())
	var text strings.Builder
	for _, part := range s.Parts {
		constant, ok := part.(*Literal)
		if !ok {
			return s
		}
		text.WriteString(constant.Text)
	}
	batch, err := parseBatch(text.String(), p.depth)
	if err != nil {
		// SQL Server would find an error only if it came to this statement, so it cannot fail the whole batch.
		if err.Code == CodeSQL {
			err.Code = CodeUnsupported
			err.Number = 0
		}
		panic(InExec(s.Pos, err))
	}
	return &ExecText{Pos: s.Pos, Batch: batch}
}

// ParseBatch parses the text of an EXEC, in which GO means nothing. Its error is an *Error.
func ParseBatch(text string) (*Batch, error) {
	batch, err := parseBatch(text, 0)
	if err != nil {
		return nil, err
	}
	return batch, nil
}

func parseBatch(text string, depth int) (batch *Batch, err *Error) {
	p := &parser{cursor: cursor{scanner: newScanner(text, false)}, nesting: nesting{depth: depth}}
	err = attempt(func() {
		p.step()
		batch = p.batch()
		if p.parameters > 0 {
			panic(Unsupported(batch.Pos, "a question mark"))
		}
	})
	return batch, err
}

// InExec returns an error about the text of an EXEC as one of that statement.
func InExec(at Pos, err *Error) *Error {
	moved := *err
	moved.Pos = at
	if err.Code == CodeUnsupported {
		moved.Message += ", in the text of an EXEC"
	}
	return &moved
}

// procedureCall reads the procedure's name and arguments into s.
func (p *parser) procedureCall(s *Exec) Stmt {
	s.Procedure = p.objectName()
	if !p.atStatementEnd() && !p.at("WITH") {
		s.Args = list(p, p.argument)
	}
	p.accept("WITH", "RECOMPILE")
	if p.atPhrase("WITH", "RESULT") {
		p.unsupported("WITH RESULT SETS")
	}
	return p.resolveCall(s)
}

func (p *parser) argument() Argument {
	arg := Argument{Pos: p.token.pos}
	if p.token.kind == variableToken && p.peek(1).key == "=" {
		arg.Name = p.variableName().Name
		p.expect("=")
	}
	switch {
	case p.at("DEFAULT"):
		arg.Value = &Default{Pos: p.advance().pos}
	case p.token.isName():
		word := p.ident()
		arg.Value = &Literal{Pos: word.Pos, Kind: UnicodeLiteral, Text: word.Name}
	default:
		arg.Value = p.simpleValue()
	}
	arg.Output = p.acceptAny("OUTPUT", "OUT")
	switch arg.Value.(type) {
	case *Variable, *Parameter:
	default:
		if arg.Output {
			panic(Refused(arg.Pos, 179, "Cannot use the OUTPUT option when passing a constant to a stored procedure."))
		}
	}
	return arg
}

// resolveCall checks a call, and tells SQL Server's own procedures from the user's.
func (p *parser) resolveCall(s *Exec) Stmt {
	for i, arg := range s.Args {
		if i > 0 && arg.Name == "" && s.Args[i-1].Name != "" {
			panic(Refused(arg.Pos, 119,
				"Must pass parameter number %d and subsequent parameters as '@name = value'.", i+1))
		}
	}
	switch name := Fold(s.Procedure.Name); {
	case name == "sp_executesql":
		return p.executeSQL(s)
	case isIgnoredProcedure(name) && s.Result == nil:
		return &Ignored{Pos: s.Pos, What: "EXEC " + name}
	case isSystemProcedure(name), isIgnoredProcedure(name), SameName(s.Procedure.Schema, "sys"):
		panic(Unsupported(s.Procedure.Pos, "the system procedure %s", phrase.Shorten(s.Procedure.Name)))
	}
	return s
}

func (p *parser) executeSQL(s *Exec) Stmt {
	if len(s.Args) != 1 || s.Result != nil {
		panic(Unsupported(s.Pos, "sp_executesql with parameters or a result"))
	}
	switch text := s.Args[0].Value.(type) {
	case *Variable, *Parameter:
		return &ExecText{Pos: s.Pos, Parts: []Expr{text}, Unicode: true}
	case *Literal:
		if text.Kind == UnicodeLiteral {
			return p.parseIfConstant(&ExecText{Pos: s.Pos, Parts: []Expr{text}})
		}
	}
	panic(Unsupported(s.Pos, "sp_executesql of anything but a Unicode text"))
}

// isSystemProcedure knows the common ones. No script could supply those, so calling them missing would mislead.
func isSystemProcedure(name string) bool {
	switch name {
	case "sp_rename", "sp_msforeachtable", "sp_msforeachdb", "sp_updatestats", "sp_refreshview", "sp_recompile",
		"sp_configure", "sp_send_dbmail", "sp_start_job", "sp_bindefault", "sp_bindrule", "sp_addtype", "xp_cmdshell":
		return true
	}
	return false
}
