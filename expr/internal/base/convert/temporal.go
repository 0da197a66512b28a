package convert

import (
	"math"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

// temporalTarget finishes conversions to a date or a time.
type temporalTarget struct {
	*conversion
	earliest int64
	unit     int64 // the finest step of the type, in ticks
}

func (c *conversion) temporalTarget() *temporalTarget {
	t := &temporalTarget{c, c.to.Earliest(), calendar.Unit(c.to.Scale)}
	if c.to.Kind == dt.DBDate {
		t.unit = calendar.Day
	}
	return t
}

func (c *conversion) toTemporal() Func {
	t := c.temporalTarget()
	switch k := c.from.Kind; {
	case k.IsTime():
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			return t.accept(a, v, calendar.DayZero+v.Ticks(), 0)
		}
	case k.IsDate():
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) { return t.accept(a, v, v.Ticks(), v.Offset()) }
	case k.HoldsText():
		return t.fromText
	case c.to.Kind == dt.FileTime:
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			return t.accept(a, v, calendar.Year1601+min(max(v.Count(), -1), calendar.End), 0)
		}
	case k == dt.R8:
		return t.fromDayCount
	}
	return c.via(dt.Of(dt.R8))
}

// accept keeps of a moment in UTC what the target type has room for.
func (t *temporalTarget) accept(a *dt.Arena, v dt.Value, ticks int64, offset int) (dt.Value, *diag.Error) {
	if t.to.Kind != dt.DBTimestampOffset {
		offset = 0
	}
	if local := ticks + int64(offset)*calendar.Minute; min(ticks, local) < t.earliest || max(ticks, local) >= calendar.End {
		return t.overflowed(a, v)
	}
	if t.to.Kind.IsTime() {
		ticks %= calendar.Day
	}
	if t.unit == calendar.Day || ticks%calendar.Second != 0 { // spares whole seconds a slow division
		ticks -= ticks % t.unit
	}
	return dt.TimeValue(ticks, offset), nil
}

func (t *temporalTarget) fromText(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	ticks, plain := calendar.ParsePlain(v.Data())
	if plain && (t.mode == locale.Lenient || t.to.Kind.IsDate() && (t.unit != calendar.Day || ticks%calendar.Day == 0)) {
		return t.accept(a, v, ticks, 0)
	}
	m, problem := t.locale.ReadDate(v.Data(), t.mode)
	if problem != locale.None {
		return t.notADate(a, v, problem)
	}
	if m.Yearless && t.to.Kind.IsDate() {
		if a.Clock == nil {
			return t.failed(a, v, "it has no year", "Write it as 2019-12-31")
		}
		now, _ := a.Clock.Read()
		year, _, _ := calendar.Date(now)
		m = m.InYear(year)
	}
	return t.fromMoment(a, v, m)
}

func (t *temporalTarget) fromMoment(a *dt.Arena, v dt.Value, m locale.Moment) (dt.Value, *diag.Error) {
	if t.mode == locale.Strict {
		if t.to.Kind == dt.DBDate && m.Clock == 0 {
			m.Offset = 0 // a midnight anywhere stands for its own date
		}
		switch {
		case t.to.Kind.IsDate() && !m.HasDate:
			return t.failed(a, v, "it has no date", "Declare the input DT_DBTIME or DT_DBTIME2")
		case t.to.Kind.IsTime() && m.HasDate && m.Midnight != calendar.DayZero:
			return t.failed(a, v, "that would lose its date", "Declare the input DT_DBTIMESTAMP, and cast it in the expression")
		case t.to.Kind == dt.DBDate && m.UTC()%calendar.Day != 0:
			return t.failed(a, v, "that would lose its time of day",
				"Declare the input DT_DBTIMESTAMP, and cast it in the expression")
		}
	}
	if !m.HasDate {
		m.Midnight = calendar.DayZero
	}
	return t.accept(a, v, m.UTC(), m.Offset)
}

// fromDayCount reads days since day zero. The fraction is the time of day whatever the sign, and is good to a millisecond.
func (t *temporalTarget) fromDayCount(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	days, fraction := math.Modf(v.Float())
	if math.Abs(days) > float64(calendar.End/calendar.Day) {
		return t.overflowed(a, v)
	}
	milliseconds := math.Round(math.Abs(fraction) * float64(calendar.Day/calendar.Millisecond))
	return t.accept(a, v, calendar.DayZero+int64(days)*calendar.Day+int64(milliseconds)*calendar.Millisecond, 0)
}

// dayCount is the inverse of fromDayCount.
func dayCount(moment int64) float64 {
	days := float64(moment/calendar.Day - calendar.DayZero/calendar.Day)
	return days + math.Copysign(float64(moment%calendar.Day)/float64(calendar.Day), days)
}

func fileTimeToCount(_ *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	return dt.IntValue(v.Ticks() - calendar.Year1601), nil
}
