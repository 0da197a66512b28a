package designer

import (
	"fmt"
	"slices"
	"strings"
)

// Source adds an OLE DB Source.
func (f *Flow) Source(name string, columns ...string) *Rows {
	c := f.component("OLEDBSource", name)
	c.element.apply("AccessMode=0", "CommandTimeout=0", "SqlCommandVariable=", "OpenRowsetVariable=")
	rows, errors := c.newRows("Output"), c.newRows("Errors")
	for _, description := range columns {
		s := parse(description)
		c.external(rows.port, rows.add(s.name, s.typ).apply(s.settings...), s.name, s.typ)
		errors.add(s.name, s.typ)
	}
	errors.asErrors()
	return rows
}

// FileSource adds a Flat File Source, whose connection reads name.csv with commas, LF and a row of names.
// A column's expression is its delimiter, or a width after a #.
func (f *Flow) FileSource(name string, columns ...string) *Rows {
	c := f.component("FlatFileSource", name)
	c.element.apply("RetainNulls=false")
	rows, errors := c.newRows("Output"), c.newRows("Errors")
	for _, description := range columns {
		s := parse(description)
		c.external(rows.port, rows.add(s.name, s.typ).apply(s.settings...), s.name, s.typ)
	}
	errors.add("Line", "text")
	errors.asErrors()
	c.connect(columns)
	return rows
}

// ToFile adds a Flat File Destination, with a connection like that of a FileSource. Columns are mapped by name.
func (r *Rows) ToFile(name string, columns ...string) *Rows {
	c := r.flow.component("FlatFileDestination", name, r)
	c.element.apply("Overwrite=true")
	c.mapByName(columns)
	c.connect(columns)
	return &Rows{component: c}
}

// To adds an OLE DB Destination, whose columns are mapped by name. on is the disposition of its input.
func (r *Rows) To(name, on string, columns ...string) *Rows {
	c := r.flow.component("OLEDBDestination", name, r)
	c.element.apply("CommandTimeout=0", "FastLoadOptions=")
	c.inputs[0].apply("error=" + on)
	c.mapByName(columns)
	c.sameRows("Errors").asErrors()
	return &Rows{component: c}
}

func (c *component) mapByName(columns []string) {
	for _, description := range columns {
		var mapped *element
		s := parse(description)
		for _, known := range c.from[0].columns {
			if known.name == s.name && mapped == nil {
				mapped = c.read(0, s.name)
			}
		}
		c.external(c.inputs[0], mapped, s.name, s.typ)
	}
}

func (c *component) connect(columns []string) {
	id := fmt.Sprintf("{00000000-0000-0000-0000-%012d}", c.flow.ids)
	c.element.list("connections").add("connection", "connectionManagerID", id)
	c.file = c.flow.root.add("DTS:ConnectionManager", "DTS:ObjectName", c.name+" file", "DTS:DTSID", id,
		"DTS:CreationName", "FLATFILE")
	format := c.file.add("DTS:ObjectData").
		add("DTS:ConnectionManager", "DTS:CodePage", "65001", "DTS:ColumnNamesInFirstDataRow", "True",
			"DTS:TextQualifier", "<none>", "DTS:ConnectionString", `\\server\share\`+c.name+".csv")
	for i, description := range columns {
		s := parse(description)
		delimiter := ","
		if i == len(columns)-1 {
			delimiter = "\n"
		}
		column := format.add("DTS:FlatFileColumn", "DTS:ObjectName", s.name)
		if width, fixed := strings.CutPrefix(s.expression, "#"); fixed {
			column.set("DTS:ColumnWidth", width)
			continue
		} else if s.expression != "" {
			delimiter = s.expression
		}
		column.set("DTS:ColumnType", "Delimited", "DTS:ColumnDelimiter",
			strings.NewReplacer("\r", "_x000D_", "\n", "_x000A_", "\t", "_x0009_").Replace(delimiter))
	}
}

// Format changes the component's connection manager, with settings such as CodePage=1252.
func (r *Rows) Format(settings ...string) *Rows {
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		r.file.list("DTS:ObjectData").children[0].set("DTS:"+key, value)
	}
	return r
}

// FormatExpression adds a property expression to the component's connection manager.
func (r *Rows) FormatExpression(property, expression string) *Rows {
	r.file.add("DTS:PropertyExpression", "DTS:Name", property).text = expression
	return r
}

// MoveConnectionToProject takes the component's connection manager out of the package, and returns its .conmgr file.
func (r *Rows) MoveConnectionToProject() string {
	root := r.flow.root
	root.children = slices.DeleteFunc(root.children, func(e *element) bool { return e == r.file })
	var b strings.Builder
	r.file.write(&b)
	return b.String()
}
