package store

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

func (a alteration) alterColumn(definition *syntax.ColumnDef) error {
	t := a.t
	i := t.Column(definition.Name)
	if i < 0 {
		return a.noSuchColumn(definition.Pos, definition.Name)
	}
	old := t.Columns[i]
	column := &t.Columns[i]
	if old.Computed != nil {
		return syntax.Refused(definition.Pos, 4928, "Cannot alter column '%s' because it is 'COMPUTED'.", old.Name)
	}
	column.Nullable = definition.Null != syntax.NotNull && old.Identity == nil
	var err error
	column.Type, err = query.TypeOf(definition.Type, 1)
	if err != nil {
		return err
	}
	column.Unpadded = false // ALTER COLUMN always pads
	if old.Identity != nil {
		if err := checkIdentity(*column); err != nil {
			return err
		}
	}
	allows := func(kind catalog.Kind) bool { return allowsAltering(kind, old, *column) }
	if err := a.checkDependents(old.Name, allows); err != nil {
		return err
	}
	convert, err := scalar.Assignment(old.Type, column.Type)
	if err != nil {
		return err
	}
	var scratch scalar.Scratch
	return a.rebuild(func(row []scalar.Cell) (_ []scalar.Cell, err error) {
		scratch.Reset()
		if isNull(row[i]) && !column.Nullable {
			return nil, nullError(t, i)
		}
		row[i], err = convert(&scratch, row[i])
		return row, err
	})
}

// allowsAltering reports whether a column may change so, while a constraint or an index of a kind is on it.
func allowsAltering(kind catalog.Kind, old, altered catalog.Column) bool {
	from, to := old.Type, altered.Type
	isVarying := from.Kind == scalar.VarChar || from.Kind == scalar.NVarChar || from.Kind == scalar.VarBinary
	isResized := from.Kind == to.Kind && isVarying
	switch kind {
	case catalog.Default:
		return from.Kind == to.Kind
	case catalog.Check:
		return from == to || isResized
	case catalog.ForeignKey:
		return from == to
	default:
		keepsNulls := old.Nullable == altered.Nullable || altered.Nullable && kind != catalog.PrimaryKey
		return keepsNulls && (from == to || isResized && to.Length > from.Length)
	}
}

func (a alteration) noSuchColumn(at syntax.Pos, name string) error {
	if a.t.Origin == catalog.Assumed {
		return syntax.Refused(at, invalidColumn, "Invalid column name '%s'.", name)
	}
	return syntax.Refused(at, 4924, "ALTER TABLE failed because column '%s' does not exist in table '%s'.", name, a.t)
}

// checkDependents returns an error if anything that depends on a column does not allow a change.
func (a alteration) checkDependents(column string, allows func(catalog.Kind) bool) error {
	among := func(names []string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return syntax.SameName(name, column) })
	}
	dependent := func(name string) error {
		return syntax.Refused(syntax.Pos{}, 5074, "The object '%s' is dependent on column '%s'.", name, column)
	}
	for _, k := range a.t.Constraints {
		uses := among(k.Columns) || among(k.Included) || k.Check != nil && among(columnsIn(k.Check))
		if uses && !allows(k.Kind) {
			return dependent(k.Name)
		}
	}
	for _, other := range a.t.Columns {
		if other.Computed != nil && among(columnsIn(other.Computed)) {
			return dependent(other.Name)
		}
	}
	references, err := a.db.catalog.References(a.t)
	for _, r := range references {
		if among(r.Referenced) && !allows(r.Kind) {
			return dependent(r.Name)
		}
	}
	return err
}

func (a alteration) dropColumn(item syntax.DropItem) error {
	t := a.t
	i := t.Column(item.Name.Name)
	switch {
	case i < 0 && item.IfExists:
		return nil
	case i < 0:
		return a.noSuchColumn(item.Name.Pos, item.Name.Name)
	case len(t.Columns) == 1:
		return syntax.Refused(item.Name.Pos, 4923, "ALTER TABLE DROP COLUMN failed because '%s' is the only data column"+
			" in table '%s'.", item.Name.Name, t)
	}
	if err := a.checkDependents(item.Name.Name, func(catalog.Kind) bool { return false }); err != nil {
		return err
	}
	t.Columns = slices.Delete(t.Columns, i, i+1)
	return a.rebuild(func(row []scalar.Cell) ([]scalar.Cell, error) { return slices.Delete(row, i, i+1), nil })
}
