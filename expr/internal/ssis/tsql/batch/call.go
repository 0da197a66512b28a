package batch

import (
	"errors"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// statusAfterError is what a procedure returns by itself after an error of the usual severity, 16.
const statusAfterError = -6

func (x *execution) setStatus(f *frame, stmt *syntax.Return) error {
	if stmt.Value == nil {
		return nil
	}
	status, err := x.valueAs(f, stmt.Value, scalar.Of(scalar.Int))
	if err != nil {
		return err
	}
	x.rowCount = 1
	f.status = 0
	f.returned = true
	if !isNull(status) {
		f.status = status.Integer()
	}
	return nil
}

func (x *execution) callProcedure(f *frame, stmt *syntax.Exec) error {
	procedure, err := x.session.Procedure(stmt.Procedure)
	if err != nil {
		return err
	}
	scope, err := x.procedureScope(procedure.Definition)
	if err != nil {
		return inProcedure(procedure, stmt, err)
	}
	callee := scope.newFrame(x)
	args, err := matchArguments(procedure, stmt.Args)
	if err != nil {
		return err
	}
	for i, parameter := range procedure.Definition.Parameters {
		given := parameter.Default
		if args[i] != nil {
			given = args[i].Value
		}
		callee.cells[i], err = x.valueAs(f, given, callee.variables[i].typ)
		if err != nil {
			return x.raiseAs(f, syntax.At(stmt.Pos, err), endsStatement)
		}
	}
	failedBefore := x.failure != nil
	completed, err := x.nested(callee, procedure)
	if !failedBefore && x.failure != nil {
		x.failure = refusal(inProcedure(procedure, stmt, x.failure))
	}
	if err != nil || !completed {
		return inProcedure(procedure, stmt, err)
	}
	for i, arg := range args {
		if arg != nil && arg.Output {
			err = errors.Join(err, x.assign(f, arg.Value, value{callee.cells[i], callee.variables[i].typ}))
		}
	}
	if stmt.Result == nil || err != nil {
		return err
	}
	return x.assign(f, stmt.Result, value{typebridge.IntegerCell(callee.status), scalar.Of(scalar.Int)})
}

// inProcedure says where in a procedure's own text an error arose, and gives it the position of the call.
func inProcedure(p *store.Procedure, call *syntax.Exec, err error) error {
	e, ok := errors.AsType[*syntax.Error](err)
	if !ok || e.Pos == (syntax.Pos{}) || e.Code == syntax.CodeLimit {
		return err
	}
	placed := *e
	placed.Message = "in the procedure " + p.Name.String() + ", at " + e.Pos.String() + ": " + e.Message
	placed.Pos = call.Pos
	return &placed
}

// matchArguments returns the argument of each parameter, or nil where its default serves.
func matchArguments(p *store.Procedure, args []syntax.Argument) ([]*syntax.Argument, error) {
	parameters := p.Definition.Parameters
	if len(args) > len(parameters) {
		return nil, syntax.Refused(syntax.Pos{}, 8144, "the procedure %s takes only %d argument(s)", p.Name, len(parameters))
	}
	matched := make([]*syntax.Argument, len(parameters))
	for position := range args {
		arg := &args[position]
		if arg.Name != "" {
			position = parameterNamed(parameters, arg.Name)
		}
		switch {
		case position < 0:
			return nil, syntax.Refused(arg.Pos, 8145, "the procedure %s has no parameter %s", p.Name, arg.Name)
		case matched[position] != nil:
			return nil, syntax.Refused(arg.Pos, 8143, "the parameter %s is given twice", parameters[position].Name)
		case arg.Output && !parameters[position].Output:
			return nil, syntax.Refused(arg.Pos, 8162, "the parameter %s is not declared OUTPUT", parameters[position].Name)
		}
		matched[position] = arg
	}
	for i, parameter := range parameters {
		if matched[i] != nil {
			if _, isDefault := matched[i].Value.(*syntax.Default); !isDefault {
				continue
			}
		}
		matched[i] = nil
		if parameter.Default == nil {
			return nil, syntax.Refused(syntax.Pos{}, 201, "the procedure %s needs the parameter %s", p.Name, parameter.Name)
		}
	}
	return matched, nil
}

func parameterNamed(parameters []syntax.ProcedureParameter, name string) int {
	for i, parameter := range parameters {
		if syntax.SameName(parameter.Name, name) {
			return i
		}
	}
	return -1
}

// nested runs a procedure or a text, whose options end with it, and reports whether it came to its end.
func (x *execution) nested(f *frame, procedure *store.Procedure) (completed bool, err error) {
	if x.depth == mostDepth {
		return false, syntax.Limit(syntax.Pos{}, "procedures call each other more than %d deep", mostDepth)
	}
	abortedAll := x.abortsAll
	transactions := x.transaction.count
	x.depth++
	err = x.within(f, procedure)
	x.depth--
	x.abortsAll = abortedAll
	u, raised := errors.AsType[*unwinding](err)
	switch {
	case raised && u.reach == endsScope && !u.caught:
		return false, nil
	case raised && u.reach == endsScope:
		u.reach = endsStatement // to the caller, it is an error like any other
		return false, u
	case err == nil && x.transaction.count != transactions:
		return false, syntax.Refused(syntax.Pos{}, 266, "@@TRANCOUNT was %d before the call, and is %d after it",
			transactions, x.transaction.count)
	}
	return err == nil, err
}
