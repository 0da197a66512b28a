package batch

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// transaction is the open transaction of a session. The zero value is none.
type transaction struct {
	count     int64 // @@TRANCOUNT; only the outermost BEGIN and COMMIT do more than count
	name      string
	savepoint *store.Savepoint
	doomed    bool // an error was caught that would have rolled it back, which is all that can still be done
}

func doomedError() error {
	return syntax.Refused(syntax.Pos{}, 3930, "after that error the transaction can only be rolled back")
}

// isLogged reports whether a statement changes what a transaction protects.
func isLogged(stmt syntax.Stmt) bool {
	intoTable := func(o *syntax.Output) bool { return o.Into != nil && !o.Into.IsVariable() }
	switch stmt := stmt.(type) {
	case *syntax.SelectStmt:
		return stmt.Into != nil
	case *syntax.Insert:
		return !stmt.Table.IsVariable() || slices.ContainsFunc(stmt.Outputs, intoTable)
	case *syntax.Update:
		return !stmt.Target.IsVariable() || slices.ContainsFunc(stmt.Outputs, intoTable)
	case *syntax.Delete:
		return !stmt.Target.IsVariable() || slices.ContainsFunc(stmt.Outputs, intoTable)
	case *syntax.Use, *syntax.Ignored, *syntax.IdentityInsert:
		return false
	}
	return true
}

func (x *execution) transact(stmt *syntax.Transaction) error {
	t := &x.transaction
	x.rowCount = 0
	switch {
	case stmt.Verb == syntax.Begin:
		return x.begin(stmt.Name)
	case stmt.Verb == syntax.Commit && t.count == 0:
		return syntax.Refused(stmt.Pos, 3902, "COMMIT has no BEGIN TRANSACTION")
	case stmt.Verb == syntax.Commit:
		return x.commit()
	case t.count == 0:
		return syntax.Refused(stmt.Pos, 3903, "ROLLBACK has no BEGIN TRANSACTION")
	case stmt.Name != "" && stmt.Name != t.name: // these names keep their case, whatever the collation
		return syntax.Refused(stmt.Pos, 6401, "%s is not the name of the outermost transaction", stmt.Name)
	}
	return x.rollback()
}

func (x *execution) begin(name string) error {
	if x.transaction.count == 0 {
		savepoint, err := x.session.Begin()
		if err != nil {
			return err
		}
		x.transaction = transaction{name: name, savepoint: savepoint}
	}
	x.transaction.count++
	return nil
}

func (x *execution) commit() error {
	if x.transaction.doomed {
		return doomedError()
	}
	x.transaction.count--
	if x.transaction.count > 0 {
		return nil
	}
	savepoint := x.transaction.savepoint
	x.transaction = transaction{}
	if savepoint == x.inherited {
		return nil // it is kept at the end, since the script may yet be skipped
	}
	return savepoint.Keep()
}

// rollback undoes the transaction, if there is one.
func (x *execution) rollback() error {
	savepoint := x.transaction.savepoint
	x.transaction = transaction{}
	if savepoint == nil {
		return nil
	}
	if savepoint == x.inherited {
		x.inherited = nil
	}
	return savepoint.Undo()
}

// keepInherited completes the commit of a transaction that was open at the start, and starts anew from here.
func (x *execution) keepInherited() error {
	committed := x.inherited
	x.inherited = x.transaction.savepoint
	if committed == nil || committed == x.transaction.savepoint {
		return nil
	}
	return committed.Keep()
}

// restore brings back the transaction that was open at the start, unless it has been rolled back.
func (x *execution) restore(before transaction) error {
	var err error
	if x.transaction.savepoint != x.inherited {
		err = x.rollback()
	}
	if x.inherited != nil {
		x.transaction = before
	}
	return err
}
