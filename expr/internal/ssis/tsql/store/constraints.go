package store

import (
	"math"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

const alterVerb = "ALTER TABLE"

// columnNames returns names that are all of columns of t.
func columnNames(t *catalog.Table, list []syntax.Ident) ([]string, error) {
	var names []string
	for _, name := range list {
		column := t.Column(name.Name)
		if column < 0 {
			return nil, excuse(t, syntax.Refused(name.Pos, columnNotInTable,
				"Column name '%s' does not exist in the target table or view.", name.Name))
		}
		names = append(names, t.Columns[column].Name)
	}
	return names, nil
}

func (a alteration) addConstraint(definition *syntax.Constraint, withCheck bool) (err error) {
	k := catalog.Constraint{Name: definition.Name, Check: definition.Check, Default: definition.Default}
	k.Columns, err = columnNames(a.t, definition.Columns)
	if err != nil {
		return err
	}
	if k.Name != "" {
		if err := a.db.catalog.CheckConstraintName(a.t, definition.Pos, k.Name); err != nil {
			return err
		}
	}
	switch definition.Kind {
	case syntax.PrimaryKeyConstraint:
		k.Kind = catalog.PrimaryKey
		err = a.checkPrimaryKey(k)
	case syntax.UniqueConstraint:
		k.Kind = catalog.Unique
		err = a.checkKey(k)
	case syntax.DefaultConstraint:
		k.Kind = catalog.Default
		err = a.checkDefault(k)
	case syntax.CheckConstraint:
		k.Kind = catalog.Check
		_, err = a.db.newProbe(a.t, k)
		err = unlessUnsupported(err)
	case syntax.ForeignKeyConstraint:
		if isLocal(a.t.Name()) {
			return nil // SQL Server skips it too
		}
		k.Kind = catalog.ForeignKey
		err = a.resolveParent(&k, definition)
	}
	if err != nil {
		return err
	}
	a.db.catalog.AddConstraint(a.t, k)
	if k.Kind == catalog.Default || !withCheck && !k.Kind.IsKey() {
		return nil
	}
	return a.checkRows(a.t.Constraints[len(a.t.Constraints)-1])
}

// unlessUnsupported drops the error for a default or a check outside the subset, which stops only what needs it.
func unlessUnsupported(err error) error {
	if e := catalog.ErrorOf(err); e != nil && e.Code == syntax.CodeUnsupported {
		return nil
	}
	return err
}

// checkRows returns an error if a row that is there breaks a constraint.
func (a alteration) checkRows(k catalog.Constraint) error {
	if a.t.Heap.Len() == 0 {
		return nil
	}
	p, err := a.db.newProbe(a.t, k)
	if err != nil {
		return err
	}
	if err := p.ready(a.db); err != nil {
		return err
	}
	err = p.check(a.db, alterVerb, 0, math.MaxInt64)
	if e := sqlError(err); e != nil && k.Kind.IsKey() {
		return syntax.Refused(e.Pos, 1505, "The key cannot be made, because the table has duplicates. %s", e.Message)
	}
	return err
}

func (a alteration) checkPrimaryKey(k catalog.Constraint) error {
	t := a.t
	if t.Constraint(isPrimaryKey) >= 0 {
		return syntax.Refused(syntax.Pos{}, 1779, "Table '%s' already has a primary key defined on it.", t)
	}
	for _, i := range t.Positions(k.Columns) {
		switch column := &t.Columns[i]; {
		case column.Nullable && t.Origin == catalog.Assumed:
			column.Nullable = false // a destination does not save that
		case column.Nullable:
			return syntax.Refused(syntax.Pos{}, 8111, "Cannot define PRIMARY KEY constraint on nullable column in table '%s'.", t)
		}
	}
	return a.checkKey(k)
}

func isPrimaryKey(k catalog.Constraint) bool { return k.Kind == catalog.PrimaryKey }

func (a alteration) checkKey(k catalog.Constraint) error {
	for _, i := range a.t.Positions(k.Columns) {
		switch column := a.t.Columns[i]; {
		case column.Computed != nil && k.Kind != catalog.Index:
			return syntax.Unsupported(syntax.Pos{}, "a key on the computed column %s", column.Name)
		case a.t.Origin == catalog.Defined && column.Type.Length == scalar.Max:
			return syntax.Refused(syntax.Pos{}, 1919,
				"Column '%s' in table '%s' is of a type that is invalid for use as a key column in an index.", column.Name, a.t)
		}
	}
	return nil
}

func (a alteration) checkDefault(k catalog.Constraint) error {
	column := a.t.Column(k.Columns[0])
	switch {
	case a.t.DefaultOf(column) != nil:
		return syntax.Refused(syntax.Pos{}, 1781, "Column already has a DEFAULT bound to it.")
	case a.t.Columns[column].Identity != nil || a.t.Columns[column].Computed != nil:
		return syntax.Refused(syntax.Pos{}, 1754, "Defaults cannot be created on the column '%s'.", k.Columns[0])
	}
	return unlessUnsupported(a.db.newDefault(a.t, column, k.Default).err)
}

func (a alteration) resolveParent(k *catalog.Constraint, definition *syntax.Constraint) (err error) {
	name := definition.References
	if name.Database == "" {
		name.Database = a.t.Name().Database
	}
	k.Parent, err = a.table(name)
	if err != nil {
		return err
	}
	parent := k.Parent
	k.Referenced, err = columnNames(parent, definition.Referenced)
	if err != nil {
		return err
	}
	if i := parent.Constraint(isPrimaryKey); len(k.Referenced) == 0 && i >= 0 {
		k.Referenced = parent.Constraints[i].Columns
	}
	isKey := parent.Constraint(func(key catalog.Constraint) bool { return isKeyOn(key, k.Referenced) }) >= 0
	switch {
	case len(k.Referenced) == 0 && parent.Origin != catalog.Defined:
		return syntax.Missing(name.Pos, "primary key of the table", parent.String())
	case !isKey && parent.Origin == catalog.Defined:
		return syntax.Refused(name.Pos, 1776, "There are no primary or candidate keys in the referenced table '%s'"+
			" that match the referencing column list in the foreign key.", parent)
	case len(k.Referenced) != len(k.Columns):
		return syntax.Refused(name.Pos, 8139, "Number of referencing columns in foreign key differs from number of"+
			" referenced columns, table '%s'.", a.t)
	}
	return a.checkForeignTypes(*k)
}

func isKeyOn(key catalog.Constraint, columns []string) bool {
	return key.Kind.IsKey() && len(key.Columns) == len(columns) &&
		!slices.ContainsFunc(columns, func(column string) bool { return !slices.Contains(key.Columns, column) })
}

func (a alteration) checkForeignTypes(k catalog.Constraint) error {
	referenced := k.Parent.Positions(k.Referenced)
	for i, position := range a.t.Positions(k.Columns) {
		ours := a.t.Columns[position]
		theirs := k.Parent.Columns[referenced[i]]
		switch {
		case ours.Computed != nil || theirs.Computed != nil:
			return syntax.Unsupported(syntax.Pos{}, "a foreign key on a computed column")
		case ours.Type.Kind != theirs.Type.Kind && a.t.Origin == catalog.Defined && k.Parent.Origin == catalog.Defined:
			return syntax.Refused(syntax.Pos{}, 1778, "Column '%s.%s' is not the same data type as referencing column '%s.%s'.",
				k.Parent, theirs.Name, a.t, ours.Name)
		}
	}
	return nil
}

func (a alteration) find(name string, isIndex bool) int {
	return a.t.Constraint(func(k catalog.Constraint) bool { return k.Kind.IsIndex() == isIndex && syntax.SameName(k.Name, name) })
}

// absent returns the error for a constraint or an index that the table lacks. Unless SQL defined the table, the true
// one may well have it, and the run then has nothing to drop or to switch.
func (a alteration) absent(name syntax.Ident, number int, kind string) error {
	t := a.t
	switch {
	case t.Origin == catalog.Defined:
		return syntax.Refused(name.Pos, number, "The %s '%s' does not exist in table '%s'.", kind, name.Name, t)
	case t.Constraint(func(k catalog.Constraint) bool { return k.Kind != catalog.Index }) >= 0 && t.Origin == catalog.Copied:
		a.db.catalog.Warn("the %s %s is not known, so the constraints of your table for %s still apply", kind, name.Name, t)
	}
	return nil
}

func (a alteration) drop(items []syntax.DropItem) (err error) {
	for _, item := range items {
		switch i := a.find(item.Name.Name, false); {
		case item.Column:
			err = a.dropColumn(item)
		case i >= 0:
			err = a.dropConstraint(i)
		case !item.IfExists:
			err = a.absent(item.Name, 3728, "constraint")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a alteration) dropConstraint(i int) error {
	t := a.t
	dropped := t.Constraints[i]
	t.Constraints = slices.Delete(t.Constraints, i, i+1)
	references, err := a.db.catalog.References(t)
	for _, r := range references {
		isNeeded := func(key catalog.Constraint) bool { return isKeyOn(key, r.Referenced) }
		if isNeeded(dropped) && t.Constraint(isNeeded) < 0 {
			return syntax.Refused(syntax.Pos{}, 3725,
				"The constraint '%s' is being referenced by table '%s', foreign key constraint '%s'.",
				dropped.Name, r.Child, r.Name)
		}
	}
	return err
}

// enable is CHECK CONSTRAINT and NOCHECK CONSTRAINT.
func (a alteration) enable(stmt *syntax.AlterCheck) error {
	canBeSwitched := func(k catalog.Constraint) bool { return k.Kind == catalog.Check || k.Kind == catalog.ForeignKey }
	var chosen []int
	for i, k := range a.t.Constraints {
		if len(stmt.Constraints) == 0 && canBeSwitched(k) {
			chosen = append(chosen, i)
		}
	}
	for _, name := range stmt.Constraints {
		switch i := a.find(name.Name, false); {
		case i < 0:
			if err := a.absent(name, 4917, "constraint"); err != nil {
				return err
			}
		case !canBeSwitched(a.t.Constraints[i]):
			return syntax.Refused(name.Pos, 11415, "Object '%s' cannot be disabled or enabled.", name.Name)
		default:
			chosen = append(chosen, i)
		}
	}
	for _, i := range chosen {
		a.t.Constraints[i].Disabled = !stmt.Enable
		if stmt.Enable && stmt.WithCheck {
			if err := a.checkRows(a.t.Constraints[i]); err != nil {
				return err
			}
		}
	}
	return nil
}
