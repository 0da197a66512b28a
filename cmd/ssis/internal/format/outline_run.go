package format

import (
	"regexp"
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
			e.rows = &rows{header: t.Columns, showHeader: true, cells: listed(t.First, rowCells)}
			e.rows.left = t.Rows - int64(len(t.First))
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
