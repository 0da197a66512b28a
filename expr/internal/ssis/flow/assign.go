package flow

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// assignment fills a column from another, converting its value if their types differ.
type assignment struct {
	site
	from, to int
	convert  convert.Func
}

// assignment returns the step that fills to from from. A fault in it goes by the given dispositions.
func (n *node) assignment(from, to *column, on model.Dispositions, numbers numbering) assignment {
	return assignment{
		site: site{Dispositions: on, column: to, reads: []*column{from}, numbers: numbers},
		from: from.slot, to: to.slot, convert: n.converter(from.Type, to.Type, n.Place.LocaleID),
	}
}

// copying is assignment for a component that has no dispositions, and whose columns should have the same type on both sides.
func (n *node) copying(from, to *column) assignment {
	return n.assignment(from, to, model.Dispositions{}, byStatus(conversionFailure, conversionStatus))
}

func (n *node) assign(assignments []assignment) {
	row := n.run.frame.Slots
	for i := range assignments {
		a := &assignments[i]
		if row[a.to] = row[a.from]; a.convert != nil {
			n.convertSlot(a.to, a.convert, &a.site)
		}
	}
}

func (n *node) convertSlot(slot int, conversion convert.Func, s *site) {
	f := &n.run.frame
	if v := f.Slots[slot]; !v.IsNull() {
		var err *diag.Error
		if f.Slots[slot], err = conversion(&f.Arena, v); err != nil {
			n.fault(s, forColumn(err))
		}
	}
}

// converter returns the cast between two types. Components convert more pairs than the language lets one cast, and those go by way of text.
func (n *node) converter(from, to dt.Type, localeID int) convert.Func {
	if from == to {
		return nil
	}
	l, text := n.locale(localeID), dt.Of(dt.WStr)
	switch {
	case from.Kind.IsTime() && to.Kind.IsDate():
		now, offset := calendar.FromTime(n.run.settings.Now)
		today, cast := (now+int64(offset)*calendar.Minute)/calendar.Day*calendar.Day, convert.Cast(dt.Finest(dt.DBTimestamp2), to, l)
		return convert.Then(func(_ *dt.Arena, v dt.Value) (dt.Value, *diag.Error) { return dt.TimeValue(today+v.Ticks(), 0), nil }, cast)
	case dt.CanCast(from.Kind, to.Kind), from.Kind.HoldsText():
		return convert.Cast(from, to, l)
	}
	return convert.Then(convert.Cast(from, text, l), convert.Cast(text, to, l))
}

// unbounded returns t without a length or a code page, for a value that is only compared or passed on.
func unbounded(t dt.Type) dt.Type {
	switch {
	case t.Kind.HoldsText():
		return dt.Of(dt.WStr)
	case t.Kind.IsBinary():
		return dt.Of(dt.Bytes)
	}
	return t
}

// mapping fills the columns of an output from those of one input.
type mapping struct {
	assignments []assignment
	unmapped    []*column // NULL
}

// mapInput returns the mapping of a Union All or a Merge, whose input columns each name their output column.
func (n *node) mapInput(input int, o *output) mapping {
	var m mapping
	mapped := map[*column]bool{}
	for _, c := range n.Inputs[input].Columns {
		if to := o.schema.find(model.Reference(c, "OutputColumnLineageID")); to != nil {
			m.assignments, mapped[to] = append(m.assignments, n.copying(n.read(input, c.Lineage), to)), true
		}
	}
	m.unmapped = slices.DeleteFunc(slices.Clone(o.schema.own), func(c *column) bool { return mapped[c] })
	return m
}

func (n *node) apply(m *mapping) {
	n.assign(m.assignments)
	n.setNull(m.unmapped)
}

func (n *node) setNull(columns []*column) {
	for _, c := range columns {
		n.run.frame.Slots[c.slot] = dt.NullValue()
	}
}

// assigner is a component that does nothing but fill columns.
type assigner struct {
	*node
	assignments []assignment
	out         *output
}

func (a *assigner) take(int) {
	a.assign(a.assignments)
	a.pass(a.out)
}
