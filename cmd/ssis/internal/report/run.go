package report

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
)

// runPage is the report of a run.
type runPage struct {
	page

	Run      *result.Run
	Pictures []*picture
	Panels   []*panel
	Rejects  []cause
}

// panel is what a click on a box shows.
type panel struct {
	ID, Name, Kind, Path string
	Status               result.Status
	Facts                string

	Task        *result.Task // nil for a component
	Steps       []result.Step
	Explanation string
	Opens       []*picture // its data flow, its event handlers or its child package
	Paths       []*result.Path
	Causes      []cause
}

// cause is a group of rejects, with the explanation of the first if an expression has failed for it.
type cause struct {
	*result.Cause
	Panel       string // the ID of its component's
	Explanation string
}

// mostExplanations bounds the queries that a report makes, each of which reads the steps.
const mostExplanations = 50

// WriteRun writes the report of a run.
func WriteRun(w io.Writer, r *result.Run) error {
	p := &runPage{page: page{r.Title(), r.Verdict()}, Run: r}
	explanations := mostExplanations
	roots := map[string]*picture{}
	for _, root := range r.Packages {
		d := newDrawing(p, root, &explanations)
		roots[strings.ToLower(root.Package)] = d.draw(root.Path, root.Package, "Control flow")
	}
	for _, shown := range p.Panels {
		if shown.Task != nil && shown.Kind == "Execute Package Task" {
			if child := roots[strings.ToLower(result.BaseName(shown.Task.Last.Detail))]; child != nil {
				shown.Opens = append(shown.Opens, child)
			}
		}
	}
	slices.SortStableFunc(p.Rejects, func(a, b cause) int { return slices.Index(r.Causes, a.Cause) - slices.Index(r.Causes, b.Cause) })
	return templates().ExecuteTemplate(w, "run.html", p)
}

func (p *runPage) newPanel(box result.Shape) *panel {
	shown := &panel{ID: "p" + strconv.Itoa(len(p.Panels)+1), Name: box.Name, Kind: box.Kind, Path: box.Path, Status: result.NotReached}
	p.Panels = append(p.Panels, shown)
	return shown
}

// describeTask fills the panel of a task that has steps.
func (d *drawing) describeTask(shown *panel, t *result.Task) {
	shown.Task = t
	shown.Status = t.Status()
	shown.Steps = t.Notable
	if !slices.ContainsFunc(t.Notable, func(s result.Step) bool { return s.Number == t.Last.Number }) {
		shown.Steps = append(slices.Clone(t.Notable), t.Last)
	}
	var facts []string
	for _, status := range result.Statuses() {
		switch ends := t.Ends[status]; {
		case ends == 1 && len(t.Ends) == 1:
			facts = append(facts, labelOf(status))
		case ends > 0:
			facts = append(facts, result.Number(ends)+" "+labelOf(status))
		}
	}
	if t.IsLoop() && t.Runs() > 0 {
		facts = append(facts, result.Count(t.Turns, "turn"))
	}
	if t.NoRows > 0 {
		shown.Status = result.Partial
		facts = append(facts, "no rows")
	}
	shown.Facts = strings.Join(facts, ", ")
	for _, step := range t.Notable {
		if step.Status == result.Failure && len(t.Causes) == 0 && shown.Explanation == "" {
			shown.Explanation = d.explain(t.Path, step.Number, "", func(e result.Shape) bool {
				return e.Kind == "task" || strings.Contains(step.Message, e.Name)
			})
		}
	}
}

// describeComponent fills the panel of a component from the paths and rejects of its flow, which may be nil.
func (d *drawing) describeComponent(shown *panel, flow *result.Task) {
	shown.Facts = "not run"
	if flow == nil {
		return
	}
	var rows, failed int64
	for _, path := range flow.Paths {
		if path.Component != shown.Name {
			continue
		}
		shown.Paths = append(shown.Paths, path)
		rows += path.Rows
		failed += path.Failed
	}
	switch {
	case len(shown.Paths) == 0:
	case failed > 0:
		shown.Status = result.Failure
		shown.Facts = result.Count(failed, "row") + " failed"
	case shown.Paths[0].Ran && shown.Paths[0].Output == "":
		shown.Status = result.Success
		shown.Facts = result.Count(shown.Paths[0].Rows, "row") + " written"
	case shown.Paths[0].Ran:
		shown.Status = result.Success
		shown.Facts = result.Count(rows, "row") + " out"
	case shown.Paths[0].Code == "input" || shown.Paths[0].Code == "unsupported":
		shown.Status = result.Skipped
		shown.Facts = "could not run"
	default:
		shown.Status = result.Failure
		shown.Facts = "refused"
	}
	if shown.Status == result.Success && shown.Paths[0].Output == "" && flow.Ends[result.Success] < flow.Runs() {
		shown.Facts = result.Count(shown.Paths[0].Rows, "row") + " arrived" // some were undone
	}
	for _, c := range flow.Causes {
		if c.Component == shown.Name {
			d.addCause(shown, c)
		}
	}
}

func (d *drawing) addCause(shown *panel, c *result.Cause) {
	first := c.First[0]
	explained := cause{Cause: c, Panel: shown.ID, Explanation: d.explain(shown.Path, first.Step, first.Inputs, func(e result.Shape) bool {
		return e.Name == c.Column || c.Column == "" && strings.Contains(first.Message, "output "+e.Name+",")
	})}
	shown.Causes = append(shown.Causes, explained)
	d.page.Rejects = append(d.page.Rejects, explained)
}

// explain returns the explanation of the first expression at a path that fits, and fails again.
func (d *drawing) explain(path string, step int64, columns result.Object, fits func(result.Shape) bool) string {
	for _, expression := range d.expressions[path] {
		if *d.explanations == 0 || !fits(expression) {
			continue
		}
		*d.explanations--
		if tree := d.page.Run.Explain(expression, step, columns); tree != "" {
			return tree
		}
	}
	return ""
}
