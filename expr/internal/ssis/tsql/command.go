package tsql

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/batch"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Command is SQL that runs once for each row of a flow, and is translated only once.
type Command struct {
	session    *Session
	script     *batch.Script
	parameters []batch.Parameter
	converts   []func(*scalar.Scratch, dt.Value) (scalar.Cell, error)
	names      []string
	scratch    scalar.Scratch
}

// Prepare returns a Command, with a type for each question mark. If the SQL is one statement,
// it finds now what that lacks, so that this shows even if no row comes.
func (s *Session) Prepare(sql string, parameters []dt.Type) (*Command, error) {
	if err := s.open(); err != nil {
		return nil, err
	}
	script, err := batch.Parse(sql)
	if err != nil {
		return nil, export(err)
	}
	c := &Command{session: s, script: script, names: make([]string, max(len(parameters), script.Parameters()))}
	for _, from := range parameters {
		if err := c.addParameter(from); err != nil {
			return nil, export(err)
		}
	}
	if batches := script.Tree().Batches; len(batches) == 1 && len(batches[0].Stmts) == 1 {
		if err := c.resolve(batches[0].Stmts[0]); err != nil {
			return nil, export(err)
		}
	}
	return c, nil
}

func (c *Command) addParameter(from dt.Type) error {
	t, err := typeFor(from)
	if err != nil {
		return err
	}
	convert, err := scalar.FromEngine(from, t)
	c.parameters = append(c.parameters, batch.Parameter{Type: t})
	c.converts = append(c.converts, convert)
	return err
}

func (c *Command) resolve(stmt syntax.Stmt) error {
	call, ok := stmt.(*syntax.Exec)
	if !ok {
		if len(c.parameters) < len(c.names) {
			return nil // each row meets that error
		}
		return c.session.store.Plan(stmt).Translate(marks(c.parameters))
	}
	procedure, err := c.session.store.Procedure(call.Procedure)
	if err != nil {
		return err
	}
	if mark, ok := call.Result.(*syntax.Parameter); ok {
		c.describe(mark, "@RETURN_VALUE", ReturnValue)
	}
	for i, argument := range call.Args {
		name := argument.Name
		if declared := procedure.Definition.Parameters; name == "" && i < len(declared) {
			name = declared[i].Name
		}
		direction := Input
		if argument.Output {
			direction = Output
		}
		if mark, ok := argument.Value.(*syntax.Parameter); ok {
			c.describe(mark, name, direction)
		}
	}
	return nil
}

func (c *Command) describe(mark *syntax.Parameter, name string, direction Direction) {
	c.names[mark.Index] = name
	if mark.Index < len(c.parameters) {
		c.parameters[mark.Index].Direction = direction
	}
}

// marks are the question marks of a statement that has no variables.
type marks []batch.Parameter

func (marks) Variable(string) (query.Slot, bool) { return query.Slot{}, false }

func (m marks) Parameter(index int) (query.Slot, bool) {
	return query.Slot{ID: index, Type: m[index].Type}, true
}

// Parameters returns, for each question mark, the name of the procedure's parameter that it stands for, or "".
func (c *Command) Parameters() []string { return c.names }

// Run runs the SQL for one row. It keeps none of the memory of the values.
func (c *Command) Run(values []dt.Value) (err error) {
	c.scratch.Reset()
	for i, convert := range c.converts {
		c.parameters[i].Value, err = convert(&c.scratch, values[i])
		if err != nil {
			return export(err)
		}
	}
	_, err = c.session.execute(c.script, c.parameters, nil)
	return export(err)
}

// Output returns what the last Run left in a parameter, and whether that is one that a procedure sets.
func (c *Command) Output(parameter int) (expr.Value, bool) {
	p := c.parameters[parameter]
	if p.Direction == Input {
		return expr.Value{}, false
	}
	return p.Type.Value(p.Value), true
}
