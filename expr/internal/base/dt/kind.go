// Package dt defines the data types of SSIS, the rules between them, and their values.
package dt

import "strings"

// Kind is a type without its length, precision, scale or code page.
type Kind uint8

// The kinds. Related ones are adjacent, and the predicates below rely on that.
const (
	Null Kind = iota // an undeclared NULL that nothing has given a type
	Bool
	I1
	I2
	I4
	I8
	UI1
	UI2
	UI4
	UI8
	CY
	Decimal
	Numeric
	R4
	R8
	DBTime
	DBTime2
	Date
	DBDate
	DBTimestamp
	DBTimestamp2
	DBTimestampOffset
	FileTime
	GUID
	Bytes
	Image
	Text
	NText
	Str
	WStr
	kindCount
)

var kindNames = [kindCount]string{
	Null: "DT_NULL", Bool: "DT_BOOL",
	I1: "DT_I1", I2: "DT_I2", I4: "DT_I4", I8: "DT_I8",
	UI1: "DT_UI1", UI2: "DT_UI2", UI4: "DT_UI4", UI8: "DT_UI8",
	CY: "DT_CY", Decimal: "DT_DECIMAL", Numeric: "DT_NUMERIC", R4: "DT_R4", R8: "DT_R8",
	DBTime: "DT_DBTIME", DBTime2: "DT_DBTIME2", Date: "DT_DATE", DBDate: "DT_DBDATE",
	DBTimestamp: "DT_DBTIMESTAMP", DBTimestamp2: "DT_DBTIMESTAMP2",
	DBTimestampOffset: "DT_DBTIMESTAMPOFFSET", FileTime: "DT_FILETIME",
	GUID: "DT_GUID", Bytes: "DT_BYTES", Image: "DT_IMAGE", Text: "DT_TEXT", NText: "DT_NTEXT",
	Str: "DT_STR", WStr: "DT_WSTR",
}

func (k Kind) String() string { return kindNames[k] }

// KindNames returns the name of every kind that a cast can spell.
func KindNames() []string { return kindNames[Bool:] }

// KindNamed finds a kind by its name, in any case.
func KindNamed(name string) (Kind, bool) {
	for k := Bool; k < kindCount; k++ {
		if len(name) == len(kindNames[k]) && strings.EqualFold(name, kindNames[k]) {
			return k, true
		}
	}
	return Null, false
}

// IsSigned reports whether k is a signed integer.
func (k Kind) IsSigned() bool { return I1 <= k && k <= I8 }

// IsUnsigned reports whether k is an unsigned integer.
func (k Kind) IsUnsigned() bool { return UI1 <= k && k <= UI8 }

// IsInteger reports whether k is an integer.
func (k Kind) IsInteger() bool { return I1 <= k && k <= UI8 }

// IsDecimal reports whether k is an exact number with a scale.
func (k Kind) IsDecimal() bool { return CY <= k && k <= Numeric }

// IsExact reports whether k is an integer or a decimal.
func (k Kind) IsExact() bool { return I1 <= k && k <= Numeric }

// IsFloat reports whether k is a binary floating-point number.
func (k Kind) IsFloat() bool { return k == R4 || k == R8 }

// IsNumber reports whether k takes part in arithmetic.
func (k Kind) IsNumber() bool { return I1 <= k && k <= R8 }

// IsTime reports whether k is a time of day without a date.
func (k Kind) IsTime() bool { return k == DBTime || k == DBTime2 }

// IsDate reports whether k has a date, with or without a time.
func (k Kind) IsDate() bool { return Date <= k && k <= FileTime }

// IsTemporal reports whether k is a date or a time.
func (k Kind) IsTemporal() bool { return DBTime <= k && k <= FileTime }

// IsBinary reports whether k holds raw bytes.
func (k Kind) IsBinary() bool { return k == Bytes || k == Image }

// IsBLOB reports whether k is one of the large-object types.
func (k Kind) IsBLOB() bool { return Image <= k && k <= NText }

// IsString reports whether k is DT_STR or DT_WSTR.
func (k Kind) IsString() bool { return k == Str || k == WStr }

// HoldsText reports whether k is a string or a text BLOB.
func (k Kind) HoldsText() bool { return Text <= k && k <= WStr }

// Size returns the bytes in an integer or a float.
func (k Kind) Size() int {
	switch k {
	case I1, UI1:
		return 1
	case I2, UI2:
		return 2
	case I4, UI4, R4:
		return 4
	default:
		return 8
	}
}

// Parameter is a number that completes a kind to a type.
type Parameter string

// The parameters.
const (
	Length    Parameter = "length"
	CodePage  Parameter = "code page"
	Precision Parameter = "precision"
	Scale     Parameter = "scale"
)

// Parameters returns what follows k in a cast, in order.
func (k Kind) Parameters() []Parameter {
	switch k {
	case WStr, Bytes:
		return []Parameter{Length}
	case Str:
		return []Parameter{Length, CodePage}
	case Text:
		return []Parameter{CodePage}
	case Numeric:
		return []Parameter{Precision, Scale}
	case Decimal, DBTime2, DBTimestamp2, DBTimestampOffset:
		return []Parameter{Scale}
	default:
		return nil
	}
}
