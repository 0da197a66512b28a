package result

import (
	"slices"
	"strings"
)

// Status is how a step ended.
type Status string

// The statuses of ssis_execute.
const (
	Success    Status = "success"
	Failure    Status = "failure"
	Skipped    Status = "skipped"
	Partial    Status = "incomplete"
	NotReached Status = "not_reached"
	Disabled   Status = "disabled"
)

// Statuses returns them all, the weightiest first.
func Statuses() []Status { return []Status{Failure, Skipped, Partial, Success, NotReached, Disabled} }

// The kinds of task that a format may have to know.
const (
	PackageKind = "Package"
	HandlerKind = "Event Handler"
	MailKind    = "Send Mail Task"
)

// Step is a row of the table run.
type Step struct {
	Number                    int64
	Package, Task, Name, Kind string
	Turn                      string
	Status                    Status
	Detail                    string
	Variables                 Object
	Code, Message, Warning    string
}

// GivesNoRows reports a success in SSIS that is none: the flow could not read its file.
func (s Step) GivesNoRows() bool { return s.Status == Success && s.Code == "input" }

// Task is a task, a container, an event handler or a package, with all its turns folded into one.
type Task struct {
	Package  string // the name of its package's file
	Path     string // such as Package\Loop\Load
	Name     string
	Kind     string
	Parent   *Task   // nil for a package
	Children []*Task // in the order in which they first ended. An event handler is a child of its task.
	IsChild  bool    // for a package: it ran only because another called it

	Ends   map[Status]int64 // how often it ended in each way
	NoRows int64            // how many of its successes were Step.GivesNoRows
	Turns  int64            // of a loop, over all its runs
	Last   Step
	// Notable are its first steps with a message or a warning that no earlier one had: at most Kept,
	// and then still its first failure.
	Notable []Step
	Paths   []*Path  // of a data flow
	Causes  []*Cause // of its rejects

	// These count the turns of its tasks since it last ended.
	innerTurn  string
	innerTurns int64
}

// Path is an output of a component, or what arrives in a destination, summed over all turns.
type Path struct {
	Component, Kind string
	Output          string // "" for a destination
	LeadsTo         string
	Ran             bool // false if Rows and Failed are unknown
	Rows, Failed    int64
	// These are of the first turn that had any.
	Code, Message, Warning string
}

// Status returns the weightiest way in which the task ended.
func (t *Task) Status() Status {
	for _, status := range Statuses() {
		if t.Ends[status] > 0 {
			return status
		}
	}
	return NotReached
}

// Runs returns how often the task was reached.
func (t *Task) Runs() int64 {
	return t.Ends[Success] + t.Ends[Failure] + t.Ends[Skipped] + t.Ends[Partial]
}

// IsContainer reports whether the task's status may only repeat that of the tasks in it.
func (t *Task) IsContainer() bool {
	return t.Kind == PackageKind || t.Kind == HandlerKind || strings.HasSuffix(t.Kind, " Container")
}

// IsLoop reports whether the task is a For Loop or a Foreach Loop.
func (t *Task) IsLoop() bool { return strings.HasSuffix(t.Kind, " Loop Container") }

// Walk visits t and then all below it.
func (t *Task) Walk(visit func(*Task)) {
	visit(t)
	for _, child := range t.Children {
		child.Walk(visit)
	}
}

func (t *Task) add(step Step) {
	t.Name = step.Name
	t.Kind = step.Kind
	t.Last = step
	t.Ends[step.Status]++
	t.countTurns(step)
	if step.GivesNoRows() {
		t.NoRows++
	}
	if step.Message == "" && step.Warning == "" {
		return
	}
	isFirstFailure := step.Status == Failure && t.Ends[Failure] == 1
	isNew := len(t.Notable) < Kept && !slices.ContainsFunc(t.Notable, func(earlier Step) bool {
		return earlier.Message == step.Message && earlier.Warning == step.Warning
	})
	if isFirstFailure || isNew {
		t.Notable = append(t.Notable, step)
	}
}

func (t *Task) countTurns(step Step) {
	if t.IsLoop() && t.innerTurn != step.Turn { // the tasks of a loop that never turns have its own turn
		t.Turns += t.innerTurns
	}
	t.innerTurn = ""
	t.innerTurns = 0
	if p := t.Parent; p != nil && t.Kind != HandlerKind && p.innerTurn != step.Turn {
		p.innerTurn = step.Turn
		p.innerTurns++
	}
}

// splitPath returns the path of a task's parent, which is "" for a package, and the task's own name.
// SSIS allows neither backslashes nor brackets in a name.
func splitPath(path string) (parent, name string) {
	const handlers = ".EventHandlers["
	at := strings.LastIndexByte(path, '\\')
	if handler := strings.LastIndex(path, handlers); handler > at {
		return path[:handler], strings.TrimSuffix(path[handler+len(handlers):], "]")
	}
	return path[:max(at, 0)], path[at+1:]
}
