package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/layout"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// picture is one surface of the designer: a control flow, a data flow or an event handler.
type picture struct {
	ID, Name, Kind string
	Status         result.Status
	Root           *figure
}

// figure is a box with all that is drawn in it.
type figure struct {
	*layout.Box
	Panel   *panel
	Title   string // its name, cut to fit
	Icon    string
	Inner   []*figure
	Lines   []*line
	HasMore bool // whether it has warnings, or rejects that did not fail it
}

// line is an arrow with its look.
type line struct {
	*layout.Arrow
	Class, Text, Tip string
}

// The size of a box, in pixels.
const (
	boxHeight   = 50
	narrowest   = 170
	widest      = 270
	besideText  = 60  // for the icon and the margins
	letterWidth = 7.5 // a little more than most letters take
)

// drawing makes the pictures of one package.
type drawing struct {
	page         *runPage
	tasks        map[string]*result.Task
	boxes        map[string][]result.Shape // by the path of their parent
	arrows       map[string][]result.Shape // by the path at which they start
	expressions  map[string][]result.Shape
	explanations *int // how many more may be tried
}

func newDrawing(p *runPage, root *result.Task, explanations *int) *drawing {
	d := &drawing{
		page: p, explanations: explanations, tasks: map[string]*result.Task{},
		boxes: map[string][]result.Shape{}, arrows: map[string][]result.Shape{}, expressions: map[string][]result.Shape{},
	}
	root.Walk(func(t *result.Task) { d.tasks[t.Path] = t })
	for _, shape := range p.Run.Shapes(root) {
		switch shape.Form {
		case "box":
			d.boxes[shape.Parent] = append(d.boxes[shape.Parent], shape)
		case "arrow":
			d.arrows[shape.Path] = append(d.arrows[shape.Path], shape)
		default:
			d.expressions[shape.Path] = append(d.expressions[shape.Path], shape)
		}
	}
	return d
}

const (
	flowKind      = "Data Flow Task"
	dataFlowTitle = "Data flow"
)

// draw adds the picture of what is inside the box at a path, and after it those of the flows and handlers in that.
func (d *drawing) draw(path, name, kind string) *picture {
	p := &picture{ID: "d" + strconv.Itoa(len(d.page.Pictures)+1), Name: name, Kind: kind, Status: result.NotReached}
	d.page.Pictures = append(d.page.Pictures, p)
	p.Root = &figure{Box: &layout.Box{IsContainer: true}}
	task := d.tasks[path]
	if task != nil {
		p.Status = task.Status()
	}
	if task != nil && kind != dataFlowTitle {
		p.Root.Panel = d.page.newPanel(result.Shape{Name: task.Name, Kind: task.Kind, Path: path})
		d.describeTask(p.Root.Panel, task)
	}
	d.fill(p.Root, path, kind == dataFlowTitle)
	if p.Root.Panel != nil {
		d.drawHandlers(p.Root.Panel)
	}
	layout.Arrange(p.Root.Box)
	return p
}

// fill adds the boxes and arrows that are inside a figure.
func (d *drawing) fill(parent *figure, path string, isFlow bool) {
	figures := map[string]*figure{}
	for _, box := range d.boxes[path] {
		if box.Kind == result.HandlerKind || figures[box.Path] != nil {
			continue
		}
		f := d.figure(box, isFlow)
		figures[box.Path] = f
		parent.Inner = append(parent.Inner, f)
		parent.Children = append(parent.Children, f.Box)
	}
	for _, from := range parent.Inner {
		for _, arrow := range d.arrows[from.Panel.Path] {
			to := figures[arrow.LeadsTo]
			if to == nil {
				continue
			}
			l := lineOf(arrow, from.Panel)
			l.Arrow = &layout.Arrow{From: from.Box, To: to.Box}
			parent.Lines = append(parent.Lines, l)
			parent.Arrows = append(parent.Arrows, l.Arrow)
		}
	}
}

func (d *drawing) figure(box result.Shape, isComponent bool) *figure {
	shown := d.page.newPanel(box)
	f := &figure{Panel: shown, Icon: iconOf(box.Kind)}
	f.Box = &layout.Box{Height: boxHeight, Saved: layout.Point{X: box.X, Y: box.Y}, SavedWidth: box.Width}
	task := d.tasks[box.Path]
	switch {
	case isComponent:
		d.describeComponent(shown, d.tasks[box.Parent])
	case task != nil:
		d.describeTask(shown, task)
		f.IsContainer = strings.HasSuffix(box.Kind, "Container")
	}
	f.HasMore = len(shown.Causes) > 0 || slices.ContainsFunc(shown.Paths, func(p *result.Path) bool { return p.Warning != "" }) ||
		slices.ContainsFunc(shown.Steps, func(s result.Step) bool { return s.Warning != "" })
	letters := max(utf8.RuneCountInString(box.Name), len(shown.Facts))
	f.Width = min(max(besideText+letterWidth*float64(letters), narrowest), widest)
	f.Title = phrase.Fit(box.Name, int((f.Width-besideText)/letterWidth+0.5))
	if isComponent {
		return f
	}
	if f.IsContainer {
		d.fill(f, box.Path, false)
	}
	if box.Kind == flowKind && len(d.boxes[box.Path]) > 0 {
		shown.Opens = append(shown.Opens, d.draw(box.Path, box.Name, dataFlowTitle))
	}
	if task != nil {
		d.collectCauses(shown, task)
	}
	d.drawHandlers(shown)
	return f
}

// collectCauses gives a task's panel its rejects, those of its components too.
func (d *drawing) collectCauses(shown *panel, task *result.Task) {
	for _, c := range task.Causes {
		if i := slices.IndexFunc(d.page.Rejects, func(known cause) bool { return known.Cause == c }); i >= 0 {
			shown.Causes = append(shown.Causes, d.page.Rejects[i])
		} else {
			d.addCause(shown, c)
		}
	}
}

func (d *drawing) drawHandlers(owner *panel) {
	for _, box := range d.boxes[owner.Path] {
		if box.Kind == result.HandlerKind && d.tasks[box.Path] != nil {
			owner.Opens = append(owner.Opens, d.draw(box.Path, box.Name+" of "+owner.Name, "Event handler"))
		}
	}
}

// lineOf gives a path its count. A constraint is named unless it is the usual one, as its colour alone would not do.
func lineOf(arrow result.Shape, from *panel) *line {
	const longest = 22
	l := &line{Class: strings.ReplaceAll(strings.ToLower(arrow.Kind), "error path", "path errors"), Tip: cmp.Or(arrow.Text, arrow.Name, arrow.Kind)}
	var words []string
	if kind := strings.TrimSuffix(arrow.Kind, " or"); kind == "Failure" || kind == "Completion" {
		words = append(words, kind)
	}
	if arrow.Text != "" {
		words = append(words, "fx "+phrase.Fit(arrow.Text, longest))
	}
	if arrow.Name != "" && (len(from.Paths) > 1 || arrow.Kind == "Error path") {
		words = append(words, phrase.Fit(strings.TrimPrefix(arrow.Name, from.Kind+" "), longest))
	}
	for _, path := range from.Paths {
		if path.Output == arrow.Name && path.Ran {
			words = append(words, result.Count(path.Rows, "row"))
		}
	}
	l.Text = strings.Join(words, ": ")
	return l
}

// Polyline returns the points of a line as SVG takes them.
func (l *line) Polyline() string {
	var points []string
	for _, p := range l.Points {
		points = append(points, fmt.Sprintf("%.0f,%.0f", p.X, p.Y))
	}
	return strings.Join(points, " ")
}

// iconOf returns the name of a symbol of the page for a kind of task or component.
func iconOf(kind string) string {
	for _, choice := range [...]struct{ word, icon string }{
		{"Loop", "loop"}, {"Sequence", "sequence"}, {"Data Flow", "flow"}, {"Mail", "mail"}, {"Package", "sequence"},
		{"Script", "script"}, {"Process", "script"}, {"File", "file"}, {"Excel", "file"},
		{"Expression", "formula"}, {"Derived", "formula"}, {"Lookup", "lookup"},
		{"Split", "split"}, {"Multicast", "split"}, {"Union", "merge"}, {"Merge", "merge"},
		{"SQL", "database"}, {"Bulk", "database"}, {"OLE DB", "database"}, {"Source", "database"}, {"Destination", "database"},
	} {
		if strings.Contains(kind, choice.word) {
			return choice.icon
		}
	}
	return "rows"
}
