package catalog

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// systemView is a view of sys or INFORMATION_SCHEMA, in one database.
type systemView struct {
	database *Database
	// columns has the names, each with a mark for its type: none for a name, #int, ?bit and =char(2).
	columns string
	rows    func(l *listing) error
}

const nameLength = 128

func isSystemName(name syntax.ObjectName) bool {
	schema := syntax.Fold(name.Schema)
	if schema == "" || schema == defaultSchema {
		switch syntax.Fold(name.Name) {
		case "sysobjects", "sysdatabases", "syscolumns", "sysindexes", "sysusers", "sysconstraints", "sysforeignkeys":
			return true
		}
	}
	return schema == "sys" || schema == "information_schema"
}

func (c *Catalog) systemView(in Scope, name syntax.ObjectName) (Found, error) {
	d, schema := c.qualify(in, name)
	if syntax.SameName(schema, defaultSchema) {
		schema = "sys"
	}
	fullName := syntax.Fold(schema + "." + name.Name)
	t := d.views[fullName]
	if t == nil {
		view := defineSystemView(fullName)
		if view.rows == nil {
			return Found{}, syntax.Unsupported(name.Pos, "the system view %s", name)
		}
		view.database = d
		t = c.NewTable(name.Name, systemColumns(view.columns))
		t.Origin = System
		t.system = &view
		d.views[fullName] = t
	}
	return Found{Object: Object{Table: t}, Name: syntax.ObjectName{Database: d.Name, Schema: schema, Name: name.Name}}, nil
}

func systemColumns(list string) []Column {
	var columns []Column
	for field := range strings.FieldsSeq(list) {
		column := Column{Name: strings.TrimLeft(field, "#?="), Nullable: true}
		switch field[0] {
		case '#':
			column.Type = scalar.Of(scalar.Int)
		case '?':
			column.Type = scalar.Of(scalar.Bit)
		case '=':
			column.Type = scalar.String(scalar.Char, 2)
		default:
			column.Type = scalar.String(scalar.NVarChar, nameLength)
		}
		columns = append(columns, column)
	}
	return columns
}

// listing is the making of the rows of a systemView.
type listing struct {
	*Catalog
	database *Database
	objects  []listed
	schemas  []string
	rows     [][]scalar.Cell
}

func (l *listing) add(row ...scalar.Cell) { l.rows = append(l.rows, row) }

func (l *listing) schemaID(schema string) scalar.Cell {
	return number(indexOfName(l.schemas, schema) + 1)
}

func (c *Catalog) fillSystemView(t *Table) (err error) {
	l := &listing{Catalog: c, database: t.system.database}
	l.objects, err = c.listObjects(l.database)
	if err != nil {
		return err
	}
	l.schemas, err = c.schemas(l.database)
	if err != nil {
		return err
	}
	if err := t.system.rows(l); err != nil {
		return err
	}
	storage.Remember(c.db, &t.Definition)
	t.filledAt = c.version
	if err := t.Heap.Clear(); err != nil {
		return err
	}
	for _, row := range l.rows {
		if err := t.Heap.Append(row); err != nil {
			return err
		}
	}
	return nil
}

func text(s string) scalar.Cell {
	cell, _ := scalar.TextLiteral(s, true).Constant()
	return cell
}

func number[N int | int64](n N) scalar.Cell { return typebridge.IntegerCell(int64(n)) }

func bit(b bool) scalar.Cell {
	if b {
		return number(1)
	}
	return number(0)
}
