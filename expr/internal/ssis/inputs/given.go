package inputs

import (
	"maps"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Given is the settings files and tables. It goes by the names of components, as a run may load a flow anew.
// As an external.Tables it has only the tables that the user has named.
type Given struct {
	files  keyed[string]
	tables keyed[func() (UserTable, error)]
}

// NewGiven takes paths and tables by the name or the path of a component. A function may return nil for a missing table.
func NewGiven(files map[string]string, tables map[string]func() (UserTable, error)) *Given {
	return &Given{newKeyed(files), newKeyed(tables)}
}

// keyed is a setting whose keys are names that the user has written.
type keyed[T any] struct {
	values  map[string]T
	keys    []string
	isExact map[string]bool // whether something has just that name, so that the key stands for nothing else
}

func newKeyed[T any](values map[string]T) keyed[T] {
	return keyed[T]{values, slices.Sorted(maps.Keys(values)), map[string]bool{}}
}

// find returns the value for the first of some names that has one.
func (k *keyed[T]) find(names []string) (value T, found bool) {
	for _, name := range names {
		if value, found := k.values[name]; found {
			return value, true
		}
		for _, key := range k.keys {
			if !k.isExact[key] && isLooselyNamed(key, name) {
				return k.values[key], true
			}
		}
	}
	return value, false
}

// check returns an error for a key that means nothing in the flows that are run.
func (k *keyed[T]) check(what string, run, others []*model.Flow, namesOf func(*model.Component) []string) error {
	if len(k.keys) == 0 {
		return nil
	}
	used, unused := directoryOf(run, namesOf), directoryOf(others, namesOf)
	for _, key := range k.keys {
		k.isExact[key] = slices.Contains(used.names, key)
		_, err := used.Find(what, key)
		if err == nil {
			continue
		}
		if elsewhere := unused.match(key); elsewhere != nil {
			return external.Errorf(expr.CodeUsage, "Remove it, or choose that flow with the setting flow",
				"the settings name %s, which belongs to a flow that is not run: %s", quote(key), quote(elsewhere[0].Place.String()))
		}
		return err
	}
	return nil
}

func directoryOf(flows []*model.Flow, namesOf func(*model.Component) []string) *Directory[*model.Component] {
	var names Directory[*model.Component]
	for _, flow := range flows {
		for _, c := range flow.Components {
			names.Add(c, namesOf(c)...)
		}
	}
	return &names
}

// Check returns an error for a name that nothing has, or that only a flow has which is not run.
func (g *Given) Check(run, others []*model.Flow) error {
	if err := g.files.check("source of a file or connection manager of one", run, others, fileKeys); err != nil {
		return err
	}
	return g.tables.check("source or transformation", run, others, allTableKeys)
}

// fileKeys returns the keys that may name the file of a component, the most exact first.
func fileKeys(c *model.Component) []string {
	readsWorkbook := !c.Kind.IsDestination() && c.Connection != nil && c.Connection.Server == model.Excel
	if c.Kind != model.FlatFileSource && !readsWorkbook {
		return nil
	}
	keys := []string{c.Place.String(), c.Name}
	if c.Connection != nil {
		keys = append(keys, c.Connection.Name)
	}
	return keys
}

// tableKeys returns the keys that may name the table of an output, the most exact first. For nil it is the main output.
func tableKeys(c *model.Component, output *model.Port) []string {
	if c.Kind.IsDestination() {
		return nil
	}
	path := c.Place.String()
	if output != nil {
		return []string{path + "." + output.Name, c.Name + "." + output.Name}
	}
	if i := slices.IndexFunc(c.Outputs, func(p *model.Port) bool { return !p.IsError }); i >= 0 {
		suffix := "." + c.Outputs[i].Name
		return []string{path + suffix, path, c.Name + suffix, c.Name}
	}
	return []string{path, c.Name}
}

func allTableKeys(c *model.Component) []string {
	if c.Kind.IsDestination() {
		return nil
	}
	keys := []string{c.Name, c.Place.String()}
	for _, output := range c.Outputs {
		if !output.IsError {
			keys = append(keys, tableKeys(c, output)...)
		}
	}
	return keys
}

// File returns the path that the user has given for the file of a source.
func (g *Given) File(c *model.Component) (path string, isGiven bool) {
	return g.files.find(fileKeys(c))
}

// IsGiven reports whether the user has named a table for a component, or for any of its outputs.
func (g *Given) IsGiven(c *model.Component) bool {
	if len(g.tables.keys) == 0 {
		return false
	}
	_, found := g.tables.find(allTableKeys(c))
	return found
}

// Replaces is IsGiven.
func (g *Given) Replaces(c *model.Component) (bool, error) { return g.IsGiven(c), nil }

// Open returns the table that the user has named for a request.
func (g *Given) Open(request external.Request) (external.Table, error) {
	return g.open(request, func() string { return createTable(ownName(request), request.Columns) })
}

// open is Open, where fitting returns the statement that makes a table for the request.
func (g *Given) open(request external.Request, fitting func() string) (external.Table, error) {
	open, found := g.tables.find(tableKeys(request.Component, request.Output))
	if !found {
		return nil, missingTable(request, "there is no table for it", fitting())
	}
	table, err := open()
	if err != nil {
		return nil, external.Fatal{Err: err}
	}
	if table == nil {
		return nil, missingTable(request, "the table that the settings give for it does not exist", fitting())
	}
	return readUserTable(table, request.Columns, fitting)
}

// ownName returns the name of a request's component, with that of its output if that is not the main one.
func ownName(request external.Request) string {
	if request.Output == nil {
		return request.Component.Name
	}
	return request.Component.Name + "." + request.Output.Name
}

// TableCure says how to name the table for a request.
func TableCure(request external.Request) string {
	return "Name a table in the settings, as in " + setting("tables", ownName(request), "table")
}

func missingTable(request external.Request, message, fitting string) error {
	cure := TableCure(request) + ", or make one: " + fitting
	return external.Missing{Err: &expr.Error{Code: expr.CodeInput, Message: message, Cure: cure}}
}
