// Package designer draws small packages for tests and benchmarks, and saves them as SSIS's designer would.
//
// A column is described by its name, its type as a package spells it, any settings, and after a colon any expression:
//
//	Label wstr,20 truncation=ignore : UPPER(Name)
//
// The settings error and truncation are its dispositions, sorted is its sort key position, and any other is a custom property.
package designer

import (
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"
)

// Flow is a package whose first Data Flow Task is named Load.
type Flow struct {
	old        bool
	root, task *element
	pipeline   *element
	ids        int

	connections map[string]*element // by name
}

// New returns an empty flow. An old one has the format of 2008, where classes are GUIDs and ids are numbers.
func New(old bool) *Flow {
	f := &Flow{old: old, root: &element{tag: "DTS:Executable"}, connections: map[string]*element{}}
	f.root.set("xmlns:DTS", "www.microsoft.com/SqlServer/Dts", "DTS:ObjectName", "Nightly", "DTS:DTSID",
		"{00000000-0000-0000-0000-0000000000AA}")
	version := "8"
	if old {
		version = "3"
	}
	f.root.add("DTS:Property", "DTS:Name", "PackageFormatVersion").text = version
	f.NextTask("Load")
	return f
}

// String returns the package's XML.
func (f *Flow) String() string {
	var b strings.Builder
	f.root.write(&b)
	return b.String()
}

// Locale sets the package's locale.
func (f *Flow) Locale(id int) { f.root.set("DTS:LocaleID", strconv.Itoa(id)) }

// Variable adds a variable of the User namespace with a VARIANT type code. If expression is not "", it is computed.
func (f *Flow) Variable(name string, code int, value, expression string) {
	v := f.root.add("DTS:Variable", "DTS:Namespace", "User", "DTS:ObjectName", name)
	v.add("DTS:VariableValue", "DTS:DataType", strconv.Itoa(code)).text = value
	if expression != "" {
		v.set("DTS:EvaluateAsExpression", "True", "DTS:Expression", expression)
	}
}

// TaskExpression adds a property expression to the task, which also holds those of its components.
func (f *Flow) TaskExpression(property, expression string) {
	f.task.add("DTS:PropertyExpression", "DTS:Name", property).text = expression
}

func (f *Flow) newID() string {
	f.ids++
	if f.old {
		return strconv.Itoa(f.ids)
	}
	return `Package\Load\Object` + strconv.Itoa(f.ids)
}

// identified adds an element that has an id.
func (f *Flow) identified(parent *element, tag string, attributes ...string) *element {
	key := "refId"
	if f.old {
		key = "id"
	}
	e := parent.add(tag, attributes...)
	e.id = f.newID()
	return e.set(key, e.id)
}

// reference writes an id as a property holds it.
func (f *Flow) reference(id string) string {
	if f.old {
		return id
	}
	return "#{" + id + "}"
}

type element struct {
	tag, id, text string
	attributes    []string // names and values in turn
	children      []*element
}

func (e *element) set(attributes ...string) *element {
	for pair := range slices.Chunk(attributes, 2) {
		for i := 0; i < len(e.attributes); i += 2 {
			if e.attributes[i] == pair[0] {
				e.attributes = slices.Delete(e.attributes, i, i+2)
			}
		}
		e.attributes = append(e.attributes, pair...)
	}
	return e
}

func (e *element) add(tag string, attributes ...string) *element {
	e.children = append(e.children, (&element{tag: tag}).set(attributes...))
	return e.children[len(e.children)-1]
}

// list returns the child that wraps a list, such as outputs.
func (e *element) list(tag string) *element {
	if i := slices.IndexFunc(e.children, func(child *element) bool { return child.tag == tag }); i >= 0 {
		return e.children[i]
	}
	return e.add(tag)
}

func (e *element) property(name, value string) *element {
	properties := e.list("properties")
	properties.children = slices.DeleteFunc(properties.children, func(p *element) bool { return p.attributes[1] == name })
	properties.add("property", "name", name).text = value
	return e
}

// apply gives e settings of the form key=value.
func (e *element) apply(settings ...string) *element {
	dispositions := map[string]string{"fail": "FailComponent", "ignore": "IgnoreFailure", "redirect": "RedirectRow"}
	for _, setting := range settings {
		switch key, value, _ := strings.Cut(setting, "="); key {
		case "error", "truncation":
			e.set(key+"RowDisposition", dispositions[value])
		case "sorted":
			e.set("sortKeyPosition", value)
		default:
			e.property(key, value)
		}
	}
	return e
}

// typed gives a column a type such as numeric,9,2 or str,10,1252.
func (e *element) typed(spelling string) *element {
	parts := append(strings.Split(spelling, ","), "0", "0")
	e.set("dataType", parts[0])
	switch parts[0] {
	case "numeric":
		return e.set("precision", parts[1], "scale", parts[2])
	case "wstr", "str", "bytes":
		return e.set("length", parts[1], "codePage", parts[2])
	}
	return e.set("scale", parts[1])
}

func (e *element) write(b *strings.Builder) {
	b.WriteString("<" + e.tag)
	for pair := range slices.Chunk(e.attributes, 2) {
		fmt.Fprintf(b, ` %s="%s"`, pair[0], html.EscapeString(pair[1]))
	}
	b.WriteString(">" + html.EscapeString(e.text))
	for _, child := range e.children {
		child.write(b)
	}
	b.WriteString("</" + e.tag + ">")
	if len(e.children) > 0 {
		b.WriteByte('\n')
	}
}

// spec is a description of a column or an output.
type spec struct {
	name, typ  string // typ is "" where none is given
	settings   []string
	expression string
}

func parse(description string) spec {
	head, expression, _ := strings.Cut(description, " : ")
	words := strings.Fields(head)
	s := spec{name: words[0], settings: words[1:], expression: expression}
	if len(words) > 1 && !strings.Contains(words[1], "=") {
		s.typ = words[1]
		s.settings = words[2:]
	}
	return s
}
