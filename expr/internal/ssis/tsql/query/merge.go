package query

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Merge translates a MERGE. Each clause has a join of its own, and its rows follow those of the clause before.
func (t *Translator) Merge(s *syntax.Merge) (*Change, error) {
	if err := t.startChange(s.With); err != nil {
		return nil, err
	}
	m, err := t.mergeJoin(s)
	if err != nil {
		return nil, err
	}
	c := &change{at: s.Pos, name: s.Target.Name, target: m.target.relations[0]}
	if len(c.target.bases) > 1 {
		return nil, syntax.Unsupported(s.Target.Pos, "MERGE into a join")
	}
	if err := c.reachOnly(); err != nil {
		return nil, err
	}
	conds := make([]string, len(s.Clauses))
	for i, clause := range s.Clauses {
		conds[i], err = t.mergeClause(c, m.scope(clause.Match), clause)
		if err != nil {
			return nil, err
		}
	}
	if err := t.changeOutputs(c, s.Outputs, m.source.relations, true); err != nil {
		return nil, err
	}
	selects := make([]string, len(s.Clauses))
	for i, clause := range s.Clauses {
		from, where := m.rows(clause.Match, c.rowID())
		for j, earlier := range s.Clauses[:i] {
			if earlier.Match == clause.Match {
				where = allOf(where, "CASE WHEN "+conds[j]+" THEN 0 ELSE 1 END")
			}
		}
		selects[i] = c.selectSQL(i, from, allOf(where, conds[i]))
	}
	return t.finishChange(c, strings.Join(selects, " UNION ALL "))
}

// mergeJoin is the two sides of a MERGE, each as one table, and its condition.
type mergeJoin struct {
	target, source *source
	both           []*relation
	on             string
}

func (t *Translator) mergeJoin(s *syntax.Merge) (*mergeJoin, error) {
	target, err := t.tableExpr(nil, s.Target)
	if err != nil {
		return nil, err
	}
	using, err := t.tableExpr(nil, s.Source)
	if err != nil {
		return nil, err
	}
	target, err = t.withKey(nil, using, target, s.On, false)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(s.Clauses, func(c syntax.MergeClause) bool { return c.Match == syntax.NotMatchedBySource }) {
		using, err = t.withKey(nil, target, using, s.On, false)
		if err != nil {
			return nil, err
		}
	}
	if using.present == "" {
		using, err = t.pack(s.Pos, nil, using)
		if err != nil {
			return nil, err
		}
	}
	both, err := beside(s.Source.Position(), target, using)
	if err != nil {
		return nil, err
	}
	on, err := t.on(nil, target, using, s.On)
	return &mergeJoin{target: target, source: using, both: both.relations, on: on}, err
}

// scope returns the columns that a kind of clause can name.
func (m *mergeJoin) scope(match syntax.Match) *scope {
	switch match {
	case syntax.NotMatchedByTarget:
		return &scope{relations: m.source.relations}
	case syntax.NotMatchedBySource:
		return &scope{relations: m.target.relations}
	}
	return &scope{relations: m.both}
}

// rows returns the FROM and the WHERE that give the rows of a kind of clause.
func (m *mergeJoin) rows(match syntax.Match, rowID string) (from, where string) {
	switch match {
	case syntax.NotMatchedByTarget:
		return leftJoin(m.source, m.target, m.on), rowID + " IS NULL"
	case syntax.NotMatchedBySource:
		return leftJoin(m.target, m.source, m.on), m.source.present + " IS NULL"
	}
	return m.source.sql + " JOIN " + m.target.sql + " ON " + m.on, ""
}

// mergeClause adds a clause to c, and returns its condition.
func (t *Translator) mergeClause(c *change, in *scope, clause syntax.MergeClause) (string, error) {
	cond, err := t.optionalCond(in, otherClause, clause.And)
	if err != nil {
		return "", err
	}
	switch clause.Action {
	case syntax.UpdateAction:
		return cond, t.update(c, in, clause.Set)
	case syntax.DeleteAction:
		return cond, c.delete()
	}
	return cond, t.mergeInsert(c, in, clause)
}

func (t *Translator) mergeInsert(c *change, in *scope, clause syntax.MergeClause) error {
	c.addClause(syntax.InsertAction)
	if clause.Values == nil {
		return nil
	}
	names := clause.Columns
	if names == nil {
		for _, column := range c.target.columns {
			if column.Identity == nil && !column.Computed {
				names = append(names, syntax.Ident{Pos: clause.Pos, Name: column.Name})
			}
		}
	}
	const mismatch = "There are %s columns in the INSERT statement than values specified in the VALUES clause."
	switch {
	case len(names) == len(clause.Values):
	case clause.Columns == nil:
		return syntax.Refused(clause.Pos, 213, "Column name or number of supplied values does not match table definition.")
	case len(names) > len(clause.Values):
		return syntax.Refused(clause.Pos, 109, mismatch, "more")
	default:
		return syntax.Refused(clause.Pos, 110, mismatch, "fewer")
	}
	for i, name := range names {
		if err := t.assign(c, in, name, clause.Values[i]); err != nil {
			return err
		}
	}
	return nil
}
