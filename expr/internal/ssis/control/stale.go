package control

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/dbtables"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// This file notes what a skipped task could have changed, so that each later step which reads that is warned.

// markStale does so for a task, which is the skipped one or inside it.
func (r *Run) markStale(skipped, task *frame) {
	if task != skipped && task.Flag("Disabled") {
		return
	}
	r.markVariablesStale(skipped, task)
	r.markTablesStale(skipped, task)
	r.markFilesStale(skipped, task)
	for _, child := range task.Children {
		r.markStale(skipped, task.enter(child, task.turn))
	}
	if task == skipped {
		return // its own handlers still run
	}
	for _, handler := range task.Handlers {
		r.markStale(skipped, task.enter(handler, task.turn))
	}
}

func (r *Run) markVariablesStale(skipped, task *frame) {
	for _, name := range task.Assigned() {
		if variable := task.Place.Variable(name); variable != nil {
			r.variables.MarkStale(variable, skipped.Name)
		}
	}
	if task.StandIn != nil {
		for _, formula := range task.StandIn.Set {
			r.variables.MarkStale(formula.Assigns, skipped.Name)
		}
	} else if task.Kind == model.PackageTask {
		r.variables.MarkSharedStale(task.Place, skipped.Name)
	}
}

// markTablesStale notes the tables that a task inside the skipped one could have changed.
func (r *Run) markTablesStale(skipped, task *frame) {
	// A #temp table is known only to its own session.
	session := func(connection *model.Connection) *tsql.Session { return r.session(skipped, connection) }
	if task.StandIn != nil && task.StandIn.SQL != "" {
		session(task.standInConnection()).Skipped(skipped.Name, task.StandIn.SQL)
	}
	switch task.Kind {
	case model.SQLTask:
		if text, err := r.statement(task); err == nil {
			session(task.pkg.Connection(task.Get("Connection"))).Skipped(skipped.Name, text)
		}
	case model.BulkInsertTask:
		connection := task.pkg.Connection(task.Get("DestinationConnectionName"))
		session(connection).SkippedLoad(skipped.Name, task.Get("DestinationTableName"))
	case model.DataFlowTask:
		for _, c := range task.Flow.Components {
			if c.Kind == model.Destination || c.Kind == model.Command {
				dbtables.Skipped(session(c.Connection), skipped.Name, c)
			}
		}
	}
}

func (r *Run) markFilesStale(skipped, task *frame) {
	switch task.Kind {
	case model.DataFlowTask:
		for _, c := range task.Flow.Components {
			if c.Kind.IsDestination() && c.Connection != nil && c.Connection.IsFile() {
				r.files.MarkStale(c.Connection.Path, skipped.Name)
			}
		}
	case model.FileSystemTask:
		op, _ := r.fileOperation(task) // it has as much as is known
		r.files.MarkStale(op.to, skipped.Name)
		if op.removesSource() {
			r.files.MarkStale(op.from, skipped.Name)
		}
	case model.SQLTask, model.ExpressionTask, model.BulkInsertTask, model.SendMailTask:
	default:
		if !task.IsContainer() {
			r.files.MarkUnknown(skipped.Name)
		}
	}
}

// noteStaleFile charges the current step with a file. It leaves out the path, which may come from a secret.
func (r *Run) noteStaleFile(task string) {
	r.variables.Read.Add(model.Provenance{Stale: "a file that the skipped task " + external.Quote(task) + " could have changed"})
}
