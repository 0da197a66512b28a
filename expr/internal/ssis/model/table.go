package model

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// tableSettings say which table a component reads: by its name or by a query, either of which a variable may hold.
type tableSettings struct {
	text     string
	variable *Input
	isQuery  bool
}

func (l *loader) tableSettingsOf(e *pkgxml.Element) tableSettings {
	saved := func(key string) string {
		if l.unsettledIn(e, func(k string) bool { return k == key }) != nil {
			return ""
		}
		return e.Get(key)
	}
	variable := func(key string) *Input { return l.scope.find(syntax.ParseName("@" + e.Get(key))).variable }
	name := cmp.Or(saved("OpenRowset"), saved("TableOrViewName"), saved("TableName"))
	// The access modes are those of the OLE DB Source. The ADO NET Source has the same for a name and a query.
	switch mode := e.Number("AccessMode"); {
	case mode == 1 && e.Has("OpenRowsetVariable"):
		return tableSettings{variable: variable("OpenRowsetVariable")}
	case mode == 3 && e.Has("SqlCommandVariable"):
		return tableSettings{variable: variable("SqlCommandVariable"), isQuery: true}
	case mode == 0 && name != "":
		return tableSettings{text: name}
	}
	return tableSettings{text: saved("SqlCommand"), isQuery: true}
}

// TableName returns the table that a component reads, without its schema and quotes.
// It is "" for a query that does more than pick columns of one table, as its rows are not the table's.
func (c *Component) TableName() string {
	text := c.table.text
	if v := c.table.variable; v != nil && v.Known && !v.Sensitive && (v.computedBy == nil || !v.computedBy.Sensitive) {
		text = v.Value.String()
	}
	patterns := sqlPatterns()
	if c.table.isQuery {
		match := patterns.plainSelect.FindStringSubmatch(text)
		if match == nil {
			return ""
		}
		text = match[1]
	} else if !patterns.name.MatchString(text) {
		return strings.Trim(text, " '") // a worksheet, such as 'Price list$'
	}
	parts := patterns.part.FindAllString(text, -1)
	return sqltext.Unquote(parts[len(parts)-1])
}

// NamePattern matches one part of an SQL name.
const NamePattern = `(?:\[(?:[^\]]|\]\])+\]|"(?:[^"]|"")+"|` + "`[^`]+`" + `|[\pL_#][\pL\pN_#@$]*)`

type patterns struct{ part, name, plainSelect *regexp.Regexp }

var sqlPatterns = sync.OnceValue(func() patterns {
	const name = NamePattern + `(?:\.+` + NamePattern + `)*`
	const column = `(?:\*|` + name + `(?:\.\*)?)`
	return patterns{
		part: regexp.MustCompile(NamePattern),
		name: regexp.MustCompile(`^\s*` + name + `\s*$`),
		plainSelect: regexp.MustCompile(`(?i)^\s*select\s*` + column + `(?:\s*,\s*` + column + `)*\s*from\s*(` + name + `)` +
			`(?:\s+(?:as\s+)?` + NamePattern + `)?(?:\s*(?:with\s*)?\(\s*nolock\s*\))?[\s;]*$`),
	}
})
