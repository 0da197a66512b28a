package store

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

func (a alteration) createIndex(stmt *syntax.CreateIndex) (err error) {
	t := a.t
	i := t.Constraint(func(k catalog.Constraint) bool {
		return (k.Kind.IsKey() || k.Kind.IsIndex()) && syntax.SameName(k.Name, stmt.Name.Name)
	})
	switch {
	case i >= 0 && !stmt.Replace:
		return syntax.Refused(stmt.Name.Pos, 1913,
			"The operation failed because an index with name '%s' already exists on table '%s'.", stmt.Name.Name, t)
	case i >= 0 && !t.Constraints[i].Kind.IsIndex():
		return nil // the index of a key can only be built again as it is
	case i >= 0:
		t.Constraints = slices.Delete(t.Constraints, i, i+1)
	}
	k := catalog.Constraint{Kind: catalog.Index, Name: stmt.Name.Name}
	if stmt.Unique {
		k.Kind = catalog.UniqueIndex
	}
	k.Columns, err = columnNames(t, stmt.Columns)
	if err != nil {
		return err
	}
	k.Included, err = columnNames(t, stmt.Included)
	if err != nil {
		return err
	}
	if err := a.checkKey(k); err != nil {
		return err
	}
	a.db.catalog.AddConstraint(t, k)
	if !stmt.Unique {
		return nil
	}
	return a.checkRows(k)
}

func (s *Session) dropIndex(stmt *syntax.DropIndex) error {
	err := s.alter(stmt.Table, func(a alteration) error {
		switch i := a.find(stmt.Name.Name, true); {
		case i >= 0:
			return a.dropConstraint(i)
		case a.find(stmt.Name.Name, false) >= 0:
			return syntax.Refused(stmt.Name.Pos, 3723,
				"An explicit DROP INDEX is not allowed on index '%s'. It is being used for constraint enforcement.",
				stmt.Name.Name)
		case stmt.IfExists:
			return nil
		}
		return a.absent(stmt.Name, 3701, "index")
	})
	const invalidObject = 208
	if e := catalog.ErrorOf(err); e != nil && stmt.IfExists && (e.Code == syntax.CodeInput || e.Number == invalidObject) {
		return nil
	}
	return err
}
