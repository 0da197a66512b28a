package query

import (
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

func isRanking(name string) bool {
	return name == "ROW_NUMBER" || name == "RANK" || name == "DENSE_RANK"
}

func (t *Translator) call(s *scope, e *syntax.Call) (scalar.Expr, error) {
	switch {
	case scalar.IsAggregate(e.Name) && !e.Star && len(e.Args) != 1:
		return scalar.Expr{}, syntax.Refused(e.Pos, 174, "The %s function requires 1 argument(s).", e.Name)
	case e.Over != nil:
		return t.windowCall(s, e)
	case scalar.IsAggregate(e.Name):
		return t.aggregate(s, e)
	case isRanking(e.Name):
		return scalar.Expr{}, syntax.Refused(e.Pos, 10753, "The function '%s' must have an OVER clause.", e.Name)
	case e.Name == "SUSER_SNAME" && e.Args != nil:
		return scalar.Expr{}, syntax.Unsupported(e.Pos, "SUSER_SNAME with an argument")
	case e.Star, e.Distinct:
		return scalar.Expr{}, syntax.Unsupported(e.Pos, "the function %s with * or DISTINCT", e.Name)
	}
	rest := e.Args
	var args []scalar.Expr
	if scalar.TakesDatePart(e.Name) && len(rest) > 0 {
		part, ok := rest[0].(*syntax.ColumnRef)
		if !ok || part.Table.Name != "" {
			return scalar.Expr{}, syntax.Refused(e.Pos, 1023, "Invalid parameter 1 specified for %s.", e.Name)
		}
		args = append(args, scalar.TextLiteral(part.Name, false))
		rest = rest[1:]
	}
	values, err := t.exprs(s, rest...)
	if err != nil {
		// The arguments of a function that we lack may be words, which are no columns.
		if _, unknown := t.library.Call(e.Name, nil); isUnsupported(unknown) {
			return scalar.Expr{}, unknown
		}
		return scalar.Expr{}, err
	}
	return t.library.Call(e.Name, append(args, values...))
}

func (t *Translator) aggregate(s *scope, e *syntax.Call) (scalar.Expr, error) {
	if s.inAggregate {
		return scalar.Expr{}, nestedAggregate(e.Pos)
	}
	before := *s
	s.inAggregate = true
	x, err := t.aggregateOver(s, e, "")
	s.inAggregate = false
	switch {
	case err != nil:
		return scalar.Expr{}, err
	case s.outerReads > before.outerReads && s.reads > before.reads:
		return scalar.Expr{}, syntax.Refused(e.Pos, 8124,
			"Multiple columns are specified in an aggregated expression containing an outer reference.")
	case s.outerReads > before.outerReads:
		return scalar.Expr{}, syntax.Unsupported(e.Pos, "an aggregate of an outer query's column")
	case len(s.aggregates) == maxAggregates:
		return scalar.Expr{}, syntax.Limit(e.Pos, "a query has more than %d aggregates", maxAggregates)
	case s.clause < havingClause:
		return scalar.Expr{}, misplacedAggregate(e.Pos, s.clause)
	}
	s.aggregates = append(s.aggregates, t.spend(x.SQL()))
	return x, nil
}

// aggregateOver translates an aggregate function, with its OVER clause if it has one.
func (t *Translator) aggregateOver(s *scope, e *syntax.Call, over string) (scalar.Expr, error) {
	if e.Star {
		return t.library.Aggregate(e.Name, nil, false, over)
	}
	x, err := t.expr(s, e.Args[0])
	if err != nil {
		return scalar.Expr{}, err
	}
	return t.library.Aggregate(e.Name, &x, e.Distinct, over)
}

func misplacedAggregate(at syntax.Pos, in clause) error {
	switch in {
	case whereClause:
		return syntax.Refused(at, 147, "An aggregate may not appear in the WHERE clause.")
	case onClause:
		return syntax.Refused(at, 1015, "An aggregate cannot appear in an ON clause.")
	case setClause:
		return syntax.Refused(at, 157, "An aggregate may not appear in the set list of an UPDATE statement.")
	case outputClause:
		return syntax.Refused(at, 158, "An aggregate may not appear in the OUTPUT clause.")
	case groupClause:
		return aggregateInGroupBy(at)
	}
	return syntax.Unsupported(at, "an aggregate outside a query")
}

func aggregateInGroupBy(at syntax.Pos) error {
	return syntax.Refused(at, 144,
		"Cannot use an aggregate or a subquery in an expression used for the group by list of a GROUP BY clause.")
}

func nestedAggregate(at syntax.Pos) error {
	return syntax.Refused(at, 130,
		"Cannot perform an aggregate function on an expression containing an aggregate or a subquery.")
}

func (t *Translator) windowCall(s *scope, e *syntax.Call) (scalar.Expr, error) {
	if err := checkWindow(s, e); err != nil {
		return scalar.Expr{}, err
	}
	s.windows++
	s.inWindow = true
	defer func() { s.inWindow = false }()
	over, err := t.window(s, e.Over)
	if err != nil {
		return scalar.Expr{}, err
	}
	if isRanking(e.Name) {
		return scalar.Raw(strings.ToLower(e.Name)+"() "+over, scalar.Of(scalar.BigInt)), nil
	}
	return t.aggregateOver(s, e, over)
}

func checkWindow(s *scope, e *syntax.Call) error {
	ranks := isRanking(e.Name)
	switch {
	case !ranks && !scalar.IsAggregate(e.Name):
		return syntax.Unsupported(e.Pos, "the function %s with OVER", e.Name)
	case s.windows == maxWindows:
		return syntax.Limit(e.Pos, "a query has more than %d functions with OVER", maxWindows)
	case s.clause < selectClause:
		return syntax.Refused(e.Pos, 4108, "Windowed functions can only appear in the SELECT or ORDER BY clauses.")
	case s.inWindow, s.inAggregate:
		return syntax.Refused(e.Pos, 4109,
			"Windowed functions cannot be used in the context of another windowed function or aggregate.")
	case ranks && (e.Star || e.Args != nil):
		return syntax.Refused(e.Pos, 4114, "The function '%s' takes exactly 0 argument(s).", e.Name)
	case ranks && e.Over.OrderBy == nil:
		return syntax.Refused(e.Pos, 4112, "The function '%s' must have an OVER clause with ORDER BY.", e.Name)
	case ranks && e.Over.Frame != nil:
		return syntax.Refused(e.Pos, 10752, "The function '%s' may not have a window frame.", e.Name)
	}
	return checkWidth(e.Pos, len(e.Over.PartitionBy)+len(e.Over.OrderBy))
}

func (t *Translator) window(s *scope, w *syntax.Window) (string, error) {
	var partition, order []string
	for _, e := range w.PartitionBy {
		key, err := t.key(s, e)
		if err != nil {
			return "", err
		}
		partition = append(partition, key.Keyed())
	}
	for _, o := range w.OrderBy {
		if constant, ok := o.X.(*syntax.Literal); ok {
			return "", syntax.Refused(constant.Pos, 5309,
				"Windowed functions and aggregates do not support constants as ORDER BY clause expressions.")
		}
		key, err := t.key(s, o.X)
		if err != nil {
			return "", err
		}
		order = append(order, sortKey(key, o.Descending))
	}
	sql := listAfter(" PARTITION BY ", partition) + listAfter(" ORDER BY ", order)
	if f := w.Frame; f != nil {
		unit := " RANGE"
		if f.Rows {
			unit = " ROWS"
		}
		sql += unit + " BETWEEN " + boundSQL(f.From) + " AND " + boundSQL(f.To)
	}
	return t.spend("OVER (" + strings.TrimSpace(sql) + ")"), nil
}

func boundSQL(b syntax.Bound) string {
	switch {
	case b == syntax.UnboundedPreceding:
		return "UNBOUNDED PRECEDING"
	case b == syntax.UnboundedFollowing:
		return "UNBOUNDED FOLLOWING"
	case b < 0:
		return strconv.FormatInt(int64(-b), 10) + " PRECEDING"
	case b > 0:
		return strconv.FormatInt(int64(b), 10) + " FOLLOWING"
	}
	return "CURRENT ROW"
}
