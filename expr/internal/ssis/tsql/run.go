package tsql

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/batch"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Direction says which way the value of a Parameter goes.
type Direction = batch.Direction

// The directions.
const (
	Input       = batch.Input
	Output      = batch.Output
	ReturnValue = batch.ReturnValue
)

// Parameter is a value that a task gives to its SQL, or takes from it.
type Parameter struct {
	Name      string // with or without its @; empty for the next question mark
	Value     expr.Value
	Type      dt.Type // the zero Type stands for the Value's own
	Direction Direction
}

// Result is what some SQL gave.
type Result struct {
	Outputs  []expr.Value // for each parameter, its value at the end
	Rows     *Rows        // the first result set, which must be closed; or nil
	Messages []string     // of PRINT, and of a RAISERROR that only informs
	Changed  int64        // the rows that the last statement affected
}

// Check returns the error that sql gets whatever the tables are, or nil.
func Check(sql string) error {
	_, err := batch.Parse(sql)
	return export(err)
}

// Run runs batches, up to the first that fails. After an error of SQL Server's, what would stay there stays;
// after any other, nothing has changed. The Result is never nil, but after an error has only its Messages.
func (s *Session) Run(sql string, parameters []Parameter) (*Result, error) {
	script, err := batch.Parse(sql)
	if err != nil {
		return &Result{}, export(err)
	}
	return s.run(func([]batch.Parameter) *batch.Script { return script }, parameters)
}

// Call is Run for the name of a procedure.
func (s *Session) Call(procedure string, parameters []Parameter) (*Result, error) {
	name, err := s.name(procedure)
	if err != nil {
		return &Result{}, err
	}
	return s.run(func(given []batch.Parameter) *batch.Script { return batch.Calling(name, given) }, parameters)
}

func (s *Session) run(script func([]batch.Parameter) *batch.Script, parameters []Parameter) (*Result, error) {
	given, err := bind(parameters)
	if err != nil {
		return &Result{}, export(err)
	}
	collected := collector{spooler: s.db.spooler}
	ran, err := s.execute(script(given), given, &collected)
	if err != nil {
		collected.rows.Close()
		return &Result{Messages: ran.Messages}, export(err)
	}
	result := &Result{Rows: collected.rows, Messages: ran.Messages, Changed: ran.Changed}
	for _, p := range given {
		result.Outputs = append(result.Outputs, p.Type.Value(p.Value))
	}
	return result, nil
}

// execute runs a script, and undoes it if it could not be run to where SQL Server would have stopped.
func (s *Session) execute(script *batch.Script, parameters []batch.Parameter, out store.Output) (batch.Result, error) {
	if err := s.open(); err != nil {
		return batch.Result{}, err
	}
	var result batch.Result
	err := s.db.store.Attempt(func() (err error) {
		result, err = s.interpreter.Run(script, parameters, out)
		return err
	})
	return result, err
}

func bind(parameters []Parameter) ([]batch.Parameter, error) {
	bound := make([]batch.Parameter, len(parameters))
	for i, p := range parameters {
		cell, t, err := p.cell()
		if err != nil {
			return nil, err
		}
		bound[i] = batch.Parameter{Name: p.Name, Type: t, Value: cell, Direction: p.Direction}
	}
	return bound, nil
}

func (p Parameter) cell() (scalar.Cell, scalar.Type, error) {
	if p.Direction == ReturnValue {
		return scalar.Cell{}, scalar.Of(scalar.Int), nil
	}
	cell, own, err := scalar.FromValue(p.Value)
	if err != nil || p.Type.Kind == dt.Null {
		return cell, own, err
	}
	declared, err := typeFor(p.Type)
	if err != nil {
		return cell, own, err
	}
	convert, err := scalar.Coercion(own, declared)
	if err == nil {
		cell, err = convert(new(scalar.Scratch), cell)
	}
	if err != nil && p.Direction == Output { // what its variable held before is of no account
		return scalar.Cell{}, declared, nil
	}
	return cell, declared, err
}

// Query returns the first result set of some SQL.
func (s *Session) Query(sql string, parameters []Parameter) (*Rows, error) {
	result, err := s.Run(sql, parameters)
	if err == nil && result.Rows == nil {
		return nil, &expr.Error{Code: expr.CodeSQL, Message: "the SQL gives no result set"}
	}
	return result.Rows, err
}

// Table returns the rows of a table, in the order of insertion, or of a view.
func (s *Session) Table(table string) (*Rows, error) {
	name, err := s.openFor(table)
	if err != nil {
		return nil, err
	}
	everything := &syntax.Select{Items: []syntax.SelectItem{{}}, From: []syntax.TableExpr{&syntax.TableRef{Name: name}}}
	collected := collector{spooler: s.db.spooler}
	if _, err := s.store.Plan(&syntax.SelectStmt{Query: &syntax.Query{Body: everything}}).Run(nil, &collected); err != nil {
		collected.rows.Close()
		return nil, export(err)
	}
	return collected.rows, nil
}
