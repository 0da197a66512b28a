package tsql

import (
	"regexp"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Skipped notes SQL that a task did not run. A later reader of a table that it could have changed gets a warning.
func (s *Session) Skipped(task, sql string) {
	script, err := syntax.ParseSchema(sql)
	if err != nil || s.open() != nil {
		return
	}
	var stmts []syntax.Stmt
	for _, batch := range script.Batches {
		stmts = append(stmts, batch.Stmts...)
	}
	e := s.effectsOf(&syntax.Block{Stmts: stmts})
	for _, o := range e.objects {
		s.catalog().Suspect(o.in, o.Name, task)
		if name, ok := aliasedIn(sql, o.Name); ok {
			s.catalog().Suspect(o.in, name, task)
		}
	}
	for _, o := range e.unknownCalls {
		s.catalog().SuspectAll(o.in, o.Name, task)
	}
}

// aliasedIn returns the table for which a name is an alias, going only by the words of SQL that may be unparsable.
func aliasedIn(sql string, alias syntax.ObjectName) (syntax.ObjectName, bool) {
	const beforeAlias = `(?i)\b(?:from|join)\s+((?:\[[^\]]*\]|[^\s(\[])+)\s+(?:as\s+)?\[?`
	pattern, err := regexp.Compile(beforeAlias + regexp.QuoteMeta(alias.Name) + `\b`)
	if err != nil || alias.Schema != "" {
		return syntax.ObjectName{}, false
	}
	match := pattern.FindStringSubmatch(sql)
	if match == nil {
		return syntax.ObjectName{}, false
	}
	name, err := syntax.ParseName(match[1])
	return name, err == nil
}

// SkippedLoad is Skipped for a destination or a Bulk Insert.
func (s *Session) SkippedLoad(task, table string) {
	if name, err := s.openFor(table); err == nil {
		s.catalog().Suspect(s.store.Scope(), name, task)
	}
}
