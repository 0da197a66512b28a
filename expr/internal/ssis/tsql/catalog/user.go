package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// userTables are the user's tables, which do not change during a run.
type userTables struct {
	source privatedb.UserTables // may be nil
	names  []privatedb.UserName
	listed bool
	loaded map[privatedb.UserName]*Table
}

// userTable is what a Copied table needs to know of its original.
type userTable struct {
	name       privatedb.UserName
	definition *privatedb.UserTable
	rows       *storage.Spool // as the user has them, and kept in case a rollback undoes the copy
}

func (u *userTables) list() (_ []privatedb.UserName, err error) {
	if !u.listed && u.source != nil {
		u.names, err = u.source.Names()
		u.listed = err == nil
	}
	return u.names, err
}

func isAttached(name privatedb.UserName) bool {
	return name.Database != "main" && name.Database != "temp"
}

func showUserName(name privatedb.UserName) string {
	if isAttached(name) {
		return sqltext.QuoteName(name.Database) + "." + sqltext.QuoteName(name.Table)
	}
	return sqltext.QuoteName(name.Table)
}

// matchUserTable returns the user's table with the most exact name for e.
func (c *Catalog) matchUserTable(e *entry) (privatedb.UserName, bool, error) {
	names, err := c.user.list()
	tests := []func(n privatedb.UserName) bool{
		func(n privatedb.UserName) bool { return syntax.SameName(n.Table, e.fullName().String()) },
		func(n privatedb.UserName) bool { return syntax.SameName(n.Table, e.String()) && e.schema != "" },
		func(n privatedb.UserName) bool {
			return syntax.SameName(n.Table, e.name) && isAttached(n) && syntax.SameName(n.Database, e.schema)
		},
		func(n privatedb.UserName) bool {
			return syntax.SameName(n.Table, e.name) && (!isAttached(n) || !e.database.usesSchema(n.Database))
		},
	}
	if e.database == c.unnamed() || e.database.isWorkbook {
		tests = tests[1:]
	}
	for _, test := range tests {
		if i := slices.IndexFunc(names, test); i >= 0 {
			return names[i], true, nil
		}
	}
	return privatedb.UserName{}, false, err
}

func (d *Database) usesSchema(schema string) bool {
	return slices.ContainsFunc(d.ordered, func(e *entry) bool { return syntax.SameName(e.schema, schema) })
}

// isClaimed reports whether one of the user's tables serves for one of the package's.
func (u *userTables) isClaimed(name privatedb.UserName) bool {
	return u.loaded[name] != nil && u.loaded[name].entry != nil
}

// claimUserTable returns the user's table for e, or nil. If that serves for another already, hint says so.
func (c *Catalog) claimUserTable(e *entry) (t *Table, hint string, err error) {
	name, ok, err := c.matchUserTable(e)
	if !ok {
		return nil, "", err
	}
	if c.user.isClaimed(name) {
		other := c.user.loaded[name].entry
		exact, taken := e.String(), other.String()
		if other.key() == e.key() {
			exact, taken = e.fullName().String(), other.fullName().String()
		}
		return nil, fmt.Sprintf("your table %s already serves for %s, so name one for this %s",
			showUserName(name), taken, sqltext.QuoteName(exact)), nil
	}
	t, err = c.loadUserTable(name, c.savedColumns(e))
	return t, "", err
}

func isMissing(err error, e *entry) bool {
	missing, ok := errors.AsType[*syntax.Error](err)
	return ok && missing.Code == syntax.CodeInput && missing.Object == e.String()
}

// loadUserTable reads one of the user's tables. The saved columns tell the types that it leaves open.
func (c *Catalog) loadUserTable(name privatedb.UserName, saved []Column) (*Table, error) {
	if t := c.user.loaded[name]; t != nil {
		return t, nil
	}
	definition, err := c.user.source.Describe(name)
	if err != nil {
		return nil, err
	}
	u := &userTable{name: name, definition: definition, rows: c.spooler.New(len(definition.Columns))}
	surveys := make([]survey, len(definition.Columns))
	err = c.user.source.Scan(name, func(row []scalar.Cell) error {
		for i, cell := range row {
			surveys[i].add(cell)
		}
		return u.rows.Append(row)
	})
	if err != nil {
		u.rows.Close()
		return nil, err
	}
	t := c.defineUserTable(u, surveys, saved)
	c.user.loaded[name] = t
	return t, nil
}

// defineUserTable returns the table for u, without its rows and its foreign keys.
func (c *Catalog) defineUserTable(u *userTable, surveys []survey, saved []Column) *Table {
	columns := make([]Column, len(u.definition.Columns))
	for i, column := range u.definition.Columns {
		var savedType scalar.Type
		if j := indexOfColumn(saved, column.Name); j >= 0 {
			savedType = saved[j].Type
		}
		columns[i] = Column{
			Name:     column.Name,
			Type:     userType(column.Type, surveys[i], savedType),
			Nullable: !column.NotNull && indexOfName(u.definition.PrimaryKey, column.Name) < 0,
		}
		if column.Identity {
			columns[i].Identity = &syntax.Identity{Seed: 1, Step: 1}
		}
	}
	t := c.NewTable(u.name.Table, columns)
	t.Origin = Copied
	t.user = u
	if u.definition.Unsupported != "" {
		t.refuse(u.definition.Unsupported)
	}
	c.addUserConstraints(t)
	return t
}

func (t *Table) refuse(part string) {
	t.unwritable = syntax.Unsupported(syntax.Pos{}, "changing your table %s, with %s,", showUserName(t.user.name), part)
}

func (c *Catalog) addUserConstraints(t *Table) {
	u := t.user
	if len(u.definition.PrimaryKey) > 0 {
		c.AddConstraint(t, Constraint{Kind: PrimaryKey, Columns: u.definition.PrimaryKey})
	}
	for _, columns := range u.definition.Unique {
		c.AddConstraint(t, Constraint{Kind: Unique, Columns: columns})
	}
	for _, text := range u.definition.Checks {
		check, err := syntax.ParseCond(text)
		if err != nil {
			t.refuse("CHECK (" + text + ")")
			continue
		}
		c.AddConstraint(t, Constraint{Kind: Check, Name: text, Check: check})
	}
	for i, column := range u.definition.Columns {
		text := column.Default
		if text == "" {
			continue
		}
		if t.Columns[i].Type.Kind.IsText() && strings.EqualFold(text, "CURRENT_TIMESTAMP") {
			text = "CONVERT(varchar(19), GETDATE(), 120)" // as SQLite spells it
		}
		value, err := syntax.ParseExpr(text)
		if err != nil {
			t.refuse("DEFAULT " + text)
			continue
		}
		c.AddConstraint(t, Constraint{Kind: Default, Name: text, Columns: []string{column.Name}, Default: value})
	}
}

func (c *Catalog) copyRows(t *Table) error {
	conversions := make([]scalar.Conversion, len(t.Columns))
	for i, column := range t.Columns {
		conversions[i] = scalar.FromUser(column.Type)
	}
	identity := t.IdentityColumn()
	var scratch scalar.Scratch
	return c.db.Atomically(func() error {
		storage.Remember(c.db, &t.Definition)
		t.filledAt = c.version
		return t.user.rows.Scan().Each(func(row []scalar.Cell) (err error) {
			scratch.Reset()
			for i, convert := range conversions {
				row[i], err = convert(&scratch, row[i])
				if err != nil {
					return t.misfit(i, err)
				}
			}
			if identity >= 0 {
				t.Counter.Pass(&t.Columns[identity], row[identity])
			}
			return t.Heap.Append(row)
		})
	})
}

// misfit returns the error for the next row of a user's table, one of whose cells is not of its column's type.
func (t *Table) misfit(column int, err error) error {
	cause, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return err
	}
	return &syntax.Error{Code: syntax.CodeInput, Message: fmt.Sprintf(
		"row %d of your table %s does not fit its column %s, of the type %s: %s",
		t.Heap.Len()+1, showUserName(t.user.name), t.Columns[column].Name, t.Columns[column].Type, cause.Message)}
}

// Writable returns an error if t cannot be changed. Otherwise t then has all its foreign keys.
func (c *Catalog) Writable(t *Table) error {
	switch {
	case t.Origin == System:
		return syntax.Refused(syntax.Pos{}, 259, "Ad hoc updates to system catalogs are not allowed.")
	case t.unwritable != nil || t.Origin != Copied:
		return t.unwritable
	}
	return c.linkParents(t)
}
