package dt

import (
	"math"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
)

// Open is the length of a string or of bytes whose declaration gives none.
const Open = -1

// MaxComputedLength is where the lengths that the checker works out stop. Values may be longer.
const MaxComputedLength = 4000

// MaxDecimalScale is the largest scale of DT_DECIMAL.
const MaxDecimalScale = 28

// Type is a kind with its parameters. Precision and Scale are also set where the kind implies them.
type Type struct {
	Kind      Kind
	Precision int
	Scale     int
	Length    int
	CodePage  int
}

// Of returns the type of kind k with what k implies, an open length, and other parameters at zero.
func Of(k Kind) Type {
	t := Type{Kind: k}
	switch k {
	case I1, UI1:
		t.Precision = 3
	case I2, UI2:
		t.Precision = 5
	case I4, UI4:
		t.Precision = 10
	case I8:
		t.Precision = 19
	case UI8:
		t.Precision = 20
	case CY:
		t.Precision, t.Scale = 19, 4
	case Decimal:
		t.Precision = 29
	case DBTimestamp, FileTime:
		t.Scale = 3
	case Date:
		t.Scale = calendar.MaxScale
	case Str, WStr, Bytes, Image, Text, NText:
		t.Length = Open
	}
	return t
}

// Finest returns the time or timestamp type k with every fraction digit.
func Finest(k Kind) Type { return Type{Kind: k, Scale: calendar.MaxScale} }

// ComputedString returns DT_WSTR with a length that the checker worked out.
func ComputedString(length int) Type {
	return Type{Kind: WStr, Length: min(length, MaxComputedLength)}
}

// Parameter returns the field of t that holds p.
func (t *Type) Parameter(p Parameter) *int {
	switch p {
	case Length:
		return &t.Length
	case CodePage:
		return &t.CodePage
	case Precision:
		return &t.Precision
	default:
		return &t.Scale
	}
}

// String spells t as a cast does, as in DT_NUMERIC,10,2. An open length is left out.
func (t Type) String() string {
	s := t.Kind.String()
	for _, p := range t.Kind.Parameters() {
		if n := *t.Parameter(p); n != Open {
			s += "," + strconv.Itoa(n)
		}
	}
	return s
}

// Range returns the coefficients of an integer or decimal type.
func (t Type) Range() dec.Range {
	unused := 64 - 8*t.Kind.Size()
	switch {
	case t.Kind.IsUnsigned():
		return dec.Range{Max: dec.FromUint64(math.MaxUint64 >> unused)}
	case t.Kind == Numeric:
		largest := dec.Largest(t.Precision)
		return dec.Range{Min: largest.Neg(), Max: largest}
	case t.Kind == Decimal:
		largest := dec.Int{Lo: math.MaxUint64, Hi: math.MaxUint32} // 96 bits
		return dec.Range{Min: largest.Neg(), Max: largest}
	}
	return dec.Range{Min: dec.FromInt64(math.MinInt64 >> unused), Max: dec.FromInt64(math.MaxInt64 >> unused)}
}

// Earliest returns the first moment of a date type.
func (t Type) Earliest() int64 {
	switch t.Kind {
	case Date:
		return calendar.Year100
	case FileTime:
		return calendar.Year1601
	default:
		return 0
	}
}
