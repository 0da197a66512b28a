package tsql

import (
	"cmp"
	"fmt"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// mostScriptWarnings bounds the warnings of one script.
const mostScriptWarnings = 20

// RunScript runs a script that makes tables, views, procedures and rows. A statement that fails gets a warning.
// So does one that cannot be run, and whatever needs it is then skipped. The name is for the warnings.
func (d *Database) RunScript(name, text string) (warnings []string, err error) {
	script, err := syntax.ParseSchema(text)
	err = cmp.Or(err, d.open())
	if err != nil {
		return nil, export(err)
	}
	s := d.Connect("")
	s.openIn(s.database)
	problems := 0
	err = s.interpreter.RunSchema(script, func(stmt syntax.Stmt, err error) error {
		e := catalog.ErrorOf(syntax.At(stmt.Position(), err))
		if e == nil {
			return err
		}
		outcome := "failed"
		if e.Code != syntax.CodeSQL {
			outcome = "was not run"
			s.markNotRun(stmt, &syntax.Error{Code: e.Code, Message: fmt.Sprintf("in %s, %v", name, e)})
		}
		problems++
		if problems <= mostScriptWarnings {
			warnings = append(warnings, fmt.Sprintf("a statement of %s %s: %v", name, outcome, e))
		}
		return nil
	})
	if more := problems - mostScriptWarnings; more > 0 {
		warnings = append(warnings, fmt.Sprintf("%d more statements of %s failed or were not run", more, name))
	}
	err = cmp.Or(export(err), s.Close())
	// Scripts start by dropping what they make, which is not worth a warning.
	d.TakeWarnings()
	return warnings, err
}

// markNotRun keeps anything from using what a statement of a script would have made or changed.
func (s *Session) markNotRun(stmt syntax.Stmt, cause *syntax.Error) {
	e := s.effectsOf(stmt)
	for _, o := range e.objects {
		if !o.Name.IsVariable() {
			s.catalog().MarkUnusable(o.in, o.Object, cause)
		}
	}
	for _, o := range e.constrained {
		s.catalog().MarkUnwritable(o.in, o.Name, cause)
	}
}
