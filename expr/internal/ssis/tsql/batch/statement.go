package batch

import (
	"cmp"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// flow says where a batch goes after a statement.
type flow uint8

const (
	onward flow = iota
	breaking
	continuing
	returning
)

// within runs a frame in a scope of the session. The procedure is nil for a batch.
func (x *execution) within(f *frame, procedure *store.Procedure) (err error) {
	x.session.Enter(procedure)
	defer func() { err = cmp.Or(x.session.Leave(), err) }()
	for _, table := range f.tables {
		if _, err := x.plan(f, table).Run(f, nil); err != nil {
			return x.raiseAs(f, syntax.At(table.Pos, err), endsScope)
		}
	}
	if err := x.compile(f); err != nil {
		return x.raise(f, err)
	}
	_, err = x.statements(f, f.stmts)
	return err
}

func (x *execution) statements(f *frame, stmts []syntax.Stmt) (flow, error) {
	for _, stmt := range stmts {
		if next, err := x.statement(f, stmt); next != onward || err != nil {
			return next, err
		}
	}
	return onward, nil
}

// statement runs stmt, and raises an error of SQL Server's that it meets. If that ends only the statement,
// it is noted and not returned.
func (x *execution) statement(f *frame, stmt syntax.Stmt) (flow, error) {
	if err := x.proceed(stmt.Position()); err != nil {
		return onward, err
	}
	next, err := x.dispatch(f, stmt)
	if err != nil {
		return onward, x.raise(f, syntax.At(stmt.Position(), err))
	}
	return next, nil
}

func (x *execution) dispatch(f *frame, stmt syntax.Stmt) (flow, error) {
	switch stmt := stmt.(type) {
	case *syntax.Block:
		return x.statements(f, stmt.Stmts)
	case *syntax.If:
		return x.branch(f, stmt)
	case *syntax.While:
		return x.loop(f, stmt)
	case *syntax.Try:
		return x.try(f, stmt)
	case *syntax.Break:
		return breaking, nil
	case *syntax.Continue:
		return continuing, nil
	case *syntax.Return:
		return returning, x.setStatus(f, stmt)
	}
	return onward, x.simple(f, stmt)
}

// simple runs a statement after which the batch goes on with the next.
func (x *execution) simple(f *frame, stmt syntax.Stmt) error {
	switch stmt := stmt.(type) {
	case *syntax.Declare:
		return x.initialize(f, stmt)
	case *syntax.DeclareTable:
		return nil // its table was made when the frame started
	case *syntax.SetVariable:
		return x.set(f, stmt.Target, stmt.Value)
	case *syntax.Print:
		return x.print(f, stmt)
	case *syntax.RaiseError:
		return x.raiseError(f, stmt)
	case *syntax.Throw:
		return x.throw(f, stmt)
	case *syntax.Transaction:
		return x.transact(stmt)
	case *syntax.Exec:
		return x.callProcedure(f, stmt)
	case *syntax.ExecText:
		return x.callText(f, stmt)
	case *syntax.SetOption:
		return x.setOption(f, stmt)
	}
	return x.delegate(f, stmt)
}

func (x *execution) setOption(f *frame, stmt *syntax.SetOption) error {
	x.rowCount = 0
	switch stmt.Name {
	case "XACT_ABORT":
		x.abortsAll = stmt.On
	case "ANSI_PADDING":
		_, err := x.plan(f, stmt).Run(f, nil)
		return err
	}
	return nil
}

func (x *execution) holds(f *frame, condition syntax.Cond) (bool, error) {
	var row firstRow
	_, err := x.plan(f, condition).Run(f, &row)
	x.rowCount = 0
	return row.found, err
}

func (x *execution) branch(f *frame, stmt *syntax.If) (flow, error) {
	switch holds, err := x.holds(f, stmt.Cond); {
	case err != nil:
		return onward, err
	case holds:
		return x.statement(f, stmt.Then)
	case stmt.Else != nil:
		return x.statement(f, stmt.Else)
	}
	return onward, nil
}

func (x *execution) loop(f *frame, stmt *syntax.While) (flow, error) {
	x.loops++
	defer func() { x.loops-- }()
	for idle := 0; idle < mostIdle; {
		before := x.progress()
		if holds, err := x.holds(f, stmt.Cond); !holds || err != nil {
			return onward, err
		}
		switch next, err := x.statement(f, stmt.Body); {
		case err != nil, next == breaking:
			return onward, err
		case next == returning:
			return returning, nil
		}
		idle++
		if x.progress() != before {
			idle = 0
		}
	}
	return onward, syntax.Limit(stmt.Pos, "the WHILE never ends: its turns change no variable and no table")
}

// delegate has the session run a statement about tables.
func (x *execution) delegate(f *frame, stmt syntax.Stmt) error {
	if x.transaction.doomed && isLogged(stmt) {
		return doomedError()
	}
	var out store.Output
	if selection, ok := stmt.(*syntax.SelectStmt); ok && len(selection.Assign) > 0 {
		out = &assigner{execution: x, frame: f, statement: selection}
	} else if x.out != nil {
		out = firstResult{x, x.out}
	}
	count, err := x.plan(f, stmt).Run(f, out)
	if err != nil {
		return err
	}
	x.noteRows(stmt, count)
	x.rowCount = count
	x.result.Changed = count
	return nil
}

// firstResult passes a result set on to the caller, who gets no further one.
type firstResult struct {
	execution *execution
	store.Output
}

func (r firstResult) Start(columns []store.Column) error {
	r.execution.out = nil
	return r.Output.Start(columns)
}

func (x *execution) print(f *frame, stmt *syntax.Print) error {
	text, err := x.valueAs(f, stmt.Value, scalar.String(scalar.NVarChar, 4000))
	if err != nil {
		return err
	}
	x.inform(textOf(text))
	return nil
}

func (x *execution) inform(message string) {
	x.rowCount = 0
	if len(x.result.Messages) < mostMessages {
		x.result.Messages = append(x.result.Messages, message)
	}
}
