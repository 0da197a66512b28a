package query

import (
	"encoding/hex"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

const (
	castLength = 30 // of a text type without one, in a cast
	maxCases   = 10 // that SQL Server lets nest
)

func (t *Translator) expr(s *scope, e syntax.Expr) (scalar.Expr, error) {
	defer t.ascend()
	if err := t.descend(e.Position()); err != nil {
		return scalar.Expr{}, err
	}
	loose := len(s.loose)
	x, err := t.exprByKind(s, e)
	if err != nil {
		return scalar.Expr{}, syntax.At(e.Position(), err)
	}
	if len(s.loose) > loose && len(s.groupKeys) > 0 && s.groupKeys[t.spend(x.SQL())] {
		s.loose = s.loose[:loose]
	}
	return x, nil
}

func (t *Translator) exprs(s *scope, list ...syntax.Expr) ([]scalar.Expr, error) {
	translated := make([]scalar.Expr, len(list))
	for i, e := range list {
		x, err := t.expr(s, e)
		if err != nil {
			return nil, err
		}
		translated[i] = x
	}
	return translated, nil
}

func (t *Translator) exprByKind(s *scope, e syntax.Expr) (scalar.Expr, error) {
	switch e := e.(type) {
	case *syntax.Literal:
		t.spend(e.Text)
		return literal(e)
	case *syntax.Variable:
		return t.variable(e)
	case *syntax.Parameter:
		return t.parameter(e)
	case *syntax.ColumnRef:
		c, _, err := s.resolve(e)
		t.weight += c.weight
		return scalar.Raw(c.SQL, c.Type), err
	case *syntax.Unary:
		x, err := t.expr(s, e.X)
		if err != nil {
			return scalar.Expr{}, err
		}
		return t.library.Unary(e.Op, x)
	case *syntax.Binary:
		operands, err := t.exprs(s, e.X, e.Y)
		if err != nil {
			return scalar.Expr{}, err
		}
		return t.library.Binary(e.Op, operands[0], operands[1])
	case *syntax.Call:
		return t.call(s, e)
	case *syntax.Cast:
		return t.cast(s, e)
	case *syntax.Case:
		return t.caseExpr(s, e)
	case *syntax.Subquery:
		return t.scalarSubquery(s, e)
	}
	return scalar.Expr{}, syntax.Unsupported(e.Position(), "DEFAULT in this place")
}

func literal(e *syntax.Literal) (scalar.Expr, error) {
	switch e.Kind {
	case syntax.NullLiteral:
		return scalar.NullLiteral(), nil
	case syntax.StringLiteral, syntax.UnicodeLiteral:
		return scalar.TextLiteral(e.Text, e.Kind == syntax.UnicodeLiteral), nil
	case syntax.MoneyLiteral:
		return scalar.NumberLiteral("$" + e.Text)
	case syntax.BinaryLiteral:
		return scalar.NumberLiteral("0x" + hex.EncodeToString([]byte(e.Text)))
	}
	return scalar.NumberLiteral(e.Text)
}

func (t *Translator) variable(e *syntax.Variable) (scalar.Expr, error) {
	if strings.HasPrefix(e.Name, "@@") {
		return t.library.Call(e.Name, nil)
	}
	if t.variables != nil {
		if slot, found := t.variables.Variable(e.Name); found {
			return t.bind(e.Pos, slot)
		}
	}
	return scalar.Expr{}, syntax.Refused(e.Pos, 137, "Must declare the scalar variable \"%s\".", e.Name)
}

func (t *Translator) parameter(e *syntax.Parameter) (scalar.Expr, error) {
	if t.variables != nil {
		if slot, found := t.variables.Parameter(e.Index); found {
			return t.bind(e.Pos, slot)
		}
	}
	return scalar.Expr{}, syntax.Refused(e.Pos, 0, "No value was given for parameter %d.", e.Index+1)
}

func (t *Translator) cast(s *scope, e *syntax.Cast) (scalar.Expr, error) {
	to, err := TypeOf(e.Type, castLength)
	if err != nil {
		return scalar.Expr{}, err
	}
	x, err := t.expr(s, e.X)
	if err != nil {
		return scalar.Expr{}, err
	}
	if e.Style == nil {
		return t.library.Cast(x, to, nil, e.Try)
	}
	style, err := t.expr(s, e.Style)
	if err != nil {
		return scalar.Expr{}, err
	}
	return t.library.Cast(x, to, &style, e.Try)
}

// caseExpr leaves the choice to SQLite's CASE, which computes only the branch that it takes.
func (t *Translator) caseExpr(s *scope, e *syntax.Case) (scalar.Expr, error) {
	s.cases++
	defer func() { s.cases-- }()
	if s.cases > maxCases {
		return scalar.Expr{}, syntax.Refused(e.Pos, 125, "Case expressions may only be nested to level %d.", maxCases)
	}
	var conds []string
	var branches []syntax.Expr
	for _, when := range e.Whens {
		cond, err := t.cond(s, when.If)
		if err != nil {
			return scalar.Expr{}, err
		}
		conds = append(conds, cond)
		branches = append(branches, when.Then)
	}
	if e.Else != nil {
		branches = append(branches, e.Else)
	}
	results, err := t.exprs(s, branches...)
	if err != nil {
		return scalar.Expr{}, err
	}
	common, err := t.unify(results)
	if err != nil {
		return scalar.Expr{}, err
	}
	if common.Kind == scalar.Null {
		return scalar.Expr{}, syntax.Refused(e.Pos, 8133, "At least one of the result expressions in a CASE "+
			"specification must be an expression other than the NULL constant.")
	}
	var sql strings.Builder
	sql.WriteString("CASE")
	for i, cond := range conds {
		sql.WriteString(" WHEN " + cond + " THEN " + results[i].SQL())
	}
	if e.Else != nil {
		sql.WriteString(" ELSE " + results[len(conds)].SQL())
	}
	sql.WriteString(" END")
	return scalar.Raw(t.spend(sql.String()), common), nil
}

// unify converts values, in place, to the type that they take together, and returns that.
func (t *Translator) unify(values []scalar.Expr) (scalar.Type, error) {
	common, err := scalar.CommonOf(values...)
	for i := 0; err == nil && i < len(values); i++ {
		values[i], err = t.library.Coerce(values[i], common)
	}
	return common, err
}

// subquery translates a query within an expression of s, and returns the SQL that write makes of it.
func (t *Translator) subquery(s *scope, q *syntax.Query, use use, write func(*block) (string, error)) (string, error) {
	switch {
	case t.catalog == nil:
		return "", syntax.Refused(q.Pos, 1046,
			"Subqueries are not allowed in this context. Only scalar expressions are allowed.")
	case s.inAggregate:
		return "", nestedAggregate(q.Pos)
	case s.clause == groupClause:
		return "", aggregateInGroupBy(q.Pos)
	case s.clause == outputClause:
		return "", syntax.Unsupported(q.Pos, "a subquery in OUTPUT")
	}
	outermost := !t.inQuery
	t.inQuery = true
	b, err := t.query(s.asOuter(), q, use)
	if err != nil {
		return "", err
	}
	if use == valueUse && len(b.items) != 1 {
		return "", syntax.Refused(q.Pos, 116, "Only one expression can be specified in the select list "+
			"when the subquery is not introduced with EXISTS.")
	}
	sql, err := write(b)
	if outermost {
		sql = t.finish(sql)
	}
	return t.spend("(" + sql + ")"), err
}

func (t *Translator) scalarSubquery(s *scope, e *syntax.Subquery) (scalar.Expr, error) {
	var result scalar.Type
	sql, err := t.subquery(s, e.Query, valueUse, func(b *block) (string, error) {
		result = b.items[0].value.Type.Concrete()
		if b.single {
			return b.SQL(), nil
		}
		// SQLite would give an aggregate of an outer column to the outer query.
		if it := &b.items[0]; b.natural != "" && b.limit == "" && !it.readsOuter {
			it.value = scalar.Raw(onlyFunction+"("+it.value.SQL()+")", result)
			return b.SQL(), nil
		}
		from, alias := t.enclose(s.asOuter(), b.SQL())
		return "SELECT " + onlyFunction + "(" + alias + "." + columnName(0) + ") FROM " + from, nil
	})
	return scalar.Raw(sql, result), err
}

// neverNull reports whether SQL Server counts e as NOT NULL, which shows in the table that SELECT INTO makes.
// This knows only the sure cases: constants, columns, ISNULL, and a CASE of constants.
func neverNull(s *scope, e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Literal:
		return e.Kind != syntax.NullLiteral
	case *syntax.ColumnRef:
		_, c, _ := s.find(e) // any error was reported when e was translated
		return c != nil && !c.Nullable
	case *syntax.Case:
		// A branch that has to be converted makes it nullable.
		last, ok := e.Else.(*syntax.Literal)
		return ok && last.Kind != syntax.NullLiteral && !slices.ContainsFunc(e.Whens, func(when syntax.When) bool {
			branch, ok := when.Then.(*syntax.Literal)
			return !ok || branch.Kind != last.Kind
		})
	case *syntax.Call:
		return e.Name == "ISNULL" && (neverNull(s, e.Args[0]) || neverNull(s, e.Args[1]))
	}
	return false
}
