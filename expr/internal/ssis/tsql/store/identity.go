package store

import (
	"fmt"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// tableWithIdentity finds a table. If it has no identity column, the error has the given number.
func (s *Session) tableWithIdentity(name syntax.ObjectName, number int) (*catalog.Table, error) {
	t, err := s.table(name)
	if err != nil || t.IdentityColumn() >= 0 {
		return t, err
	}
	if t.Origin == catalog.Copied {
		return nil, &syntax.Error{Code: syntax.CodeInput, Pos: name.Pos, Object: t.String(), Message: fmt.Sprintf(
			"your table for %s has no INTEGER PRIMARY KEY, which would be its identity column", t)}
	}
	return nil, excuse(t, syntax.Refused(name.Pos, number, "Table '%s' does not have the identity property.", name))
}

func (s *Session) setIdentityInsert(stmt *syntax.IdentityInsert) error {
	t, err := s.tableWithIdentity(stmt.Table, noIdentityToInsert)
	if err != nil {
		return err
	}
	switch f := s.frame(); {
	case stmt.On && f.identityInsert != nil && f.identityInsert != t && !f.identityInsert.IsDropped():
		return syntax.Refused(stmt.Pos, 8107,
			"IDENTITY_INSERT is already ON for table '%s'. Cannot perform SET operation for table '%s'.", f.identityInsert, t)
	case stmt.On:
		f.identityInsert = t
	case f.identityInsert == t:
		f.identityInsert = nil
	}
	return nil
}

func (t *translation) checkIdent(stmt *syntax.CheckIdent) (program, error) {
	var seed valueRow
	if stmt.Value != nil {
		value, err := t.Expr(stmt.Value)
		if err == nil {
			value, err = t.session.db.library.Coerce(value, scalar.Of(scalar.BigInt))
		}
		if err != nil {
			return program{}, err
		}
		seed.add(value)
	}
	s := t.session
	return program{ready: nothing, run: func(args []scalar.Cell, _ Output) (int64, error) {
		table, err := s.tableWithIdentity(stmt.Table, noIdentityToCheck)
		if err != nil || stmt.NoReseed {
			return 0, err
		}
		s.db.noteCounter(table)
		if stmt.Value == nil {
			return 0, catchUp(table)
		}
		return 0, seed.evaluate(s.db, args, func(row []scalar.Cell) error { return reseed(table, row[0]) })
	}}, nil
}

// catchUp moves the counter of t on to the furthest value that a row has.
func catchUp(t *catalog.Table) error {
	identity := t.IdentityColumn()
	return t.Heap.Scan().Each(func(row []scalar.Cell) error {
		t.Counter.Pass(&t.Columns[identity], row[identity])
		return nil
	})
}

func reseed(t *catalog.Table, value scalar.Cell) error {
	_, err := scalar.Whole(value.Integer(), t.Columns[t.IdentityColumn()].Type)
	if isNull(value) || err != nil {
		return syntax.Refused(syntax.Pos{}, 2560, "Parameter 3 is incorrect for this DBCC statement.")
	}
	t.Counter.Reseed(value.Integer())
	return nil
}
