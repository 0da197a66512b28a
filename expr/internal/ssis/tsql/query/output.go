package query

import (
	"slices"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// actionLength is that of the nvarchar which $action gives.
const actionLength = 10

// Output translates the OUTPUT clause of an INSERT into a table. The SQL of its columns reads InsertedAlias.
func (t *Translator) Output(o *syntax.Output, table *Table) ([]Column, error) {
	inserted := image("inserted")
	for _, c := range table.Columns {
		c.SQL = InsertedAlias + "." + c.SQL
		inserted.columns = append(inserted.columns, column{Column: c})
	}
	return t.output(&scope{relations: []*relation{inserted}}, o)
}

// image returns inserted or deleted, as yet without columns.
func image(name string) *relation {
	return &relation{name: syntax.ObjectName{Name: name}, aliased: true, image: true}
}

// imageOf returns inserted or deleted for a change. A column of the target that is not one of the table has no SQL.
func (c *change) imageOf(name, alias string) *relation {
	r := image(name)
	for _, seen := range c.target.columns {
		seen.SQL = ""
		if seen.origin.use == c.use {
			seen.SQL = alias + "." + c.Table.Columns[seen.origin.index].SQL
		}
		r.columns = append(r.columns, seen)
	}
	return r
}

// changeOutputs translates the OUTPUT clauses of a change, which may also read the columns of others.
func (t *Translator) changeOutputs(c *change, outputs []*syntax.Output, others []*relation, merges bool) error {
	s := &scope{relations: slices.Clone(others), carry: c.carry}
	s.relations = append(s.relations, c.imageOf("deleted", DeletedAlias))
	if merges || c.Clauses[0].Action != syntax.DeleteAction {
		s.relations = append(s.relations, c.imageOf("inserted", InsertedAlias))
	}
	if merges {
		action := Column{Name: "$action", Type: scalar.String(scalar.NVarChar, actionLength)}
		s.relations = append(s.relations, &relation{columns: []column{{Column: action}}})
	}
	for _, o := range outputs {
		columns, err := t.output(s, o)
		if err != nil {
			return err
		}
		c.Outputs = append(c.Outputs, columns)
	}
	return nil
}

// carry returns the SQL by which an OUTPUT clause reads a column, and has the change's SELECT bring it if need be.
func (c *change) carry(r *relation, read *column) (string, error) {
	switch {
	case r.image && read.SQL == "":
		return "", syntax.Unsupported(syntax.Pos{}, "OUTPUT of %s, which is no column of the changed table,", read.Name)
	case r.image:
		return read.SQL, nil
	}
	i := slices.Index(c.carried, read.SQL)
	if i < 0 {
		i = len(c.carried)
		c.carried = append(c.carried, read.SQL)
	}
	return CarriedAlias + ".x" + strconv.Itoa(i), nil
}

func (t *Translator) output(s *scope, o *syntax.Output) ([]Column, error) {
	s.clause = outputClause
	var columns []Column
	for _, written := range o.Items {
		if written.X == nil && written.Table.Name == "" {
			return nil, syntax.Refused(written.Pos, 102, "Incorrect syntax near '*'.")
		}
		items, err := t.selectItem(s, written)
		if err != nil {
			return nil, err
		}
		for _, it := range items {
			sql := it.value.SQL()
			if err := checkNesting(written.Pos, sql); err != nil {
				return nil, err
			}
			columns = append(columns, Column{Name: it.name, SQL: sql, Type: it.value.Type, Nullable: true})
		}
		if err := checkWidth(o.Pos, len(columns)); err != nil {
			return nil, err
		}
	}
	return columns, nil
}
