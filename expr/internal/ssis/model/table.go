package model

import (
	"regexp"
	"strings"
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// tableSettings say which table a component reads or writes: by its name or by a query, either of which a variable may hold.
type tableSettings struct {
	text     string
	variable *Input
	isQuery  bool
	err      *expr.Error // why there is no text
}

// The values of AccessMode in the components of OLE DB and Excel. Those of ADO NET have the same for a name and a query.
const (
	byName             = 0
	byNameInVariable   = 1
	byQueryInVariable  = 3 // in a source
	fastLoad           = 3 // in a destination
	fastLoadInVariable = 4
)

func (l *loader) tableSettingsOf(c *Component, e *pkgxml.Element) tableSettings {
	saved := func(key string, isQuery bool) tableSettings {
		if err := l.unsettledIn(e, func(k string) bool { return k == key }); err != nil {
			return tableSettings{isQuery: isQuery, err: err}
		}
		return tableSettings{text: e.Get(key), isQuery: isQuery}
	}
	variable := func(key string) *Input { return l.scope.find(syntax.ParseName("@" + e.Get(key))).variable }
	mode := e.Number("AccessMode")
	isFast := c.Kind == Destination && (mode == fastLoad || mode == fastLoadInVariable)
	switch {
	case e.Has("OpenRowsetVariable") && (mode == byNameInVariable || isFast && mode == fastLoadInVariable):
		return tableSettings{variable: variable("OpenRowsetVariable")}
	case e.Has("SqlCommandVariable") && mode == byQueryInVariable && !isFast:
		return tableSettings{variable: variable("SqlCommandVariable"), isQuery: true}
	case mode == byName || isFast:
		for _, key := range [...]string{"OpenRowset", "TableOrViewName", "TableName", "BulkInsertTableName"} {
			if name := saved(key, false); name.text != "" || name.err != nil {
				return name
			}
		}
	}
	return saved("SqlCommand", true)
}

// IsOLEDBDestination reports whether c is one. Before 2012 its class is a GUID, so a property tells.
func (c *Component) IsOLEDBDestination() bool {
	return c.Title == "OLE DB Destination" || c.Has("FastLoadOptions")
}

// UsesFastLoad reports whether c is an OLE DB Destination that loads in bulk.
func (c *Component) UsesFastLoad() bool {
	mode := c.Number("AccessMode")
	return c.IsOLEDBDestination() && (mode == fastLoad || mode == fastLoadInVariable)
}

// TableText returns the name of a component's table, or its SQL, as the package spells it now.
// It is "" for a component that has neither. The text may hold a secret.
func (c *Component) TableText() (text string, isQuery bool, err *expr.Error) {
	t := c.table
	if t.variable == nil {
		return t.text, t.isQuery, t.err
	}
	if err := t.variable.Lack(); err != nil {
		return "", t.isQuery, err
	}
	return t.variable.Value.String(), t.isQuery, nil
}

// Parameter is a question mark of a source's query.
type Parameter struct {
	Name     string
	Variable *Input // nil if the package lacks it
}

// Parameters returns those of a source, in their order.
func (c *Component) Parameters() []Parameter {
	var parameters []Parameter
	// The mapping is a list such as "Parameter0:Input",{DTSID};
	for mapping := range strings.SplitSeq(c.Get("ParameterMapping"), ";") {
		if name, id, found := strings.Cut(mapping, ","); found {
			name, _, _ = strings.Cut(strings.Trim(strings.TrimSpace(name), `"`), ":")
			parameters = append(parameters, Parameter{name, c.Variable(id)})
		}
	}
	return parameters
}

// TableName is the name of a table in its parts, without quotes. Those that the package leaves out are "".
type TableName struct{ Database, Schema, Name string }

// TableName returns the table that a component reads or writes.
// It is zero for a query that does more than pick columns of one table, as its rows are not the table's.
func (c *Component) TableName() TableName {
	text, isQuery, _ := c.TableText()
	if v := c.table.variable; v != nil && (v.Sensitive || v.computedBy != nil && v.computedBy.Sensitive) {
		return TableName{}
	}
	if isQuery {
		match := sqlPatterns().plainSelect.FindStringSubmatch(text)
		if match == nil {
			return TableName{}
		}
		text = match[1]
	}
	name := parseTableName(text)
	if name.Name != "" && name.Database == "" && c.Connection != nil && c.Connection.Err == nil {
		name.Database = c.Connection.Database
	}
	return name
}

func parseTableName(text string) TableName {
	patterns := sqlPatterns()
	if !patterns.name.MatchString(text) {
		return TableName{Name: strings.Trim(text, " '")} // a worksheet, such as 'Price list$'
	}
	parts := []string{"", ""}
	end := 0
	for _, at := range patterns.part.FindAllStringIndex(text, -1) {
		if strings.Count(text[end:at[0]], ".") > 1 { // as in Sales..Orders
			parts = append(parts, "")
		}
		parts = append(parts, sqltext.Unquote(text[at[0]:at[1]]))
		end = at[1]
	}
	parts = parts[len(parts)-3:]
	return TableName{parts[0], parts[1], parts[2]}
}

// TableType returns the type of an external column. A length of 0 says that the provider did not give one.
func (c *Column) TableType() dt.Type {
	t := c.Type
	if t.Length == 0 && (t.Kind.IsString() || t.Kind == dt.Bytes) {
		t.Length = dt.Open
	}
	return t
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
