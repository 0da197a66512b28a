package model

import "github.com/sqlite-ssis/sqlite-ssis/expr"

// EventValues are what the System:: variables of an event handler hold.
type EventValues struct {
	Origin     *Executable // that raised the event
	Code       int32
	Message    string
	Variable   *Input // that has changed, or nil
	Provenance Provenance
}

// isOfEvent reports whether a System:: variable describes the event that a handler runs for.
func isOfEvent(name string) bool {
	switch name {
	case "ErrorCode", "ErrorDescription", "SourceName", "SourceID", "SourceDescription", "SourceParentGUID",
		"VariableDescription", "VariableID":
		return true
	}
	return false
}

// eventVariable returns the one Input that stands for such a variable in all packages of a run, if it has been made.
func (r *Run) eventVariable(name string) *Input {
	if r == nil {
		return nil
	}
	return r.eventVariables[name]
}

func (r *Run) shareIfOfEvent(variable *Input) {
	if r != nil && isOfEvent(variable.Name.Text) {
		r.eventVariables[variable.Name.Text] = variable
	}
}

// Announce gives the variables of an event their values. Call it again after any event within the handler.
func (r *Run) Announce(event EventValues) {
	for name, variable := range r.eventVariables {
		if v := event.value(name); !v.IsNull() && !variable.given {
			variable.set(v)
			r.changed(variable, event.Provenance)
		}
	}
}

func (e EventValues) value(name string) expr.Value {
	switch {
	case name == "ErrorCode":
		return expr.Int(int64(e.Code))
	case name == "ErrorDescription":
		return expr.Text(e.Message)
	case name == "SourceName":
		return expr.Text(e.Origin.Name)
	case name == "SourceID":
		return expr.Text(e.Origin.Get("DTSID"))
	case name == "SourceDescription":
		return expr.Text(e.Origin.Get("Description"))
	case name == "SourceParentGUID" && e.Origin.Parent != nil:
		return expr.Text(e.Origin.Parent.Get("DTSID"))
	case name == "VariableID" && e.Variable != nil:
		return expr.Text(e.Variable.id)
	}
	return expr.Value{}
}
