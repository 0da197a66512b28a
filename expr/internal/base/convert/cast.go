// Package convert turns a value of one type into a value of another.
//
// There are two sets of rules. Cast is the language's own, which rounds and guesses as SSIS
// does. Read stands where a data-flow source would, and takes only what it can take without loss.
package convert

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

// Func converts a value that is not NULL. With a truncation it returns the cut value; with any other error, NULL.
// A nil Func stands for a conversion that changes nothing.
type Func func(*dt.Arena, dt.Value) (dt.Value, *diag.Error)

// conversion is what every Func knows before it sees a value.
type conversion struct {
	from, to dt.Type
	locale   *locale.Locale
	mode     locale.Mode
}

// Cast returns the conversion for a legal cast. A time of day that gains a date gets day zero.
//
// Text such as 21-Jun takes its year from the Clock of the arena that the Func is given. An eval.Frame sets
// that in Reset. With an arena of your own, set it to &dt.Clock{Pinned: true, Local: ticks, UTC: ticks},
// or to &dt.Clock{Now: &t}, where a zero t is set at the first need. Without a clock such text is a conversion error.
//
// A result that depends on a format which the locale does not know is an error with the code diag.Usage.
// That is no failure of the row, and must end the whole statement or flow.
// See locale.Locale.FormatsKnown.
func Cast(from, to dt.Type, l *locale.Locale) Func {
	c := &conversion{from, to, l, locale.Lenient}
	switch k := to.Kind; {
	case from == to, from.Kind == dt.Null:
		return nil
	case k == dt.Bool:
		return c.toBool()
	case k.IsExact():
		return c.toExact()
	case k.IsFloat():
		return c.toFloat()
	case k.IsTemporal():
		return c.toTemporal()
	case k == dt.GUID:
		return c.toGUID()
	case k.IsBinary():
		return Then(c.toBytes(), c.fitBytes())
	}
	return Then(c.toText(), c.fitText())
}

// Then applies second to the result of first, unless that is NULL. Either may be nil.
func Then(first, second Func) Func {
	if first == nil {
		return second
	}
	if second == nil {
		return first
	}
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		v, err := first(a, v)
		if err != nil || v.IsNull() {
			return v, err
		}
		return second(a, v)
	}
}

// via converts through an intermediate type, which must hold every value of c.from.
func (c *conversion) via(middle dt.Type) Func {
	return Then(Cast(c.from, middle, c.locale), Cast(middle, c.to, c.locale))
}
