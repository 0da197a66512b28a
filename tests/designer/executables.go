package designer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// drawExecutable adds a task or a container of an outline.
func (d *drawing) drawExecutable(in *box, l outlineLine) *box {
	b := &box{root: in.root, path: in.path + `\` + l.name}
	b.element = d.item(in.element, "Executable", "ObjectName", l.name, "DTSID", idOf(b.path))
	if !d.old {
		b.element.setAll("refId", b.path)
	}
	var own []string // the settings that belong to the task, and not to what hosts it
	for pair := range slices.Chunk(l.settings, 2) {
		switch pair[0] {
		case "Disabled", "MaxErrorCount", "FailParentOnFailure", "FailPackageOnFailure", "ForceExecutionResult",
			"DisableEventHandlers", "TransactionOption":
			b.element.setAll(pair...)
		default:
			own = append(own, pair...)
		}
	}
	switch l.kind {
	case "sequence":
		b.element.setAll("ExecutableType", "STOCK:SEQUENCE")
	case "for":
		b.element.setAll("ExecutableType", "STOCK:FORLOOP",
			"InitExpression", l.field(0), "EvalExpression", l.field(1), "AssignExpression", l.field(2))
	case "files", "items", "ado", "from", "nodes":
		b.element.setAll("ExecutableType", "STOCK:FOREACHLOOP")
		drawEnumerator(b.element.add("DTS:ForEachEnumerator").add("DTS:ObjectData"), l, own)
	default:
		d.drawTask(b, l)
		b.data.set(own...)
	}
	return b
}

func drawEnumerator(data *element, l outlineLine, settings []string) {
	switch l.kind {
	case "files":
		properties := data.add("ForEachFileEnumeratorProperties")
		for pair := range slices.Chunk(append(settings, "Folder", l.field(0), "FileSpec", l.field(1)), 2) {
			properties.add("FEFEProperty", pair...)
		}
	case "items":
		items := data.add("FEIEItems")
		for _, field := range l.fields {
			item := items.add("FEIEItem")
			for value := range strings.SplitSeq(field, ",") {
				item.add("FEIEItemValue", "Type", "8", "Value", value)
			}
		}
	case "ado":
		data.add("FEEADO", "EnumType", "EnumerateRowsInFirstTable", "VarName", l.field(0))
	case "from":
		data.add("FEEFVE", "VariableName", l.field(0))
	default:
		data.add("FEENODELIST")
	}
}

func (d *drawing) drawTask(b *box, l outlineLine) {
	wrapper := b.element.add("DTS:ObjectData")
	switch l.kind {
	case "expression":
		b.data = wrapper.add("ExpressionTask", "Expression", l.field(0))
	case "sql":
		b.data = wrapper.add("SqlTaskData", "Connection", idOf("Db"), "SqlStatementSource", l.field(0))
	case "script":
		b.data = wrapper.add("ScriptProject")
	case "process":
		b.data = wrapper.add("ExecuteProcessData")
	case "mail":
		b.data = wrapper.add("SendMailTaskData", "To", "operators@example.com")
	case "bulk":
		b.data = wrapper.add("BulkInsertTaskData", "DestinationConnectionName", idOf("Db"))
	case "filetask":
		isVariable := func(name string) string { return strconv.FormatBool(strings.Contains(name, "::")) }
		b.data = wrapper.add("FileSystemData", "TaskOperationType", l.field(0),
			"TaskSourcePath", l.field(1), "TaskIsSourceVariable", isVariable(l.field(1)),
			"TaskDestinationPath", l.field(2), "TaskIsDestinationVariable", isVariable(l.field(2)))
	case "child":
		b.data = wrapper.add("ExecutePackageTask")
		if connection, isNamed := strings.CutPrefix(l.field(0), "connection "); isNamed {
			b.data.add("Connection").text = idOf(connection)
			return
		}
		b.data.add("UseProjectReference").text = "True"
		b.data.add("PackageName").text = l.field(0)
	case "flow":
		const idsOfAFlow = 1000
		b.data = wrapper.add("pipeline")
		b.flow = &Flow{old: d.old, root: b.root, task: b.element, pipeline: b.data, ids: d.ids}
		d.ids += idsOfAFlow
	default:
		panic("an outline has no kind " + l.kind)
	}
}

// drawComponent continues a flow from its last output. A name such as Write<Read.Errors starts from that output instead.
func (d *drawing) drawComponent(in *box, l outlineLine) {
	from := in.rows
	name, feeder, isBranch := strings.Cut(l.name, "<")
	if isBranch {
		component, output, _ := strings.Cut(feeder, ".")
		from = in.components[component].Output(output)
	}
	var rows *Rows
	switch l.kind {
	case "file":
		rows = in.flow.FileSource(name, l.fields[1:]...).at(l.field(0))
	case "tofile":
		rows = from.ToFile(name, l.fields[1:]...).at(l.field(0))
	case "table":
		rows = in.flow.Source(name, l.fields[1:]...).onDatabase(l.field(0))
	case "to":
		rows = from.To(name, cmp.Or(l.setting("on"), "fail"), l.fields[1:]...).onDatabase(l.field(0))
	case "derive":
		rows = from.Derive(name, l.fields...)
	case "custom":
		rows = from.Plain("ScriptComponentHost", name, l.fields...).Set("SourceCode=")
	case "cache":
		rows = from.cacheTransform(name).on(l.field(0))
	case "lookup":
		rows = from.Lookup(name, "fail", l.fields[1:2], l.fields[2:]...).on(l.field(0))
	case "count":
		rows = from.Plain("RowCount", name).Set("VariableName=" + l.field(0))
	case "recordset":
		rows = &Rows{component: in.flow.component("RecordsetDestination", name, from)}
		rows.Set("VariableName=" + l.field(0))
		for _, column := range l.fields[1:] {
			rows.read(0, column)
		}
	default:
		panic("a flow of an outline has no kind " + l.kind)
	}
	for pair := range slices.Chunk(l.settings, 2) {
		rows.element.property(pair[0], pair[1])
	}
	if in.components == nil {
		in.components = map[string]*Rows{}
	}
	in.components[name] = rows
	in.rows = rows
}

// at gives a flat file its path, or after = an expression for that.
func (r *Rows) at(path string) *Rows {
	if expression, isComputed := strings.CutPrefix(path, "="); isComputed {
		return r.FormatExpression("ConnectionString", expression)
	}
	return r.Format("ConnectionString=" + path)
}

// on connects a component to a connection of the outline.
func (r *Rows) on(connection string) *Rows {
	r.element.list("connections").add("connection", "connectionManagerID", idOf(connection))
	return r
}

// onDatabase connects a component to the connection Db, for a table or a query.
func (r *Rows) onDatabase(table string) *Rows {
	r.on("Db")
	if strings.HasPrefix(table, "SELECT ") {
		return r.Set("AccessMode=2", "SqlCommand="+table)
	}
	return r.Set("AccessMode=0", "OpenRowset="+table)
}
