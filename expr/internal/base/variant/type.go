// Package variant pairs a value with its type, as it passes in and out of package expr.
//
// The Value and the Type of expr are defined as the two here, so the packages beside expr can convert them for free.
package variant

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"

// Family is a group of types whose values are read the same way. It has the numbers of expr.Kind.
type Family uint8

// The families.
const (
	Null Family = iota
	Bool
	Int
	Float
	Decimal
	Text
	Time
	GUID
	Bytes
	Families
)

// FamilyOf returns the family of a kind.
func FamilyOf(k dt.Kind) Family {
	switch {
	case k == dt.Null:
		return Null
	case k == dt.Bool:
		return Bool
	case k.IsInteger():
		return Int
	case k.IsFloat():
		return Float
	case k.IsDecimal():
		return Decimal
	case k.HoldsText():
		return Text
	case k.IsTemporal():
		return Time
	case k == dt.GUID:
		return GUID
	}
	return Bytes
}

// Type is a dt.Type whose fields are hidden from the users of expr.
type Type struct{ t dt.Type }

// Hide returns t as a Type.
func Hide(t dt.Type) Type { return Type{t} }

// Reveal is the inverse of Hide.
func (t Type) Reveal() dt.Type { return t.t }

// Tag is the type of a Value. Many values share one.
type Tag struct {
	dt.Type
	Family Family
	// IsPlain marks the tags in Plain, whose conversions are prepared ahead.
	IsPlain bool
}

// Plain has the tags of the values that expr's constructors make.
var Plain = [Families]Tag{
	Bool:  {dt.Of(dt.Bool), Bool, true},
	Int:   {dt.Of(dt.I8), Int, true},
	Float: {dt.Of(dt.R8), Float, true},
	Text:  {dt.Of(dt.WStr), Text, true},
	Time:  {dt.Finest(dt.DBTimestampOffset), Time, true},
	GUID:  {dt.Of(dt.GUID), GUID, true},
	Bytes: {dt.Of(dt.Bytes), Bytes, true},
}

// NewTag returns a tag for the values of t.
func NewTag(t dt.Type) *Tag { return &Tag{Type: t, Family: FamilyOf(t.Kind)} }
