package component

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// tableSource gives the rows of tables, one for each output.
// It serves every source but a flat file, and any component whose place a table takes.
type tableSource struct {
	source
	*Context
	feeds  []*feed
	giving int
}

// feed is the table of one output.
type feed struct {
	request  external.Request
	table    *tableReader
	provider int
	out      *Output
	columns  []*Column
	points   []failurePoint
	casts    []convert.Func // from the type in the table to that of the column
	record   failurePoint   // for a broken record of a file
	errorRow mapping        // a source's error output has columns of its own, with the same names
}

func newTableSource(c *Context) (Component, error) {
	if c.Replaced {
		c.Warn("it is not run: a table takes its place")
	}
	return &tableSource{Context: c}, nil
}

// plan finds what to read. That depends on the components after this one, so it cannot be done by the builder.
func (s *tableSource) plan() {
	if s.feeds != nil {
		return
	}
	outputs := s.dataOutputs()
	for _, o := range outputs {
		var read map[string]bool
		isUsed := true
		if len(outputs) > 1 || s.Replaced {
			read, isUsed = s.Host.LineagesRead(o)
		}
		if isUsed || len(outputs) == 1 { // of several, such as an XML Source has, only those in use need a table
			s.feeds = append(s.feeds, s.newFeed(o, read))
		}
	}
}

func (s *tableSource) newFeed(o *Output, read map[string]bool) *feed {
	f := &feed{out: o, columns: o.Schema(), request: external.Request{Component: s.Saved}}
	if o != s.Main() {
		f.request.Output = o.Port
	}
	numbers := byStatus(inducedFailure, tableSourceStatus)
	f.record = failurePoint{output: o, numbers: numbers}
	isSource := len(s.Inputs) == 0
	for _, c := range f.columns {
		wanted := external.Wanted{Column: external.Column{Name: c.Name, Type: c.Type}, Optional: s.Replaced && !read[c.Lineage]}
		point := failurePoint{column: c, output: o, numbers: numbers}
		if isSource {
			wanted.Column = columnInTable(c)
			point.Dispositions = c.Dispositions
		}
		if point.OnError == model.Redirect { // a broken record is never ignored, as no one cell is to blame
			f.record.OnError = model.Redirect
		}
		f.request.Columns = append(f.request.Columns, wanted)
		f.casts = append(f.casts, s.converter(wanted.Type, c.Type, s.Saved.Place.LocaleID))
		f.points = append(f.points, point)
	}
	if errorOutput := s.ErrorOutput(); errorOutput != nil {
		f.errorRow = s.mapByName(f.columns, errorOutput)
	}
	return f
}

// columnInTable returns the name and the type under which a source reads one of its columns.
func columnInTable(c *Column) external.Column {
	column := external.Column{Name: c.Name, Type: c.Type}
	if c.External == nil {
		return column
	}
	column.Name = c.External.Name
	if t := c.External.Type; t.Kind != dt.Null && t.Kind != c.Type.Kind && !hasData(t) {
		column.Type = t
	}
	return column
}

func (s *tableSource) mapByName(columns []*Column, o *Output) mapping {
	var m mapping
	for _, to := range o.schema.own {
		if from := named(columns, to.Name); from != nil && to.Special == 0 {
			m.assignments = append(m.assignments, s.assignment(from, to, model.Dispositions{OnError: model.Ignore}, ownNumber))
		} else {
			m.unmapped = append(m.unmapped, to)
		}
	}
	return m
}

func (s *tableSource) Requests() []external.Request {
	s.plan()
	var requests []external.Request
	for _, f := range s.feeds {
		requests = append(requests, f.request)
	}
	return requests
}

func (s *tableSource) Open() error {
	s.plan()
	for _, f := range s.feeds {
		table, err := s.openTable(f.request)
		if err != nil {
			return err
		}
		from := provider{source: s.Saved, unit: "row"}
		if sheet, ok := table.Table.(*sheetTable); ok {
			from.file = sheet.file.name
		}
		f.table = table
		f.provider = s.Row.addProvider(from)
	}
	return nil
}

func (s *tableSource) Close() {
	for _, f := range s.feeds {
		if f.table != nil {
			f.table.Close()
		}
	}
}

func (s *tableSource) Give() (bool, error) {
	if s.giving == len(s.feeds) {
		return false, nil
	}
	f := s.feeds[s.giving]
	if more, err := f.table.next(); !more {
		s.giving++
		return true, err
	}
	s.Row.origin = origin{f.provider, f.table.row.Number}
	var row outcome
	if fault := f.table.row.Fault; fault != "" {
		s.fail(&row, &f.record, diag.New(diag.Conversion, diag.None, "%s", fault).Advise("Correct the file"))
	}
	for i, c := range f.columns {
		v, err := f.table.value(i)
		if err == nil && f.casts[i] != nil && !v.IsNull() {
			v, err = f.casts[i](&s.Row.Arena, v)
		}
		s.Row.Slots[c.slot] = v
		if err != nil {
			s.fail(&row, &f.points[i], forColumn(err), f.table.shown(i))
		}
	}
	if row.redirects {
		s.apply(&row, &f.errorRow)
	}
	return true, s.pass(&row, f.out)
}
