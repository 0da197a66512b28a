package query

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// maxKeys is the most that a statement notes.
const maxKeys = 64

// side is an operand of a comparison.
type side struct {
	written    syntax.Expr
	value      scalar.Expr
	compared   scalar.Expr // the value in the form that SQLite can compare with the other side's
	origin     origin      // if it is a column of a table of this query
	readsRow   bool
	readsOuter bool
}

// isBare reports whether SQLite sees a stored column, on which it can use an index.
func (x side) isBare() bool {
	use := x.origin.use
	return use != nil && !use.table.Columns[x.origin.index].Computed && x.compared.SQL() == x.value.SQL()
}

func (t *Translator) side(s *scope, e syntax.Expr) (side, error) {
	before := *s
	x, err := t.expr(s, e)
	if err != nil {
		return side{}, err
	}
	result := side{written: e, value: x, readsRow: s.reads > before.reads, readsOuter: s.outerReads > before.outerReads}
	if ref, ok := e.(*syntax.ColumnRef); ok && result.readsRow {
		_, c, _ := s.find(ref) // it was just found
		result.origin = c.origin
	}
	return result, nil
}

// sides translates the operands of a comparison. Those of an equality may change places.
func (t *Translator) sides(s *scope, c *syntax.Comparison) (sides [2]side, err error) {
	x, err := t.side(s, c.X)
	if err != nil {
		return sides, err
	}
	y, err := t.side(s, c.Y)
	if err != nil {
		return sides, err
	}
	if c.Op == "=" && x.origin.use == nil && y.origin.use != nil {
		x, y = y, x // the library keeps the first operand bare if it can
	}
	compared, err := t.library.Compared(x.value, y.value)
	if err != nil {
		return sides, err
	}
	x.compared = compared[0]
	y.compared = compared[1]
	return [2]side{x, y}, nil
}

func (t *Translator) comparison(s *scope, c *syntax.Comparison) (string, error) {
	sides, err := t.sides(s, c)
	if err != nil {
		return "", err
	}
	for _, key := range s.joinKeys {
		for i, side := range sides {
			if side.written == key.written {
				sides[i].compared = scalar.Raw(key.sql, side.compared.Type)
			}
		}
	}
	if c.Op == "=" && (s.clause == whereClause || s.clause == onClause) {
		t.noteKey(sides[0], sides[1])
		t.noteKey(sides[1], sides[0])
	}
	return comparedSQL(sides[0].compared) + " " + c.Op + " " + comparedSQL(sides[1].compared), nil
}

// comparedSQL returns the SQL of x where it is compared, which for text names its collation.
func comparedSQL(x scalar.Expr) string {
	if x.Type.Kind.IsText() {
		return x.Keyed()
	}
	return x.SQL()
}

// noteKey notes that x is searched for the value of other, if an index could do that.
func (t *Translator) noteKey(x, other side) {
	if other.readsRow || !x.isBare() || x.origin.use.table.RowID == "" {
		return
	}
	key := Key{
		Table:      x.origin.use.table,
		Column:     x.origin.index,
		Collation:  x.compared.Type.Collation(),
		Correlated: other.readsOuter,
	}
	if len(t.keys) < maxKeys && !slices.Contains(t.keys, key) {
		t.keys = append(t.keys, key)
	}
}
