package convert

import (
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Read returns the conversion of an input to its declared type. Text arrives unchecked, as its bytes.
func Read(from, to dt.Type, l *locale.Locale) Func {
	c := &conversion{from, to, l, locale.Strict}
	switch k := from.Kind; {
	case to.Kind.HoldsText():
		return Then(c.readText(), c.fitText())
	case k.HoldsText() && to.Kind.IsDate() && to.Kind != dt.DBDate:
		return c.temporalTarget().plainFirst(Then(c.checkText, Interpret(to, l)))
	case k.HoldsText() && to.Kind.IsExact():
		return c.exactTarget().plainFirst(Then(c.checkText, Interpret(to, l)))
	case k.HoldsText():
		return Then(c.checkText, Interpret(to, l))
	case k.IsBinary() && to.Kind.IsBinary():
		return Then(checkSize, c.fitBytes())
	case k.IsBinary() && to.Kind == dt.GUID:
		return c.needGUIDSize
	case k == dt.Bool && to.Kind.IsNumber(): // as SQLite stores it
		return Read(dt.Of(dt.I8), to, l)
	case k == to.Kind && (k == dt.Bool || k == dt.GUID):
		return nil
	case k.IsNumber() && to.Kind == dt.Bool:
		return c.toBool()
	case k.IsNumber() && to.Kind.IsExact():
		return c.toExact()
	case k.IsNumber() && to.Kind.IsFloat():
		return c.toFloat()
	case k.IsNumber() && to.Kind.IsTemporal():
		return c.numberAsDate
	case k.IsTemporal() && to.Kind.IsTemporal():
		return c.readTemporal()
	}
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		return c.failed(a, v, "it is a "+from.Kind.String(), "Pass it as text, or declare the type that it has")
	}
}

// Interpret is Read for text that is already checked, to a type that is not text. Blank text is NULL.
func Interpret(to dt.Type, l *locale.Locale) Func {
	c := &conversion{dt.Of(dt.WStr), to, l, locale.Strict}
	var parse Func
	switch k := to.Kind; {
	case k == dt.Bool:
		parse = c.toBool()
	case k.IsExact():
		parse = c.toExact()
	case k.IsFloat():
		parse = c.toFloat()
	case k.IsTemporal():
		parse = c.toTemporal()
	case k == dt.GUID:
		parse = c.toGUID()
	default:
		parse = Then(c.bytesFromHex, c.fitBytes())
	}
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		if locale.Trim(v.Data()) == "" {
			return dt.NullValue(), nil
		}
		return parse(a, v)
	}
}

// plainFirst reads a timestamp as databases write it straight from the unchecked bytes, and leaves any other text to general.
//
//go:noinline
func (t *temporalTarget) plainFirst(general Func) Func {
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		if ticks, plain := calendar.ParsePlain(v.Data()); plain {
			return t.accept(a, v, ticks, 0)
		}
		return general(a, v)
	}
}

// plainFirst does the same for a number.
//
//go:noinline
func (t *exactTarget) plainFirst(general Func) Func {
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		if number, plain := t.fromPlain(v.Data()); plain {
			return number, nil
		}
		return general(a, v)
	}
}

func (c *conversion) readText() Func {
	if c.from.Kind.HoldsText() || c.from.Kind.IsBinary() {
		return c.checkText
	}
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		return dt.ASCIIValue(a.Keep(c.from.Append(a.Small(), v))), nil
	}
}

func checkSize(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	if err := a.CheckSize(int64(v.Size())); err != nil {
		return dt.NullValue(), err
	}
	return v, nil
}

// checkText takes bytes as UTF-8, or else as text in the declared code page.
func (c *conversion) checkText(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	s := v.Data()
	if err := a.CheckSize(int64(len(s))); err != nil {
		return dt.NullValue(), err
	}
	switch {
	case wstr.IsASCII(s):
		return dt.ASCIIValue(s), nil
	case utf8.ValidString(s):
		return fromUTF8(a, s)
	}
	asBytes := &conversion{from: dt.Of(dt.Bytes), to: c.to}
	if c.to.CodePage != 0 {
		return asBytes.decode(a, v)
	}
	cure := "Declare the code page that it was saved in, as in (DT_STR,255,1252)"
	if !c.to.Kind.HoldsText() {
		cure += ", and cast it to " + c.to.String() + " in the expression"
	}
	return dt.NullValue(), diag.New(diag.Conversion, diag.ConversionFailed, "%s is not valid UTF-8", phrase.Quote(s)).
		Advise("%s", cure)
}

// fromUTF8 borrows valid UTF-8, unless it has characters past U+FFFF.
func fromUTF8(a *dt.Arena, text string) (dt.Value, *diag.Error) {
	units, pairs := wstr.Measure(text)
	if pairs == 0 {
		return dt.TextValue(text, units), nil
	}
	return copyText(a, text, units, pairs)
}

// copyText puts measured UTF-8 into the arena, in the encoding of package wstr.
func copyText(a *dt.Arena, text string, units, pairs int) (dt.Value, *diag.Error) {
	buffer, err := a.Reserve(int64(len(text) + 2*pairs))
	if err != nil {
		return dt.NullValue(), err
	}
	return dt.TextValue(a.Keep(wstr.AppendEncoded(buffer, text)), units), nil
}

// readTemporal treats a date or time that is not text as if it had been written out.
func (c *conversion) readTemporal() Func {
	t := c.temporalTarget()
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		local := v.Ticks() + int64(v.Offset())*calendar.Minute
		clock := local % calendar.Day
		moment := locale.Moment{Midnight: local - clock, Clock: clock, Offset: v.Offset(), HasDate: c.from.Kind.IsDate()}
		return t.fromMoment(a, v, moment)
	}
}
