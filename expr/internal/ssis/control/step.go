package control

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// Status is how a task or a container ended.
type Status string

// The statuses.
const (
	Success    Status = "success"
	Failure    Status = "failure"
	NotReached Status = "not_reached"
	Disabled   Status = "disabled"
	Skipped    Status = "skipped"    // we cannot run it, and go on as if it had succeeded and changed nothing
	Incomplete Status = "incomplete" // a container that did not fail, but skipped a task
)

// Step is one end of a task or a container, or one that was passed over.
type Step struct {
	Number              int64
	Package, Task, Name string
	Kind                string
	Turn                string // of each loop around it, such as 2.1
	Status              Status
	Detail              string
	Variables           []Variable // that it set
	Err                 *expr.Error
	Warning             string
}

// Variable is a variable with the value that a step gave it.
type Variable struct {
	Name  string
	Value expr.Value
}

// Trace hears of all that happens, with secrets already hidden. An error that it returns ends the run.
// The counts and rejects of a step come before the step itself.
type Trace interface {
	Step(step Step) error
	Count(step int64, count flow.Count) error
	Reject(step int64, reject flow.Reject) error
}

// frame is one execution of a task or a container.
type frame struct {
	*model.Executable
	parent *frame // for a child package, the task that runs it
	pkg    *loadedPackage
	turn   string

	wasReached   bool // whether its constraints allowed it
	status       Status
	detail       string
	variables    []Variable
	err          *expr.Error
	warnings     []string
	openWarnings []string         // those of them that show no value
	read         model.Provenance // of all values that it has read
	lastTest     model.Provenance // of the condition of a For Loop

	errorCount    int         // of the errors that have reached it
	firstError    *expr.Error // words the first of those for a container
	mustFail      bool        // by FailParentOnFailure or FailPackageOnFailure
	onlyCompleted bool        // by ForceExecutionResult, so that it counts as neither a success nor a failure
	firstSkip     string      // the quoted name of the first task inside it that was skipped
	firedEvents   map[string]bool
	changed       []*model.Input // variables whose event has yet to be raised
	sessions      []*tsql.Session
	query         query // of an Execute SQL Task
}

// enter returns the frame for something inside f.
func (f *frame) enter(e *model.Executable, turn string) *frame {
	return &frame{Executable: e, parent: f, pkg: f.pkg, turn: turn}
}

func (f *frame) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(f.warnings, warning) {
		f.warnings = append(f.warnings, warning)
	}
}

// warnOpenly is warn for a warning that shows no value, and so stays when the step has read a secret.
func (f *frame) warnOpenly(format string, args ...any) {
	f.warn(format, args...)
	if warning := fmt.Sprintf(format, args...); !slices.Contains(f.openWarnings, warning) {
		f.openWarnings = append(f.openWarnings, warning)
	}
}

// noteVariable records what f has put in a variable. Only the last value of each is kept.
func (f *frame) noteVariable(variable *model.Input, v expr.Value) {
	name := model.Qualified(variable.Name)
	f.variables = slices.DeleteFunc(f.variables, func(other Variable) bool { return other.Name == name })
	f.variables = append(f.variables, Variable{name, v})
}

// record gives the trace the step for f.
func (r *Run) record(f *frame) error {
	if err := r.spendStep(); err != nil {
		return err
	}
	r.recorded++
	step := Step{
		Number: r.recorded, Package: f.pkg.name, Task: f.Place.String(), Name: f.Name, Kind: string(f.Kind), Turn: f.turn,
		Status: f.status, Detail: f.detail, Variables: f.variables, Err: f.err,
	}
	if f.read.Secret {
		hideStep(&step)
		f.warnings = slices.Concat(f.openWarnings, []string{secretWarning})
	}
	if f.read.Stale != "" {
		f.warn("it depends on %s", f.read.Stale)
	}
	if f.read.Placeholder != "" {
		f.warn("%s has its value only in a real run, so a placeholder is used; set it with variables", f.read.Placeholder)
	}
	step.Warning = strings.Join(f.warnings, "; ")
	return r.trace.Step(r.redactStep(step))
}

// maxSteps counts each step, and each turn of a loop that has none.
const maxSteps = 1_000_000

// spendStep is also where a run looks whether it should stop.
func (r *Run) spendStep() error {
	r.spent++
	if r.spent >= maxSteps {
		return external.Errorf(expr.CodeLimit, "Look for a loop that never ends",
			"the run has reached the limit of %d steps", maxSteps)
	}
	return r.ctx.Err()
}
