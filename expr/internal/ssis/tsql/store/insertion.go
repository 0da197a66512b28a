package store

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// insertion makes whole rows from the values of some columns, and appends them to a table.
type insertion struct {
	*rules
	session *Session
	given   []int // the column of each value
	omitted []int // those that get their default
	row     []scalar.Cell

	givesIdentity bool
	probes        []*probe
	before        int64 // the last rowid that is not of this statement
}

func (s *Session) newInsertion(t *catalog.Table, given []int) (*insertion, error) {
	r, err := s.db.rulesOf(t)
	if err != nil {
		return nil, err
	}
	in := &insertion{
		rules: r, session: s, given: given, row: make([]scalar.Cell, len(t.Columns)),
		givesIdentity: slices.Contains(given, r.identity),
	}
	for i, column := range t.Columns {
		isGiven := slices.Contains(given, i)
		switch {
		case isGiven && column.Computed != nil:
			return nil, computedError(column)
		case !isGiven && r.defaults[i] != nil:
			in.omitted = append(in.omitted, i)
		}
	}
	return in, nil
}

func computedError(column catalog.Column) error {
	return syntax.Refused(syntax.Pos{}, 271, `The column "%s" cannot be modified because it is a computed column.`, column.Name)
}

// listedColumns returns the columns that an INSERT names, or else those that it means.
func listedColumns(t *catalog.Table, list []syntax.Ident) ([]int, error) {
	var columns []int
	for _, name := range list {
		column := t.Column(name.Name)
		switch {
		case column < 0:
			return nil, syntax.Refused(name.Pos, invalidColumn, "Invalid column name '%s'.", name.Name)
		case slices.Contains(columns, column):
			return nil, syntax.Refused(name.Pos, 264,
				"The column name '%s' is specified more than once in the column list of an INSERT.", name.Name)
		}
		columns = append(columns, column)
	}
	if len(list) > 0 {
		return columns, nil
	}
	for i, column := range t.Columns {
		if column.Identity == nil && column.Computed == nil {
			columns = append(columns, i)
		}
	}
	return columns, nil
}

// checkCount returns the error for a number of values that is not that of the columns.
func checkCount(t *catalog.Table, isListed bool, columns, values int) error {
	var at syntax.Pos
	switch {
	case values == columns:
		return nil
	case isListed && values < columns:
		return syntax.Refused(at, 109, "There are more columns in the INSERT statement than values.")
	case isListed:
		return syntax.Refused(at, 110, "There are fewer columns in the INSERT statement than values.")
	case values == columns+1 && t.IdentityColumn() >= 0:
		return syntax.Refused(at, 8101, "An explicit value for the identity column in table '%s' can only be specified"+
			" when a column list is used and IDENTITY_INSERT is ON.", t)
	}
	return countError()
}

func countError() error {
	return syntax.Refused(syntax.Pos{}, valuesDoNotMatch,
		"Column name or number of supplied values does not match table definition.")
}

func (in *insertion) types() []scalar.Type {
	types := make([]scalar.Type, len(in.given))
	for i, column := range in.given {
		types[i] = in.table.Columns[column].Type
	}
	return types
}

// ready must be called before each statement.
func (in *insertion) ready() error {
	t := in.table
	switch isOn := in.session.frame().identityInsert == t; {
	case in.givesIdentity && !isOn:
		return syntax.Refused(syntax.Pos{}, 544,
			"Cannot insert explicit value for identity column in table '%s' when IDENTITY_INSERT is set to OFF.", t)
	case !in.givesIdentity && isOn:
		return syntax.Refused(syntax.Pos{}, 545,
			"Explicit value must be specified for identity column in table '%s' when IDENTITY_INSERT is set to ON.", t)
	}
	if err := in.db.catalog.Fill(t); err != nil {
		return err
	}
	in.probes = in.forNewRows(!in.givesIdentity)
	return in.db.readyProbes(in.probes)
}

// begin must be called before the first row of each statement.
func (in *insertion) begin() {
	in.before = in.table.Heap.LastRowid()
	in.db.noteCounter(in.table)
}

// add appends a row, which is then in.row.
func (in *insertion) add(values []scalar.Cell) error {
	for i, column := range in.given {
		in.row[column] = values[i]
	}
	if err := in.fillOmitted(); err != nil {
		return err
	}
	if err := in.fillIdentity(); err != nil {
		return err
	}
	if column := in.firstNull(in.row); column >= 0 {
		return nullError(in.table, column)
	}
	if err := in.unpadRow(in.row); err != nil {
		return err
	}
	return in.table.Heap.Append(in.row)
}

func (in *insertion) fillOmitted() (err error) {
	for _, column := range in.omitted {
		in.row[column], err = in.defaultOf(column)
		if err != nil {
			return err
		}
	}
	return nil
}

func (in *insertion) fillIdentity() (err error) {
	if in.identity < 0 {
		return nil
	}
	column := &in.table.Columns[in.identity]
	switch {
	case !in.givesIdentity:
		in.row[in.identity], err = in.table.Counter.Next(column)
	case isNull(in.row[in.identity]):
		err = nullError(in.table, in.identity)
	default:
		in.table.Counter.Pass(column, in.row[in.identity])
	}
	return err
}

// finish checks the rows that were added since begin.
func (in *insertion) finish(verb string) error {
	last := in.table.Heap.LastRowid()
	if last == in.before {
		return nil
	}
	for _, p := range in.probes {
		if err := p.check(in.db, verb, in.before+1, last); err != nil {
			return err
		}
	}
	var identity scalar.Cell
	if in.identity >= 0 {
		n, _ := in.table.Columns[in.identity].Type.Int64(in.row[in.identity])
		identity, _ = scalar.Whole(n, identityType())
	}
	in.session.frame().lastIdentity = identity
	return nil
}
