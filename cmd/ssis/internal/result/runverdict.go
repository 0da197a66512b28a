package result

import (
	"slices"
	"strings"
)

// tally counts what a run's verdict rests on. Only tasks count, not the containers that repeat their status.
type tally struct {
	failed, skipped, noRows []string // names of tasks
	failedChildren          []string // names of packages
	rejects                 map[string]int64
}

func (r *Run) tally() tally {
	t := tally{rejects: map[string]int64{}}
	r.Walk(func(task *Task) {
		if task.Ends[Failure] > 0 && !task.Inherits(Failure) {
			t.failed = append(t.failed, task.Name)
		}
		if task.Ends[Failure] > 0 && task.IsChild {
			t.failedChildren = append(t.failedChildren, task.Package)
		}
		if task.Ends[Skipped] > 0 {
			t.skipped = append(t.skipped, task.Name)
		}
		if task.NoRows > 0 {
			t.noRows = append(t.noRows, task.Name)
		}
	})
	for _, cause := range r.Causes {
		t.rejects[cause.Action] += cause.Count
	}
	return t
}

// Inherits reports whether a container has a status only because a task in it has.
func (t *Task) Inherits(status Status) bool {
	found := false
	for _, child := range t.Children {
		if child.Kind != HandlerKind {
			child.Walk(func(inner *Task) { found = found || inner.Ends[status] > 0 })
		}
	}
	return found && t.IsContainer()
}

// named returns the files of the packages that the user named, and that ended in one of these ways.
func (r *Run) named(statuses ...Status) []string {
	var names []string
	for _, p := range r.Packages {
		if !p.IsChild && slices.Contains(statuses, p.Status()) {
			names = append(names, p.Package)
		}
	}
	return names
}

// Verdict implements Result.
func (r *Run) Verdict() Verdict {
	t := r.tally()
	all := list(r.named(Statuses()...))
	quiet := t.rejects["redirect"] + t.rejects["ignore"]
	var v Verdict
	switch {
	case len(r.named(Failure)) > 0:
		v = Verdict{Outcome: Failed, Headline: list(r.named(Failure)) + " would fail."}
	case t.rejects["fail"] > 0 && len(t.failed) == 0:
		v = Verdict{Outcome: Failed, Headline: all + " would succeed only without the failing rows."}
	case len(t.failedChildren) > 0:
		v = Verdict{Outcome: Failed, Headline: all + " would go on, but " + list(t.failedChildren) + " would fail."}
	case len(t.failed) > 0:
		v = Verdict{Outcome: Failed, Headline: all + " would not fail, but a task would."}
	case len(t.noRows) > 0:
		v = Verdict{Outcome: Failed, Headline: all + " would not fail, but a file would give no rows."}
	case r.Strict && quiet > 0:
		v = Verdict{Outcome: Failed, Headline: all + " would not fail, but would set rows aside or change them."}
	case len(t.skipped) > 0 || len(r.named(Success)) < len(r.named(Statuses()...)):
		v = Verdict{Outcome: Incomplete, Headline: "Nothing failed, but not all of " + all + " was run."}
	default:
		v = Verdict{Outcome: Passed, Headline: all + " would succeed."}
	}
	t.explain(&v)
	return v
}

func (t tally) explain(v *Verdict) {
	if len(t.failed) > 0 {
		v.note("%s would fail.", nameTasks(t.failed))
	}
	if n := t.rejects["fail"]; n > 0 {
		v.note("%s would stop a data flow.", Count(n, "reject"))
	}
	if len(t.noRows) > 0 {
		v.note("%s would read no rows from a file.", nameTasks(t.noRows))
	}
	if n := len(t.skipped); n > 0 {
		v.note("%s %s skipped.", nameTasks(t.skipped), agree(n, "was", "were"))
	}
	if n := t.rejects["redirect"]; n > 0 {
		v.note("%s would go to an error output.", Count(n, "reject"))
	}
	if n := t.rejects["ignore"]; n > 0 {
		v.note("%s would be ignored, which blanks or cuts a value.", Count(n, "reject"))
	}
}

// nameTasks lists a few tasks. It only counts many, or some whose names would not tell them apart.
func nameTasks(names []string) string {
	if len(names) > listed || len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		return Count(len(names), "task")
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = `"` + name + `"`
	}
	return list(quoted)
}

// listed is how many names a sentence has room for.
const listed = 3

// list joins names as a sentence does, and only counts those after the first few.
func list(names []string) string {
	if len(names) > listed+1 {
		names = append(slices.Clip(names[:listed]), Number(int64(len(names)-listed))+" others")
	}
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
