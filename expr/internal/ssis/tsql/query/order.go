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

// orderKey is a translated item of ORDER BY.
type orderKey struct {
	item
	descending bool
}

// orderKeys translates the ORDER BY of a SELECT.
func (t *Translator) orderKeys(s *scope, b *block, orders []syntax.Order) ([]orderKey, error) {
	if err := checkWidth(b.at, len(b.items)+len(orders)); err != nil {
		return nil, err
	}
	s.clause = orderClause
	var keys []orderKey
	for i, order := range orders {
		key, err := t.orderItem(s, b, order.X, i)
		if err != nil {
			return nil, err
		}
		if err := checkSortable(order.X.Position(), key.value.Type); err != nil {
			return nil, err
		}
		keys = append(keys, orderKey{item: key, descending: order.Descending})
	}
	return keys, nil
}

func (t *Translator) orderItem(s *scope, b *block, e syntax.Expr, position int) (item, error) {
	i, err := selectedBy(b, e)
	switch {
	case err != nil:
		return item{}, err
	case i >= 0:
		return b.items[i], nil
	}
	switch e.(type) {
	case *syntax.Literal:
		return item{}, syntax.Refused(e.Position(), 408,
			"A constant expression was encountered in the ORDER BY list, position %d.", position+1)
	case *syntax.Variable, *syntax.Parameter:
		return item{}, syntax.Refused(e.Position(), 1008,
			"The SELECT item identified by the ORDER BY number %d contains a variable.", position+1)
	}
	outerReads := s.outerReads
	key, err := t.expr(s, e)
	if err != nil {
		return item{}, err
	}
	if b.distinct && !slices.ContainsFunc(b.items, func(it item) bool { return it.value.SQL() == key.SQL() }) {
		return item{}, syntax.Refused(e.Position(), 145,
			"ORDER BY items must appear in the select list if SELECT DISTINCT is specified.")
	}
	return item{value: key, readsOuter: s.outerReads > outerReads}, nil
}

// sort returns b in the order of the keys. SQLite puts NULL first, as SQL Server does.
func (t *Translator) sort(outer *scope, b *block, keys []orderKey) *block {
	// SQLite's ORDER BY cannot read an outer query, so the keys are then selected, and sorted a level further out.
	if slices.ContainsFunc(keys, func(key orderKey) bool { return key.readsOuter }) {
		visible := len(b.items)
		for _, key := range keys {
			b.items = append(b.items, key.item)
		}
		b = t.seal(outer, b)
		for i := range keys {
			keys[i].item = b.items[visible+i]
		}
		b.items = b.items[:visible]
	}
	for _, key := range keys {
		b.orderBy = append(b.orderBy, sortKey(key.value, key.descending))
	}
	return b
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
	if err := checkWidth(b.at, len(orders)); err != nil {
		return nil, err
	}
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
	return sorted, nil
}

// isColumn reports whether the item was written as the column that e names.
func (it item) isColumn(e syntax.Expr) bool {
	ref, ok := e.(*syntax.ColumnRef)
	if !ok || it.written == nil || !syntax.SameName(ref.Name, it.written.Name) {
		return false
	}
	return ref.Table.Name == "" || syntax.SameName(ref.Table.Name, it.written.Table.Name)
}
