package store

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// translation is the translating of one statement, and afterwards what the result depends on.
type translation struct {
	*query.Translator
	session *Session
	// onlyDefined keeps to what SQL has defined, so that looking ahead takes no table of the user's.
	onlyDefined bool

	reads   []*catalog.Table
	locals  []localTable
	assumed *catalog.Table // one of those that it names whose columns may not be all
}

// localTable is what the name of a #table or a table variable referred to.
type localTable struct {
	name  syntax.ObjectName
	table *catalog.Table
}

func (s *Session) newTranslation(variables query.Variables) *translation {
	t := &translation{session: s}
	t.Translator = query.New(query.Env{Library: s.db.library, Catalog: names{t, s.Scope()}, Variables: variables})
	return t
}

// names is the query.Catalog of a translation, within one scope.
type names struct {
	*translation
	in catalog.Scope
}

func (n names) Table(name syntax.ObjectName) (*query.Table, error) {
	db := n.session.db
	if n.onlyDefined && !isLocal(name) && db.catalog.Peek(n.in, name).Kind() == "" {
		return nil, syntax.Missing(name.Pos, "table", name.String())
	}
	found, err := n.session.relation(n.in, name)
	if err != nil {
		return nil, err
	}
	if view := found.View; view != nil {
		return &query.Table{
			Name: found.Name,
			View: &query.View{Columns: view.Columns, Query: view.Query, Catalog: names{n.translation, found.Scope}},
		}, nil
	}
	t := found.Table
	n.reads = append(n.reads, t)
	if isLocal(name) {
		n.locals = append(n.locals, localTable{name, t})
	}
	if t.Origin == catalog.Assumed {
		n.assumed = t
	}
	table, err := db.describe(t, t.Heap)
	if err != nil {
		return nil, err
	}
	table.Name = found.Name
	return table, nil
}

// target finds the table of an INSERT or an OUTPUT, which is not thereby read.
func (t *translation) target(name syntax.ObjectName) (*query.Table, error) {
	before := len(t.reads)
	table, err := t.Insertable(name)
	t.reads = t.reads[:before]
	return table, err
}

// tableOf returns the table that names.Table described.
func tableOf(table *query.Table) *catalog.Table {
	t, _ := table.Handle.(*catalog.Table)
	return t
}

// computedRowid is the name of the rowid of a table that is read through a query, for its computed columns.
const computedRowid = "rid"

// describe returns how SQL reads a heap that has the columns of t. Computed columns are computed at each reading.
func (d *Database) describe(t *catalog.Table, heap *storage.Heap) (*query.Table, error) {
	table := &query.Table{
		Name: t.Name(), From: heap.Name(), RowID: "rowid", Columns: queryColumns(t.Columns, ""),
		Partial: t.Origin == catalog.System, Handle: t,
	}
	if !slices.ContainsFunc(table.Columns, func(c query.Column) bool { return c.Computed }) {
		return table, nil
	}
	table.RowID = computedRowid
	list := []string{"rowid AS " + computedRowid}
	translator := d.overColumns(t, table.Columns)
	for i, column := range t.Columns {
		item := storage.ColumnName(i)
		if column.Computed != nil {
			value, err := translator.Expr(column.Computed)
			if err != nil {
				return nil, err
			}
			item = value.Keyed() + " AS " + item
		}
		list = append(list, item)
	}
	table.From = "(SELECT " + strings.Join(list, ", ") + " FROM " + heap.Name() + ")"
	return table, nil
}

// queryColumns returns columns as SQL names them, after a prefix such as "n.".
func queryColumns(columns []catalog.Column, prefix string) []query.Column {
	described := make([]query.Column, len(columns))
	for i, c := range columns {
		described[i] = query.Column{
			Name: c.Name, SQL: prefix + storage.ColumnName(i), Type: c.Type,
			Nullable: c.Nullable, Identity: c.Identity, Computed: c.Computed != nil,
		}
	}
	return described
}

// overColumns returns a translator for an expression that is part of the definition of t.
func (d *Database) overColumns(t *catalog.Table, columns []query.Column) *query.Translator {
	return query.New(query.Env{Library: d.library}).WithColumns(t.Name(), columns)
}

func (d *Database) viewColumns(found catalog.Found) []catalog.Column {
	t := d.Connect(found.Scope.Database).newTranslation(nil)
	columns, _ := t.View(&query.View{Columns: found.View.Columns, Query: found.View.Query, Catalog: names{t, found.Scope}})
	return catalogColumns(columns)
}

func catalogColumns(columns []query.Column) []catalog.Column {
	made := make([]catalog.Column, len(columns))
	for i, c := range columns {
		made[i] = catalog.Column{Name: c.Name, Type: c.Type.Concrete(), Nullable: c.Nullable, Identity: c.Identity}
	}
	return made
}

// sqlError returns err if SQL Server would raise it, and else nil.
func sqlError(err error) *syntax.Error {
	if e := catalog.ErrorOf(err); e != nil && e.Code == syntax.CodeSQL {
		return e
	}
	return nil
}

// The numbers of the errors that depend on which columns a table has.
const (
	invalidColumn      = 207
	valuesDoNotMatch   = 213
	columnNotInTable   = 1911
	noIdentityToInsert = 8106
	noIdentityToCheck  = 7997
)

// excuse turns an error about the columns of a table into a lack of input, if the table's true definition is unknown.
func excuse(t *catalog.Table, err error) error {
	e := sqlError(err)
	if e == nil || t == nil || t.Origin != catalog.Assumed {
		return err
	}
	switch e.Number {
	case invalidColumn, valuesDoNotMatch, columnNotInTable, noIdentityToInsert, noIdentityToCheck:
		return &syntax.Error{Code: syntax.CodeInput, Pos: e.Pos, Object: t.String(), Message: fmt.Sprintf(
			"the table %s is known only by the columns that a destination has saved, which do not suffice: %s", t, e.Message)}
	}
	return err
}
