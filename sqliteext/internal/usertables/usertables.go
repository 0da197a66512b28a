// Package usertables lets a run read the definitions and the rows of the user's tables and views.
package usertables

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

const rowsPerBatch = 512

// tables implements privatedb.UserTables.
type tables struct {
	db      host.Database
	objects []object // nil until they are listed
}

// object is a row of sqlite_master.
type object struct {
	privatedb.UserName // for a trigger or an index, that of its table
	kind, name, sql    string
}

// isData reports whether o is a table or a view that a package may use. That leaves out the reports of runs, one of
// which is being made just now, but not the tables that earlier runs have left, whose names have a dot.
func (o object) isData() bool {
	if o.kind != "table" && o.kind != "view" || strings.HasPrefix(o.name, "sqlite_") {
		return false
	}
	if o.isStoredTable() || o.kind == "view" || strings.Contains(o.name, ".") {
		return true
	}
	tokens := tokenize(o.sql)
	using := slices.IndexFunc(tokens, func(token string) bool { return strings.EqualFold(token, "USING") })
	return using < 0 || using == len(tokens)-1 || !strings.EqualFold(sqltext.Unquote(tokens[using+1]), "ssis_execute")
}

// New returns the tables of a connection.
func New(db host.Database) privatedb.UserTables { return &tables{db: db} }

// query returns the rows of a SELECT, with NULL as "".
func (t *tables) query(format string, texts ...string) ([][]string, error) {
	quoted := make([]any, len(texts))
	for i, text := range texts {
		quoted[i] = sqltext.QuoteText(text)
	}
	return t.rowsOf(fmt.Sprintf(format, quoted...))
}

func (t *tables) rowsOf(sql string) ([][]string, error) {
	stmt, err := t.db.Prepare(sql)
	if err != nil {
		return nil, err
	}
	defer stmt.Close()
	columns := allOf(len(stmt.Columns()))
	var rows [][]string
	for {
		cells, count, err := stmt.Scan(columns, rowsPerBatch)
		if err != nil || count == 0 {
			return rows, err
		}
		for row := range slices.Chunk(cells[:count*len(columns)], len(columns)) {
			texts := make([]string, len(row))
			for i, cell := range row {
				texts[i] = textOf(cell)
			}
			rows = append(rows, texts)
		}
	}
}

func textOf(cell typebridge.Cell) string {
	if cell.Class() == typebridge.Integer {
		return fmt.Sprint(cell.Integer())
	}
	return strings.Clone(cell.Data())
}

func allOf(count int) []int {
	positions := make([]int, count)
	for i := range positions {
		positions[i] = i
	}
	return positions
}

// Names lists the tables in the order in which SQLite looks for a name.
func (t *tables) Names() ([]privatedb.UserName, error) {
	databases, err := t.query("SELECT name FROM pragma_database_list WHERE name <> 'temp' ORDER BY seq")
	if err != nil {
		return nil, asInput("the list of your databases", err)
	}
	t.objects = nil
	var names []privatedb.UserName
	for _, database := range slices.Insert(databases, 0, []string{"temp"}) {
		rows, err := t.rowsOf("SELECT type, name, tbl_name, sql FROM " + sqltext.QuoteName(database[0]) + ".sqlite_master")
		if err != nil {
			return nil, asInput("the list of your tables", err)
		}
		for _, row := range rows {
			table := privatedb.UserName{Database: database[0], Table: row[2]}
			o := object{UserName: table, kind: row[0], name: row[1], sql: row[3]}
			t.objects = append(t.objects, o)
			if o.isData() {
				names = append(names, o.UserName)
			}
		}
	}
	return names, nil
}

func quoted(name privatedb.UserName) string {
	return sqltext.QuoteName(name.Database) + "." + sqltext.QuoteName(name.Table)
}

// asInput turns a complaint about the user's SQL into a lack of input. An interrupt or a lock stays what it is.
func asInput(subject string, err error) error {
	var reason string
	ours, isOurs := errors.AsType[*expr.Error](err)
	theirs, isTheirs := errors.AsType[*host.Error](err)
	switch {
	case isOurs && ours.Code == expr.CodeUsage:
		reason = ours.Message
	case isTheirs && theirs.InSQL():
		reason = theirs.Message
	case isTheirs && strings.Contains(theirs.Message, "constructor called recursively"):
		reason = "it reads the run that is being made"
	default:
		return err
	}
	return &expr.Error{Code: expr.CodeInput, Message: subject + " cannot be read: " + reason}
}

func (t *tables) find(name privatedb.UserName) (*source.Source, []int, error) {
	s, err := source.Find(t.db, quoted(name))
	if err != nil {
		return nil, nil, err
	}
	var visible []int
	for i, column := range s.Columns {
		if !column.Hidden {
			visible = append(visible, i)
		}
	}
	return s, visible, nil
}

func (t *tables) Scan(name privatedb.UserName, each func(row []typebridge.Cell) error) error {
	return asInput("your table "+sqltext.QuoteName(name.Table), t.scan(name, each))
}

func (t *tables) scan(name privatedb.UserName, each func(row []typebridge.Cell) error) error {
	s, columns, err := t.find(name)
	if err != nil {
		return err
	}
	width := len(columns)
	if fault := s.Index(source.FaultColumn); fault >= 0 && s.Columns[fault].Hidden {
		columns = append(columns, fault)
	}
	scan, err := s.Scan(columns)
	if err != nil {
		return err
	}
	defer scan.Close()
	for {
		batch, err := scan.Next(rowsPerBatch)
		if err != nil || batch.Rows == 0 {
			return err
		}
		for i := range batch.Rows {
			row := batch.Row(i)[:len(columns)]
			if problem := problemOf(&batch, i, row, width); problem != "" {
				return host.Usage("", "row %d: %s", batch.ID(i), problem)
			}
			if err := each(row[:width]); err != nil {
				return err
			}
		}
	}
}

// problemOf says why a row of a file must not be read as it stands, or returns "". Any cell after width is its fault.
func problemOf(batch *source.Batch, i int, row []typebridge.Cell, width int) string {
	if len(row) > width && row[width].Class() != typebridge.Null {
		return row[width].Data()
	}
	if !batch.HasMisfits() {
		return ""
	}
	for cell := range width {
		if misfit := batch.Misfit(i, cell); misfit != nil {
			return misfit.Message
		}
	}
	return ""
}
