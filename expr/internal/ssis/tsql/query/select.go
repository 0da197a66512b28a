package query

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// use is what a query is for.
type use uint8

const (
	statementUse use = iota
	derivedUse       // a derived table, a view, a CTE or a term of a compound
	valueUse         // a subquery of one column
	existsUse
)

// query translates a query, which may read the columns of outer.
func (t *Translator) query(outer *scope, q *syntax.Query, use use) (*block, error) {
	defer t.ascend()
	if err := t.descend(q.Pos); err != nil {
		return nil, err
	}
	body, plain := q.Body.(*syntax.Select)
	if q.OrderBy != nil && use != statementUse && (!plain || body.Top == nil) {
		return nil, syntax.Refused(q.OrderBy[0].X.Position(), 1033, "The ORDER BY clause is invalid in views, "+
			"derived tables, subqueries, and common table expressions, unless TOP is also specified.")
	}
	if plain {
		return t.selectBlock(outer, body, q.OrderBy, use)
	}
	if inner, ok := q.Body.(*syntax.Query); ok && inner.OrderBy == nil {
		if term, ok := inner.Body.(*syntax.Select); q.OrderBy == nil || ok && term.Top == nil {
			return t.query(outer, &syntax.Query{Pos: q.Pos, Body: inner.Body, OrderBy: q.OrderBy}, use)
		}
	}
	b, err := t.body(outer, q.Body)
	if err != nil || q.OrderBy == nil {
		return b, err
	}
	return t.sortResult(outer, b, q.OrderBy)
}

func (t *Translator) body(outer *scope, body syntax.QueryBody) (*block, error) {
	switch body := body.(type) {
	case *syntax.Select:
		return t.selectBlock(outer, body, nil, derivedUse)
	case *syntax.Compound:
		return t.compound(outer, body)
	case *syntax.Values:
		return t.values(outer, body)
	default:
		return t.query(outer, body.(*syntax.Query), derivedUse)
	}
}

func (t *Translator) selectBlock(outer *scope, q *syntax.Select, orderBy []syntax.Order, use use) (*block, error) {
	from, err := t.from(outer, q.From)
	if err != nil {
		return nil, err
	}
	s := &scope{outer: outer, relations: from.relations}
	b := &block{at: q.Pos, distinct: q.Distinct, from: from.sql, joined: from.joined, layers: from.layers}
	b.where, err = t.optionalCond(s, whereClause, q.Where)
	if err != nil {
		return nil, err
	}
	if err := t.groupBy(s, b, q.GroupBy); err != nil {
		return nil, err
	}
	b.having, err = t.optionalCond(s, havingClause, q.Having)
	if err != nil {
		return nil, err
	}
	inHaving := len(s.aggregates)
	if err := t.selectItems(s, b, q.Items, use); err != nil {
		return nil, err
	}
	if len(s.aggregates) > inHaving {
		b.aggregate = s.aggregates[inHaving]
	}
	keys, err := t.orderKeys(s, b, orderBy)
	if err != nil {
		return nil, err
	}
	grouped := q.GroupBy != nil || q.Having != nil || s.aggregates != nil
	if grouped {
		if err := s.checkGrouping(); err != nil {
			return nil, err
		}
	}
	b.describe(from, grouped || q.Distinct, s.windows > 0)
	b.single = q.From == nil
	if use == existsUse && !b.distinct {
		b.items = []item{{value: scalar.NullLiteral()}}
	}
	if grouped && q.GroupBy == nil {
		b.oneGroup = true
		b.single = true
	} else {
		b = t.sort(outer, b, keys)
	}
	return b, t.limit(b, q.Top)
}

// limit gives a block its TOP, which may be nil.
func (t *Translator) limit(b *block, top *syntax.Top) (err error) {
	b.limit, err = t.top(top)
	if b.limit != "" {
		b.keepOrder()
	}
	b.single = b.single || b.limit == "1"
	return err
}

// describe works out how the rows of a SELECT relate to those of its tables.
func (b *block) describe(from *source, merged, windows bool) {
	if merged {
		b.joined = 1
		b.unchangeable = unchangeableGroup
	} else {
		b.bases, b.unchangeable = from.bases()
	}
	if !merged && !windows {
		b.natural = from.natural
	}
	// SELECT INTO keeps an identity only if that still tells the rows apart, and is listed once.
	identities := 0
	for _, it := range b.items {
		if it.identity != nil {
			identities++
		}
	}
	if merged || len(from.relations) > 1 || identities > 1 {
		for i := range b.items {
			b.items[i].identity = nil
		}
	}
}

func (t *Translator) groupBy(s *scope, b *block, keys []syntax.Expr) error {
	s.clause = groupClause
	for _, e := range keys {
		before := *s
		key, err := t.key(s, e)
		switch {
		case err != nil:
			return err
		case s.reads == before.reads:
			return syntax.Refused(e.Position(), 164,
				"Each GROUP BY expression must contain at least one column that is not an outer reference.")
		case s.outerReads > before.outerReads:
			return syntax.Unsupported(e.Position(), "a column of an outer query in GROUP BY")
		}
		if s.groupKeys == nil {
			s.groupKeys = map[string]bool{}
		}
		s.groupKeys[key.SQL()] = true
		b.groupBy = append(b.groupBy, key.Keyed())
	}
	return checkWidth(b.at, len(keys))
}

// key translates an expression by which rows are sorted or grouped.
func (t *Translator) key(s *scope, e syntax.Expr) (scalar.Expr, error) {
	x, err := t.expr(s, e)
	if err != nil {
		return scalar.Expr{}, err
	}
	return x, checkSortable(e.Position(), x.Type)
}

func checkSortable(at syntax.Pos, t scalar.Type) error {
	if t.Kind.IsLOB() {
		return syntax.Refused(at, 306, "The text, ntext, and image data types cannot be compared or sorted, "+
			"except when using IS NULL or LIKE operator.")
	}
	return nil
}

func checkDistinct(b *block) error {
	for _, it := range b.items {
		if it.value.Type.Kind.IsLOB() {
			return syntax.Refused(b.at, 421,
				"The %s data type cannot be selected as DISTINCT because it is not comparable.", it.value.Type)
		}
	}
	return nil
}

func (t *Translator) selectItems(s *scope, b *block, list []syntax.SelectItem, use use) error {
	s.clause = selectClause
	for _, written := range list {
		if written.X == nil && written.Table.Name == "" && use == existsUse && !b.distinct {
			continue // EXISTS (SELECT * ...) reads no column, even if it is grouped
		}
		outerReads := s.outerReads
		items, err := t.selectItem(s, written)
		if err != nil {
			return err
		}
		items[0].readsOuter = s.outerReads > outerReads
		b.items = append(b.items, items...)
		if err := checkWidth(written.Pos, len(b.items)); err != nil {
			return err
		}
	}
	if b.distinct {
		return checkDistinct(b)
	}
	return nil
}

// selectItem translates an item of a select list or of OUTPUT. A star gives several.
func (t *Translator) selectItem(s *scope, written syntax.SelectItem) ([]item, error) {
	if written.X == nil {
		return t.star(s, written)
	}
	var it item
	if ref, ok := written.X.(*syntax.ColumnRef); ok {
		c, owner, err := s.resolve(ref)
		if err != nil {
			return nil, err
		}
		it = itemOf(c)
		it.name = ref.Name
		it.written = ref
		if owner != s {
			it.origin = origin{}
		}
	} else {
		before := t.weight
		x, err := t.expr(s, written.X)
		if err != nil {
			return nil, err
		}
		it = item{value: x, nullable: !neverNull(s, written.X), weight: t.weight - before}
	}
	if written.Alias != "" {
		it.name = written.Alias
	}
	return []item{it}, nil
}

func (t *Translator) star(s *scope, star syntax.SelectItem) ([]item, error) {
	var items []item
	for _, r := range s.relations {
		if star.Table.Name != "" && !r.answersTo(star.Table) {
			continue
		}
		if r.partial {
			return nil, syntax.Unsupported(star.Pos, "selecting all the columns of %s", r.name)
		}
		for i := range r.columns {
			c, err := s.read(star.Pos, r, &r.columns[i])
			if err != nil {
				return nil, err
			}
			items = append(items, itemOf(c))
		}
	}
	t.steps += len(items)
	switch {
	case items != nil:
		return items, nil
	case star.Table.Name == "":
		return nil, syntax.Refused(star.Pos, 263, "Must specify table to select from.")
	case s.outer != nil:
		return nil, syntax.Unsupported(star.Pos, "%s.* of a table outside its query", star.Table)
	}
	return nil, syntax.Refused(star.Pos, 107,
		"The column prefix '%s' does not match with a table name or alias name used in the query.", star.Table)
}

// top returns the SQL of the count of a TOP, or "" if there is no limit.
func (t *Translator) top(top *syntax.Top) (string, error) {
	if top == nil {
		return "", nil
	}
	written, isLiteral := top.Count.(*syntax.Literal)
	isInteger := isLiteral && written.Kind == syntax.IntegerLiteral
	switch {
	case top.Percent && isInteger && written.Text == "100":
		return "", nil
	case top.Percent:
		return "", syntax.Unsupported(top.Pos, "TOP with PERCENT")
	case top.WithTies:
		return "", syntax.Unsupported(top.Pos, "TOP WITH TIES")
	}
	if _, ok := top.Count.(*syntax.ColumnRef); ok {
		return "", syntax.Unsupported(top.Pos, "a column in TOP")
	}
	count, err := t.expr(&scope{}, top.Count)
	if err != nil {
		return "", err
	}
	if !count.Type.Kind.IsInteger() && (count.Type.Kind != scalar.Decimal || count.Type.Scale != 0) {
		return "", syntax.Refused(top.Pos, 1060,
			"The number of rows provided for a TOP or FETCH clauses row count parameter must be an integer.")
	}
	count, err = t.library.Coerce(count, scalar.Of(scalar.BigInt))
	if err != nil {
		return "", syntax.At(top.Pos, err)
	}
	if _, constant := count.Constant(); constant && isInteger {
		return count.SQL(), nil
	}
	return topFunction + "(" + count.SQL() + ")", nil
}
