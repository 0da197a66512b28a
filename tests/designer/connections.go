package designer

import "strconv"

// Connect gives the component a connection manager of a kind such as OLEDB, EXCEL or CACHE. Those of one name are one.
func (r *Rows) Connect(name, kind, connectionString string) *Rows {
	id := "Package.ConnectionManagers[" + name + "]"
	r.element.list("connections").add("connection", "connectionManagerID", id)
	if r.flow.connections[name] == nil {
		manager := r.flow.root.add("DTS:ConnectionManager", "DTS:ObjectName", name, "DTS:refId", id, "DTS:CreationName", kind)
		r.flow.connections[name] = manager.add("DTS:ObjectData").add("DTS:ConnectionManager", "DTS:ConnectionString", connectionString)
	}
	return r
}

// ReadSeveral makes the connection of a Flat File Source one for several files.
func (r *Rows) ReadSeveral(paths string) *Rows {
	r.file.set("DTS:CreationName", "MULTIFLATFILE")
	return r.Format("ConnectionString=" + paths)
}

// NextTask adds another Data Flow Task, which gets the components that are drawn from now on.
func (f *Flow) NextTask(name string) {
	f.task = f.root.add("DTS:Executable", "DTS:ObjectName", name, "DTS:ExecutableType", "Microsoft.Pipeline")
	f.pipeline = f.task.add("DTS:ObjectData").add("pipeline")
}

// Cache adds a Cache Transform that puts every column into the connection manager of its own name.
// The first is its key.
func (r *Rows) Cache(name string) *Rows {
	rows := r.cacheTransform(name).Connect(name, "CACHE", "")
	r.flow.connections[name].add("DTS:CacheColumn", "DTS:ObjectName", r.columns[0].name, "DTS:IndexPosition", "1")
	return rows
}

func (r *Rows) cacheTransform(name string) *Rows {
	c := r.flow.component("Cache", name, r)
	for _, column := range r.columns {
		c.read(0, column.name).property("CacheColumnName", column.name)
	}
	return c.sameRows("Output")
}

// SampleRows adds a Row Sampling, and returns its output Selected. The other is Unselected.
func (r *Rows) SampleRows(name string, rows int) *Rows {
	c := r.flow.component("RowSampling", name, r)
	c.element.apply("SamplingValue="+strconv.Itoa(rows), "SamplingSeed=0")
	for _, output := range [...]string{"Selected", "Unselected"} {
		out := c.newRows(output)
		out.port.property("Selected", strconv.FormatBool(output == "Selected"))
		for _, column := range r.columns {
			out.add(column.name, column.typ).property("InputColumnLineageId", r.flow.reference(column.lineage))
		}
	}
	return c.outputs["Selected"]
}

// SamplePercent is SampleRows for a Percentage Sampling.
func (r *Rows) SamplePercent(name string, percent int) *Rows {
	c := r.flow.component("PctSampling", name, r)
	c.element.apply("SamplingValue="+strconv.Itoa(percent), "SamplingSeed=0")
	c.sameRows("Unselected").port.property("Selected", "false")
	c.sameRows("Selected").port.property("Selected", "true")
	return c.outputs["Selected"]
}

// ToRecordset adds a Recordset Destination that takes every column.
func (r *Rows) ToRecordset(name, variable string) {
	c := r.flow.component("RecordsetDestination", name, r)
	c.element.apply("VariableName=" + variable)
	for _, column := range r.columns {
		c.read(0, column.name)
	}
}

// Command adds an OLE DB Command, whose parameters are mapped by name. on is the disposition of its input.
func (r *Rows) Command(name, on, sql string, parameters ...string) *Rows {
	return r.rowByRow("OLEDBCommand", name, func(c *component, _ *Rows) {
		c.element.apply("CommandTimeout=0", "SqlCommand="+sql)
		c.inputs[0].apply("error=" + on)
		c.mapByName(parameters)
	})
}
