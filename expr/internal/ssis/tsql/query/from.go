package query

import (
	"errors"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// source is a translated FROM clause, or a part of one.
type source struct {
	sql            string // tables that SQLite joins from left to right, without parentheses
	relations      []*relation
	several        bool     // whether sql has more than one table
	natural        string   // the rowid of its first table, if that is at hand
	present        string   // SQL that is NULL only where an outer join found no row of it; may be empty
	joined, layers int      // as in a block
	key            *joinKey // what it is searched by, if that is no column of its own
}

// bases returns the tables that a change through a query of f could reach, or why there are none.
func (f *source) bases() ([]base, func(syntax.Pos, string) error) {
	var bases []base
	unchangeable := unchangeableValues
	for _, r := range f.relations {
		bases = append(bases, r.bases...)
		if r.bases == nil {
			unchangeable = r.unchangeable
		}
	}
	return bases, unchangeable
}

// from translates a FROM clause, which may be empty.
func (t *Translator) from(outer *scope, list []syntax.TableExpr) (*source, error) {
	all := &source{}
	for i, written := range list {
		next, err := t.tableExpr(outer, written)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			all = next
			continue
		}
		all, err = beside(written.Position(), all, next)
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

// beside returns the product of two sources. Since a join's condition reads only its own tables, and SQLite is given
// no right or full join, it makes no difference that SQLite joins each table with all those before it.
func beside(at syntax.Pos, left, right *source) (*source, error) {
	for _, a := range left.relations {
		for _, b := range right.relations {
			if err := checkNamesDiffer(at, a, b); err != nil {
				return nil, err
			}
		}
	}
	both := &source{
		sql:       left.sql + ", " + right.sql,
		relations: slices.Concat(left.relations, right.relations),
		several:   true,
		natural:   left.natural,
		joined:    left.joined + right.joined,
		layers:    max(left.layers, right.layers),
	}
	if both.joined > maxJoined {
		return nil, syntax.Limit(at, "a query joins more than %d tables", maxJoined)
	}
	return both, nil
}

func checkNamesDiffer(at syntax.Pos, a, b *relation) error {
	switch {
	case !syntax.SameName(a.name.Name, b.name.Name):
		return nil
	case a.aliased || b.aliased:
		return syntax.Refused(at, 1011,
			"The correlation name '%s' is specified multiple times in a FROM clause.", b.name.Name)
	case a.object == b.object:
		return syntax.Refused(at, 1013,
			"The objects \"%s\" and \"%s\" in the FROM clause have the same exposed names.", a.name, b.name)
	}
	return nil
}

func (t *Translator) tableExpr(outer *scope, written syntax.TableExpr) (*source, error) {
	defer t.ascend()
	t.tables++
	if err := t.descend(written.Position()); err != nil {
		return nil, err
	}
	switch written := written.(type) {
	case *syntax.Join:
		return t.join(outer, written)
	case *syntax.TableRef:
		f, err := t.named(written.Name)
		if err == nil && written.Alias != "" {
			f.relations[0].rename(written.Alias)
		}
		return f, err
	default:
		return t.derivedTable(outer, written.(*syntax.Derived))
	}
}

func (r *relation) rename(alias string) {
	r.name = syntax.ObjectName{Name: alias}
	r.aliased = true
}

// cteNamed returns the index of the CTE that a name means, or -1.
func (t *Translator) cteNamed(name syntax.ObjectName) int {
	if name.Schema != "" || name.Database != "" {
		return -1
	}
	return slices.IndexFunc(t.ctes, func(cte syntax.CTE) bool { return syntax.SameName(cte.Name.Name, name.Name) })
}

func (t *Translator) lookUp(name syntax.ObjectName) (*Table, error) {
	table, err := t.catalog.Table(name)
	return table, syntax.At(name.Pos, err)
}

// named translates a use of a CTE, a view or a table.
func (t *Translator) named(name syntax.ObjectName) (*source, error) {
	if name.Schema == "" && name.Database == "" && t.defining != "" && syntax.SameName(name.Name, t.defining) {
		return nil, syntax.Unsupported(name.Pos, "a recursive common table expression")
	}
	if i := t.cteNamed(name); i >= 0 {
		return t.cte(i)
	}
	table, err := t.lookUp(name)
	if err != nil {
		return nil, err
	}
	if table.View != nil {
		return t.view(name.Pos, table)
	}
	alias := t.newAlias()
	use := &tableUse{table: table}
	r := &relation{name: table.Name, object: object{from: table.From}, partial: table.Partial}
	for i, c := range table.Columns {
		c.SQL = alias + "." + c.SQL
		r.columns = append(r.columns, column{Column: c, origin: origin{use: use, index: i}})
	}
	f := &source{sql: t.spend(table.From + " AS " + alias), relations: []*relation{r}, joined: 1}
	if table.RowID == "" {
		r.unchangeable = func(at syntax.Pos, _ string) error { return catalogChange(at) }
		return f, nil
	}
	f.natural = alias + "." + table.RowID
	f.present = f.natural
	r.bases = []base{{use: use, rowID: f.natural}}
	return f, nil
}

// cte translates a use of a CTE. Each use has a copy of its own, as in SQL Server.
func (t *Translator) cte(i int) (*source, error) {
	around := t.names
	defer func() { t.names = around }()
	cte := t.ctes[i]
	t.ctes = t.ctes[:i]
	t.defining = cte.Name.Name
	b, err := t.query(nil, cte.Query, derivedUse)
	if err != nil {
		return nil, err
	}
	if err := nameColumns(b, cte.Columns, cte.Name.Name); err != nil {
		return nil, err
	}
	return t.sourceOf(nil, b, &relation{name: syntax.ObjectName{Name: cte.Name.Name}, object: object{query: cte.Query}})
}

func (t *Translator) view(at syntax.Pos, view *Table) (*source, error) {
	if t.views == maxViews {
		return nil, syntax.Refused(at, 217, "Maximum view nesting level exceeded (limit %d).", maxViews)
	}
	b, err := t.viewQuery(view.View)
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		// Its position was in another text.
		moved := *e
		moved.Pos = at
		if moved.Code == syntax.CodeUnsupported && t.views == 0 {
			moved.Message += ", in the view " + view.Name.String()
		}
		return nil, &moved
	}
	if err != nil {
		return nil, err
	}
	b.at = at
	return t.sourceOf(nil, b, &relation{name: view.Name, object: object{query: view.View.Query}})
}

func (t *Translator) viewQuery(v *View) (*block, error) {
	around := t.names
	defer func() { t.names = around }()
	t.names = names{catalog: v.Catalog, views: t.views + 1}
	if err := t.With(v.Query.With); err != nil {
		return nil, err
	}
	b, err := t.query(nil, v.Query, derivedUse)
	if err != nil {
		return nil, err
	}
	return b, nameColumns(b, v.Columns, "the view")
}

func (t *Translator) derivedTable(outer *scope, written *syntax.Derived) (*source, error) {
	b, err := t.query(outer, written.Query, derivedUse)
	if err != nil {
		return nil, err
	}
	if err := nameColumns(b, written.Columns, written.Alias); err != nil {
		return nil, err
	}
	r := &relation{}
	r.rename(written.Alias)
	return t.sourceOf(outer, b, r)
}

// nameColumns gives the items of b the names in a list of columns, if there is one.
func nameColumns(b *block, names []syntax.Ident, owner string) error {
	switch {
	case names == nil:
	case len(names) < len(b.items):
		return syntax.Refused(names[0].Pos, 8158, "'%s' has more columns than were specified in the column list.", owner)
	case len(names) > len(b.items):
		return syntax.Refused(names[0].Pos, 8159, "'%s' has fewer columns than were specified in the column list.", owner)
	}
	for i, name := range names {
		b.items[i].name = name.Name
	}
	return nil
}

// sourceOf makes a table of a query. r has its name, and gets its columns.
func (t *Translator) sourceOf(outer *scope, b *block, r *relation) (*source, error) {
	switch i := firstBadName(b.items); {
	case i >= 0 && b.items[i].name == "":
		return nil, syntax.Refused(b.at, 8155, "No column name was specified for column %d of '%s'.", i+1, r.name)
	case i >= 0:
		return nil, syntax.Refused(b.at, 8156,
			"The column '%s' was specified multiple times for '%s'.", b.items[i].name, r.name)
	}
	b.giveAffinity()
	fence := b.fence()
	visible := b.items
	if !t.changes {
		b.bases = nil
	}
	for _, base := range b.bases {
		b.items = append(b.items, item{value: integer(base.rowID)})
	}
	from, alias := t.enclose(outer, t.spend(b.SQL()+fence))
	for i, it := range visible {
		c := it.column(alias + "." + columnName(i))
		c.Type = c.Type.Concrete()
		r.columns = append(r.columns, c)
	}
	for i, inner := range b.bases {
		r.bases = append(r.bases, base{use: inner.use, rowID: alias + "." + columnName(len(visible)+i)})
	}
	r.unchangeable = b.unchangeable
	return &source{sql: from, relations: []*relation{r}, joined: max(b.joined, 1), layers: b.layers + 1}, nil
}

// integer returns SQL of our own, such as a rowid, as an expression.
func integer(sql string) scalar.Expr { return scalar.Raw(sql, scalar.Of(scalar.BigInt)) }

func isUnsupported(err error) bool {
	e, ok := errors.AsType[*syntax.Error](err)
	return ok && e.Code == syntax.CodeUnsupported
}
