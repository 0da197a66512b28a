package control

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// The events that a run raises.
const (
	onPreExecute     = "OnPreExecute"
	onPostExecute    = "OnPostExecute"
	onError          = "OnError"
	onWarning        = "OnWarning"
	onTaskFailed     = "OnTaskFailed"
	onVariableChange = "OnVariableValueChanged"
)

// alwaysFires reports whether SSIS raises an event in every run, at times that we cannot know.
func alwaysFires(event string) bool {
	events := []string{"OnPreValidate", "OnPostValidate", "OnInformation", "OnProgress", "OnExecStatusChanged"}
	return slices.Contains(events, event)
}

func neverRaised(event string) *expr.Error {
	return external.Errorf(expr.CodeUnsupported, "Disable the handler", "SSIS raises %s in every run, and we never do", event)
}

// raiseEnd raises the events at the end of f. own is the error of its own work, or nil.
func (r *Run) raiseEnd(f *frame, own *expr.Error) error {
	if err := r.raiseChanges(f); err != nil {
		return err
	}
	if own != nil {
		if err := r.raise(f, onError, own); err != nil {
			return err
		}
	}
	if !f.IsContainer() && (own != nil || f.status == Failure || f.hasFailed()) {
		if err := r.raise(f, onTaskFailed, nil); err != nil {
			return err
		}
	}
	return r.raise(f, onPostExecute, nil)
}

// raiseChanges raises the event of each variable that f has changed. It starts at the container that declares the variable.
func (r *Run) raiseChanges(f *frame) error {
	changed := f.changed
	f.changed = nil
	for _, variable := range changed {
		owner := f
		for owner.parent != nil && owner.parent.Place.Variable(model.Qualified(variable.Name)) == variable {
			owner = owner.parent
		}
		values := model.EventValues{Origin: f.Executable, Variable: variable}
		if err := r.bubble(f, owner, onVariableChange, values); err != nil {
			return err
		}
	}
	return nil
}

// raise runs the handlers for an event of f, from its own outward. cause is what an error or a warning says.
func (r *Run) raise(f *frame, event string, cause *expr.Error) error {
	values := model.EventValues{Origin: f.Executable}
	if cause != nil {
		values.Code = int32(cause.SSISNumber)
		values.Message = r.redact(cause.Message)
		if f.read.Secret {
			values.Message = secretMessage
		}
	}
	return r.bubble(f, f, event, values)
}

// bubble takes an event outward from start, until a handler has Propagate off. An error counts wherever it comes.
func (r *Run) bubble(origin, start *frame, event string, values model.EventValues) error {
	defer r.focus(origin)
	isSilent := origin.hasHandlersOff()
	for f := start; f != nil; f = f.parent {
		if event == onError {
			f.countError(origin)
		}
		isSilent = isSilent || f.Kind == model.EventHandler // or a handler would run for its own tasks
		handler := f.handlerFor(event)
		if isSilent || handler == nil {
			continue
		}
		if err := r.fire(f, handler, origin.turn, values); err != nil {
			return err
		}
		if !r.propagates(handler) {
			return nil
		}
	}
	return nil
}

// propagates reports whether an event goes on outward from a handler. What that reads is charged to no step.
func (r *Run) propagates(handler *model.Executable) bool {
	propagate := handler.Place.Variable("System::Propagate")
	if propagate == nil || handler.Flag("Disabled") {
		return true
	}
	r.variables.Read = new(model.Provenance)
	v, lack := r.variables.Value(propagate)
	return lack != nil || v.Bool()
}

func (r *Run) fire(owner *frame, handler *model.Executable, turn string, values model.EventValues) error {
	if len(handler.Children) == 0 || slices.Contains(r.handling, handler) {
		return nil
	}
	if owner.firedEvents == nil {
		owner.firedEvents = map[string]bool{}
	}
	owner.firedEvents[handler.Name] = true

	outer := r.event
	r.handling = append(r.handling, handler)
	r.event = values
	r.variables.Announce(values)
	err := r.execute(owner.enter(handler, turn), nil)
	r.handling = r.handling[:len(r.handling)-1]
	r.event = outer
	if outer.Origin != nil {
		r.variables.Announce(outer)
	}
	return err
}

func (f *frame) handlerFor(event string) *model.Executable {
	for _, handler := range f.Handlers {
		if handler.Name == event {
			return handler
		}
	}
	return nil
}

// hasHandlersOff reports whether f, or a container around it, has DisableEventHandlers.
func (f *frame) hasHandlersOff() bool {
	for ; f != nil; f = f.parent {
		if f.Flag("DisableEventHandlers") {
			return true
		}
	}
	return false
}

// recordUnfired records the handlers of f that have not run.
func (r *Run) recordUnfired(f *frame) error {
	for _, handler := range f.Handlers {
		var err error
		switch {
		case f.firedEvents[handler.Name]:
		case f.hasHandlersOff():
			err = r.passOverHandler(f, handler, Disabled)
		case alwaysFires(handler.Name) && len(handler.Children) > 0:
			err = r.execute(f.enter(handler, f.turn), neverRaised(handler.Name))
		default:
			err = r.passOverHandler(f, handler, NotReached)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// passOverHandler leaves out a handler that has no tasks, as the designer saves one for merely looking at it.
func (r *Run) passOverHandler(owner *frame, handler *model.Executable, status Status) error {
	if len(handler.Children) == 0 {
		return nil
	}
	f := owner.enter(handler, owner.turn)
	if handler.Name == onWarning && status == NotReached {
		f.warnOpenly("SSIS raises more warnings than we do, so it may well run this handler")
	}
	return r.passOver(f, status)
}
