package query

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Translator translates the parts of one statement. All the SQL that it gives shares one numbering of parameters.
// After an error it is of no more use.
type Translator struct {
	library *scalar.Library
	names
	columns []*relation // of WithColumns

	slots []int
	keys  []Key

	aliases int      // made so far; no two tables of a statement share one
	inQuery bool     // whether a query is being translated, whose WITH will take what is hoisted
	hoisted []string // the items of that WITH
	changes bool     // whether derived tables must pass on the rowids of their tables
	budget
}

// names is what the names in a text can mean. A view and a CTE each have their own.
type names struct {
	catalog   Catalog
	variables Variables
	ctes      []syntax.CTE
	defining  string // the CTE whose query this is
	views     int    // how many views deep this is
}

// New returns a Translator for one statement.
func New(env Env) *Translator {
	return &Translator{library: env.Library, names: names{catalog: env.Catalog, variables: env.Variables}}
}

// Slots returns the Slot.ID of each of the parameters ?1, ?2 and so on. A piece of SQL may use only the first few.
func (t *Translator) Slots() []int { return t.slots }

// Keys returns the columns that an index would help to search.
func (t *Translator) Keys() []Key { return t.keys }

// WithColumns lets Expr and Cond name these columns of a table, and returns t.
func (t *Translator) WithColumns(table syntax.ObjectName, columns []Column) *Translator {
	r := &relation{name: table}
	for _, c := range columns {
		r.columns = append(r.columns, column{Column: c})
	}
	t.columns = append(t.columns, r)
	return t
}

// With makes a statement's common table expressions known.
func (t *Translator) With(ctes []syntax.CTE) error {
	if len(ctes) > maxCTEs {
		return syntax.Limit(ctes[maxCTEs].Name.Pos, "a statement has more than %d common table expressions", maxCTEs)
	}
	seen := map[string]bool{}
	for _, cte := range ctes {
		if seen[syntax.Fold(cte.Name.Name)] {
			return syntax.Refused(cte.Name.Pos, 239,
				"Duplicate common table expression name '%s' was specified.", cte.Name.Name)
		}
		seen[syntax.Fold(cte.Name.Name)] = true
	}
	if ctes != nil {
		t.ctes = ctes
	}
	return nil
}

// Expr translates an expression that stands outside any query.
func (t *Translator) Expr(e syntax.Expr) (scalar.Expr, error) {
	x, err := t.expr(&scope{relations: t.columns}, e)
	if _, constant := x.Constant(); err != nil || constant {
		return x, err
	}
	return x, checkNesting(e.Position(), x.SQL())
}

// Cond translates a condition that stands outside any query. Its SQL gives 1, 0 or NULL, and is safe as an operand.
func (t *Translator) Cond(c syntax.Cond) (string, error) {
	sql, err := t.cond(&scope{relations: t.columns}, c)
	if err != nil {
		return "", err
	}
	return "(" + sql + ")", checkNesting(c.Position(), sql)
}

// Query translates a query. One that is neither sorted nor grouped gives its rows in the order of its first table.
func (t *Translator) Query(q *syntax.Query) (*Rows, error) {
	return t.rows(q, func(b *block) (*block, error) { return b, nil })
}

// QueryFor translates the query of an INSERT, whose values are to be stored in columns of these types.
func (t *Translator) QueryFor(q *syntax.Query, columns []scalar.Type) (*Rows, error) {
	return t.rows(q, func(b *block) (*block, error) {
		const mismatch = "The select list for the INSERT statement contains %s items than the insert list."
		switch {
		case len(b.items) < len(columns):
			return nil, syntax.Refused(q.Pos, 120, mismatch, "fewer")
		case len(b.items) > len(columns):
			return nil, syntax.Refused(q.Pos, 121, mismatch, "more")
		}
		return t.convert(nil, b, columns, t.library.Assign)
	})
}

// rows translates a statement's query, after adapt has had its say.
func (t *Translator) rows(q *syntax.Query, adapt func(*block) (*block, error)) (*Rows, error) {
	if err := t.With(q.With); err != nil {
		return nil, err
	}
	t.inQuery = true
	b, err := t.query(nil, q, statementUse)
	if err != nil {
		return nil, err
	}
	b, err = adapt(b)
	if err != nil {
		return nil, err
	}
	b.keepOrder()
	rows := &Rows{SQL: t.finish(b.SQL())}
	for i, item := range b.items {
		rows.Columns = append(rows.Columns, item.column(columnName(i)).Column)
	}
	return rows, checkNesting(q.Pos, rows.SQL)
}

// View checks the query of a view, and returns its columns.
func (t *Translator) View(v *View) ([]Column, error) {
	t.inQuery = true
	defer func() {
		t.inQuery = false
		t.hoisted = nil
	}()
	b, err := t.viewQuery(v)
	if err != nil {
		return nil, err
	}
	switch i := firstBadName(b.items); {
	case i >= 0 && b.items[i].name == "":
		return nil, syntax.Refused(v.Query.Pos, 4511,
			"Create View or Function failed because no column name was specified for column %d.", i+1)
	case i >= 0:
		return nil, syntax.Refused(v.Query.Pos, 4506,
			"Column name '%s' in the view is specified more than once.", b.items[i].name)
	}
	columns := make([]Column, len(b.items))
	for i, item := range b.items {
		columns[i] = item.column(columnName(i)).Column
		columns[i].Type = columns[i].Type.Concrete()
	}
	return columns, nil
}

// Insertable returns the table that an INSERT names.
func (t *Translator) Insertable(name syntax.ObjectName) (*Table, error) {
	if t.cteNamed(name) >= 0 {
		return nil, syntax.Unsupported(name.Pos, "INSERT into a common table expression")
	}
	table, err := t.lookUp(name)
	switch {
	case err != nil:
		return nil, err
	case table.View != nil:
		return nil, syntax.Unsupported(name.Pos, "INSERT into a view")
	case table.RowID == "":
		return nil, catalogChange(name.Pos)
	}
	return table, nil
}

// TypeOf returns the type that a name means. The default length is 1, or 30 in a cast.
func TypeOf(name syntax.TypeName, defaultLength int) (scalar.Type, error) {
	args := name.Args
	if name.Max {
		args = []int{scalar.Max}
	}
	t, err := scalar.Declared(name.Name, args, defaultLength)
	return t, syntax.At(name.Pos, err)
}

func (t *Translator) newAlias() string {
	t.aliases++
	return "q" + strconv.Itoa(t.aliases)
}

// columnName is SQLite's name for a column of a query.
func columnName(i int) string { return "c" + strconv.Itoa(i) }

// enclose returns what stands for a query in FROM under a new alias, and that alias.
// Unless the query may read an outer one, it is hoisted into the statement's WITH, which keeps the SQL shallow.
func (t *Translator) enclose(outer *scope, sql string) (from, alias string) {
	alias = t.newAlias()
	if outer != nil {
		return "(" + sql + ") AS " + alias, alias
	}
	t.hoisted = append(t.hoisted, alias+" AS ("+sql+")")
	return alias, alias
}

// finish ends the outermost query, and puts before it what was hoisted.
func (t *Translator) finish(sql string) string {
	if t.hoisted != nil {
		sql = "WITH " + strings.Join(t.hoisted, ", ") + " " + sql
	}
	t.inQuery = false
	t.hoisted = nil
	return sql
}

// bind returns the parameter that holds a slot.
func (t *Translator) bind(at syntax.Pos, slot Slot) (scalar.Expr, error) {
	i := slices.Index(t.slots, slot.ID)
	if i < 0 {
		i = len(t.slots)
		t.slots = append(t.slots, slot.ID)
	}
	if i >= maxParameters {
		return scalar.Expr{}, syntax.Limit(at, "a statement uses more than %d variables and parameters", maxParameters)
	}
	return scalar.Raw("?"+strconv.Itoa(i+1), slot.Type), nil
}
