package component

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// assignment fills a column from another, converting its value if their types differ.
type assignment struct {
	failurePoint
	from, to int
	convert  convert.Func
	// advise gives the error of a conversion its cure. If it is nil, forColumn does.
	advise func(err *diag.Error, value dt.Value) *diag.Error
}

// assignment returns the step that fills to from from. A failure in it goes by the given dispositions.
func (c *Context) assignment(from, to *Column, on model.Dispositions, numbers numbering) assignment {
	return assignment{
		failurePoint: failurePoint{Dispositions: on, column: to, reads: []*Column{from}, numbers: numbers},
		from:         from.slot,
		to:           to.slot,
		convert:      c.converter(from.Type, to.Type, c.Saved.Place.LocaleID),
	}
}

// copying is assignment for a component that has no dispositions, and whose columns should have one type on both sides.
func (c *Context) copying(from, to *Column) assignment {
	return c.assignment(from, to, model.Dispositions{}, byStatus(conversionFailure, conversionStatus))
}

func (c *Context) assign(row *outcome, assignments []assignment) {
	slots := c.Row.Slots
	for i := range assignments {
		a := &assignments[i]
		v := slots[a.from]
		if a.convert == nil || v.IsNull() {
			slots[a.to] = v
			continue
		}
		converted, err := a.convert(&c.Row.Arena, v)
		slots[a.to] = converted
		if err != nil {
			c.fail(row, &a.failurePoint, a.withCure(err, v))
		}
	}
}

func (a *assignment) withCure(err *diag.Error, value dt.Value) *diag.Error {
	if a.advise == nil {
		return forColumn(err)
	}
	return a.advise(err, value)
}

// converter returns the cast between two types, which is nil if they are the same.
// Components convert more pairs than the language lets one cast, and those go by way of text.
func (c *Context) converter(from, to dt.Type, localeID int) convert.Func {
	if from == to {
		return nil
	}
	l := c.localeOf(localeID)
	switch {
	case from.Kind.IsTime() && to.Kind.IsDate():
		return c.onToday(to, l)
	case dt.CanCast(from.Kind, to.Kind), from.Kind.HoldsText():
		return convert.Cast(from, to, l)
	}
	text := dt.Of(dt.WStr)
	return convert.Then(convert.Cast(from, text, l), convert.Cast(text, to, l))
}

// onToday returns the conversion of a time of day to that time on the day of the run.
func (c *Context) onToday(to dt.Type, l *locale.Locale) convert.Func {
	now, offset := calendar.FromTime(c.Env.Now)
	today := (now + int64(offset)*calendar.Minute) / calendar.Day * calendar.Day
	addToday := func(_ *dt.Arena, v dt.Value) (dt.Value, *diag.Error) { return dt.TimeValue(today+v.Ticks(), 0), nil }
	return convert.Then(addToday, convert.Cast(dt.Finest(dt.DBTimestamp2), to, l))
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
	unmapped    []*Column // NULL
}

// mapInput returns the mapping of a Union All or a Merge, whose input columns each name their output column.
func (c *Context) mapInput(input int, o *Output) (mapping, error) {
	var m mapping
	mapped := map[*Column]bool{}
	for _, saved := range c.Saved.Inputs[input].Columns {
		to := o.schema.find(model.Reference(saved, "OutputColumnLineageID"))
		if to == nil {
			continue
		}
		from, err := c.read(input, saved.Lineage)
		if err != nil {
			return mapping{}, err
		}
		m.assignments = append(m.assignments, c.copying(from, to))
		mapped[to] = true
	}
	m.unmapped = slices.DeleteFunc(slices.Clone(o.schema.own), func(column *Column) bool { return mapped[column] })
	return m, nil
}

func (c *Context) apply(row *outcome, m *mapping) {
	c.assign(row, m.assignments)
	c.Row.setNull(m.unmapped)
}

// filler is a component that does nothing but fill columns.
type filler struct {
	*Context
	assignments []assignment
	out         *Output
}

func (f *filler) Take(int) error {
	var row outcome
	f.assign(&row, f.assignments)
	return f.pass(&row, f.out)
}
