package store

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// rules are the defaults and the constraints of a table, translated.
type rules struct {
	db       *Database
	table    *catalog.Table
	identity int             // or -1
	defaults []*defaultValue // for each column; nil where there is none
	required []int           // the columns that are stored and NOT NULL
	unpadded []int
	probes   []*probe
}

// rulesOf returns the rules of a table that is to be changed.
func (d *Database) rulesOf(t *catalog.Table) (*rules, error) {
	if err := d.catalog.Writable(t); err != nil {
		return nil, err
	}
	if d.rulesAt != d.catalog.Version() {
		d.rulesAt = d.catalog.Version()
		clear(d.rules)
	}
	if r := d.rules[t]; r != nil {
		return r, nil
	}
	r := &rules{db: d, table: t, identity: t.IdentityColumn(), defaults: make([]*defaultValue, len(t.Columns))}
	for i, column := range t.Columns {
		if value := t.DefaultOf(i); value != nil {
			r.defaults[i] = d.newDefault(t, i, value)
		}
		if !column.Nullable && column.Computed == nil && i != r.identity {
			r.required = append(r.required, i)
		}
		if column.Unpadded {
			r.unpadded = append(r.unpadded, i)
		}
	}
	if err := r.addProbes(); err != nil {
		return nil, err
	}
	d.rules[t] = r
	return r, nil
}

// defaultValue is the default of a column.
type defaultValue struct {
	row      valueRow
	err      error // why it cannot be computed, which matters only once it is needed
	volatile bool  // it differs from row to row

	cell      scalar.Cell
	statement int64 // the one for which cell was computed
}

func (d *Database) newDefault(t *catalog.Table, column int, value syntax.Expr) *defaultValue {
	e, err := d.overColumns(t, nil).Expr(value)
	if err == nil {
		e, err = d.library.Assign(e, t.Columns[column].Type)
	}
	if err != nil {
		return &defaultValue{err: aboutPart(t, err, "the default of the column "+t.Columns[column].Name)}
	}
	v := &defaultValue{statement: -1}
	v.row.add(e)
	syntax.Walk(value, func(n syntax.Node) bool {
		if call, ok := n.(*syntax.Call); ok && call.Name == "NEWID" {
			v.volatile = true
		}
		return true
	})
	return v
}

// aboutPart returns the error for a part of the definition of t that cannot be translated. That of a user's table
// is in SQLite's dialect, so it is never the package that is at fault.
func aboutPart(t *catalog.Table, err error, part string) error {
	e := catalog.ErrorOf(err)
	if e == nil || e.Code == syntax.CodeSQL && t.Origin != catalog.Copied {
		return err
	}
	message := fmt.Sprintf("%s of the table %s cannot be run: %s", part, t, e.Message)
	return &syntax.Error{Code: syntax.CodeUnsupported, Message: message}
}

// defaultOf returns what a column gets if it is given nothing.
func (r *rules) defaultOf(column int) (scalar.Cell, error) {
	v := r.defaults[column]
	switch {
	case v == nil:
		return scalar.Cell{}, nil
	case v.err != nil || v.statement == r.db.statements && !v.volatile:
		return v.cell, v.err
	}
	err := v.row.evaluate(r.db, nil, func(row []scalar.Cell) error {
		v.cell = scalar.Clone(row[0])
		v.statement = r.db.statements
		return nil
	})
	return v.cell, err
}

// firstNull returns the first column that may not be NULL and is, or -1.
func (r *rules) firstNull(row []scalar.Cell) int {
	for _, column := range r.required {
		if isNull(row[column]) {
			return column
		}
	}
	return -1
}

func nullError(t *catalog.Table, column int) *syntax.Error {
	return syntax.Refused(syntax.Pos{}, 515,
		"Cannot insert the value NULL into column '%s', table '%s'; column does not allow nulls.",
		t.Columns[column].Name, t.Name())
}

// unpad drops the spaces at the end of the value of a column that was made under SET ANSI_PADDING OFF.
func unpad(c *scalar.Cell) error {
	trimmed := strings.TrimRight(c.Data(), " ")
	switch {
	case len(trimmed) == len(c.Data()):
	case trimmed == "":
		return syntax.Unsupported(syntax.Pos{}, "storing only spaces in a column that was made under SET ANSI_PADDING OFF")
	default:
		*c = typebridge.TextCell(trimmed)
	}
	return nil
}

func (r *rules) unpadRow(row []scalar.Cell) error {
	for _, column := range r.unpadded {
		if err := unpad(&row[column]); err != nil {
			return err
		}
	}
	return nil
}
