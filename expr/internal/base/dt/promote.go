package dt

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"

// Promote returns the kind in which two numbers meet. There is none for DT_UI8 and a signed integer.
func Promote(a, b Kind) (Kind, bool) {
	if a > b {
		a, b = b, a
	}
	switch {
	case b.IsFloat():
		return b, true
	case a == CY && b == CY:
		return CY, true
	case b.IsDecimal():
		return Numeric, true
	case a.IsSigned() == b.IsSigned():
		return b, true
	}
	// The signed integer that holds all of b is the next size up.
	return max(a, b-UI1+I2), b != UI8
}

// AsNumeric returns the DT_NUMERIC that an exact type counts as in arithmetic.
func (t Type) AsNumeric() Type { return numeric(t.Precision, t.Scale) }

// SumType returns the type of the sum or difference of two exact numbers that meet in DT_NUMERIC.
func SumType(a, b Type) Type {
	scale := max(a.Scale, b.Scale)
	return numeric(wholeDigits(a, b)+scale+1, scale)
}

// ProductType is like SumType, for a product.
func ProductType(a, b Type) Type { return numeric(a.Precision+b.Precision+1, a.Scale+b.Scale) }

// QuotientType is like SumType, for a quotient.
func QuotientType(a, b Type) Type {
	scale := max(keptScale, a.Scale+b.Precision+1)
	return numeric(a.Precision-a.Scale+b.Scale+scale, scale)
}

// UnionType is like SumType, for a choice between the two.
func UnionType(a, b Type) Type {
	scale := max(a.Scale, b.Scale)
	return numeric(wholeDigits(a, b)+scale, scale)
}

func wholeDigits(a, b Type) int { return max(a.Precision-a.Scale, b.Precision-b.Scale) }

// keptScale is the scale that a result keeps even when its whole digits need the room.
const keptScale = 6

func numeric(precision, scale int) Type {
	if excess := precision - dec.MaxDigits; excess > 0 {
		precision = dec.MaxDigits
		scale = max(scale-excess, min(scale, keptScale))
	}
	return Type{Kind: Numeric, Precision: precision, Scale: scale}
}

// CommonTemporal returns the type in which two dates, or two times, meet.
func CommonTemporal(a, b Type) Type {
	for _, k := range [...]Kind{DBTimestampOffset, DBTimestamp2, DBTime2} {
		if a.Kind == k || b.Kind == k {
			return Type{Kind: k, Scale: max(a.Scale, b.Scale)}
		}
	}
	if a.Kind == b.Kind {
		return a
	}
	return Of(DBTimestamp)
}
