package store

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// mostColumns is SQL Server's limit for a table.
const mostColumns = 1024

// alteration is the making or the changing of the definition of a table.
type alteration struct {
	*Session
	t *catalog.Table
}

func (s *Session) alter(name syntax.ObjectName, do func(a alteration) error) error {
	t, err := s.table(name)
	if err != nil {
		return err
	}
	if err := s.db.catalog.Writable(t); err != nil {
		return err
	}
	s.db.catalog.Edit(t)
	return excuse(t, do(alteration{s, t}))
}

// add adds columns and constraints. Without withCheck, the rows that are there need obey only the keys.
func (a alteration) add(definition syntax.TableDef, withCheck bool) error {
	t := a.t
	before := len(t.Columns)
	for _, column := range definition.Columns {
		if err := a.addColumn(column, definition.Constraints); err != nil {
			return syntax.At(column.Pos, err)
		}
	}
	if err := a.typeComputedColumns(before); err != nil {
		return err
	}
	if len(t.Columns) > before {
		if err := a.extendRows(before, definition.Constraints); err != nil {
			return err
		}
	}
	// A foreign key may refer to a key that is written after it.
	for _, foreign := range []bool{false, true} {
		for _, k := range definition.Constraints {
			if foreign != (k.Kind == syntax.ForeignKeyConstraint) {
				continue
			}
			if err := a.addConstraint(k, withCheck); err != nil {
				return syntax.At(k.Pos, err)
			}
		}
	}
	return nil
}

func namesColumn(k *syntax.Constraint, kind syntax.ConstraintKind, column string) bool {
	return k.Kind == kind && slices.ContainsFunc(k.Columns, func(c syntax.Ident) bool { return syntax.SameName(c.Name, column) })
}

func (a alteration) addColumn(definition *syntax.ColumnDef, constraints []*syntax.Constraint) error {
	t := a.t
	switch {
	case t.Column(definition.Name) >= 0:
		return syntax.Refused(definition.Pos, 2705,
			"Column names in each table must be unique. Column name '%s' in table '%s' is specified more than once.",
			definition.Name, t)
	case len(t.Columns) == mostColumns:
		return syntax.Refused(definition.Pos, 1702, "The table '%s' exceeds the maximum of %d columns.", t, mostColumns)
	}
	isInKey := slices.ContainsFunc(constraints, func(k *syntax.Constraint) bool {
		return namesColumn(k, syntax.PrimaryKeyConstraint, definition.Name)
	})
	column := catalog.Column{
		Name: definition.Name, Identity: definition.Identity, Computed: definition.Computed, Persisted: definition.Persisted,
		Nullable: definition.Null == syntax.Nullable || definition.Null == syntax.NullUnstated && !isInKey && definition.Identity == nil,
	}
	if column.Computed == nil {
		if err := a.setType(&column, definition.Type); err != nil {
			return err
		}
	}
	if column.Identity != nil {
		if t.IdentityColumn() >= 0 {
			return syntax.Refused(definition.Pos, 2744, "Multiple identity columns specified for table '%s'.", t)
		}
		if err := checkIdentity(column); err != nil {
			return err
		}
	}
	t.Columns = append(t.Columns, column)
	return nil
}

func (a alteration) setType(column *catalog.Column, name syntax.TypeName) (err error) {
	if column.Type, err = query.TypeOf(name, 1); err != nil {
		return err
	}
	column.Unpadded = false
	if !a.frame().unpadded || column.Type.Length == scalar.Max {
		return nil
	}
	switch kind := column.Type.Kind; {
	case kind == scalar.VarChar:
		column.Unpadded = true
	case kind == scalar.VarBinary || column.Nullable && (kind == scalar.Char || kind == scalar.Binary):
		return syntax.Unsupported(name.Pos, "making a column of the type %s under SET ANSI_PADDING OFF", column.Type)
	}
	return nil
}

func checkIdentity(column catalog.Column) error {
	kind := column.Type.Kind
	isWhole := kind.IsInteger() && kind != scalar.Bit || kind == scalar.Decimal && column.Type.Scale == 0
	if !isWhole || column.Nullable {
		return syntax.Refused(syntax.Pos{}, 2749, "Identity column '%s' must be of data type int, bigint, smallint, tinyint,"+
			" or decimal or numeric with a scale of 0, and constrained to be nonnullable.", column.Name)
	}
	if column.Identity.Step == 0 {
		return syntax.Refused(syntax.Pos{}, 2753, "Identity column '%s' contains invalid INCREMENT.", column.Name)
	}
	return nil
}

// typeComputedColumns finds the types of those from a position on.
func (a alteration) typeComputedColumns(first int) error {
	t := a.t
	for i := first; i < len(t.Columns); i++ {
		column := &t.Columns[i]
		if column.Computed == nil {
			continue
		}
		for _, used := range t.Positions(columnsIn(column.Computed)) {
			if used >= 0 && t.Columns[used].Computed != nil {
				return syntax.Refused(column.Computed.Position(), 1759, "Computed column '%s' in table '%s' is not allowed"+
					" to be used in another computed-column definition.", t.Columns[used].Name, t)
			}
		}
		value, err := a.db.overColumns(t, queryColumns(t.Columns, "")).Expr(column.Computed)
		if err != nil {
			return err
		}
		column.Type = value.Type.Concrete()
	}
	return nil
}

// extendRows gives the rows that are there their values in the columns from a position on.
func (a alteration) extendRows(first int, constraints []*syntax.Constraint) error {
	t := a.t
	r := &rules{db: a.db, table: t, defaults: make([]*defaultValue, len(t.Columns))}
	for i := first; i < len(t.Columns); i++ {
		column := t.Columns[i]
		for _, k := range constraints {
			if namesColumn(k, syntax.DefaultConstraint, column.Name) && (k.WithValues || !column.Nullable) {
				r.defaults[i] = a.db.newDefault(t, i, k.Default)
			}
		}
		if t.Heap.Len() > 0 && !column.Nullable && r.defaults[i] == nil && column.Identity == nil && column.Computed == nil {
			return syntax.Refused(syntax.Pos{}, 4901, "Column '%s' cannot be added to non-empty table '%s', because it allows"+
				" no nulls and has no DEFAULT.", column.Name, t)
		}
		if column.Identity != nil {
			storage.Remember(a.db.storage, &t.Counter)
			t.Counter = catalog.Counter{}
		}
	}
	row := make([]scalar.Cell, len(t.Columns))
	return a.rebuild(func(old []scalar.Cell) (_ []scalar.Cell, err error) {
		for i := copy(row, old); i < len(row) && err == nil; i++ {
			if column := &t.Columns[i]; column.Identity != nil {
				row[i], err = t.Counter.Next(column)
			} else {
				row[i], err = r.defaultOf(i)
			}
		}
		return row, err
	})
}

// rebuild moves the rows to a heap that fits the columns as they now are.
func (a alteration) rebuild(convert func(old []scalar.Cell) ([]scalar.Cell, error)) error {
	old, heap := a.t.Heap, a.db.catalog.NewHeap(a.t.Columns)
	a.t.Heap = heap
	err := old.Scan().Each(func(row []scalar.Cell) error {
		row, err := convert(row)
		if err != nil {
			return err
		}
		return heap.Append(row)
	})
	if err != nil {
		return err
	}
	return old.Drop()
}

func (a alteration) alterColumn(definition *syntax.ColumnDef) error {
	t := a.t
	i := t.Column(definition.Name)
	if i < 0 {
		return a.noSuchColumn(definition.Pos, definition.Name)
	}
	old, column := t.Columns[i], &t.Columns[i]
	if old.Computed != nil {
		return syntax.Refused(definition.Pos, 4928, "Cannot alter column '%s' because it is 'COMPUTED'.", old.Name)
	}
	column.Nullable = definition.Null != syntax.NotNull && old.Identity == nil
	var err error
	if column.Type, err = query.TypeOf(definition.Type, 1); err != nil {
		return err
	}
	column.Unpadded = false // ALTER COLUMN always pads
	if old.Identity != nil {
		if err := checkIdentity(*column); err != nil {
			return err
		}
	}
	if err := a.checkDependents(old.Name, func(kind catalog.Kind) bool { return allowsAltering(kind, old, *column) }); err != nil {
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
