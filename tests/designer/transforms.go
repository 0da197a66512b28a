package designer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// rowByRow adds a transformation that passes rows on and has an error output. fill adds its columns.
func (r *Rows) rowByRow(class, name string, fill func(c *component, out *Rows)) *Rows {
	c := r.flow.component(class, name, r)
	out := c.sameRows("Output")
	fill(c, out)
	c.sameRows("Errors").asErrors()
	return out
}

// Derive adds a Derived Column. A column without a type replaces the one of its name.
func (r *Rows) Derive(name string, columns ...string) *Rows {
	return r.rowByRow("DerivedColumn", name, func(c *component, out *Rows) {
		read := c.readAll()
		for _, description := range columns {
			s := parse(description)
			e := read[s.name]
			if s.typ != "" {
				e = out.add(s.name, s.typ)
			}
			e.apply(s.settings...).property("FriendlyExpression", s.expression)
		}
	})
}

func (c *component) readAll() map[string]*element {
	read := map[string]*element{}
	for _, column := range c.from[0].columns {
		read[column.name] = c.read(0, column.name)
	}
	return read
}

// Convert adds a Data Conversion. Here and below, a column's expression is the name of the column that it comes from.
func (r *Rows) Convert(name string, columns ...string) *Rows {
	return r.rowByRow("DataConvert", name, func(c *component, out *Rows) {
		for _, description := range columns {
			s := parse(description)
			out.add(s.name, s.typ).property("FastParse", "false").apply(s.settings...).
				property("SourceInputColumnLineageID", c.refer(s.expression))
		}
	})
}

// Copy adds a Copy Column.
func (r *Rows) Copy(name, from, to string) *Rows {
	return r.rowByRow("CopyMap", name, func(c *component, out *Rows) {
		out.add(to, r.column(from).typ).property("copyColumnId", c.refer(from))
	})
}

// MapCharacters adds a Character Map. A column without a type is mapped in place.
func (r *Rows) MapCharacters(name string, columns ...string) *Rows {
	return r.rowByRow("CharacterMap", name, func(c *component, out *Rows) {
		for _, description := range columns {
			if s := parse(description); s.typ == "" {
				c.read(0, s.name).set("usageType", "readWrite").apply(s.settings...)
			} else {
				out.add(s.name, s.typ).apply(s.settings...).property("InputColumnLineageID", c.refer(s.expression))
			}
		}
	})
}

// Plain adds a transformation of any class that passes rows on, with columns of its own.
func (r *Rows) Plain(class, name string, columns ...string) *Rows {
	out := r.flow.component(class, name, r).sameRows("Output")
	for _, description := range columns {
		s := parse(description)
		out.add(s.name, s.typ).apply(s.settings...)
	}
	return out
}

// Split adds a Conditional Split, and returns its default output, Other. The conditions are saved last to first.
func (r *Rows) Split(name string, outputs ...string) *Rows {
	return r.rowByRow("ConditionalSplit", name, func(c *component, out *Rows) {
		c.readAll()
		out.port.set("name", "Other").property("IsDefaultOut", "true")
		for order, description := range slices.Backward(outputs) {
			s := parse(description)
			c.sameRows(s.name).port.apply(s.settings...).property("FriendlyExpression", s.expression).
				property("EvaluationOrder", strconv.Itoa(order))
		}
	})
}

// Branch adds a Multicast or a BDD with two outputs, One and Two, and a spare one.
func (r *Rows) Branch(class, name string) (one, two *Rows) {
	c := r.flow.component(class, name, r)
	one, two = c.sameRows("One"), c.sameRows("Two")
	c.sameRows("Spare").port.set("dangling", "true")
	if class == "Multicast" {
		for _, out := range c.outputs {
			out.port.set("exclusionGroup", "0")
		}
	}
	return one, two
}

// Lookup adds one that joins on columns of the same names, and copies others. on is the disposition
// of a miss, or "unmatched" to send it to the output Unmatched. A copy without a type replaces a column.
func (r *Rows) Lookup(name, on string, keys []string, copies ...string) *Rows {
	return r.rowByRow("Lookup", name, func(c *component, out *Rows) {
		c.element.apply("CacheType=0", "NoMatchBehavior=0")
		c.sameRows("Unmatched")
		if on == "unmatched" {
			c.element.apply("NoMatchBehavior=1")
		} else {
			out.port.apply("error=" + on)
		}
		for _, key := range keys {
			c.read(0, key).property("JoinToReferenceColumn", key)
		}
		for _, description := range copies {
			if s := parse(description); s.typ == "" {
				c.read(0, s.name).set("usageType", "readWrite").apply(s.settings...).property("CopyFromReferenceColumn", s.name)
			} else {
				out.add(s.name, s.typ).apply(s.settings...).property("CopyFromReferenceColumn", s.name)
			}
		}
	})
}

// Sort adds one that passes every column on. A key with a minus before it descends.
func (r *Rows) Sort(name string, keys ...string) *Rows {
	c := r.flow.component("Sort", name, r)
	c.element.apply("EliminateDuplicates=false")
	out := c.newRows("Output")
	read := c.readAll()
	added := map[string]*element{}
	for _, column := range r.columns {
		added[column.name] = out.add(column.name, column.typ).property("SortColumnId", r.flow.reference(column.lineage))
	}
	for i, description := range keys {
		s := parse(description)
		position := strconv.Itoa(i + 1)
		key, descends := strings.CutPrefix(s.name, "-")
		if descends {
			position = "-" + position
		}
		read[key].property("NewSortKeyPosition", position).apply(s.settings...)
		added[key].set("sortKeyPosition", position)
	}
	return out
}

// Union adds a Union All with every column that any of its inputs has, mapped by name.
func (r *Rows) Union(name string, others ...*Rows) *Rows {
	c := r.flow.component("UnionAll", name, append([]*Rows{r}, others...)...)
	r.flow.identified(c.element.list("inputs"), "input", "name", "Spare", "dangling", "true")
	return c.unite()
}

// Merge adds one whose columns are mapped as those of a Union.
func (r *Rows) Merge(name string, second *Rows) *Rows {
	out := r.flow.component("Merge", name, r, second).unite()
	out.port.set("isSorted", "true")
	return out
}

func (c *component) unite() *Rows {
	out := c.newRows("Output")
	ids := map[string]string{}
	for input, from := range c.from {
		for _, column := range from.columns {
			if ids[column.name] == "" {
				ids[column.name] = out.add(column.name, column.typ).id
			}
			c.read(input, column.name).property("OutputColumnLineageID", c.flow.reference(ids[column.name]))
		}
	}
	return out
}

// Join adds a Merge Join of type 0 (full), 1 (left) or 2 (inner) with all columns of both sides.
// A name that both have gets a 2 on the right.
func (r *Rows) Join(name string, joinType, keys int, right *Rows) *Rows {
	c := r.flow.component("MergeJoin", name, r, right)
	c.element.apply("JoinType="+strconv.Itoa(joinType), "NumKeyColumns="+strconv.Itoa(keys), "TreatNullsAsEqual=true")
	out := c.newRows("Output")
	for input, from := range c.from {
		for _, saved := range from.columns {
			name := saved.name
			if slices.ContainsFunc(out.columns, func(other column) bool { return other.name == name }) {
				name += "2"
			}
			out.add(name, saved.typ).property("InputColumnID", r.flow.reference(c.read(input, saved.name).id))
		}
	}
	return out
}

// Aggregate adds one. A column's expression is its operation and its input column, as in "sum Qty".
func (r *Rows) Aggregate(name string, columns ...string) *Rows {
	return r.flow.component("Aggregate", name, r).grouping("Output", columns)
}

// AlsoAggregate adds another output to an Aggregate.
func (r *Rows) AlsoAggregate(output string, columns ...string) *Rows {
	return r.grouping(output, columns)
}

func (c *component) grouping(output string, columns []string) *Rows {
	operations := []string{"by", "count", "all", "distinct", "sum", "average", "min", "max"}
	out := c.newRows(output)
	for _, description := range columns {
		s := parse(description)
		operation, from, _ := strings.Cut(s.expression, " ")
		e := out.add(s.name, s.typ).apply(s.settings...).
			property("AggregationType", strconv.Itoa(slices.Index(operations, operation)))
		if from != "" {
			e.property("AggregationColumnId", c.refer(from))
		}
	}
	return out
}

// Pivot adds one with a column for each of the given values of the pivot key.
// The description of that key may have its disposition.
func (r *Rows) Pivot(name, setKey, pivotKey, value string, keyValues ...string) *Rows {
	c := r.flow.component("Pivot", name, r)
	key := parse(pivotKey)
	c.read(0, setKey).property("PivotUsage", "1")
	c.read(0, key.name).property("PivotUsage", "2").apply(key.settings...)
	c.read(0, value).property("PivotUsage", "3")
	out := c.newRows("Output")
	out.add(setKey, r.column(setKey).typ).property("SourceColumn", r.flow.reference(r.column(setKey).lineage))
	for _, keyValue := range keyValues {
		out.add(keyValue, r.column(value).typ).property("SourceColumn", r.flow.reference(r.column(value).lineage)).
			property("PivotKeyValue", keyValue)
	}
	c.sameRows("Errors").asErrors()
	return out
}

// Unpivot adds one with the columns kept, Key and Value.
func (r *Rows) Unpivot(name, kept string, unpivoted ...string) *Rows {
	c := r.flow.component("UnPivot", name, r)
	out := c.newRows("Output")
	c.read(0, kept).property("DestinationColumn", r.flow.reference(out.add(kept, r.column(kept).typ).id))
	out.add("Key", "wstr,20").property("PivotKey", "true")
	value := out.add("Value", r.column(unpivoted[0]).typ)
	for _, column := range unpivoted {
		c.read(0, column).property("DestinationColumn", r.flow.reference(value.id)).property("PivotKeyValue", column)
	}
	return out
}

// Dimension adds a Slowly Changing Dimension, and returns its output Unchanged.
// A column's expression is key, changing, historical or fixed.
func (r *Rows) Dimension(name string, columns ...string) *Rows {
	c := r.flow.component("SCD", name, r)
	c.element.apply("CurrentRowWhere=", "IncomingRowChangeType=1")
	for _, description := range columns {
		s := parse(description)
		role := slices.Index([]string{"other", "key", "changing", "historical", "fixed"}, s.expression)
		c.external(c.inputs[0], c.read(0, s.name).property("ColumnType", strconv.Itoa(role)), s.name,
			cmp.Or(s.typ, r.column(s.name).typ))
	}
	for _, output := range [...]string{"Unchanged", "New", "Fixed", "Changing", "Historical", "Inferred"} {
		c.sameRows(output)
	}
	return c.outputs["Unchanged"]
}
