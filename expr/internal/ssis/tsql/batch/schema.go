package batch

import (
	"cmp"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// RunSchema runs a script that makes tables. It tells onError of each statement of a batch's top level that
// fails or cannot be run, and goes on unless that returns an error. One that cannot be run changes nothing.
func (i *Interpreter) RunSchema(s *syntax.Script, onError func(stmt syntax.Stmt, err error) error) error {
	x := i.start(nil)
	for _, batch := range s.Batches {
		// A variable whose declaration is wrong is left out, so only the statements that need it fail.
		scope, _ := newScope(batch.Stmts, nil)
		if err := x.schemaBatch(scope.newFrame(x), onError); err != nil {
			return err
		}
	}
	return x.keepInherited()
}

func (x *execution) schemaBatch(f *frame, onError func(stmt syntax.Stmt, err error) error) (err error) {
	x.session.Enter(nil)
	defer func() { err = cmp.Or(err, x.session.Leave()) }()
	for _, table := range f.tables {
		if _, err := x.session.Plan(table).Run(f, nil); err != nil {
			if err := onError(table, err); err != nil {
				return err
			}
		}
	}
	for _, stmt := range f.stmts {
		next, err := x.schemaStatement(f, stmt)
		if code := codeOf(err); code == syntax.CodeLimit || code == "" && err != nil {
			return err
		}
		if err != nil {
			err = onError(stmt, err)
		}
		if err != nil || next == returning {
			return err
		}
	}
	return nil
}

func (x *execution) schemaStatement(f *frame, stmt syntax.Stmt) (flow, error) {
	if unparsed, ok := stmt.(*syntax.Unparsed); ok {
		return onward, unparsed.Err
	}
	if !isCompound(stmt) {
		next, err := x.statement(f, stmt)
		return next, x.endBatch(err)
	}
	if err := check(stmt); err != nil {
		return onward, err
	}
	if err := x.keepInherited(); err != nil {
		return onward, err
	}
	savepoint := x.session.Database().Begin()
	before := x.transaction
	next, err := x.statement(f, stmt)
	err = x.endBatch(err)
	if err != nil && codeOf(err) != syntax.CodeSQL {
		x.failure = nil
		return onward, cmp.Or(x.restore(before), savepoint.Undo(), err)
	}
	return next, cmp.Or(savepoint.Keep(), err)
}

func isCompound(stmt syntax.Stmt) bool {
	switch stmt.(type) {
	case *syntax.Block, *syntax.If, *syntax.While, *syntax.Try, *syntax.Exec, *syntax.ExecText:
		return true
	}
	return false
}
