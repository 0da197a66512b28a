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
	nullableUnlessStated := !isInKey && definition.Identity == nil
	column := catalog.Column{
		Name: definition.Name, Identity: definition.Identity,
		Computed: definition.Computed, Persisted: definition.Persisted,
		Nullable: definition.Null == syntax.Nullable || definition.Null == syntax.NullUnstated && nullableUnlessStated,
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
	column.Type, err = query.TypeOf(name, 1)
	if err != nil {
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
	old := a.t.Heap
	heap := a.db.catalog.NewHeap(a.t.Columns)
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
