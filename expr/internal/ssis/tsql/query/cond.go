package query

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// longestChain is the most conditions that are joined without parentheses. SQLite counts each as a level.
const longestChain = 32

// cond translates a condition to SQL that is safe as an operand of AND, OR and NOT.
func (t *Translator) cond(s *scope, c syntax.Cond) (string, error) {
	defer t.ascend()
	if err := t.descend(c.Position()); err != nil {
		return "", err
	}
	sql, err := t.condByKind(s, c)
	return t.spend(sql), syntax.At(c.Position(), err)
}

// optionalCond translates a clause's condition, and gives "" for nil.
func (t *Translator) optionalCond(s *scope, in clause, c syntax.Cond) (string, error) {
	if c == nil {
		return "", nil
	}
	s.clause = in
	return t.cond(s, c)
}

func (t *Translator) condByKind(s *scope, c syntax.Cond) (string, error) {
	switch c := c.(type) {
	case *syntax.Comparison:
		return t.comparison(s, c)
	case *syntax.Logical:
		return t.logical(s, c)
	case *syntax.Not:
		if twice, ok := c.X.(*syntax.Not); ok {
			return t.cond(s, twice.X)
		}
		sql, err := t.cond(s, c.X)
		return "NOT " + sql, err
	case *syntax.IsNull:
		x, err := t.expr(s, c.X)
		return x.SQL() + " IS NULL", err
	case *syntax.Between:
		// Each of the two comparisons has a type of its own.
		return t.logical(s, &syntax.Logical{Pos: c.Pos, Terms: []syntax.Cond{
			&syntax.Comparison{Pos: c.Pos, Op: ">=", X: c.X, Y: c.Low},
			&syntax.Comparison{Pos: c.Pos, Op: "<=", X: c.X, Y: c.High},
		}})
	case *syntax.Like:
		return t.like(s, c)
	case *syntax.In:
		if c.Query != nil {
			return t.inQueryCond(s, c)
		}
		return t.inList(s, c)
	case *syntax.Exists:
		sql, err := t.subquery(s, c.Query, existsUse, func(b *block) (string, error) { return b.SQL(), nil })
		return "EXISTS " + sql, err
	}
	return "", syntax.Unsupported(c.Position(), "this condition")
}

func (t *Translator) logical(s *scope, c *syntax.Logical) (string, error) {
	var terms []string
	for _, term := range flatten(nil, c) {
		sql, err := t.cond(s, term)
		if err != nil {
			return "", err
		}
		terms = append(terms, sql)
	}
	if c.Or {
		return chain(terms, " OR "), nil
	}
	return chain(terms, " AND "), nil
}

// flatten appends the terms of c, without the parentheses that query designers put around each AND.
func flatten(terms []syntax.Cond, c *syntax.Logical) []syntax.Cond {
	for _, term := range c.Terms {
		if inner, ok := term.(*syntax.Logical); ok && inner.Or == c.Or {
			terms = flatten(terms, inner)
		} else {
			terms = append(terms, term)
		}
	}
	return terms
}

// chain joins conditions by an operator, in groups if they are many.
func chain(terms []string, op string) string {
	for len(terms) > 1 {
		var groups []string
		for group := range slices.Chunk(terms, longestChain) {
			// SQLite would take the groups apart, and chain their terms anew to move them into a subquery.
			// A plus changes no value, and keeps a group whole.
			sign := ""
			if groups != nil {
				sign = "+"
			}
			groups = append(groups, sign+"("+strings.Join(group, op)+")")
		}
		terms = groups
	}
	return strings.Join(terms, "")
}

// allOf joins those conditions that are not empty by AND.
func allOf(conds ...string) string {
	return chain(slices.DeleteFunc(conds, func(c string) bool { return c == "" }), " AND ")
}

func (t *Translator) like(s *scope, c *syntax.Like) (string, error) {
	operands, err := t.exprs(s, c.X, c.Pattern)
	if err != nil {
		return "", err
	}
	if c.Escape == nil {
		return t.library.Like(operands[0], operands[1], nil)
	}
	escape, err := t.expr(s, c.Escape)
	if err != nil {
		return "", err
	}
	return t.library.Like(operands[0], operands[1], &escape)
}

// inList compares with each item in the type that the two take together, so it has an IN for each kind of item.
func (t *Translator) inList(s *scope, c *syntax.In) (string, error) {
	x, err := t.expr(s, c.X)
	if err != nil {
		return "", err
	}
	items, err := t.exprs(s, c.List...)
	if err != nil {
		return "", err
	}
	var groups [][]scalar.Expr // each starts with x
	for _, item := range items {
		i := slices.IndexFunc(groups, func(group []scalar.Expr) bool { return group[1].Type.Kind == item.Type.Kind })
		if i < 0 {
			i = len(groups)
			groups = append(groups, []scalar.Expr{x})
		}
		groups[i] = append(groups[i], item)
	}
	var terms []string
	for _, group := range groups {
		sql, err := t.library.Comparable(group...)
		if err != nil {
			return "", err
		}
		terms = append(terms, sql[0]+" IN ("+strings.Join(sql[1:], ", ")+")")
	}
	return chain(terms, " OR "), nil
}

func (t *Translator) inQueryCond(s *scope, c *syntax.In) (string, error) {
	x, err := t.expr(s, c.X)
	if err != nil {
		return "", err
	}
	sql, err := t.subquery(s, c.Query, valueUse, func(b *block) (string, error) {
		b = t.open(s.asOuter(), b)
		compared, err := t.library.Compared(x, b.items[0].value)
		if err != nil {
			return "", err
		}
		x = compared[0]
		b.items[0].value = compared[1]
		return b.SQL(), nil
	})
	return comparedSQL(x) + " IN " + sql, err
}
