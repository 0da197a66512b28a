package convert

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

func (c *conversion) toBool() Func {
	switch k := c.from.Kind; {
	case k.IsExact():
		scale := c.from.Scale
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			return c.acceptBool(a, v, v.Exact().IsZero(), v.Exact().Abs() == dec.Pow10(scale))
		}
	case k.IsFloat():
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			return c.acceptBool(a, v, v.Float() == 0, v.Float() == 1 || v.Float() == -1)
		}
	case k == dt.Date:
		return func(_ *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			return dt.BoolValue(v.Ticks() != calendar.DayZero), nil
		}
	}
	return c.boolFromText
}

// acceptBool decides for a number: to a cast all but zero is true, to an input only 1 and -1 are.
func (c *conversion) acceptBool(a *dt.Arena, v dt.Value, zero, unit bool) (dt.Value, *diag.Error) {
	if c.mode == locale.Strict && !zero && !unit {
		return c.notABool(a, v)
	}
	return dt.BoolValue(!zero), nil
}

func (c *conversion) boolFromText(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	text := locale.Trim(v.Data())
	if truth := strings.EqualFold(text, "true"); truth || strings.EqualFold(text, "false") {
		return dt.BoolValue(truth), nil
	}
	n, problem := c.readNumber(text)
	if problem == locale.Unknown {
		return c.unknownFormat(v, "numbers")
	}
	if problem != locale.None {
		return c.notABool(a, v)
	}
	magnitude, rest, fits := n.Magnitude(0)
	whole := fits && rest == dec.Exact
	return c.acceptBool(a, v, whole && magnitude.IsZero(), whole && magnitude == dec.FromInt64(1))
}

func (c *conversion) notABool(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	return c.failed(a, v, "a Boolean is true, false, 0, 1 or -1", `Compare it instead, as in x == "Y" or x != 0`)
}
