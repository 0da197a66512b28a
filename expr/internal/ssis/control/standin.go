package control

import (
	"cmp"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

func (r *Run) describeStandIn(f *frame) error {
	f.detail = f.StandIn.SQL
	return nil
}

// performStandIn runs the SQL first, as that changes nothing if it cannot be run.
func (r *Run) performStandIn(f *frame) error {
	f.warnOpenly("it is not run: a stand-in takes its place")
	if f.StandIn.SQL != "" {
		result, err := r.session(f, f.standInConnection()).Run(f.StandIn.SQL, nil)
		if err != nil {
			return err
		}
		f.inheritStaleTables(r.database.TakeWarnings())
		if err := r.takeStandInResult(f, result); err != nil {
			return err
		}
	}
	for _, formula := range f.StandIn.Set {
		if err := r.runAssignment(f, formula); err != nil {
			return err.Within("the stand-in for " + formula.Name)
		}
	}
	if f.StandIn.Fails {
		return &expr.Error{Code: expr.CodeArgument, Message: "its stand-in makes it fail"}
	}
	return nil
}

// standInConnection returns the task's own connection if that leads to SQL Server, and else nil.
func (f *frame) standInConnection() *model.Connection {
	connection := f.pkg.Connection(cmp.Or(f.Get("Connection"), f.Get("DestinationConnectionName")))
	if connection == nil || connection.Server != model.SQLServer {
		return nil
	}
	return connection
}

// takeStandInResult lets a query stand in for the result set of an Execute SQL Task.
func (r *Run) takeStandInResult(f *frame, result *tsql.Result) error {
	if result.Rows == nil {
		return nil
	}
	defer result.Rows.Close()
	if f.Kind != model.SQLTask {
		return nil
	}
	return r.bindResult(f, result.Rows)
}

// describeUnsupported serves every task that we cannot run.
func (r *Run) describeUnsupported(f *frame) error {
	switch f.Kind {
	case model.ProcessTask:
		f.detail = strings.TrimSpace(f.Get("Executable") + " " + model.RedactArguments(f.Get("Arguments")))
		return external.Errorf(expr.CodeUnsupported, "", "an Execute Process Task is not supported, as no program is ever run")
	case model.ScriptTask:
		return external.Errorf(expr.CodeUnsupported, "", "a Script Task is not supported, as no script is ever run")
	}
	return external.Errorf(expr.CodeUnsupported, "", "a task of the kind %s is not supported", external.Quote(string(f.Kind)))
}
