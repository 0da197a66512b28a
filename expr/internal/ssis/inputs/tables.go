package inputs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

const defaultSchema = "dbo"

// Tables finds the tables of flows that are run alone: those that the user has given, and else those of the right name.
type Tables struct {
	*Given
	// Find returns the user's table of a name, or nil. It may be nil itself.
	Find func(name string) (UserTable, error)
	// AllRequests returns those of every flow that is run. It is called only to word an error.
	AllRequests func() []external.Request
	Flows       []*model.Flow

	names       map[*model.Component]model.TableName // as far as they have been read
	suggestions map[string][]external.Wanted         // the columns for each suggested name, in lower case
	requests    []external.Request
}

func (t *Tables) nameOf(c *model.Component) model.TableName {
	name, known := t.names[c]
	if !known {
		if t.names == nil {
			t.names = map[*model.Component]model.TableName{}
		}
		name = c.TableName()
		t.names[c] = name
	}
	return name
}

// Replaces also takes a table that has the name of a component which we could not run.
func (t *Tables) Replaces(c *model.Component) (bool, error) {
	if isGiven := t.IsGiven(c); isGiven || c.Kind != model.Transformation {
		return isGiven, nil
	}
	name, err := t.firstExisting([]string{c.Place.String(), c.Name})
	return name != "", err
}

// Open returns the table of the most exact name.
func (t *Tables) Open(request external.Request) (external.Table, error) {
	fitting := func() string { return t.fitting(request) }
	if _, isGiven := t.tables.find(tableKeys(request.Component, request.Output)); isGiven {
		return t.open(request, fitting)
	}
	table, name, err := t.openFirst(t.tableNames(request))
	if err != nil {
		return nil, err
	}
	if table == nil {
		return nil, missingTable(request, "there is no table for it", fitting())
	}
	if err := t.checkServesOne(request, name); err != nil {
		table.Close()
		return nil, err
	}
	return readUserTable(table, request.Columns, fitting)
}

// tableNames returns the names under which a table serves a request, the most exact first.
func (t *Tables) tableNames(request external.Request) []string {
	c := request.Component
	if request.Output != nil {
		return []string{ownName(request), request.Output.Name}
	}
	names := []string{c.Place.String(), c.Name}
	if table := t.nameOf(c); table.Name != "" {
		names = append(names, qualifiedNames(table)...)
		names = append(names, strings.TrimSuffix(table.Name, "$")) // a worksheet's name ends so
	}
	return slices.Compact(names)
}

// qualifiedNames returns the names of a table from the longest to the shortest.
func qualifiedNames(table model.TableName) []string {
	inSchema := cmp.Or(table.Schema, defaultSchema) + "." + table.Name
	if table.Database == "" {
		return []string{inSchema, table.Name}
	}
	return []string{table.Database + "." + inSchema, inSchema, table.Name}
}

func (t *Tables) openFirst(names []string) (UserTable, string, error) {
	if t.Find == nil {
		return nil, "", nil
	}
	for _, name := range names {
		table, err := t.Find(name)
		if err != nil {
			return nil, "", external.Fatal{Err: err}
		}
		if table != nil {
			return table, name, nil
		}
	}
	return nil, "", nil
}

func (t *Tables) firstExisting(names []string) (string, error) {
	table, name, err := t.openFirst(names)
	if table != nil {
		table.Close()
	}
	return name, err
}

// areDifferent reports whether two names are known to mean two tables. One without a database may be in any.
func areDifferent(a, b model.TableName) bool {
	switch {
	case a.Name == "" || b.Name == "":
		return false
	case a.Database != "" && b.Database != "" && !strings.EqualFold(a.Database, b.Database):
		return true
	}
	sameSchema := strings.EqualFold(cmp.Or(a.Schema, defaultSchema), cmp.Or(b.Schema, defaultSchema))
	return !sameSchema || !strings.EqualFold(a.Name, b.Name)
}

// rivals returns the components that read another table than c, and that a table of some name would serve too.
func (t *Tables) rivals(c *model.Component, name string) []*model.Component {
	var rivals []*model.Component
	own := t.nameOf(c)
	for _, flow := range t.Flows {
		for _, other := range flow.Components {
			readsTable := other.Kind == model.Source || other.Kind.ReadsReference()
			if other == c || !readsTable || other.StandIn != nil || t.IsGiven(other) || !areDifferent(own, t.nameOf(other)) {
				continue
			}
			if containsFold(t.tableNames(external.Request{Component: other}), name) {
				rivals = append(rivals, other)
			}
		}
	}
	return rivals
}

func containsFold(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

// checkServesOne returns an error if the table that was found for a request would also be found for another table of the
// package. A Lookup of one in the other would then match every row with itself.
func (t *Tables) checkServesOne(request external.Request, name string) error {
	c := request.Component
	for _, rival := range t.rivals(c, name) {
		theirs, err := t.firstExisting(t.tableNames(external.Request{Component: rival}))
		if err != nil {
			return err
		}
		if strings.EqualFold(theirs, name) {
			cure := "Name a table for each in the settings, as in " + setting("tables", c.Name, "table") +
				", or make one with the full name: " + t.fitting(request)
			return external.Errorf(expr.CodeInput, cure, "the one table %s would serve both for %s and for %s, which %s reads",
				quote(name), quote(qualifiedNames(t.nameOf(c))[0]), quote(qualifiedNames(t.nameOf(rival))[0]), quote(rival.Name))
		}
	}
	return nil
}

// fitting returns the statement that makes a table for a request. All that read one table get the same statement,
// with the columns of them all, and no two others get one name.
func (t *Tables) fitting(request external.Request) string {
	if t.suggestions == nil {
		t.requests = t.AllRequests()
		t.suggestions = map[string][]external.Wanted{}
		for _, other := range t.requests {
			if !t.IsGiven(other.Component) {
				key := strings.ToLower(t.suggestedName(other))
				t.suggestions[key] = append(t.suggestions[key], other.Columns...)
			}
		}
	}
	name := t.suggestedName(request)
	return createTable(name, slices.Concat(t.suggestions[strings.ToLower(name)], request.Columns))
}

// suggestedName returns the shortest name that no request for other rows has.
func (t *Tables) suggestedName(request external.Request) string {
	c := request.Component
	if request.Output != nil {
		return ownName(request)
	}
	if table := t.nameOf(c); table.Name != "" {
		for _, name := range slices.Backward(qualifiedNames(table)) {
			if len(t.rivals(c, name)) == 0 {
				return name
			}
		}
		return c.Place.String()
	}
	isShared := slices.ContainsFunc(t.requests, func(other external.Request) bool {
		return other.Component != c && containsFold(t.tableNames(other), c.Name)
	})
	if isShared {
		return c.Place.String()
	}
	return c.Name
}
