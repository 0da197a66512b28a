package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// This file says where a data flow that is run alone could differ from the same flow in a run of its package.

// warnOfControlFlow gives the components of every flow their Warnings.
func (p *Package) warnOfControlFlow() {
	setters := map[*Input][]*Executable{}
	for e := range p.Root.All() {
		for _, name := range e.Assigned() {
			if variable := e.Place.Variable(name); variable != nil && !e.Place.Disabled {
				setters[variable] = append(setters[variable], e)
			}
		}
	}
	for e := range p.Root.All() {
		if e.Flow == nil {
			continue
		}
		for _, c := range e.Flow.Components {
			properties := e.propertiesOf(c)
			c.warnOfSetters(e, properties, setters)
			c.warnOfPlaceholders(properties)
			if len(c.Inputs) == 0 {
				c.warnOfSwitches(e)
			}
		}
	}
}

func (c *Component) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(c.Warnings, warning) {
		c.Warnings = append(c.Warnings, warning)
	}
}

// propertiesOf returns the property expressions that bear on a component of e: its own, and those of its connection.
func (e *Executable) propertiesOf(c *Component) []*Formula {
	var properties []*Formula
	for _, f := range e.properties {
		if strings.HasPrefix(f.Name, "["+c.Name+"].") {
			properties = append(properties, f)
		}
	}
	if c.Connection != nil {
		for _, f := range c.Connection.properties {
			if c.Connection.depends(f.sets.key) {
				properties = append(properties, f)
			}
		}
	}
	return properties
}

func (c *Component) warnOfSetters(task *Executable, properties []*Formula, setters map[*Input][]*Executable) {
	read := c.variablesRead()
	for _, f := range properties {
		read = append(read, f.Inputs...)
	}
	seen := map[*Input]bool{}
	for i := 0; i < len(read); i++ {
		variable := read[i]
		if seen[variable] || variable.given {
			continue
		}
		seen[variable] = true
		if f := variable.computedBy; f != nil {
			read = append(read, f.Inputs...)
			if !f.ReadsItself {
				continue
			}
		}
		if first := slices.IndexFunc(setters[variable], task.mayFollow); first >= 0 {
			setter := setters[variable][first]
			c.warn("it reads %s as saved, but the %s %s would set it; run the whole package with ssis_execute",
				Qualified(variable.Name), setter.Kind, phrase.Quote(setter.Name))
		}
	}
}

func (c *Component) warnOfPlaceholders(properties []*Formula) {
	for _, f := range properties {
		for _, in := range f.Inputs {
			if in.Placeholder {
				c.warn("the property expression for %s reads %s, which has its value only in a real run, so a placeholder is used; "+
					"set it with variables", f.Name, in)
			}
		}
	}
}

// warnOfSwitches warns if it is not known whether SSIS would run a task at all.
func (c *Component) warnOfSwitches(task *Executable) {
	for e := task; e != nil; e = e.Parent {
		if f := e.property("Disabled"); f != nil && f.hindrance() != nil {
			c.warn("%s is taken to be enabled, as %s", phrase.Quote(e.Name), f.unapplied().Message)
		}
	}
}

// mayFollow reports whether another executable may have run by the time e starts.
func (e *Executable) mayFollow(other *Executable) bool {
	// For each container around other, which of its children leads there.
	toward := map[*Executable]*Executable{}
	for inner := other; inner.Parent != nil; inner = inner.Parent {
		toward[inner.Parent] = inner
	}
	var own *Executable
	for inner := e; inner != nil; inner = inner.Parent {
		if inner.IsLoop() && (inner == other || toward[inner] != nil) {
			return true
		}
		if own == nil && toward[inner.Parent] != nil {
			own = inner
		}
	}
	if e == other {
		return false
	}
	return own == nil || !own.Parent.leads(own, toward[own.Parent])
}

// leads reports whether a chain of constraints leads from one child of e to another.
func (e *Executable) leads(from, to *Executable) bool {
	next := map[int][]int{}
	for _, c := range e.Constraints {
		if c.From >= 0 && c.To >= 0 {
			next[c.From] = append(next[c.From], c.To)
		}
	}
	reached := []int{slices.Index(e.Children, from)}
	for i := 0; i < len(reached); i++ {
		reached = append(reached, next[reached[i]]...)
		delete(next, reached[i])
	}
	return slices.Contains(reached[1:], slices.Index(e.Children, to))
}
