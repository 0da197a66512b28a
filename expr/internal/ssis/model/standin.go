package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Instead is a stand-in as the user wrote it.
type Instead struct {
	Set   []Setting
	SQL   string
	Fails bool
}

// Setting is the expression for a column or a variable.
type Setting struct{ Name, Expression string }

// StandIn is what runs in the place of a task or a component.
type StandIn struct {
	// Set has a formula for each setting, under its name as written. That of a task also has the variable that it Assigns.
	Set   []*Formula
	SQL   string
	Fails bool
}

// standIns finds the stand-in for a task or a component, and remembers which have been used.
type standIns struct {
	written map[string]Instead
	keys    map[string]string // as written, by their folded form
	usedFor map[string]string // "task" or "component", by the key
	names   map[string]bool   // that could have been keys
}

func newStandIns(written map[string]Instead) standIns {
	s := standIns{written: written, keys: map[string]string{}, usedFor: map[string]string{}, names: map[string]bool{}}
	for _, key := range slices.Sorted(maps.Keys(written)) {
		s.keys[fold(strings.TrimSpace(key))] = key
	}
	return s
}

// standInFor returns the stand-in for the object at a place. One for its path goes before one for its name.
func (l *loader) standInFor(what, name string, at *Place) (Instead, bool) {
	if l.run == nil || len(l.run.standIns.written) == 0 {
		return Instead{}, false
	}
	s := &l.run.standIns
	s.names[name] = true
	key := cmp.Or(s.keys[fold(at.String())], s.keys[fold(strings.TrimSpace(name))])
	if key == "" {
		return Instead{}, false
	}
	if cmp.Or(s.usedFor[key], what) != what {
		l.err = usage("Write its path, such as "+at.String(), "in instead, %s is both a task and a component", phrase.Quote(key))
	}
	s.usedFor[key] = what
	return s.written[key], true
}

func (s *standIns) unused() *expr.Error {
	for _, key := range slices.Sorted(maps.Keys(s.written)) {
		if s.usedFor[key] != "" {
			continue
		}
		cure := `Write its name as the designer shows it, or its path, such as Package\Load`
		if nearest := phrase.Nearest(key, slices.Sorted(maps.Keys(s.names))); nearest != "" {
			cure = "Did you mean " + phrase.Quote(nearest) + "?"
		}
		return usage(cure, "instead names %s, but there is no such task or component", phrase.Quote(key))
	}
	return nil
}

func (l *loader) taskStandIn(e *Executable) {
	instead, found := l.standInFor("task", e.Name, e.Place)
	if !found {
		return
	}
	e.StandIn = &StandIn{SQL: instead.SQL, Fails: instead.Fails}
	for _, setting := range instead.Set {
		f := l.standInFormula(e.Place, TaskRole, setting)
		if f == nil {
			continue
		}
		f.Assigns = l.resolve(variableName(setting.Name), e.Place).variable
		if f.Assigns.Warning == undefined {
			l.err = usage("Write its name with the namespace, as in User::Rate",
				"the stand-in for %s sets %s, which is no variable there", phrase.Quote(e.Name), phrase.Quote(setting.Name))
		}
		l.bind(f, nil)
		e.StandIn.Set = append(e.StandIn.Set, f)
	}
}

func (l *loader) componentStandIns(flow *Flow) {
	for _, c := range flow.Components {
		instead, found := l.standInFor("component", c.Name, c.Place)
		if !found {
			continue
		}
		if instead.SQL != "" || instead.Fails {
			l.err = usage("Remove sql and result, which are for tasks",
				"the stand-in for the component %s can only have set", phrase.Quote(c.Name))
		}
		c.StandIn = &StandIn{}
		columns := l.columnsReaching(flow, c)
		for _, setting := range instead.Set {
			if f := l.standInFormula(c.Place, DerivedRole, setting); f != nil {
				l.bind(f, columns.named)
				c.StandIn.Set = append(c.StandIn.Set, f)
			}
		}
	}
}

func (l *loader) standInFormula(at *Place, role Role, setting Setting) *Formula {
	f := l.add(at, role, setting.Name, setting.Expression)
	if f == nil {
		l.err = usage("Write one", "the stand-in for %s has no expression for %s", at, phrase.Quote(setting.Name))
		return nil
	}
	l.standInFormulas = append(l.standInFormulas, f)
	return f
}

// checkStandIns reports a mistake in what the user wrote, which is no failure of the package.
func (l *loader) checkStandIns() *expr.Error {
	for _, f := range l.standInFormulas {
		if f.Compiles {
			continue
		}
		err := *f.Err
		err.Message = fmt.Sprintf("in the stand-in for %s, the expression for %s: %s", f.Place, phrase.Quote(f.Name), err.Message)
		return &err
	}
	return nil
}

// columnsReaching returns all columns on the path that leads to c, whether or not c lists them.
func (l *loader) columnsReaching(flow *Flow, c *Component) *inputColumns {
	outputs := map[string]*Port{}
	for _, other := range flow.Components {
		for _, output := range other.Outputs {
			outputs[output.ID] = output
		}
	}
	feeders := map[string]*Port{} // by the ID of an input
	for _, path := range flow.Paths {
		feeders[path.To] = outputs[path.From]
	}
	reaching := &Port{}
	for _, input := range c.Inputs {
		for id := input.ID; feeders[id] != nil; {
			output := feeders[id]
			delete(feeders, id) // so that a cycle ends
			reaching.Columns = append(reaching.Columns, output.Columns...)
			id = output.SameRowAs
		}
	}
	return newInputColumns(&Component{Inputs: []*Port{reaching}}, newFlowColumns(flow), l.budget)
}
