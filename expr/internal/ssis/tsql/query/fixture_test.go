//go:build cgo

package query_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/privatetest"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// schema is what every case can read. Besides, @n is the int 2, @none a NULL int, and @w the varchar 'ada'.
const schema = `
CREATE TABLE dbo.person (id int IDENTITY NOT NULL, name varchar(10) NOT NULL, team int, pay decimal(6,2))
INSERT dbo.person VALUES (1, 'Cy', 10, 5.5), (2, 'ada', 20, 7), (3, 'Bo', 10, NULL), (4, 'ADA  ', NULL, 1.25)
CREATE TABLE dbo.team (id int NOT NULL, title nvarchar(10))
INSERT dbo.team VALUES (10, 'red'), (20, 'blue'), (30, 'green')
CREATE TABLE stage.team (id varchar(5), title char(6), note text)
INSERT stage.team VALUES ('010', 'RED', 'x'), ('40', 'pink', NULL)
CREATE TABLE sys.tables (name nvarchar(128))
GO
CREATE VIEW dbo.paid (who, amount, twice) AS SELECT name, pay, pay * 2 FROM person WHERE pay > 2
GO
CREATE VIEW dbo.roster AS SELECT p.name, t.title FROM person p JOIN team t ON t.id = p.team
GO
CREATE VIEW dbo.endless AS SELECT * FROM endless
GO
CREATE VIEW dbo.odd AS SELECT SOUNDEX(name) AS sound FROM person
`

// fixture is a database with that schema, and the Catalog and Variables of it.
type fixture struct {
	conn    privatedb.Conn
	library *scalar.Library
	tables  map[string]*query.Table
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newFixture(t testing.TB) *fixture {
	f := &fixture{conn: privatetest.Open(t), tables: map[string]*query.Table{}}
	f.library = must(scalar.NewLibrary(f.conn, func() (local, utc int64) { return 6e17, 6e17 }))
	err := query.Register(f.conn)
	for _, batch := range must(syntax.Parse(schema)).Batches {
		for _, s := range batch.Stmts {
			err = errors.Join(err, f.define(s))
		}
	}
	// SQLite would rather read this index than the table, in another order.
	err = errors.Join(err, f.conn.Exec("CREATE INDEX by_name ON dbo_person (f1)"))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func (f *fixture) define(s syntax.Stmt) error {
	switch s := s.(type) {
	case *syntax.CreateView:
		view := &query.View{Columns: s.Columns, Query: s.Query, Catalog: f}
		f.tables[s.Name.String()] = &query.Table{Name: s.Name, View: view}
		return nil
	case *syntax.CreateTable:
		return f.create(s)
	}
	insert := s.(*syntax.Insert)
	table := f.tables[insert.Table.String()]
	var rows []string
	for _, row := range insert.Values.Rows {
		var values []string
		for i, e := range row {
			values = append(values, must(f.library.Assign(must(f.translator().Expr(e)), table.Columns[i].Type)).SQL())
		}
		rows = append(rows, "("+strings.Join(values, ", ")+")")
	}
	return f.conn.Exec("INSERT INTO " + table.From + " VALUES " + strings.Join(rows, ", "))
}

func (f *fixture) create(s *syntax.CreateTable) error {
	table := &query.Table{Name: s.Table, From: s.Table.Schema + "_" + s.Table.Name, Partial: s.Table.Schema == "sys"}
	if !table.Partial {
		table.RowID = "rowid"
	}
	var definitions []string
	for i, def := range s.Columns {
		c := query.Column{
			Name: def.Name, SQL: fmt.Sprint("f", i), Type: must(query.TypeOf(def.Type, 1)),
			Nullable: def.Null != syntax.NotNull, Identity: def.Identity,
		}
		table.Columns = append(table.Columns, c)
		definitions = append(definitions, c.SQL+" "+c.Type.Storage())
	}
	f.tables[s.Table.String()] = table
	return f.conn.Exec("CREATE TABLE " + table.From + " (" + strings.Join(definitions, ", ") + ")")
}

func (f *fixture) Table(name syntax.ObjectName) (*query.Table, error) {
	if name.Schema == "" {
		name.Schema = "dbo"
	}
	if table := f.tables[syntax.Fold(name.String())]; table != nil {
		return table, nil
	}
	return nil, syntax.Missing(syntax.Pos{}, "table", name.String())
}

var variableCells = []scalar.Cell{typebridge.IntegerCell(2), {}, typebridge.TextCell("ada")}

func (f *fixture) Variable(name string) (query.Slot, bool) {
	slot := query.Slot{ID: slices.Index([]string{"@n", "@none", "@w"}, syntax.Fold(name)), Type: scalar.Of(scalar.Int)}
	if slot.ID == 2 {
		slot.Type = scalar.String(scalar.VarChar, 5)
	}
	return slot, slot.ID >= 0
}

// Parameter has one, which is the same as @n.
func (f *fixture) Parameter(index int) (query.Slot, bool) {
	return query.Slot{Type: scalar.Of(scalar.Int)}, index == 0
}

func (f *fixture) translator() *query.Translator {
	return query.New(query.Env{Library: f.library, Catalog: f, Variables: f})
}

// plan is a translated statement.
type plan struct {
	*query.Translator
	query.Rows
	change *query.Change // nil for a query
}

// translate takes the first statement of a text: a query, a change, SET for an expression, or IF for a condition.
func (f *fixture) translate(text string) (*plan, error) {
	script, err := syntax.Parse(text)
	if err != nil {
		return nil, err
	}
	if len(script.Batches) == 0 {
		return nil, syntax.Unsupported(syntax.Pos{}, "an empty text")
	}
	p := &plan{Translator: f.translator()}
	switch s := script.Batches[0].Stmts[0].(type) {
	case *syntax.SelectStmt:
		return p, p.takeRows(p.Select(s))
	case *syntax.Insert:
		return p, p.takeInsert(s)
	case *syntax.Update:
		return p, p.takeChange(p.Update(s))
	case *syntax.Delete:
		return p, p.takeChange(p.Delete(s))
	case *syntax.Merge:
		return p, p.takeChange(p.Merge(s))
	case *syntax.SetVariable:
		x, err := p.Expr(s.Value)
		p.Rows = query.Rows{SQL: "SELECT " + x.SQL(), Columns: []query.Column{{Type: x.Type}}}
		return p, err
	case *syntax.If:
		sql, err := p.Cond(s.Cond)
		p.Rows = query.Rows{SQL: "SELECT " + sql, Columns: []query.Column{{Type: scalar.Of(scalar.Int)}}}
		return p, err
	case *syntax.CreateView:
		columns, err := p.View(&query.View{Columns: s.Columns, Query: s.Query, Catalog: f})
		p.Rows = query.Rows{SQL: "SELECT 1 WHERE 0", Columns: columns}
		return p, err
	}
	return nil, syntax.Unsupported(syntax.Pos{}, "this statement")
}

func (p *plan) takeRows(rows *query.Rows, err error) error {
	if err == nil {
		p.Rows = *rows
	}
	return err
}

func (p *plan) takeInsert(s *syntax.Insert) error {
	if err := p.With(s.With); err != nil {
		return err
	}
	table, err := p.Insertable(s.Table)
	if err != nil {
		return err
	}
	if s.Query == nil {
		return syntax.Unsupported(s.Pos, "VALUES")
	}
	var types []scalar.Type
	for _, c := range table.Columns {
		types = append(types, c.Type)
	}
	return p.takeRows(p.QueryFor(s.Query, types))
}

// takeChange makes a query of a change. It gives the rowid, the clause and the new values,
// or, if there is an OUTPUT, that with the old row for both inserted and deleted.
func (p *plan) takeChange(c *query.Change, err error) error {
	if err != nil {
		return err
	}
	p.change = c
	number := query.Column{Type: scalar.Of(scalar.Int)}
	p.Columns = []query.Column{number, number}
	for _, i := range c.Columns {
		p.Columns = append(p.Columns, c.Table.Columns[i])
	}
	p.SQL = c.SQL
	if c.Outputs == nil {
		return nil
	}
	carried := "c0"
	for i := range c.Carried {
		carried += fmt.Sprintf(", c%d AS x%d", len(p.Columns)+i, i)
	}
	p.Columns = c.Outputs[0]
	var values []string
	for _, column := range p.Columns {
		values = append(values, column.SQL)
	}
	p.SQL = fmt.Sprintf("SELECT %s FROM (SELECT %s FROM (%s)) AS w LEFT JOIN %s AS i ON i.rowid = w.c0 "+
		"LEFT JOIN %[4]s AS d ON d.rowid = w.c0", strings.Join(values, ", "), carried, c.SQL, c.Table.From)
	return nil
}

// run returns the rows of a plan, with commas between the values of one, and bars between rows.
func (f *fixture) run(p *plan) (string, error) {
	stmt, err := f.conn.Prepare(p.SQL)
	if err != nil {
		return "", fmt.Errorf("%w in %.2000s", err, p.SQL)
	}
	defer stmt.Close()
	var args []scalar.Cell
	for _, id := range p.Slots()[:stmt.Parameters()] {
		args = append(args, variableCells[id])
	}
	if err := stmt.Query(args); err != nil {
		return "", err
	}
	var rows []string
	for {
		cells, err := stmt.Next(1)
		if len(cells) == 0 {
			return strings.Join(rows, " | "), err
		}
		values := make([]string, len(cells))
		for i, cell := range cells {
			values[i] = "NULL"
			if cell.Class() != typebridge.Null {
				values[i] = strings.TrimRight(p.Columns[i].Type.Value(cell).String(), " ")
			}
		}
		rows = append(rows, strings.Join(values, ", "))
	}
}

// outcome returns the rows of a statement, "no rows", "error" with its number, or another error's code and message.
func (f *fixture) outcome(text string) string {
	var rows string
	p, err := f.translate(text)
	if err == nil {
		rows, err = f.run(p)
	}
	switch e, ok := errors.AsType[*syntax.Error](err); {
	case ok && e.Code == syntax.CodeSQL:
		return fmt.Sprint("error ", e.Number)
	case ok:
		return string(e.Code) + ": " + e.Message
	case err != nil:
		return "SQLite: " + err.Error()
	case rows == "":
		return "no rows"
	}
	return rows
}
