package flow

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// tableSource gives the rows of tables, one for each output. It serves every source but a flat file, and stands in for any component.
type tableSource struct {
	source
	*node
	feeds []*feed
}

// feed is the table of one output.
type feed struct {
	*tableReader
	out     *output
	columns []*column
	sites   []site
	casts   []convert.Func // from the type in the table to that of the column
	// copies fill the error output of a source, which has columns of its own with the same names.
	copies []assignment
	blanks []*column
}

func newTableSource(n *node) component {
	return &tableSource{node: n}
}

func (s *tableSource) open() {
	outputs := s.dataOutputs()
	if len(outputs) > 1 { // such as an XML Source's; only those in use need a table
		outputs = slices.DeleteFunc(outputs, func(o *output) bool {
			return o != s.run.target && (o.to == nil || s.run.target != nil && !slices.Contains(s.run.nodes, o.to))
		})
	}
	if s.standIn {
		s.warn("it is not run: a table takes its place")
	}
	for _, o := range outputs {
		s.addFeed(o, o == s.main())
	}
}

func (s *tableSource) addFeed(o *output, isMain bool) {
	f := &feed{out: o, columns: o.schema.all()}
	var wanted []tableColumn
	needed := s.neededAfter(o)
	for _, c := range f.columns {
		want, on := tableColumn{name: c.Name, typ: c.Type, optional: s.standIn && !needed[c.Lineage]}, model.Dispositions{}
		if o.schema.byLineage[c.Lineage] != nil && len(s.Inputs) == 0 {
			on = c.Dispositions
		}
		if external := c.External; external != nil && len(s.Inputs) == 0 {
			if want.name = external.Name; external.Type.Kind != dt.Null && external.Type.Kind != c.Type.Kind && !hasData(external.Type) {
				want.typ = external.Type
			}
		}
		wanted, f.casts = append(wanted, want), append(f.casts, s.converter(want.typ, c.Type, s.Place.LocaleID))
		f.sites = append(f.sites, site{Dispositions: on, column: c, output: o, numbers: byStatus(inducedFailure, tableSourceStatus)})
	}
	if errors := s.errorOutput(); errors != nil {
		for _, to := range errors.schema.own {
			if i := slices.IndexFunc(f.columns, func(c *column) bool { return c.Name == to.Name }); i >= 0 && to.Special == 0 {
				f.copies = append(f.copies, s.assignment(f.columns[i], to, model.Dispositions{OnError: model.Ignore}, ownNumber))
			} else {
				f.blanks = append(f.blanks, to)
			}
		}
	}
	if f.tableReader = s.openTable(o, isMain, wanted); f.tableReader != nil {
		s.feeds = append(s.feeds, f)
	}
}

// neededAfter returns the lineage ids that are read after an output, or shown as the result. A table that stands in need have no other columns.
func (s *tableSource) neededAfter(o *output) map[string]bool {
	needed := map[string]bool{}
	if !s.standIn {
		return needed
	}
	if target := s.run.target; target != nil {
		for _, c := range target.schema.all() {
			needed[c.Lineage] = true
		}
	}
	after := map[*node]bool{o.to: true}
	for _, n := range s.run.nodes {
		if !after[n] {
			continue
		}
		for _, out := range n.outputs {
			after[out.to] = true
		}
		for _, input := range n.Inputs {
			for _, c := range input.Columns {
				needed[c.Lineage] = true
			}
		}
	}
	return needed
}

func (s *tableSource) give() bool {
	if len(s.feeds) == 0 {
		return false
	}
	f, frame := s.feeds[0], &s.run.frame
	if !f.next() {
		s.feeds = s.feeds[1:]
		return true
	}
	s.run.origin = origin{s.number, f.row}
	for i, c := range f.columns {
		v, err := f.value(i)
		if err == nil && f.casts[i] != nil && !v.IsNull() {
			v, err = f.casts[i](&frame.Arena, v)
		}
		if frame.Slots[c.slot] = v; err != nil {
			s.fault(&f.sites[i], forColumn(err), f.shown(i))
		}
	}
	if s.fate == model.Redirect {
		s.assign(f.copies)
		s.setNull(f.blanks)
	}
	s.pass(f.out)
	return true
}
