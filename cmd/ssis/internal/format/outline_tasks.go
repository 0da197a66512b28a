package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

// tasks returns the entries of siblings. If it must fold them, it keeps those that a reader has to see.
func (o *outline) tasks(tasks []*result.Task, noun string) []entry {
	shown := tasks
	if len(tasks)-1 > o.entries {
		shown = slices.Clone(tasks)
		slices.SortStableFunc(shown, func(a, b *result.Task) int { return weight(b) - weight(a) })
		shown = shown[:o.entries]
	}
	var entries []entry
	others := map[result.Status]int64{}
	for _, task := range tasks {
		if len(shown) == len(tasks) || slices.Contains(shown, task) {
			entries = append(entries, o.task(task))
		} else {
			others[task.Status()]++
		}
	}
	if left := len(tasks) - len(shown); left > 0 {
		more := o.more(left, noun)
		more.facts = describeEnds(others)
		entries = append(entries, more)
	}
	return entries
}

// The weights of a task, by how much a reader needs to see it.
const (
	routine = iota
	remarkable
	unchecked
	failing
)

// weight returns the greatest weight of a task and of those in it.
func weight(task *result.Task) int {
	most := routine
	task.Walk(func(t *result.Task) {
		switch {
		case t.Ends[result.Failure] > 0 || t.NoRows > 0:
			most = failing
		case t.Ends[result.Skipped] > 0:
			most = max(most, unchecked)
		case t.Runs() > 0 && len(t.Notable)+len(t.Causes) > 0:
			most = max(most, remarkable)
		}
	})
	return most
}

func (o *outline) task(t *result.Task) entry {
	e := entry{mark: markOfTask(t), name: t.Name, facts: taskFacts(t), notes: o.taskNotes(t)}
	if t.Parent == nil {
		e.name = t.Package
	}
	if o.showsAll() && len(t.Paths) > 0 {
		e.rows = &rows{header: []string{"Component", "Output", "Rows", "To"}, cells: listed(t.Paths, pathCells)}
	}
	isMain := t.Parent == nil && !t.IsChild
	if o.folds && !isMain && len(t.Children) > 1 && weight(t) == routine {
		o.isCut = true
		e.facts = joinFacts(e.facts, result.Count(len(t.Children), "task")+" inside")
		return e
	}
	e.children = o.tasks(t.Children, "task")
	return e
}

func markOfTask(t *result.Task) mark {
	switch t.Status() {
	case result.Failure:
		return bad
	case result.Skipped, result.Partial:
		return unknown
	case result.Success:
		if t.NoRows > 0 || len(t.Causes) > 0 {
			return doubtful
		}
		return good
	}
	return idle
}

func taskFacts(t *result.Task) string {
	var facts []string
	switch {
	case t.Kind == result.HandlerKind:
		facts = append(facts, "event handler")
	case t.IsChild:
		facts = append(facts, "child package")
	}
	if t.Turns > 0 || t.IsLoop() && len(t.Children) > 0 && t.Ends[result.Success] > 0 {
		facts = append(facts, result.Count(t.Turns, "turn"))
	}
	// Below a task that never ran, "not reached" would only be repeated.
	if t.Parent == nil || t.Parent.Runs() > 0 || t.Runs() > 0 {
		facts = append(facts, taskEnds(t))
	}
	return joinFacts(append(facts, flowFacts(t.Paths))...)
}

// taskEnds says how a task ended, unless its mark says it all.
func taskEnds(t *result.Task) string {
	status := t.Status()
	switch {
	case len(t.Ends) > 1:
		return describeEnds(t.Ends)
	case t.Runs() > 1 && status == result.Success:
		return result.Number(t.Runs()) + " times"
	case t.Runs() > 1:
		return wordFor(status) + " " + result.Number(t.Runs()) + " times"
	case status == result.Success:
		return ""
	}
	return wordFor(status)
}

func wordFor(status result.Status) string {
	words := map[result.Status]string{result.Success: "succeeded", result.Failure: "failed", result.NotReached: "not reached"}
	return cmp.Or(words[status], string(status))
}

func describeEnds(ends map[result.Status]int64) string {
	var parts []string
	for _, status := range result.Statuses() {
		if ends[status] > 0 {
			parts = append(parts, result.Number(ends[status])+" "+wordFor(status))
		}
	}
	return strings.Join(parts, ", ")
}

// flowFacts counts the rows that the sources of a flow give, and those that reach its destinations.
func flowFacts(paths []*result.Path) string {
	isFed := map[string]bool{}
	for _, p := range paths {
		isFed[p.LeadsTo] = true
	}
	var read, written int64
	var arrivals []string
	hasRun := false
	for _, p := range paths {
		switch {
		case !p.Ran:
		case p.Output == "":
			written += p.Rows
			arrivals = append(arrivals, result.Number(p.Rows)+" to "+p.Component)
		case !isFed[p.Component]:
			read += p.Rows + p.Failed
			hasRun = true
		}
	}
	const named = 3
	if !hasRun {
		return ""
	}
	if len(arrivals) > named {
		arrivals = []string{result.Number(written) + " to " + result.Count(len(arrivals), "destination")}
	}
	return strings.Join(append([]string{result.Count(read, "row") + " read"}, arrivals...), ", ")
}

func joinFacts(facts ...string) string {
	return strings.Join(slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }), "; ")
}

func pathCells(p *result.Path) []string {
	count := "not run"
	if p.Ran {
		count = result.Count(p.Rows, "row")
	}
	if p.LeadsTo == "" {
		return []string{p.Component, p.Output, count, ""}
	}
	return []string{p.Component, p.Output, count, "→ " + p.LeadsTo}
}

// taskNotes returns what went wrong in a task, and then its warnings. What a cause or an inner task says is left out.
func (o *outline) taskNotes(t *result.Task) []note {
	var errors, warnings []note
	add := func(notes *[]note, n note) {
		if !slices.Contains(*notes, n) {
			*notes = append(*notes, n)
		}
	}
	for _, step := range t.Notable {
		switch {
		case step.Message == "" || t.Inherits(step.Status) || isRejectOf(t, step):
		case step.Status == result.Partial && t.Inherits(result.Skipped):
		case step.Status == result.Failure || step.GivesNoRows():
			add(&errors, note{terminal.Red, inTurn(step, step.Message)})
		case step.Status == result.Skipped || step.Status == result.Partial:
			add(&errors, note{terminal.Yellow, result.ForCommand(step.Message)})
		case o.showsAll():
			add(&warnings, note{terminal.Faint, result.ForCommand(step.Message)})
		}
		if warning := ownWarning(t, step); warning != "" {
			add(&warnings, note{terminal.Faint, "Warning: " + result.ForCommand(warning)})
		}
	}
	for _, p := range t.Paths {
		if p.Warning != "" {
			add(&warnings, note{terminal.Faint, "Warning: " + p.Component + ": " + result.ForCommand(p.Warning)})
		}
	}
	notes := slices.Concat(errors, warnings)
	if t.Kind == result.MailKind && t.Runs() > 0 && t.Last.Detail != "" {
		notes = append(notes, note{terminal.Faint, "Mail: " + oneLine(t.Last.Detail)})
	}
	if len(notes) > o.rows {
		o.isCut = true
		notes = notes[:o.rows]
	}
	return notes
}

// ownWarning returns the warning of a step without those of its components, which read better one by one.
func ownWarning(t *result.Task, step result.Step) string {
	warning := step.Warning + "; "
	for _, p := range t.Paths {
		if p.Warning != "" {
			warning = strings.Replace(warning, p.Component+": "+p.Warning+"; ", "", 1)
		}
	}
	return strings.TrimSuffix(warning, "; ")
}

// isRejectOf reports whether a step failed by a row that is shown among the rejects.
func isRejectOf(t *result.Task, step result.Step) bool {
	return step.Status == result.Failure && slices.ContainsFunc(t.Causes, func(c *result.Cause) bool {
		return c.Action == "fail" && c.Code == step.Code
	})
}

func inTurn(step result.Step, message string) string {
	if step.Turn == "" {
		return result.ForCommand(message)
	}
	return "Turn " + step.Turn + ": " + result.ForCommand(message)
}
