package query

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// SQLite joins by an index on a column, or else tries every pair of rows. So where a join has only a computed key,
// as in TRIM(a.code) = TRIM(b.code), that key is made a column of a table which SQLite fills once.

// joinKey is a side of an equality of a join's condition, with the SQL that gives it in the form that is compared.
type joinKey struct {
	written syntax.Expr
	sql     string
}

// withKey returns right in a form that SQLite can search for each row of left, if the condition allows that.
// With either, it is enough that one of them can be searched.
func (t *Translator) withKey(outer *scope, left, right *source, on syntax.Cond, either bool) (*source, error) {
	s := &scope{outer: outer, relations: slices.Concat(left.relations, right.relations), clause: onClause}
	terms := []syntax.Cond{on}
	if all, ok := on.(*syntax.Logical); ok && !all.Or {
		terms = flatten(nil, all)
	}
	var key *joinKey
	for _, term := range terms {
		if readsOnly(s, term, right) {
			return right, nil // it may guard the rows whose key cannot be computed
		}
		equality, ok := term.(*syntax.Comparison)
		if !ok || equality.Op != "=" {
			continue
		}
		near, far := equality.X, equality.Y
		if readsOnly(s, near, right) {
			near, far = far, near
		}
		if !readsOnly(s, near, left) || !readsOnly(s, far, right) {
			continue
		}
		sides, err := t.sides(s, equality)
		if err != nil {
			return nil, syntax.At(equality.Pos, err)
		}
		for _, side := range sides {
			// Newer versions make no automatic index on a column that has an index in another collation.
			searchable := side.isBare() && side.compared.Type.Collation() == side.value.Type.Collation()
			if searchable && (either || side.written == far) {
				return right, nil
			}
			if key == nil && side.written == far {
				key = &joinKey{written: far, sql: withAffinity(side.compared).SQL()}
			}
		}
	}
	if key == nil {
		return right, nil
	}
	right.key = key
	return t.pack(on.Position(), outer, right)
}

// readsOnly reports whether n reads columns of f, and no others, and has no subquery.
func readsOnly(s *scope, n syntax.Node, f *source) bool {
	var own, other bool
	syntax.Walk(n, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Query:
			other = true
		case *syntax.ColumnRef:
			// What is not found may be an outer column or a date part. Any error comes when n is translated.
			r, _, _ := s.find(n)
			own = own || slices.Contains(f.relations, r)
			other = other || !slices.Contains(f.relations, r)
		}
		return !other
	})
	return own && !other
}

// on translates the condition of a join, in which the keys of its two sides stand for what they were computed from.
func (t *Translator) on(outer *scope, left, right *source, c syntax.Cond) (string, error) {
	s := &scope{outer: outer, relations: slices.Concat(left.relations, right.relations)}
	for _, key := range []*joinKey{left.key, right.key} {
		if key != nil {
			s.joinKeys = append(s.joinKeys, key)
		}
	}
	return t.optionalCond(s, onClause, c)
}
