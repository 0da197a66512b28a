package designer

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"
)

// Outline returns the XML of a whole package, in the format of 2008 if old is set.
//
// Each line of the outline is a kind and a name, and then fields after bars. What is indented below a line is inside it.
// A field such as Disabled=True is saved under that name, and what other fields mean depends on the kind:
//
//	variable Total int | 0                    its value, or =expression; a parameter is the same
//	connection Db OLEDB | connection string
//	set | MaxErrorCount=0                     more fields for the container
//	property SqlStatementSource | expression
//	link A -> B | on=failure | join=or | op=and | expression
//	sequence Box          handler OnError     script Check          process Zip
//	for Loop | init | test | next             files Each | folder | pattern
//	items Each | a,1 | b,2                    ado Each | variable   from Each | variable
//	  map User::Name                          in the order of their indexes
//	expression Set | @Total = 1               mail Tell | Subject=Done
//	sql Count | statement                     bulk Load | SourceConnectionName=In
//	  bind 0 | User::Name                     result 0 | User::Total
//	filetask Move | MoveFile | from | to      child Call | child.dtsx
//	flow Load                                   pass Parameter | User::Name
//	  file Read | path | column | ...         table Read | name or query | column | ...
//	  derive Add | column | ...               count Rows | variable     recordset Keep | variable | column name | ...
//	  to Write | table | column | ...         tofile Write | path | column | ...     custom Script | column | ...
//	  cache Fill | connection                 lookup Find | connection | key | column | ...
func Outline(outline string, old bool) string {
	flow := New(old)
	root := flow.root
	root.children = root.children[:1] // only the version
	d := &drawing{old: old}
	levels := []*box{{element: root, root: root, path: "Package"}}
	for line := range strings.Lines(outline) {
		text := strings.TrimSpace(line)
		if text == "" {
			continue
		}
		depth := (len(line) - len(strings.TrimLeft(line, " "))) / len("  ")
		levels = append(levels[:depth+1], d.draw(levels[depth], parseLine(text)))
	}
	if old {
		root.settingsAsProperties()
	}
	return flow.String()
}

type drawing struct {
	old bool
	ids int
}

// box is something that further lines may stand inside.
type box struct {
	element, root *element
	data          *element // what a task has saved
	path          string
	mappings      int
	flow          *Flow
	rows          *Rows // the last output of its flow
	components    map[string]*Rows
}

type outlineLine struct {
	kind, name string
	fields     []string
	settings   []string // names and values in turn
}

var settingField = regexp.MustCompile(`^([A-Za-z]+)=([^;]*)$`)

func parseLine(text string) outlineLine {
	parts := strings.Split(text, " | ")
	var l outlineLine
	l.kind, l.name, _ = strings.Cut(parts[0], " ")
	for _, part := range parts[1:] {
		if setting := settingField.FindStringSubmatch(part); setting != nil {
			l.settings = append(l.settings, setting[1], setting[2])
		} else {
			l.fields = append(l.fields, part)
		}
	}
	return l
}

func (l outlineLine) field(i int) string {
	if i < len(l.fields) {
		return l.fields[i]
	}
	return ""
}

func (l outlineLine) setting(name string) string {
	for pair := range slices.Chunk(l.settings, 2) {
		if pair[0] == name {
			return pair[1]
		}
	}
	return ""
}

// setAll gives e settings in the namespace of the package.
func (e *element) setAll(settings ...string) *element {
	for pair := range slices.Chunk(settings, 2) {
		e.set("DTS:"+pair[0], pair[1])
	}
	return e
}

// item adds to a list, which the newer format wraps in an element of its own.
func (d *drawing) item(parent *element, tag string, settings ...string) *element {
	if !d.old {
		parent = parent.list("DTS:" + tag + "s")
	}
	return parent.add("DTS:" + tag).setAll(settings...)
}

// settingsAsProperties respells e and all below it as the older format does.
func (e *element) settingsAsProperties() {
	for _, child := range e.children {
		child.settingsAsProperties()
	}
	if slices.Contains([]string{"DTS:Property", "DTS:PropertyExpression", "DTS:VariableValue"}, e.tag) {
		return
	}
	var kept []string
	for pair := range slices.Chunk(e.attributes, 2) {
		name, isSetting := strings.CutPrefix(pair[0], "DTS:")
		if !isSetting || name == "ExecutableType" || name == "IsFrom" {
			kept = append(kept, pair...)
			continue
		}
		e.add("DTS:Property", "DTS:Name", name).text = cmp.Or(map[string]string{"True": "-1", "False": "0"}[pair[1]], pair[1])
	}
	e.attributes = kept
}

func idOf(path string) string {
	return "{" + strings.ToUpper(uuid.NewSHA1(uuid.Nil, []byte(path)).String()) + "}"
}

// draw adds one line of an outline.
func (d *drawing) draw(in *box, l outlineLine) *box {
	if in.flow != nil && l.kind != "property" && l.kind != "handler" {
		d.drawComponent(in, l)
		return nil
	}
	switch l.kind {
	case "set":
		in.element.setAll(l.settings...)
	case "variable", "parameter":
		d.drawVariable(in, l)
	case "connection":
		name, kind, _ := strings.Cut(l.name, " ")
		e := d.item(in.root, "ConnectionManager", "ObjectName", name, "CreationName", kind, "DTSID", idOf(name))
		e.add("DTS:ObjectData").add("DTS:ConnectionManager").setAll("ConnectionString", l.field(0)).setAll(l.settings...)
		return &box{element: e}
	case "property":
		owner := in.element
		if l.name == "Directory" {
			owner = owner.list("DTS:ForEachEnumerator")
		}
		owner.add("DTS:PropertyExpression", "DTS:Name", l.name).text = l.field(0)
	case "link":
		d.drawConstraint(in, l)
	case "map":
		d.item(in.element, "ForEachVariableMapping", "VariableName", l.name, "ValueIndex", strconv.Itoa(in.mappings))
		in.mappings++
	case "bind":
		in.data.add("ParameterBinding", "ParameterName", l.name, "DtsVariableName", l.field(0)).set(l.settings...)
	case "result":
		in.data.add("ResultBinding", "ResultName", l.name, "DtsVariableName", l.field(0))
	case "pass":
		assignment := in.data.add("ParameterAssignment")
		assignment.add("ParameterName").text = l.name
		assignment.add("BindedVariableOrParameterName").text = l.field(0)
	case "handler":
		e := d.item(in.element, "EventHandler", "EventName", l.name).setAll(l.settings...)
		return &box{element: e, root: in.root, path: in.path + ".EventHandlers[" + l.name + "]"}
	default:
		return d.drawExecutable(in, l)
	}
	return nil
}

func (d *drawing) drawVariable(in *box, l outlineLine) {
	codes := map[string]string{"short": "2", "int": "3", "date": "7", "string": "8", "bool": "11", "object": "13", "decimal": "14"}
	name, typ, _ := strings.Cut(l.name, " ")
	if l.kind == "parameter" {
		e := d.item(in.element, "PackageParameter", "ObjectName", name, "DataType", codes[typ]).setAll(l.settings...)
		e.add("DTS:Property", "DTS:Name", "ParameterValue").text = l.field(0)
		return
	}
	namespace := "User"
	if name == "Propagate" {
		namespace = "System"
	}
	e := d.item(in.element, "Variable", "Namespace", namespace, "ObjectName", name).setAll(l.settings...)
	value := l.field(0)
	if expression, isComputed := strings.CutPrefix(value, "="); isComputed {
		e.setAll("EvaluateAsExpression", "True", "Expression", expression)
		value = l.field(1)
	}
	e.add("DTS:VariableValue", "DTS:DataType", codes[typ]).text = value
}

func (d *drawing) drawConstraint(in *box, l outlineLine) {
	from, to, _ := strings.Cut(l.name, " -> ")
	e := d.item(in.element, "PrecedenceConstraint", "ObjectName", from+" to "+to)
	if outcome := map[string]string{"failure": "1", "completion": "2"}[l.setting("on")]; outcome != "" {
		e.setAll("Value", outcome)
	}
	if operation := map[string]string{"only": "1", "and": "3", "or": "4"}[l.setting("op")]; operation != "" {
		e.setAll("EvalOp", operation)
	}
	if l.field(0) != "" {
		e.setAll("Expression", l.field(0))
	}
	if l.setting("join") != "or" {
		e.setAll("LogicalAnd", "True")
	}
	from = in.path + `\` + from
	to = in.path + `\` + to
	if d.old {
		e.add("DTS:Executable", "IDREF", idOf(from), "DTS:IsFrom", "-1")
		e.add("DTS:Executable", "IDREF", idOf(to), "DTS:IsFrom", "0")
		return
	}
	e.setAll("From", from, "To", to)
}
