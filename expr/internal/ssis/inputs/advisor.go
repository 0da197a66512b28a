// Package inputs finds the user's files and tables for the components of a flow, and says how to give what is missing.
// It is the only part of the engine that knows how settings are written, or words SQL.
package inputs

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Advisor words the cures that name a setting.
type Advisor struct{}

// Cure returns how the user can give a component what it needs.
func (Advisor) Cure(need external.Need, c *model.Component) string {
	switch need {
	case external.StandIn:
		return standInCure(c)
	case external.CurrentRows:
		return "Give it only the current rows: " + setting("tables", c.Name, "SELECT ...")
	case external.AnyLineEnds:
		return `If git or an editor has changed the line ends, set {"line_ends": "any"}; otherwise save the file as the connection expects it`
	case external.MoreMemory:
		return `Raise it in the settings, as in {"memory": 8192}, or run fewer rows`
	}
	return ""
}

func standInCure(c *model.Component) string {
	instead := fmt.Sprintf(`{"instead": {%s: %s}}`, phrase.QuoteJSON(c.Name), standInFor(c))
	if c.Kind.IsDestination() || c.Kind.ReadsReference() || c.Kind == model.Command {
		return "Stand in for it: " + instead
	}
	return "Put a table of its output in its place: " + setting("tables", c.Name, "table") + ", or stand in for it: " + instead
}

// standInFor returns a stand-in that sets the first few of the component's own columns.
func standInFor(c *model.Component) string {
	const most = 8
	var sets []string
	for _, output := range c.Outputs {
		if output.IsError {
			continue
		}
		for _, column := range output.Columns[:min(len(output.Columns), most)] {
			sets = append(sets, phrase.QuoteJSON(column.Name)+`: "expression"`)
		}
		break
	}
	if sets == nil {
		return "{}"
	}
	return `{"set": {` + strings.Join(sets, ", ") + "}}"
}

func setting(key, name, value string) string {
	return fmt.Sprintf("{%s: {%s: %s}}", phrase.QuoteJSON(key), phrase.QuoteJSON(name), phrase.QuoteJSON(value))
}
