package scalar

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// shownAs spells what the user sees of a cell, with its storage class, or else the number of an error.
func shownAs(t Type, c Cell, err error) string {
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		return fmt.Sprint("error ", e.Number)
	}
	c = t.Show(new(Scratch), c)
	return [...]string{"null", "integer", "real", "text", "blob"}[c.Class()] + " " + c.Value().String()
}

func TestFromEngine(t *testing.T) {
	text := dt.Of(dt.WStr)
	moment := calendar.Midnight(2031, 7, 5) + 5*calendar.Millisecond
	for _, c := range []struct {
		from dt.Type
		v    dt.Value
		to   Type
		want string
	}{
		{text, dt.NullValue(), Of(Int), "null NULL"},
		{text, dt.WideValue(" 12"), Of(Int), "integer 12"},
		{text, dt.WideValue(""), Of(Int), "error 8114"},
		{text, dt.WideValue("31/31/1990"), Of(Date), "error 241"},
		{text, dt.WideValue("ab   "), String(Char, 3), "text ab "},
		{text, dt.WideValue("abcd"), String(NVarChar, 3), "error 8152"},
		{text, dt.WideValue("Жé"), String(VarChar, 3), "text ?é"},
		{dt.Type{Kind: dt.Str, Length: 2, CodePage: 1251}, dt.WideValue("Жé"), String(VarChar, 3), "text Жé"},
		{dt.Of(dt.I4), dt.IntValue(1234), String(VarChar, 3), "error 8152"},
		{dt.Of(dt.I4), dt.IntValue(-1), Of(TinyInt), "error 220"},
		{dt.Of(dt.Bool), dt.BoolValue(true), Of(Bit), "integer 1"},
		{dt.Of(dt.R8), dt.FloatValue(1234567.25), String(VarChar, 20), "text 1234567.25"},
		{dt.Of(dt.CY), dt.IntValue(12345), Numeric(30, 2), "real 1.23"},
		{dt.Of(dt.UI8), dt.ExactValue(dec.FromUint64(1 << 63)), Numeric(20, 0), "text 9223372036854775808"},
		{dt.Of(dt.CY), dt.IntValue(1234567890123456789), Of(Money), "text 123456789012345.6789"},
		{dt.Of(dt.DBTimestamp), dt.TimeValue(moment, 0), Of(DateTime), "text 2031-07-05 00:00:00.007"},
		{dt.Of(dt.DBTimestamp), dt.TimeValue(0, 0), Of(DateTime), "error 242"},
		{dt.Of(dt.GUID), dt.BytesValue("0123456789abcdef"), Of(GUID), "text 30313233-3435-3637-3839-616263646566"},
	} {
		convert, err := FromEngine(c.from, c.to)
		if err != nil {
			t.Fatal(err)
		}
		var s Scratch
		cell, err := convert(&s, c.v)
		if got := shownAs(c.to, cell, err); got != c.want {
			t.Errorf("%s into %s gives %s, not %s", c.from.Show(c.v), c.to, got, c.want)
		}
		if err != nil {
			continue
		}
		allocations := testing.AllocsPerRun(10, func() {
			s.Reset()
			cell, _ := convert(&s, c.v)
			c.to.ToEngine(&s, cell)
		})
		if allocations > 0 {
			t.Errorf("%s into %s allocates", c.from, c.to)
		}
	}
}

func TestFromUser(t *testing.T) {
	for _, c := range []struct {
		cell Cell
		to   Type
		want string
	}{
		{typebridge.RealCell(0.1 + 0.2), Numeric(5, 2), "real 0.3"},
		{typebridge.RealCell(7.5), Of(Int), "error 8114"},
		{textCell(""), Of(Int), "null NULL"},
		{textCell("2031-07-05T06:07:08"), Of(DateTime), "text 2031-07-05 06:07:08"},
		{textCell("a😀"), String(NVarChar, 3), "text a😀"},
		{textCell("a😀"), String(NVarChar, 2), "error 8152"},
		{integerCell(12), String(Char, 3), "text 12 "},
	} {
		cell, err := FromUser(c.to)(new(Scratch), c.cell)
		if got := shownAs(c.to, cell, err); got != c.want {
			t.Errorf("%v as %s gives %s, not %s", c.cell.Value(), c.to, got, c.want)
		}
	}
}

func TestVariablesComeBack(t *testing.T) {
	moment := time.Date(2031, 7, 5, 6, 7, 8, 0, time.UTC)
	for v, want := range map[*expr.Value]string{
		new(expr.Int(-5)):      "-5 bigint",
		new(expr.Bool(true)):   "True bit",
		new(expr.Text("a😀")):   "a😀 nvarchar(4000)",
		new(expr.Time(moment)): "2031-07-05 06:07:08 datetime",
		new(expr.Value):        "NULL NULL",
	} {
		c, typ, err := FromValue(*v)
		if got := fmt.Sprint(typ.Value(c), " ", typ); err != nil || got != want {
			t.Errorf("%v gives %s, %v", v, got, err)
		}
	}
}

func TestTypesComeBackFromTheEngine(t *testing.T) {
	for _, typ := range []Type{
		Of(Bit), Of(TinyInt), Of(SmallInt), Of(Int), Of(BigInt), Of(Money), Numeric(20, 3), Of(Real), Of(Float),
		Of(Date), Of(Time), Of(DateTime), Of(DateTime2), Of(GUID), Of(VarChar), Of(NVarChar), Of(VarBinary),
		String(VarChar, 5), String(NVarChar, 5), String(VarBinary, 5),
	} {
		if back, err := TypeFor(typ.Engine()); err != nil || back != typ {
			t.Errorf("%s comes back as %s, %v", typ, back, err)
		}
	}
}
