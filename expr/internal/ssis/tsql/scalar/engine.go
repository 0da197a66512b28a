package scalar

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// TypeFor returns the type of a column that holds what an SSIS type does. Text of a code page other than 1252
// becomes Unicode, which loses none of it.
func TypeFor(t dt.Type) (Type, error) {
	switch t.Kind {
	case dt.Null:
		return Type{}, nil
	case dt.Bool:
		return Of(Bit), nil
	case dt.UI1:
		return Of(TinyInt), nil
	case dt.I1, dt.I2:
		return Of(SmallInt), nil
	case dt.I4, dt.UI2:
		return Of(Int), nil
	case dt.I8, dt.UI4:
		return Of(BigInt), nil
	case dt.UI8, dt.Decimal:
		return Numeric(dt.Of(t.Kind).Precision, t.Scale), nil
	case dt.Numeric:
		return Numeric(t.Precision, t.Scale), nil
	case dt.CY:
		return Of(Money), nil
	case dt.R4:
		return Of(Real), nil
	case dt.R8:
		return Of(Float), nil
	case dt.DBDate:
		return Of(Date), nil
	case dt.DBTime, dt.DBTime2:
		return Type{Kind: Time, Scale: t.Scale}, nil
	case dt.Date, dt.DBTimestamp, dt.FileTime:
		return Of(DateTime), nil
	case dt.DBTimestamp2:
		return Type{Kind: DateTime2, Scale: t.Scale}, nil
	case dt.GUID:
		return Of(GUID), nil
	case dt.Bytes, dt.Image:
		return stringFor(VarBinary, t), nil
	case dt.Str, dt.Text:
		if t.CodePage == codepage.Western || t.CodePage == 0 {
			return stringFor(VarChar, t), nil
		}
		return stringFor(NVarChar, t), nil
	case dt.WStr, dt.NText:
		return stringFor(NVarChar, t), nil
	}
	return Type{}, unsupported("the type datetimeoffset")
}

func stringFor(k Kind, t dt.Type) Type {
	if t.Kind.IsBLOB() || t.Length == dt.Open {
		return Of(k)
	}
	return literalString(k, t.Length)
}

// Engine returns the SSIS type that a source gives a column of type t.
func (t Type) Engine() dt.Type {
	switch k := t.Concrete().Kind; {
	case k.IsUnicode():
		return t.engineString(dt.WStr, dt.NText, 0)
	case k.IsText():
		return t.engineString(dt.Str, dt.Text, codepage.Western)
	case k.IsBinary():
		return t.engineString(dt.Bytes, dt.Image, 0)
	case k == Decimal:
		return dt.Type{Kind: dt.Numeric, Precision: t.Precision, Scale: t.Scale}
	case k == Time:
		return dt.Type{Kind: dt.DBTime2, Scale: t.Scale}
	case k == DateTime2:
		return dt.Type{Kind: dt.DBTimestamp2, Scale: t.Scale}
	default:
		return dt.Of(engineKinds[k])
	}
}

var engineKinds = [kindCount]dt.Kind{
	GUID: dt.GUID, Bit: dt.Bool, TinyInt: dt.UI1, SmallInt: dt.I2, Int: dt.I4, BigInt: dt.I8,
	SmallMoney: dt.CY, Money: dt.CY, Real: dt.R4, Float: dt.R8,
	Date: dt.DBDate, SmallDateTime: dt.DBTimestamp, DateTime: dt.DBTimestamp,
}

func (t Type) engineString(short, long dt.Kind, codePage int) dt.Type {
	if t.Length == Max {
		return dt.Type{Kind: long, Length: dt.Open, CodePage: codePage}
	}
	return dt.Type{Kind: short, Length: t.Length, CodePage: codePage}
}

// ToEngine returns c as a value of t.Engine(). It may share the memory of c.
func (t Type) ToEngine(s *Scratch, c Cell) dt.Value {
	switch k := t.Kind; {
	case isNull(c):
		return dt.NullValue()
	case k.IsText():
		return dt.WideValue(c.Data())
	case k.isExact():
		return dt.ExactValue(coefficient(c))
	case k.isFloat():
		return dt.FloatValue(c.Real())
	case k.IsTemporal():
		return dt.TimeValue(t.shown(c), 0)
	case k == GUID:
		return dt.BytesValue(guidBytes(s, c, &writtenOrder))
	}
	return dt.BytesValue(c.Data())
}

// heldAs returns the type in which a value of an SSIS type arrives, before anything is checked or rounded.
func heldAs(t dt.Type) Type {
	switch held, _ := TypeFor(t); {
	case t.Kind.IsDate() && t.Kind != dt.DBDate:
		return Of(DateTime2)
	case t.Kind == dt.Str || t.Kind == dt.Text:
		return Of(VarChar) // it has its code page's letters, as the server's collation presumably does
	case held.Kind.hasLength():
		return Of(held.Kind)
	default:
		return held
	}
}

// cellOf returns a value of an SSIS type that is held as t.
func (t Type) cellOf(s *Scratch, v dt.Value) Cell {
	switch k := t.Kind; {
	case k.IsText():
		return textCell(v.Data())
	case k.isExact():
		return t.exactCell(s, v.Exact())
	case k.isFloat():
		return typebridge.RealCell(v.Float())
	case k.IsTemporal():
		return integerCell(v.Ticks() + int64(v.Offset())*calendar.Minute)
	case k == GUID:
		return guidCell(s, v.Data(), &writtenOrder)
	}
	return blobCell(v.Data())
}

// FromEngine returns the conversion of a data flow's value into a column. It may share the memory of the value.
//
// There the OLE DB provider converts, and not the server. It spells a number or a date in full for a text
// column, and refuses blank text for any other, which the server would take for 0 or for 1900.
func FromEngine(from dt.Type, to Type) (func(*Scratch, dt.Value) (Cell, error), error) {
	held := heldAs(from)
	spelled := to.Kind.IsText() && (held.Kind.IsNumber() || held.Kind.IsTemporal())
	if spelled {
		held = Of(VarChar)
	}
	convert, err := conversion(held, to, assigned, noStyle)
	if err != nil {
		return nil, err
	}
	needsText := held.Kind.IsText() && !to.Kind.IsText()
	return func(s *Scratch, v dt.Value) (Cell, error) {
		var c Cell
		switch {
		case v.IsNull():
			return c, nil
		case spelled:
			c = textCell(s.keep(from.Append(s.bytes, v)))
		case needsText && skipSpaces(v.Data()) == "":
			return c, unreadable(8114, v.Data(), to)
		default:
			c = held.cellOf(s, v)
		}
		if convert == nil {
			return c, nil
		}
		return convert(s, c)
	}, nil
}

// FromValue returns the value of a variable as a cell with memory of its own, and its type.
func FromValue(v expr.Value) (Cell, Type, error) {
	tag := variant.Value(v).Tag()
	raw := variant.Value(v).Raw()
	if tag == nil {
		return Cell{}, Type{}, nil
	}
	var s Scratch
	held := heldAs(tag.Type)
	switch {
	case held.Kind.IsText():
		text := strings.Clone(s.fromUTF8(raw.Data()))
		return textCell(text), literalString(NVarChar, max(wstr.Len(text), NVarChar.longest())), nil
	case held.Kind == DateTime2 && tag.Kind != dt.DBTimestamp2:
		if moment, fits := Of(DateTime).round(held.cellOf(&s, raw).Integer()); fits {
			return integerCell(moment), Of(DateTime), nil
		}
	}
	return Clone(held.cellOf(&s, raw)), held, nil
}

// Value returns c as a value of t.Engine(), with memory of its own.
func (t Type) Value(c Cell) expr.Value {
	raw := t.ToEngine(new(Scratch), Clone(c))
	return expr.Value(variant.Export(new(dt.Arena), raw, variant.NewTag(t.Engine())))
}

// Show returns c for the user's SQL, as ssis_eval gives the like type. A decimal whose digits no REAL
// holds is text.
func (t Type) Show(s *Scratch, c Cell) Cell {
	switch k := t.Kind; {
	case isNull(c), k.isFloat(), k.IsBinary():
		return c
	case k.IsText() && !wstr.HasSurrogates(c.Data()):
		return c
	case k.isExact():
		if number, exact := showNumber(coefficient(c), t.Scale); exact {
			return number
		}
	}
	engine := t.Engine()
	v := t.ToEngine(s, c)
	return textCell(s.keep(engine.Append(s.bytes, v)))
}

func showNumber(a dec.Int, scale int) (number Cell, exact bool) {
	if scale == 0 {
		return integerCell(int64(a.Lo)), a.IsInt64()
	}
	f := dec.Float(a, scale)
	if a.Abs().Less(dec.Pow10(dec.SignificantDigits(64))) {
		return typebridge.RealCell(f), true
	}
	back, _, fits := dec.FromFloat(f, 64, scale, dec.HalfEven)
	return typebridge.RealCell(f), fits && back == a
}

// Describe returns c as a message shows it: shortened, and in quotes if it is text.
func (t Type) Describe(c Cell) string {
	engine := t.Engine()
	return engine.Show(t.ToEngine(new(Scratch), c))
}
