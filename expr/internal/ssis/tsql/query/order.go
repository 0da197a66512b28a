package query

import (
	"slices"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

func sortKey(x scalar.Expr, descending bool) string {
	if descending {
		return x.Keyed() + " DESC"
	}
	return x.Keyed()
}

// orderBy translates the ORDER BY of a SELECT. SQLite sorts NULL first, as SQL Server does.
func (t *Translator) orderBy(s *scope, b *block, orders []syntax.Order) error {
	s.clause = orderClause
	for i, order := range orders {
		key, err := t.orderKey(s, b, order.X, i)
		if err != nil {
			return err
		}
		if err := checkSortable(order.X.Position(), key.Type); err != nil {
			return err
		}
		b.orderBy = append(b.orderBy, sortKey(key, order.Descending))
	}
	return checkWidth(b.at, len(orders))
}

func (t *Translator) orderKey(s *scope, b *block, e syntax.Expr, position int) (scalar.Expr, error) {
	i, err := selectedBy(b, e)
	switch {
	case err != nil:
		return scalar.Expr{}, err
	case i >= 0 && b.items[i].readsOuter:
		return scalar.Expr{}, outerInOrderBy(e.Position())
	case i >= 0:
		return b.items[i].value, nil
	}
	switch e.(type) {
	case *syntax.Literal:
		return scalar.Expr{}, syntax.Refused(e.Position(), 408,
			"A constant expression was encountered in the ORDER BY list, position %d.", position+1)
	case *syntax.Variable, *syntax.Parameter:
		return scalar.Expr{}, syntax.Refused(e.Position(), 1008,
			"The SELECT item identified by the ORDER BY number %d contains a variable.", position+1)
	}
	before := *s
	key, err := t.expr(s, e)
	switch {
	case err != nil:
		return scalar.Expr{}, err
	case s.outerReads > before.outerReads:
		return scalar.Expr{}, outerInOrderBy(e.Position())
	case b.distinct && !slices.ContainsFunc(b.items, func(it item) bool { return it.value.SQL() == key.SQL() }):
		return scalar.Expr{}, syntax.Refused(e.Position(), 145,
			"ORDER BY items must appear in the select list if SELECT DISTINCT is specified.")
	}
	return key, nil
}

// outerInOrderBy refuses what SQLite lacks.
func outerInOrderBy(at syntax.Pos) error {
	return syntax.Unsupported(at, "a column of an outer query in ORDER BY")
}

// selectedBy returns the index of the item that a key of ORDER BY means by its number or its name, or else -1.
func selectedBy(b *block, e syntax.Expr) (int, error) {
	if number, ok := e.(*syntax.Literal); ok && number.Kind == syntax.IntegerLiteral {
		n, err := strconv.Atoi(number.Text)
		if err != nil || n < 1 || n > len(b.items) {
			return 0, syntax.Refused(number.Pos, 108,
				"The ORDER BY position number %.20s is out of range of the number of items in the select list.", number.Text)
		}
		return n - 1, nil
	}
	ref, ok := e.(*syntax.ColumnRef)
	if !ok || ref.Table.Name != "" {
		return -1, nil
	}
	found := -1
	for i, it := range b.items {
		if !syntax.SameName(it.name, ref.Name) {
			continue
		}
		if found >= 0 {
			return 0, ambiguousColumn(ref)
		}
		found = i
	}
	return found, nil
}

// sortResult sorts a compound, whose keys can only be its columns.
func (t *Translator) sortResult(outer *scope, b *block, orders []syntax.Order) (*block, error) {
	sorted := t.seal(outer, b)
	for _, order := range orders {
		i, err := selectedBy(b, order.X)
		if err != nil {
			return nil, err
		}
		if i < 0 {
			i = slices.IndexFunc(b.items, func(it item) bool { return it.isColumn(order.X) })
		}
		if i < 0 {
			return nil, syntax.Unsupported(order.X.Position(),
				"an ORDER BY after UNION or EXCEPT that names no column of the result")
		}
		key := sorted.items[i].value
		if err := checkSortable(order.X.Position(), key.Type); err != nil {
			return nil, err
		}
		sorted.orderBy = append(sorted.orderBy, sortKey(key, order.Descending))
	}
	return sorted, checkWidth(b.at, len(orders))
}

// isColumn reports whether the item was written as the column that e names.
func (it item) isColumn(e syntax.Expr) bool {
	ref, ok := e.(*syntax.ColumnRef)
	if !ok || it.written == nil || !syntax.SameName(ref.Name, it.written.Name) {
		return false
	}
	return ref.Table.Name == "" || syntax.SameName(ref.Table.Name, it.written.Table.Name)
}
