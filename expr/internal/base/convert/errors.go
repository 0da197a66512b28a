package convert

import (
	"fmt"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

const setLocale = "If the data is from another locale, pass its id as '@[System::LocaleID]'"

func (c *conversion) failed(a *dt.Arena, v dt.Value, reason, cure string) (dt.Value, *diag.Error) {
	if a.Terse {
		return dt.NullValue(), a.Unworded(diag.Conversion)
	}
	return dt.NullValue(), &diag.Error{
		Code: diag.Conversion, Number: diag.ConversionFailed, Cure: cure,
		Message: "cannot convert " + c.from.Show(v) + " to " + c.to.String() + ": " + reason,
	}
}

func (c *conversion) overflowed(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	if a.Terse {
		return dt.NullValue(), a.Unworded(diag.Overflow)
	}
	bounds := ""
	if c.to.Kind.IsExact() {
		r := c.to.Range()
		bounds = fmt.Sprintf(", %s to %s", c.to.Show(dt.ExactValue(r.Min)), c.to.Show(dt.ExactValue(r.Max)))
	}
	return dt.NullValue(), diag.New(diag.Overflow, diag.ConversionOverflow,
		"%s is outside the range of %s%s", c.from.Show(v), c.to, bounds).Advise("Use a wider type, or test the value first")
}

func (c *conversion) notANumber(a *dt.Arena, v dt.Value, problem locale.Problem) (dt.Value, *diag.Error) {
	switch {
	case problem == locale.Unknown:
		return c.unknownFormat(v, "numbers")
	case a.Terse:
		return dt.NullValue(), a.Unworded(diag.Conversion)
	case problem == locale.Separators:
		return c.failed(a, v, fmt.Sprintf("locale %s writes numbers as %s", c.locale, c.locale.NumberExample()), setLocale)
	case locale.Trim(v.Data()) == "":
		return c.blank(a, v)
	}
	return c.failed(a, v, "it is not a number in locale "+c.locale.String(),
		"Correct the value, or use ssis_try to get NULL for it")
}

func (c *conversion) notADate(a *dt.Arena, v dt.Value, problem locale.Problem) (dt.Value, *diag.Error) {
	if a.Terse && problem != locale.Unknown {
		return dt.NullValue(), a.Unworded(diag.Conversion)
	}
	text := locale.Trim(v.Data())
	_, asNumber := c.locale.ReadNumber(text, locale.Strict)
	switch {
	case problem == locale.Unknown:
		return c.unknownFormat(v, "dates")
	case problem == locale.Order:
		return c.failed(a, v, fmt.Sprintf("locale %s writes dates as %s", c.locale, c.locale.DateExample()), setLocale)
	case problem == locale.ShortYear:
		return c.failed(a, v, "a year of two digits is ambiguous",
			"Write the year in full, or declare the input DT_WSTR and cast it, which takes 00 to 49 as 2000 to 2049")
	case text == "":
		return c.blank(a, v)
	case asNumber == locale.None:
		return c.numberAsDate(a, v)
	case problem == locale.NoSuchDate:
		return c.failed(a, v, "there is no such date or time", "Correct the value, or use ssis_try to get NULL for it")
	}
	return c.failed(a, v, "it is not a date or time in locale "+c.locale.String(), "Write it as 2019-12-31 23:59:59")
}

func (c *conversion) unknownFormat(v dt.Value, of string) (dt.Value, *diag.Error) {
	return dt.NullValue(), diag.New(diag.Usage, diag.None,
		"cannot convert %s to %s: the way that locale %s writes %s is not supported",
		c.from.Show(v), c.to, c.locale, of).
		Advise("Use the id of a locale that writes them alike; whole numbers, and dates like 2019-12-31, are read in any")
}

func (c *conversion) numberAsDate(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	return c.failed(a, v, "a number is not a date", "Pass Unix time as datetime(x,'unixepoch'), "+
		"cast a spreadsheet serial number with (DT_DATE)(DT_R8)x, and give yyyymmdd its dashes")
}

func (c *conversion) blank(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	return c.failed(a, v, "it is blank", fmt.Sprintf(`Test for it first, as in TRIM(x) == "" ? NULL(%s) : (%[1]s)x`, c.to))
}

func (c *conversion) inexact(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	return c.failed(a, v, "that would lose digits", "Declare a type that holds them, and round with a cast in the expression")
}
