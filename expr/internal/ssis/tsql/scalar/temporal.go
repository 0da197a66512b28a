package scalar

import (
	"math"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
)

// Landmarks, in ticks.
const (
	year1753         = 639_905 * calendar.Day // the first datetime
	year1900         = 693_595 * calendar.Day // day 0, the date of a time alone, and the first smalldatetime
	smallDateTimeEnd = year1900 + 65_536*calendar.Day
)

// A datetime counts steps of 1/300 second. A cell holds the nearest tick, which is what it becomes as a datetime2.
const (
	stepsPerSecond = 300
	stepsPerDay    = 24 * 60 * 60 * stepsPerSecond
	firstStep      = (year1753 - year1900) / calendar.Day * stepsPerDay
	endStep        = (calendar.End - year1900) / calendar.Day * stepsPerDay
)

// stepsOf returns the nearest step to a moment, counted from 1900.
func stepsOf(moment int64) int64 {
	inSecond := (moment%calendar.Second*stepsPerSecond + calendar.Second/2) / calendar.Second
	return (moment/calendar.Second-year1900/calendar.Second)*stepsPerSecond + inSecond
}

// momentOf is the inverse of stepsOf, for a step since the year 1.
func momentOf(steps int64) int64 {
	steps += year1900 / calendar.Second * stepsPerSecond
	return steps/stepsPerSecond*calendar.Second + (steps%stepsPerSecond*calendar.Second+stepsPerSecond/2)/stepsPerSecond
}

func roundTo(moment, unit int64) int64 { return (moment + unit/2) / unit * unit }

// round returns a moment from the years 1 to 9999 as a value of the temporal type t, and whether t can hold it.
func (t Type) round(moment int64) (int64, bool) {
	switch t.Kind {
	case Date:
		return moment - moment%calendar.Day, true
	case Time:
		return roundTo(moment, calendar.Unit(t.Scale)) % calendar.Day, true
	case DateTime2:
		unit := calendar.Unit(t.Scale)
		return min(roundTo(moment, unit), calendar.End-unit), true
	}
	if moment%calendar.Second != 0 {
		moment = momentOf(stepsOf(moment))
	}
	if t.Kind == DateTime {
		return moment, year1753 <= moment && moment < calendar.End
	}
	moment = roundTo(moment, calendar.Minute)
	return moment, year1900 <= moment && moment < smallDateTimeEnd
}

// fitSteps returns a count of steps since 1900 as a datetime or a smalldatetime.
func (t Type) fitSteps(steps int64) (Cell, error) {
	if firstStep <= steps && steps < endStep {
		if moment, fits := t.round(momentOf(steps)); fits {
			return integerCell(moment), nil
		}
	}
	return Cell{}, overflow(t)
}

// moment returns a value of the temporal type t with a date, which for a time is day 0.
func (t Type) moment(c Cell) int64 {
	if t.Kind == Time {
		return year1900 + c.Integer()
	}
	return c.Integer()
}

// shown returns a value of the temporal type t as it is written: a datetime ends in .000, .003 or .007.
func (t Type) shown(c Cell) int64 {
	if t.Kind == DateTime {
		return roundTo(c.Integer(), calendar.Millisecond)
	}
	return c.Integer()
}

func toTemporal(from, to Type, style int) (Conversion, error) {
	switch {
	case from.Kind.IsText():
		return temporalReader(to, style)
	case from.Kind.isFloat():
		return func(_ *Scratch, c Cell) (Cell, error) {
			days, fraction := math.Modf(min(max(c.Real(), math.MinInt32), math.MaxInt32))
			return to.fitSteps(int64(days)*stepsPerDay + int64(fraction*stepsPerDay))
		}, nil
	case from.Kind.IsNumber():
		return func(_ *Scratch, c Cell) (Cell, error) {
			steps, fits := dec.Mul(coefficient(c), from.Scale, dec.FromInt64(stepsPerDay), 0, 0, dec.TowardZero)
			if !fits || !steps.IsInt64() {
				return Cell{}, overflow(to)
			}
			return to.fitSteps(int64(steps.Lo))
		}, nil
	}
	last := momentOf(endStep - 1)
	return func(_ *Scratch, c Cell) (Cell, error) {
		moment := from.moment(c)
		if to.Kind == DateTime {
			moment = min(moment, last) // the last instant of 9999, which stands for "never", stays in that year
		}
		moment, fits := to.round(moment)
		if !fits {
			return Cell{}, outOfRange(from.Describe(c), to)
		}
		return integerCell(moment), nil
	}, nil
}
