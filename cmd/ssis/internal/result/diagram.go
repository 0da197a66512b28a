package result

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// Shape is a row of ssis_diagram.
type Shape struct {
	Form, Path, Parent, LeadsTo string
	Name, Kind, Text            string
	Inputs                      Object
	X, Y, Width                 float64
}

func shapeOf(row Row) Shape {
	pixels := func(column int) float64 {
		n, _ := strconv.ParseFloat(row[column].Text, 64) // NULL is 0
		return n
	}
	return Shape{
		Form: row[0].Text, Path: row[1].Text, Parent: row[2].Text, LeadsTo: row[3].Text, Name: row[4].Text, Kind: row[5].Text,
		Text: row[6].Text, Inputs: Object(row[7].Text), X: pixels(8), Y: pixels(9), Width: pixels(10),
	}
}

// Shapes returns the diagram of a package of the run. If its file is not beside one that the user named,
// there is still a box for each of its tasks, but no arrows.
func (r *Run) Shapes(p *Task) []Shape {
	const text = `SELECT form, path, parent, leads_to, name, kind, text, inputs, x, y, width FROM ssis_diagram(?)`
	var candidates []string
	for _, argument := range r.Arguments {
		if filepath.Base(argument) == p.Package {
			candidates = slices.Insert(candidates, 0, argument)
		}
		candidates = append(candidates, filepath.Join(filepath.Dir(argument), p.Package), filepath.Join(argument, p.Package))
	}
	for _, candidate := range candidates {
		if shapes, err := collect(query(r.DB, shapeOf, text, candidate)); err == nil {
			return shapes
		}
	}
	var shapes []Shape
	p.Walk(func(t *Task) {
		box := Shape{Form: "box", Path: t.Path, Name: t.Name, Kind: t.Kind}
		if t.Parent != nil {
			box.Parent = t.Parent.Path
		}
		shapes = append(shapes, box)
	})
	return shapes
}

// Explain returns the tree of ssis_explain for an expression as it failed in a step, where its columns had the given
// values. It is "" if the failure does not come again, as a variable may since have been computed anew.
func (r *Run) Explain(expression Shape, step int64, columns Object) string {
	args := []any{expression.Text}
	readsVariables := false
	for _, declared := range expression.Inputs.Members() {
		in, err := expr.ParseInput(declared.Name)
		if err != nil {
			return ""
		}
		value := declared.Value
		values := columns.Members()
		name, isVariable := strings.CutPrefix(in.Name, "@")
		if isVariable {
			name = strings.Trim(name, "[]")
			readsVariables = true
			values = r.lastAssignment(name, step).Members()
		}
		for _, named := range values {
			if strings.EqualFold(named.Name, name) {
				value = named.Value
			}
		}
		args = append(args, declared.Name, value.argument())
	}
	marks := strings.TrimSuffix(strings.Repeat("?, ", len(args)), ", ")
	rows, _ := collect(query(r.DB, slices.Clone[Row], // without a row there is no explanation
		"SELECT ssis_explain("+marks+"), ssis_try("+marks+") IS NULL", slices.Concat(args, args)...))
	if len(rows) == 0 || readsVariables && rows[0].Int(1) == 0 {
		return ""
	}
	return rows[0][0].Text
}

// lastAssignment returns the variables of the last step before another that has set a variable.

func (r *Run) lastAssignment(variable string, before int64) Object {
	const text = `SELECT variables FROM run WHERE step < ? AND instr(variables, json_quote(?) || ':') ORDER BY step DESC LIMIT 1`
	found, _ := collect(query(r.DB, func(row Row) Object { return Object(row[0].Text) }, text, before, variable))
	if len(found) == 0 {
		return ""
	}
	return found[0]
}

// argument returns v for a parameter of a query.
func (v Value) argument() any {
	if v.Class == Null {
		return nil
	}
	if n, err := strconv.ParseInt(v.Text, 10, 64); err == nil && v.Class == Numeric {
		return n
	}
	if f, err := strconv.ParseFloat(v.Text, 64); err == nil && v.Class == Numeric {
		return f
	}
	return v.Text
}
