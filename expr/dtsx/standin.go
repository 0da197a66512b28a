package dtsx

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"

// StandIn takes the place of a component or a task that cannot be run, such as a script.
// The zero StandIn passes a component's rows on, and lets a task succeed.
type StandIn struct {
	// Set fills columns of a component, as a Derived Column would. For a task it assigns to variables, in this order.
	Set []Assignment
	// SQL is T-SQL that runs in the place of a task.
	SQL string
	// Fails makes a task fail.
	Fails bool
}

// Assignment is the SSIS expression for a column or a variable.
type Assignment struct{ Name, Expression string }

func modelStandIns(standIns map[string]StandIn) map[string]model.Instead {
	converted := make(map[string]model.Instead, len(standIns))
	for name, standIn := range standIns {
		instead := model.Instead{SQL: standIn.SQL, Fails: standIn.Fails}
		for _, assignment := range standIn.Set {
			instead.Set = append(instead.Set, model.Setting(assignment))
		}
		converted[name] = instead
	}
	return converted
}
