package expr

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/bind"
)

// Kind is a family of types whose values are read the same way.
type Kind uint8

// The kinds.
const (
	KindNull    = Kind(variant.Null)    // DT_NULL, and every NULL value
	KindBool    = Kind(variant.Bool)    // DT_BOOL
	KindInt     = Kind(variant.Int)     // DT_I1 to DT_UI8
	KindFloat   = Kind(variant.Float)   // DT_R4, DT_R8
	KindDecimal = Kind(variant.Decimal) // DT_CY, DT_DECIMAL, DT_NUMERIC
	KindText    = Kind(variant.Text)    // DT_STR, DT_WSTR, DT_TEXT, DT_NTEXT
	KindTime    = Kind(variant.Time)    // the eight date and time types
	KindGUID    = Kind(variant.GUID)    // DT_GUID
	KindBytes   = Kind(variant.Bytes)   // DT_BYTES, DT_IMAGE
)

// Type is an SSIS data type. Types compare with ==. The zero Type is DT_NULL: nothing is known.
type Type variant.Type

func publicType(t dt.Type) Type { return Type(variant.Hide(t)) }

func (t Type) inner() dt.Type { return variant.Type(t).Reveal() }

// ParseType reads a type as a declaration spells it, such as "DT_NUMERIC,10,2" or "DT_WSTR".
func ParseType(spelling string) (Type, error) {
	t, err := bind.ParseType(spelling)
	if err != nil {
		return Type{}, newError(spelling, err)
	}
	return publicType(t), nil
}

// String spells t as a cast does. An open length is left out.
func (t Type) String() string { return t.inner().String() }

// Kind returns the family of t.
func (t Type) Kind() Kind { return Kind(variant.FamilyOf(t.inner().Kind)) }

// Precision returns the digits of an integer or decimal type, or 0.
func (t Type) Precision() int { return t.inner().Precision }

// Scale returns the digits after the point of a decimal, or in the seconds of a time.
func (t Type) Scale() int { return t.inner().Scale }

// Length returns the length of a string or bytes type, and false if it has none or that is open.
func (t Type) Length() (int, bool) {
	inner := t.inner()
	return max(inner.Length, 0), inner.Length != dt.Open && (inner.Kind.IsString() || inner.Kind == dt.Bytes)
}
