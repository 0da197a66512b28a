package dtsx

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/ispac"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// Shape is one part of a package as the designer draws it.
type Shape struct {
	// Form is "box" for a task, a container, an event handler or a component, "arrow" for a precedence constraint or a
	// path, and "expression".
	Form string
	// Path is that of a box, of the box at which an arrow starts, or of what has the expression.
	Path string
	// Parent is the path of what a box is in, and LeadsTo that of the box at which an arrow ends.
	Parent, LeadsTo string
	// Name is that of a box, of the output at which a path starts, or of the column, variable or property of an expression.
	Name string
	// Kind is what a box is, as in the designer's toolbox. For an arrow it is Success, Failure, Completion or Expression,
	// each with " or" after it if that one is enough, or else Path or Error path. For an expression it is a [Kind].
	Kind string
	// Text is an expression, or the one on a constraint.
	Text string
	// Inputs has the declaration of each input of an expression, with its saved value or NULL.
	Inputs []Cell
	// X, Y, Width and Height say where a box was saved, in pixels within its parent. They are all 0 if it was not.
	X, Y, Width, Height float64
}

// Diagram returns the shapes of a package. A box comes before all that is in it.
func Diagram(files fs.FS, name string) ([]Shape, error) {
	project, err := inputs.ReadProject(ispac.Within(files), name)
	if err != nil {
		return nil, err
	}
	p, refusal := model.Load(project)
	if refusal != nil {
		return nil, refusal
	}
	d := &diagram{layout: pkgxml.Layout(project.Package)}
	for e := range p.Root.All() {
		d.executable(e)
	}
	for _, f := range p.Formulas {
		if f.Compiles && !f.Sensitive && !f.SetsPassword() {
			d.expression(f)
		}
	}
	return d.shapes, nil
}

type diagram struct {
	layout map[string]pkgxml.Rectangle
	shapes []Shape
}

func (d *diagram) box(at *model.Place, parent, name, kind string) {
	r := d.layout[at.String()]
	d.shapes = append(d.shapes, Shape{
		Form: "box", Path: at.String(), Parent: parent, Name: name, Kind: kind, X: r.X, Y: r.Y, Width: r.Width, Height: r.Height,
	})
}

func (d *diagram) executable(e *model.Executable) {
	var parent string
	if e.Parent != nil {
		parent = e.Parent.Place.String()
	}
	d.box(e.Place, parent, e.Name, string(e.Kind))
	for _, c := range e.Constraints {
		if c.From < 0 || c.To < 0 {
			continue
		}
		arrow := Shape{Form: "arrow", Path: e.Children[c.From].Place.String(), LeadsTo: e.Children[c.To].Place.String(), Kind: kindOf(c)}
		if c.Expression != nil && !c.Expression.Unused {
			arrow.Text = model.RedactExpression(c.Expression.Source)
		}
		d.shapes = append(d.shapes, arrow)
	}
	if e.Flow != nil {
		d.flow(e.Flow)
	}
}

func kindOf(c *model.Constraint) string {
	kind := "Success"
	switch {
	case c.Operation == model.ExpressionOnly:
		kind = "Expression"
	case c.Outcome == model.Failure:
		kind = "Failure"
	case c.Outcome == model.Completion:
		kind = "Completion"
	}
	if !c.IsAnd {
		kind += " or"
	}
	return kind
}

func (d *diagram) flow(f *model.Flow) {
	owners := map[string]string{} // the path of the component with each input and output
	outputs := map[string]*model.Port{}
	for _, c := range f.Components {
		d.box(c.Place, f.Place.String(), c.Name, c.Title)
		for _, port := range slices.Concat(c.Inputs, c.Outputs) {
			owners[port.ID] = c.Place.String()
		}
		for _, port := range c.Outputs {
			outputs[port.ID] = port
		}
	}
	for _, path := range f.Paths {
		output := outputs[path.From]
		if output == nil || owners[path.To] == "" {
			continue
		}
		arrow := Shape{Form: "arrow", Path: owners[path.From], LeadsTo: owners[path.To], Name: output.Name, Kind: "Path"}
		if output.IsError {
			arrow.Kind = "Error path"
		}
		d.shapes = append(d.shapes, arrow)
	}
}

func (d *diagram) expression(f *model.Formula) {
	shape := Shape{
		Form: "expression", Path: f.Place.String(), Name: f.Name, Kind: string(f.Role),
		Text: model.RedactExpression(strings.TrimSpace(f.Text)),
	}
	for _, in := range f.Arguments() {
		shape.Inputs = append(shape.Inputs, Cell{in.Declaration().String(), redacted(in.Value)})
	}
	d.shapes = append(d.shapes, shape)
}
