package query

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// block is a translated query whose SQL is not yet put together, so that its user can still convert its items.
type block struct {
	at    syntax.Pos
	items []item
	// compound, if it is set, is the whole SQL. The items then give only names and types, and the clauses are empty.
	compound string

	distinct bool
	term     bool // of a UNION or an EXCEPT, which compare its rows
	from     string
	where    string
	groupBy  []string
	having   string
	orderBy  []string
	limit    string

	oneGroup  bool   // it is grouped without GROUP BY
	aggregate string // the first in its select list, if there is one
	natural   string // what sorts its rows as they were inserted; may be empty
	single    bool   // it has at most one row
	layers    int    // of derived tables within it, down to a fence
	joined    int    // how many tables it could add to a join that SQLite merges it into

	bases        []base // as in a relation
	unchangeable func(at syntax.Pos, name string) error
}

// item is a column of a block.
type item struct {
	name       string
	value      scalar.Expr
	nullable   bool
	identity   *syntax.Identity
	origin     origin
	weight     int
	readsOuter bool
	written    *syntax.ColumnRef // if it is just a column
}

func itemOf(c column) item {
	return item{
		name:     c.Name,
		value:    scalar.Raw(c.SQL, c.Type),
		nullable: c.Nullable,
		identity: c.Identity,
		origin:   c.origin,
		weight:   c.weight,
	}
}

// column returns the column that reads the item by this SQL.
func (it item) column(sql string) column {
	c := Column{Name: it.name, SQL: sql, Type: it.value.Type, Nullable: it.nullable, Identity: it.identity}
	return column{Column: c, origin: it.origin, weight: it.weight}
}

// firstBadName returns the index of the first item that has no name, or that of an earlier one, or else -1.
func firstBadName(items []item) int {
	seen := map[string]bool{"": true}
	for i, it := range items {
		name := syntax.Fold(it.name)
		if seen[name] {
			return i
		}
		seen[name] = true
	}
	return -1
}

// keepOrder makes a block that is not sorted give its rows as they were inserted, whichever index SQLite reads.
func (b *block) keepOrder() {
	if b.orderBy == nil && b.natural != "" {
		b.orderBy = []string{b.natural}
	}
}

// SQL puts the block together. Its columns are c0, c1 and so on.
func (b *block) SQL() string {
	if b.compound != "" {
		return b.compound
	}
	values := make([]string, len(b.items))
	for i, it := range b.items {
		values[i] = b.valueSQL(it.value)
	}
	if b.oneGroup && (b.having != "" || !b.showsAggregate(values)) {
		return b.oneGroupSQL(values)
	}
	sql := "SELECT "
	if b.distinct {
		sql += "DISTINCT "
	}
	return sql + selectList(values) + after(" FROM ", b.from) + after(" WHERE ", b.where) +
		listAfter(" GROUP BY ", b.groupBy) + after(" HAVING ", b.having) +
		listAfter(" ORDER BY ", b.orderBy) + after(" LIMIT ", b.limit)
}

// valueSQL names a collation only where the block's own rows are compared.
// Elsewhere it would hide a column from its index, once SQLite has merged the block into a left join.
func (b *block) valueSQL(x scalar.Expr) string {
	if b.distinct || b.term {
		return comparedSQL(x)
	}
	return x.SQL()
}

// showsAggregate reports whether the aggregate is left in these values, as it may not be in COALESCE(1, MAX(x)).
func (b *block) showsAggregate(values []string) bool {
	return b.aggregate != "" &&
		slices.ContainsFunc(values, func(sql string) bool { return strings.Contains(sql, b.aggregate) })
}

// oneGroupSQL is SQL for a query that is one group without GROUP BY. SQLite takes it for that only if its select list
// has an aggregate, and before 3.39 refuses its HAVING.
func (b *block) oneGroupSQL(values []string) string {
	having := "1"
	outer := make([]string, len(values))
	for i := range values {
		outer[i] = b.valueSQL(scalar.Raw("g."+columnName(i), b.items[i].value.Type))
		if b.having != "" {
			having = b.having
			values[i] = "CASE WHEN " + having + " THEN " + values[i] + " END"
		}
	}
	inner := "SELECT " + selectList(values) + ", count(*), " + having + " AS kept" +
		after(" FROM ", b.from) + after(" WHERE ", b.where)
	// The LIMIT keeps SQLite from copying the outer WHERE into the inner query.
	return "SELECT " + selectList(outer) + " FROM (" + inner + " LIMIT 1) AS g WHERE g.kept" + after(" LIMIT ", b.limit)
}

func selectList(values []string) string {
	var sql strings.Builder
	for i, value := range values {
		if i > 0 {
			sql.WriteString(", ")
		}
		sql.WriteString(value + " AS c" + strconv.Itoa(i))
	}
	return sql.String()
}

// after returns a clause, or "" if it has no content.
func after(keyword, content string) string {
	if content == "" {
		return ""
	}
	return keyword + content
}

func listAfter(keyword string, items []string) string {
	return after(keyword, strings.Join(items, ", "))
}

// giveAffinity casts each computed item to the storage class that it has anyway.
// Without that, SQLite makes no automatic index on it for a join with a table's column.
func (b *block) giveAffinity() {
	for i, it := range b.items {
		if b.compound == "" && it.origin.use == nil {
			b.items[i].value = withAffinity(it.value)
		}
	}
}

func withAffinity(x scalar.Expr) scalar.Expr {
	class, _, _ := strings.Cut(x.Type.Concrete().Storage(), " ")
	if class == "BLOB" {
		return x
	}
	return scalar.Raw("CAST("+x.SQL()+" AS "+class+")", x.Type)
}

// fence returns the end of a derived table's SQL. If that is too heavy or too deep to be merged into its user,
// it is an OFFSET, which makes SQLite compute it by itself.
func (b *block) fence() string {
	if b.layers < maxLayers && !slices.ContainsFunc(b.items, func(it item) bool { return it.weight > maxWeight }) {
		return ""
	}
	b.layers = 0
	for i := range b.items {
		b.items[i].weight = 0
	}
	if b.limit != "" {
		return " OFFSET 0"
	}
	return unmerged
}

// unmerged ends a query that SQLite must not merge into its user.
const unmerged = " LIMIT -1 OFFSET 0"

// seal returns a plain block that selects all of b.
func (t *Translator) seal(outer *scope, b *block) *block {
	from, alias := t.enclose(outer, t.spend(b.SQL()))
	sealed := &block{at: b.at, from: from, single: b.single, joined: b.joined, layers: b.layers}
	sealed.unchangeable = unchangeableCompound
	for i, it := range b.items {
		sealed.items = append(sealed.items, itemOf(it.column(alias+"."+columnName(i))))
	}
	return sealed
}

// open returns b in a form whose items can be replaced without changing which rows it has.
func (t *Translator) open(outer *scope, b *block) *block {
	if b.compound == "" && !b.distinct {
		return b
	}
	return t.seal(outer, b)
}

// convert returns b with each item converted to its type.
func (t *Translator) convert(outer *scope, b *block, types []scalar.Type, conversion conversion) (*block, error) {
	if slices.EqualFunc(b.items, types, func(it item, to scalar.Type) bool { return it.value.Type == to }) {
		return b, nil
	}
	b = t.open(outer, b)
	for i, it := range b.items {
		value, err := conversion(it.value, types[i])
		if err != nil {
			return nil, syntax.At(b.at, err)
		}
		b.items[i] = item{name: it.name, value: value, nullable: it.nullable, weight: it.weight}
	}
	return b, nil
}

// conversion is Library.Coerce or Library.Assign.
type conversion func(scalar.Expr, scalar.Type) (scalar.Expr, error)
