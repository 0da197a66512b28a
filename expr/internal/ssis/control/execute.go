package control

import (
	"cmp"
	"errors"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/overlay"
)

// task is what one kind of task or container does.
//
// Both functions say in their error what became of it. An *expr.Error with the code input or unsupported is our own
// lack, and skips the task. The codes limit and internal, and any error of another type, end the whole run. Any other
// *expr.Error is one that SSIS would have too, and fails the task, and so does an overlay.Refusal.
type task struct {
	// describe sets the detail, and reports what keeps the task from running on any data. It changes nothing.
	describe func(*Run, *frame) error
	// perform runs it, once describe has passed. It is nil if there is nothing more to do.
	perform func(*Run, *frame) error
}

func taskOf(e *model.Executable) task {
	if e.StandIn != nil {
		return task{(*Run).describeStandIn, (*Run).performStandIn}
	}
	switch e.Kind {
	case model.PackageKind, model.Sequence, model.EventHandler:
		return task{(*Run).describeSequence, (*Run).performSequence}
	case model.ForLoop:
		return task{(*Run).describeFor, (*Run).performFor}
	case model.ForeachLoop:
		return task{(*Run).describeForeach, (*Run).performForeach}
	case model.DataFlowTask:
		return task{(*Run).describeFlow, (*Run).performFlow}
	case model.SQLTask:
		return task{(*Run).describeSQL, (*Run).performSQL}
	case model.ExpressionTask:
		return task{(*Run).describeExpression, (*Run).performExpression}
	case model.FileSystemTask:
		return task{(*Run).describeFileTask, (*Run).performFileTask}
	case model.PackageTask:
		return task{(*Run).describeChild, (*Run).performChild}
	case model.BulkInsertTask:
		return task{(*Run).describeBulkInsert, (*Run).performBulkInsert}
	case model.SendMailTask:
		return task{describe: (*Run).describeMail}
	}
	return task{describe: (*Run).describeUnsupported}
}

// focus makes f the step that is charged with all that is read from now on.
func (r *Run) focus(f *frame) { r.variables.Read = &f.read }

// execute runs f, whose constraints allow that, and records it. If hindrance is set, that stands for its outcome.
// An error ends the run.
func (r *Run) execute(f *frame, hindrance *expr.Error) error {
	r.focus(f)
	disabled, unknown := f.pkg.IsDisabled(f.Executable)
	if disabled {
		return r.passOver(f, Disabled)
	}
	if err := r.raise(f, onPreExecute, nil); err != nil {
		return err
	}
	outcome := r.attempt(f, cmp.Or(hindrance, unknown))
	if err := r.settle(f, outcome); err != nil {
		return err
	}
	return r.conclude(f)
}

// attempt does the work of f, and returns what became of that as a task does.
func (r *Run) attempt(f *frame, hindrance *expr.Error) error {
	err := r.describe(f)
	if hindrance != nil {
		err = hindrance
	}
	if f.IsContainer() && (err != nil || f.StandIn != nil) {
		if fatal := r.passOverChildren(f, NotReached); fatal != nil {
			return fatal
		}
	}
	perform := taskOf(f.Executable).perform
	if err != nil || perform == nil {
		return err
	}
	return r.inTransaction(f, perform)
}

// describe applies the property expressions of f, and describes it.
func (r *Run) describe(f *frame) error {
	r.focus(f)
	unapplied := f.pkg.Prepare(f.Executable)
	err := taskOf(f.Executable).describe(r, f)
	if unapplied != nil && f.StandIn == nil && codeOf(err) != expr.CodeUnsupported {
		return unapplied
	}
	return err
}

func codeOf(err error) expr.Code {
	if e, ok := errors.AsType[*expr.Error](err); ok {
		return e.Code
	}
	return ""
}

// isFatal reports whether the error of a task ends the whole run.
func isFatal(err error) bool {
	if _, refused := errors.AsType[overlay.Refusal](err); refused || err == nil {
		return false
	}
	code := codeOf(err)
	return code == "" || code == expr.CodeLimit || code == expr.CodeInternal
}

// isLack reports whether an error is ours, or that of the user's files, and not one that SSIS would have.
func isLack(err *expr.Error) bool {
	return err.Code == expr.CodeInput || err.Code == expr.CodeUnsupported
}

// settle notes the outcome of f's own work, and lets go of its sessions.
func (r *Run) settle(f *frame, outcome error) error {
	if isFatal(outcome) {
		return r.fatal(f, outcome)
	}
	refusal, isRefused := errors.AsType[overlay.Refusal](outcome)
	own, _ := errors.AsType[*expr.Error](outcome)
	switch {
	case isRefused:
		f.status = Failure
		f.err = refusal.Err
	case own == nil:
	case isLack(own):
		r.skip(f, own)
	default:
		f.status = Failure
		f.err = own
	}
	err := closeSessions(f.sessions)
	f.inheritStaleTables(r.database.TakeWarnings())
	return err
}

// fatal words an error that ends the run, if f is where it arose.
func (r *Run) fatal(f *frame, err error) error {
	own, isOurs := errors.AsType[*expr.Error](err)
	if !isOurs || r.ending {
		return err
	}
	r.ending = true
	if f.read.Secret {
		own = hideError(own)
	}
	return r.redactError(own).Within(f.Place.String())
}

// conclude gives f its status, raises the events at its end, and records it.
func (r *Run) conclude(f *frame) error {
	var own *expr.Error
	if f.status == Failure {
		own = f.err
	}
	// The step of a task must follow its rejects at once. That of a container follows all that ran in it, handlers too.
	isLast := f.IsContainer() || f.Kind == model.PackageTask
	if !isLast {
		f.judge()
		if err := r.record(f); err != nil {
			return err
		}
	}
	if err := r.raiseEnd(f, own); err != nil {
		return err
	}
	if err := r.recordUnfired(f); err != nil {
		return err
	}
	if isLast {
		f.judge()
	}
	if f.status == Failure {
		f.spreadFailure()
	}
	if !isLast {
		return nil
	}
	if f.parent == nil {
		r.warnOfUnusedSettings(f)
	}
	return r.record(f)
}

// passOver records something that SSIS would not run, and all that is in it.
func (r *Run) passOver(f *frame, status Status) error {
	r.focus(f)
	if disabled, _ := f.pkg.IsDisabled(f.Executable); disabled {
		status = Disabled
	}
	f.status = status
	err := r.describe(f)
	if err == nil {
		err = r.check(f)
	}
	if isFatal(err) && codeOf(err) != expr.CodeLimit {
		return err
	}
	if own, ok := errors.AsType[*expr.Error](err); ok && own.Code == expr.CodeUnsupported {
		f.err = r.withStandIn(f, own)
	}
	if err := r.passOverChildren(f, status); err != nil {
		return err
	}
	for _, handler := range f.Handlers {
		if err := r.passOverHandler(f, handler, status); err != nil {
			return err
		}
	}
	return r.record(f)
}

func (r *Run) passOverChildren(f *frame, status Status) error {
	for _, child := range f.Children {
		if err := r.passOver(f.enter(child, f.turn), status); err != nil {
			return err
		}
	}
	return nil
}

// check finds what running a task that has been described would find to be unsupported.
func (r *Run) check(f *frame) error {
	switch {
	case f.StandIn != nil:
		return nil
	case f.Kind == model.DataFlowTask:
		return r.checkFlow(f)
	case f.Kind == model.SQLTask:
		return r.checkSQL(f)
	}
	return nil
}
