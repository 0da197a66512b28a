package designer

import "slices"

// The methods of this file put other tasks around a flow, each after the one before. They write today's format.

const databaseID = "{00000000-0000-0000-0000-0000000000DB}"

// database adds the package's connection to SQL Server unless it has one, and returns its id.
func (f *Flow) database() string {
	isDatabase := func(e *element) bool { return e.id == databaseID }
	if !slices.ContainsFunc(f.root.children, isDatabase) {
		manager := f.root.add("DTS:ConnectionManager", "DTS:ObjectName", "Warehouse",
			"DTS:DTSID", databaseID, "DTS:CreationName", "OLEDB")
		manager.id = databaseID
		manager.add("DTS:ObjectData").add("DTS:ConnectionManager",
			"DTS:ConnectionString", "Data Source=.;Initial Catalog=Warehouse;")
	}
	return databaseID
}

// InDatabase gives the component the package's connection to SQL Server, and properties as [Rows.Set] does.
func (r *Rows) InDatabase(properties ...string) *Rows {
	r.element.list("connections").add("connection", "connectionManagerID", r.flow.database())
	return r.Set(properties...)
}

// RunSQL adds an OLE DB Command. Its parameters are these columns, in this order.
func (r *Rows) RunSQL(name, sql string, parameters ...string) *Rows {
	command := r.rowByRow("OLEDBCommand", name, func(c *component, _ *Rows) { c.mapByName(parameters) })
	return command.InDatabase("SqlCommand=" + sql)
}

// then adds a task that starts when the last one has succeeded.
func (f *Flow) then(name, kind string) *element {
	var last *element
	for _, e := range f.root.children {
		if e.tag == "DTS:Executable" {
			last = e
		}
	}
	task := f.root.add("DTS:Executable", "DTS:ObjectName", name, "DTS:ExecutableType", kind)
	for _, e := range []*element{last, task} {
		if e.id == "" {
			e.id = f.newID()
			e.set("DTS:refId", e.id)
		}
	}
	f.root.add("DTS:PrecedenceConstraint", "DTS:ObjectName", "Before "+name, "DTS:From",
		last.id, "DTS:To", task.id, "DTS:LogicalAnd", "True")
	return task
}

// ThenSQL adds an Execute SQL Task.
func (f *Flow) ThenSQL(name, sql string) {
	f.then(name, "Microsoft.ExecuteSQLTask").add("DTS:ObjectData").add("SQLTask:SqlTaskData",
		"xmlns:SQLTask", "www.microsoft.com/sqlserver/dts/tasks/sqltask",
		"SQLTask:Connection", f.database(),
		"SQLTask:SqlStatementSource", sql)
}

// ThenFlow adds a Data Flow Task, which gets the components that are drawn from now on.
func (f *Flow) ThenFlow(name string) {
	f.task = f.then(name, "Microsoft.Pipeline")
	f.pipeline = f.task.add("DTS:ObjectData").add("pipeline")
}

// ForEachFile puts the first task into a loop over files, and has a Flat File Source read each of them.
// It must be called before another task is added.
func (r *Rows) ForEachFile(folder, pattern string) *Rows {
	const stringVariant = 8
	f := r.flow
	f.Variable("File", stringVariant, "", "")
	f.root.children = slices.DeleteFunc(f.root.children, func(e *element) bool { return e == f.task })
	loop := f.root.add("DTS:Executable", "DTS:ObjectName", "Each file", "DTS:ExecutableType", "STOCK:FOREACHLOOP")
	loop.children = append(loop.children, f.task)
	enumerator := loop.add("DTS:ForEachEnumerator", "DTS:CreationName", "Microsoft.ForEachFileEnumerator")
	properties := enumerator.add("DTS:ObjectData").add("ForEachFileEnumeratorProperties")
	properties.add("FEFEProperty", "Folder", folder)
	properties.add("FEFEProperty", "FileSpec", pattern)
	properties.add("FEFEProperty", "FileNameRetrievalType", "0")
	loop.add("DTS:ForEachVariableMapping", "DTS:ValueIndex", "0", "DTS:VariableName", "User::File")
	return r.FormatExpression("ConnectionString", "@[User::File]")
}
