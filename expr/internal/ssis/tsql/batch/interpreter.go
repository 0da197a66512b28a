// Package batch runs the batches of one connection: their variables, flow of control, errors, transactions and
// procedures. Every statement that reads or changes a table is left to package store.
package batch

import (
	"cmp"
	"errors"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Direction says which way a parameter's value goes.
type Direction uint8

// The directions. An Output has a value going in too.
const (
	Input Direction = iota
	Output
	ReturnValue
)

// Parameter is a value that the caller gives to a script, or takes from it.
type Parameter struct {
	Name      string // with or without its @; empty for the next question mark
	Type      scalar.Type
	Value     scalar.Cell
	Direction Direction
}

// variable returns the name of p with its @, or "" if it has none.
func (p Parameter) variable() string {
	if p.Name == "" || strings.HasPrefix(p.Name, "@") {
		return p.Name
	}
	return "@" + p.Name
}

// Result is what a script gave beside its rows.
type Result struct {
	Messages []string // of PRINT, and of a RAISERROR that only informs; at most mostMessages
	Changed  int64    // the count of rows of the last statement that read or changed a table
}

// The functions that show the state of an Interpreter.
const (
	rowCountFunction     = "@@ROWCOUNT"
	tranCountFunction    = "@@TRANCOUNT"
	errorMessageFunction = "ERROR_MESSAGE"
)

// Interpreter is the state of a connection that outlasts a batch.
type Interpreter struct {
	session     *store.Session
	transaction transaction
	abortsAll   bool // SET XACT_ABORT
	rowCount    int64
	caught      []*syntax.Error // of each CATCH that is running, the innermost last
	functions   map[string]scalar.Function
	scopes      map[syntax.Node]*scope // by their batch or procedure
}

// New returns the interpreter of a session.
func New(session *store.Session) *Interpreter {
	i := &Interpreter{session: session, scopes: map[syntax.Node]*scope{}}
	counter := func(count *int64) scalar.Function {
		read := func([]scalar.Cell) (scalar.Cell, error) { return typebridge.IntegerCell(*count), nil }
		return scalar.Function{Result: scalar.Of(scalar.Int), Call: read}
	}
	i.functions = map[string]scalar.Function{
		rowCountFunction:     counter(&i.rowCount),
		tranCountFunction:    counter(&i.transaction.count),
		errorMessageFunction: {Result: scalar.String(scalar.NVarChar, 4000), Call: i.errorMessage},
	}
	return i
}

func (i *Interpreter) errorMessage([]scalar.Cell) (scalar.Cell, error) {
	if len(i.caught) == 0 {
		return scalar.Cell{}, nil
	}
	message, _ := scalar.TextLiteral(serverMessage(i.caught[len(i.caught)-1]), true).Constant()
	return message, nil
}

// execution is the state of one call of Run or RunSchema.
type execution struct {
	*Interpreter
	result  Result
	out     store.Output  // until the first result set has gone there
	failure *syntax.Error // the first that no CATCH took
	tries   int           // how many TRY blocks are running, in all frames
	loops   int           // likewise for WHILE
	depth   int           // how many procedures and EXECs of text are running
	steps   int64         // of work in loops and procedures
	changes int64         // counts those of variables and tables
	scratch scalar.Scratch

	inherited *store.Savepoint // of a transaction that was open at the start, until it is rolled back
}

func (i *Interpreter) start(out store.Output) *execution {
	// All sessions share one library, and only one runs at a time.
	library := i.session.Database().Library()
	for name, f := range i.functions {
		library.Define(name, f)
	}
	return &execution{Interpreter: i, out: out, inherited: i.transaction.savepoint}
}

// Run runs the batches of a script up to the first that fails, and leaves in each parameter its last value.
// The first result set goes to out, which may be nil.
//
// After an error of SQL Server's, the changes stay that would stay there. After any other, the caller must undo
// them all; the session's transaction and options are then as they were before.
func (i *Interpreter) Run(s *Script, parameters []Parameter, out store.Output) (Result, error) {
	x := i.start(out)
	before, abortedAll := i.transaction, i.abortsAll
	err := x.script(s, parameters)
	if err != nil && codeOf(err) != syntax.CodeSQL {
		i.abortsAll = abortedAll
		return x.result, cmp.Or(x.restore(before), err)
	}
	return x.result, cmp.Or(x.keepInherited(), err)
}

func (x *execution) script(s *Script, parameters []Parameter) error {
	given := givenVariables(parameters)
	marks := 0
	for _, p := range parameters {
		if p.Name == "" {
			marks++
		}
	}
	if marks < s.Parameters() {
		return syntax.Refused(syntax.Pos{}, 0, "the SQL has %d parameter(s), but only %d are given", s.Parameters(), marks)
	}
	for _, batch := range s.tree.Batches {
		scope, err := x.batchScope(batch, given)
		if err != nil {
			return err
		}
		f := scope.newFrame(x)
		for i, p := range parameters {
			f.cells[i] = p.Value
		}
		err = x.endBatch(x.within(f, nil))
		for i := range parameters {
			parameters[i].Value = f.cells[i]
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// endBatch returns the error that the caller sees of a batch that ended with err.
func (x *execution) endBatch(err error) error {
	if _, raised := errors.AsType[*unwinding](err); err != nil && !raised {
		return err
	}
	if x.transaction.doomed {
		x.fail(syntax.Refused(syntax.Pos{}, 3998, "the batch left a transaction that could only be rolled back"))
		if err := x.rollback(); err != nil {
			return err
		}
	}
	failure := x.failure
	x.failure = nil
	if failure == nil {
		return nil
	}
	return failure
}
