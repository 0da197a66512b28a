package model

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// This file brings the objects of a package up to date with its variables, as SSIS does just before it uses one.

// Prepare applies the property expressions of a task or a container. It returns why the first that matters has no value.
func (p *Package) Prepare(e *Executable) *expr.Error {
	var first *expr.Error
	for _, f := range e.properties {
		changed := p.loader.reapply(f)
		switch {
		case f.sets.holder != e.element && e.Flow != nil: // the component says what it lacks
			e.flowChanged = e.flowChanged || changed
		case first == nil && f.hindrance() != nil && decidesOutcome(f.sets.key):
			first = f.unapplied()
		}
	}
	return first
}

// decidesOutcome reports whether a run needs a property of a task.
func decidesOutcome(key string) bool {
	return key != "Description" && key != "ObjectName" && key != "CheckpointFileName"
}

// IsDisabled reports whether e is switched off now, or why that cannot be known.
func (p *Package) IsDisabled(e *Executable) (bool, *expr.Error) {
	if f := e.property("Disabled"); f != nil {
		p.loader.reapply(f)
		if f.hindrance() != nil {
			return false, f.unapplied()
		}
	}
	return e.element.Flag("Disabled"), nil
}

func (l *loader) reapply(f *Formula) (changed bool) {
	l.run.Read.Add(l.run.recompute(f))
	return l.unsettled.apply(f)
}

// Connection returns a connection manager by its DTSID or its name, with its expressions applied, or nil.
func (p *Package) Connection(id string) *Connection {
	c := p.loader.findConnection(id)
	if c != nil {
		p.loader.refreshConnection(c)
	}
	return c
}

func (l *loader) refreshConnection(c *Connection) {
	changed := false
	for _, f := range c.properties {
		if !c.depends(f.sets.key) {
			continue
		}
		provenance := l.run.recompute(f)
		provenance.Secret = provenance.Secret && c.IsFile() // of a database's we show nothing
		l.run.Read.Add(provenance)
		changed = l.unsettled.apply(f) || changed || f.hindrance() != nil
	}
	if changed {
		l.describe(c)
	}
}

// PrepareFlow returns the data flow of a prepared task, with the present values in all that it reads.
func (p *Package) PrepareFlow(e *Executable) (*Flow, *expr.Error) {
	l := p.loader
	if e.flowChanged {
		e.flowChanged = false
		err := l.within(e.Place, func() { e.Flow = l.dataFlow(e.data, e.Place) })
		if err != nil {
			return nil, err
		}
	}
	for _, c := range e.Flow.Components {
		l.connect(c)
		if c.Connection != nil {
			l.refreshConnection(c.Connection)
			c.FlatFile = c.Connection.FlatFile
		}
		for _, variable := range c.variablesRead() {
			l.run.Read.Add(l.run.refresh(variable))
		}
	}
	return e.Flow, nil
}

// within makes more formulas after the package has been loaded, in the scope of a place.
func (l *loader) within(at *Place, add func()) *expr.Error {
	var outward []*Place
	for ; at != nil; at = at.parent {
		outward = append(outward, at)
	}
	l.scope = newScope()
	for _, container := range slices.Backward(outward) {
		for _, variable := range container.variables {
			l.scope.declare(variable)
		}
	}
	*l.budget = *newBudget(l.size)
	loaded := l.Formulas
	l.Formulas = nil
	add()
	added := l.Formulas
	l.Formulas = loaded
	for _, f := range added {
		for _, in := range f.Inputs {
			f.Sensitive = f.Sensitive || l.run.refresh(in).Secret
		}
		l.evaluate(f)
	}
	if l.budget.exhausted() {
		return l.budget.limitError()
	}
	return l.err
}

// Variable is Place.Variable for a name that a task holds, which may also be that of a System:: variable.
// For a name that means nothing it returns a variable without a value, whose Lack says so.
func (p *Package) Variable(name string, at *Place) *Input {
	if variable := at.Variable(name); variable != nil {
		return variable
	}
	l := p.loader
	l.scope = newScope()
	variable := l.resolve(variableName(name), at).variable
	if variable.given { // so that it keeps what a task assigns
		p.Root.Place.declare(variable)
	}
	return variable
}

// formulas returns the expressions of a component.
func (c *Component) formulas() []*Formula {
	var formulas []*Formula
	for _, port := range slices.Concat(c.Inputs, c.Outputs) {
		formulas = append(formulas, port.Formula)
		for _, column := range port.Columns {
			formulas = append(formulas, column.Formula)
		}
	}
	if c.StandIn != nil {
		formulas = append(formulas, c.StandIn.Set...)
	}
	return slices.DeleteFunc(formulas, func(f *Formula) bool { return f == nil })
}

// HasBrokenFormula reports whether an expression of a component does not compile, or reads what the package lacks.
func (c *Component) HasBrokenFormula() bool {
	return slices.ContainsFunc(c.formulas(), func(f *Formula) bool { return f.compileErr != nil || f.HasUntypedInput() })
}

// variablesRead returns the variables that the expressions, the query and the parameters of a component read.
func (c *Component) variablesRead() []*Input {
	var variables []*Input
	for _, f := range c.formulas() {
		variables = append(variables, f.Inputs...)
	}
	variables = append(variables, c.table.variable)
	// The mapping is a list such as "Parameter0:Input",{DTSID};
	for mapping := range strings.SplitSeq(c.Get("ParameterMapping"), ";") {
		if _, id, found := strings.Cut(mapping, ","); found {
			variables = append(variables, c.Variable(id))
		}
	}
	return slices.DeleteFunc(variables, func(in *Input) bool { return in == nil || in.Name.Kind != syntax.Variable })
}
