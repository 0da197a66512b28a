package model

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

// column is a column of a data flow.
type column struct {
	name           string // "" if only its lineage id is known
	source, output string // the component that makes it, and which of its outputs
	lineage        string
	typ            dt.Type
	aliases        []string // the names that inputs have given it, which the designer may show instead
	label          string   // the name that sets it apart among the inputs of one component
	ambiguous      bool     // whether it stands for several columns of one name
}

// spellings returns the names that the designer may write for c, shortest first.
func (c *column) spellings() []string {
	if c.source == "" {
		return []string{c.name}
	}
	return []string{c.name, c.source + "." + c.name, c.source + "." + c.output + "." + c.name}
}

// flowColumns holds the output columns of a whole data flow, by lineage id.
type flowColumns map[string]column

func newFlowColumns(flow *Flow) flowColumns {
	columns := flowColumns{}
	for _, component := range flow.Components {
		for _, output := range component.Outputs {
			for _, c := range output.Columns {
				columns[c.Lineage] = column{name: c.Name, source: component.Name, output: output.Name, typ: c.Type}
			}
		}
	}
	for _, component := range flow.Components {
		for _, input := range component.Inputs {
			for _, read := range input.Columns {
				if read.Get("name") != "" {
					c := columns[read.Lineage]
					c.aliases = append(c.aliases, fold(read.Get("name")))
					columns[read.Lineage] = c
				}
			}
		}
	}
	return columns
}

// behind returns the column that an inputColumn reads. What the input remembers of it may be stale, so it only fills gaps.
func (f flowColumns) behind(read *Column) column {
	c := f[read.Lineage]
	c.name, c.typ = cmp.Or(c.name, read.Name), cmp.Or(c.typ, read.Type)
	return c
}

// inputColumns holds the columns that the expressions of one component can read.
type inputColumns struct {
	upstream  flowColumns
	byLineage map[string]*column
	byName    map[string]*column // by label and by every spelling, folded
	budget    *budget
}

func newInputColumns(component *Component, upstream flowColumns, b *budget) *inputColumns {
	in := &inputColumns{upstream, map[string]*column{}, map[string]*column{}, b}
	var ids []string
	for _, port := range component.Inputs {
		for _, read := range port.Columns {
			if id := read.Lineage; in.byLineage[id] == nil {
				in.add(id, upstream.behind(read))
				ids = append(ids, id)
			}
		}
	}
	// Only now is it known which names are shared.
	for _, id := range ids {
		in.label(id)
	}
	return in
}

func (in *inputColumns) add(id string, c column) {
	in.byLineage[id] = &c
	c.lineage = id
	if c.name == "" || !in.budget.spend(len(c.name)+len(c.source)+len(c.output)) {
		return
	}
	for _, spelling := range c.spellings() {
		switch key := fold(spelling); {
		case in.byName[key] == nil:
			in.byName[key] = &c
		case fold(in.byName[key].label) != key: // a label is already in use, and keeps its meaning
			in.byName[key] = &column{ambiguous: true}
		}
	}
}

// label names a column by its shortest spelling that fits no other, or failing that with a number.
func (in *inputColumns) label(id string) {
	c := in.byLineage[id]
	if in.budget.exhausted() {
		return
	}
	for _, spelling := range c.spellings() {
		if in.byName[fold(spelling)] == c && !strings.Contains(spelling, "]") {
			c.label = spelling
			return
		}
	}
	base := strings.ReplaceAll(cmp.Or(c.name, "#"+id), "]", "_") // no expression can spell a closing bracket
	for c.label = base; in.byName[fold(c.label)] != nil && in.budget.spend(len(c.label)); {
		c.label += "_" + strconv.Itoa(len(in.byName))
	}
	in.byName[fold(c.label)] = c
}

// withLineage returns the column with that id, even if the component does not list it or nothing makes it.
func (in *inputColumns) withLineage(id string) *column {
	if in.byLineage[id] == nil {
		c := in.upstream[id]
		if _, name, isPath := strings.Cut(id, ".Columns["); isPath && c.name == "" {
			c.name = strings.TrimSuffix(name, "]")
		}
		in.add(id, c)
		in.label(id)
	}
	return in.byLineage[id]
}

// named returns the column with that label or spelling, or nil.
func (in *inputColumns) named(name string) *column { return in.byName[fold(name)] }
