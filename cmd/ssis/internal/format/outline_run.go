package format

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

func (o *outline) addRun(r *result.Run, trace bool) {
	o.add("Tasks", o.tasks(r.Packages, "package"))
	if trace {
		o.addSteps(r)
	}
	o.addRejects(r.Causes)
	o.addTables(r)
	o.addFiles(r)
}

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

var lineBreak = regexp.MustCompile(`\s*\n\s*`)

func oneLine(text string) string { return lineBreak.ReplaceAllString(strings.TrimSpace(text), " ↵ ") }

func (o *outline) addSteps(r *result.Run) {
	cells := func(s result.Step) []string {
		facts := joinFacts(oneLine(s.Detail), s.Variables.String(), result.ForCommand(s.Message), result.ForCommand(s.Warning))
		return []string{strconv.FormatInt(s.Number, 10), s.Turn, s.Name, wordFor(s.Status), facts}
	}
	header := []string{"Step", "Turn", "Task", "Status", "Detail"}
	table := &rows{header: header, showHeader: true, isWhole: true, cells: streamed(r.AllSteps(), cells)}
	o.sections = append(o.sections, section{title: "Steps", rows: table})
}

// addRejects adds a section for each task that has one of the weightiest causes.
func (o *outline) addRejects(causes []*result.Cause) {
	var tasks []*result.Task
	entries := map[*result.Task][]entry{}
	for i, cause := range causes {
		if i >= o.causes && len(causes)-1 > o.causes {
			last := tasks[len(tasks)-1]
			entries[last] = append(entries[last], o.more(len(causes)-i, "cause"))
			break
		}
		if entries[cause.Task] == nil {
			tasks = append(tasks, cause.Task)
		}
		entries[cause.Task] = append(entries[cause.Task], o.rejects(cause))
	}
	for _, task := range tasks {
		o.add(`Rejects in "`+task.Name+`"`, entries[task])
	}
}

func (o *outline) rejects(c *result.Cause) entry {
	e := entry{mark: doubtful, name: c.Component}
	if c.Column != "" {
		e.name += " › " + c.Column
	}
	count := result.Count(c.Count, "row")
	switch c.Action {
	case "fail":
		e.mark = bad
		e.facts = count + " would fail the flow"
	case "redirect":
		e.facts = count + " redirected"
	default:
		e.facts = count + " let through"
	}
	e.facts += " (" + c.Code + ")"
	o.addRejected(&e, c)
	return e
}

// addRejected gives an entry the first message of a cause, which has the cure, and where its rows are.
func (o *outline) addRejected(e *entry, c *result.Cause) {
	hasInputs := func(r result.Reject) bool { return len(r.Inputs) > len("{}") }
	if c.Action != "false" && hasInputs(c.First[0]) { // "the rule is false" adds nothing
		e.notes = []note{{terminal.Plain, withoutPlace(c)}}
	}
	e.rows = sample(o, c.First, c.All(), c.Count, func(r result.Reject) []string {
		if !hasInputs(r) {
			return []string{r.Place(), result.ForCommand(r.Message)}
		}
		return []string{r.Place(), r.Inputs.String()}
	})
	e.rows.header = []string{"Where", "Values"}
}

var rowPlace = regexp.MustCompile(`^(, (line|row) \d+( of [^:]*)?)?: `)

// withoutPlace returns the first message of a cause without the component, the column and the line, which stand beside it.
func withoutPlace(c *result.Cause) string {
	message := result.ForCommand(c.First[0].Message)
	rest, found := strings.CutPrefix(message, c.Component)
	rest = strings.TrimPrefix(rest, ", column "+c.Column)
	if place := rowPlace.FindString(rest); found && place != "" {
		return rest[len(place):]
	}
	return message
}

func (o *outline) addTables(r *result.Run) {
	var entries []entry
	for _, t := range r.Tables {
		e := entry{name: t.Label(), facts: result.Count(t.Rows, "row")}
		if o.showsAll() && t.Rows > 0 {
			e.rows = &rows{header: t.Columns, showHeader: true, cells: listed(t.First, rowCells), left: t.Rows - int64(len(t.First))}
		}
		entries = append(entries, e)
	}
	o.add("Tables", o.cut(entries, o.entries, "table"))
}

func rowCells(row result.Row) []string {
	cells := make([]string, len(row))
	for i, value := range row {
		cells[i] = value.Text
		if value.Class != result.Text {
			cells[i] = value.String()
		}
	}
	return cells
}

func (o *outline) addFiles(r *result.Run) {
	if r.AllFiles == 0 {
		return
	}
	table := sample(o, r.Files, r.EveryFile(), r.AllFiles, func(f result.File) []string {
		var detail string
		if f.Source != "" {
			detail = "from " + o.shortPath(f.Source)
		} else if f.Action == "written" {
			detail = result.Count(f.Lines, "line")
		}
		return []string{f.Action, o.shortPath(f.Path), detail}
	})
	table.header = []string{"Action", "File", "Detail"}
	o.sections = append(o.sections, section{title: "Files (nothing on disk has changed)", rows: table})
}
