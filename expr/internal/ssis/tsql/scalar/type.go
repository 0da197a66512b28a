package scalar

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
)

// Kind is a type without its length, precision or scale.
type Kind uint8

// The kinds, by rising precedence. The predicates below rely on their order too.
const (
	Null Kind = iota // a NULL that nothing has given a type
	Binary
	VarBinary
	Char
	VarChar
	NChar
	NVarChar
	GUID
	Image
	Text
	NText
	Bit
	TinyInt
	SmallInt
	Int
	BigInt
	SmallMoney
	Money
	Decimal
	Real
	Float
	Time
	Date
	SmallDateTime
	DateTime
	DateTime2
	kindCount
)

var kindNames = [kindCount]string{
	Null: "NULL", Binary: "binary", VarBinary: "varbinary", Image: "image", GUID: "uniqueidentifier",
	Char: "char", VarChar: "varchar", NChar: "nchar", NVarChar: "nvarchar", Text: "text", NText: "ntext",
	Bit: "bit", TinyInt: "tinyint", SmallInt: "smallint", Int: "int", BigInt: "bigint",
	SmallMoney: "smallmoney", Money: "money", Decimal: "decimal", Real: "real", Float: "float",
	Time: "time", Date: "date", SmallDateTime: "smalldatetime", DateTime: "datetime", DateTime2: "datetime2",
}

func (k Kind) String() string { return kindNames[k] }

// IsText reports whether k holds characters.
func (k Kind) IsText() bool { return Char <= k && k <= NVarChar || k == Text || k == NText }

// IsUnicode reports whether k is nchar, nvarchar or ntext.
func (k Kind) IsUnicode() bool { return k == NChar || k == NVarChar || k == NText }

// IsBinary reports whether k holds raw bytes.
func (k Kind) IsBinary() bool { return k == Binary || k == VarBinary || k == Image }

// IsLOB reports whether k is text, ntext or image, which cannot be compared or sorted.
func (k Kind) IsLOB() bool { return Image <= k && k <= NText }

// IsInteger reports whether k is one of the four integers. A bit is not.
func (k Kind) IsInteger() bool { return TinyInt <= k && k <= BigInt }

// IsNumber reports whether k is a number or a bit.
func (k Kind) IsNumber() bool { return Bit <= k && k <= Float }

// IsTemporal reports whether k is a date, a time or both.
func (k Kind) IsTemporal() bool { return Time <= k && k <= DateTime2 }

func (k Kind) isExact() bool { return Bit <= k && k <= Decimal }

func (k Kind) isMoney() bool { return k == SmallMoney || k == Money }

func (k Kind) isFloat() bool { return k == Real || k == Float }

// countsDays reports whether k is one of the two older date types, which also serve as numbers of days.
func (k Kind) countsDays() bool { return k == SmallDateTime || k == DateTime }

func (k Kind) isPadded() bool { return k == Binary || k == Char || k == NChar }

func (k Kind) hasLength() bool { return Binary <= k && k <= NVarChar }

// longest returns the greatest length of k short of Max.
func (k Kind) longest() int {
	if k.IsUnicode() {
		return 4000
	}
	return 8000
}

// Max is the length of varchar(max) and its like, and of text, ntext and image.
const Max = -1

// Type is a kind with its parameters. Precision and Scale are also set where the kind implies them.
// Types compare with ==.
type Type struct {
	Kind      Kind
	Length    int // in bytes, or in UTF-16 units
	Precision int // of an exact number
	Scale     int // of an exact number, or of the seconds of a time
}

const (
	moneyScale       = 4
	defaultPrecision = 18
	realBits         = 24
	floatBits        = 53
	sysnameLength    = 128
)

// Of returns the type of kind k with what k implies, or else its default precision or the length Max.
func Of(k Kind) Type {
	t := Type{Kind: k}
	switch k {
	case Bit:
		t.Precision = 1
	case TinyInt:
		t.Precision = 3
	case SmallInt:
		t.Precision = 5
	case Int:
		t.Precision = 10
	case BigInt:
		t.Precision = 19
	case SmallMoney:
		t.Precision = 10
		t.Scale = moneyScale
	case Money:
		t.Precision = 19
		t.Scale = moneyScale
	case Decimal:
		t.Precision = defaultPrecision
	case DateTime:
		t.Scale = 3
	case Time, DateTime2:
		t.Scale = calendar.MaxScale
	case Binary, VarBinary, Char, VarChar, NChar, NVarChar, Image, Text, NText:
		t.Length = Max
	}
	return t
}

// String returns a text or binary type of that length, which may be Max.
func String(k Kind, length int) Type { return Type{Kind: k, Length: length} }

// Numeric returns decimal(precision, scale).
func Numeric(precision, scale int) Type {
	return Type{Kind: Decimal, Precision: precision, Scale: scale}
}

// Declared returns the type that a name and its arguments spell. The length that is left out is
// defaultLength, which is 30 in a cast and 1 elsewhere.
func Declared(name string, args []int, defaultLength int) (Type, error) {
	name = strings.ToLower(name)
	if name == "sysname" && len(args) == 0 {
		return String(NVarChar, sysnameLength), nil
	}
	k, found := kindNamed(name)
	switch {
	case !found:
		return Type{}, unsupported("the type %s", name)
	case k == Decimal && len(args) <= 2:
		return declaredDecimal(args)
	case len(args) == 0 && k.hasLength():
		return String(k, defaultLength), nil
	case len(args) == 0:
		return Of(k), nil
	case len(args) == 1:
		return declaredWith(k, args[0])
	}
	return Type{}, refuse(2716, "the type %s does not take %d arguments", k, len(args))
}

func kindNamed(name string) (Kind, bool) {
	switch name {
	case "integer":
		return Int, true
	case "numeric", "dec":
		return Decimal, true
	case "double precision":
		return Float, true
	case "character":
		return Char, true
	case "character varying", "char varying":
		return VarChar, true
	}
	for k := Binary; k < kindCount; k++ {
		if kindNames[k] == name {
			return k, true
		}
	}
	return Null, false
}

func declaredDecimal(args []int) (Type, error) {
	t := Of(Decimal)
	if len(args) > 0 {
		t.Precision = args[0]
	}
	if len(args) > 1 {
		t.Scale = args[1]
	}
	if t.Precision < 1 || t.Precision > dec.MaxDigits {
		return Type{}, refuse(2750, "the precision of a decimal must be from 1 to %d", dec.MaxDigits)
	}
	if t.Scale < 0 || t.Scale > t.Precision {
		return Type{}, refuse(2751, "the scale of a decimal must be from 0 to its precision")
	}
	return t, nil
}

func declaredWith(k Kind, n int) (Type, error) {
	switch {
	case k.hasLength():
		if n == Max && !k.isPadded() || 1 <= n && n <= k.longest() {
			return String(k, n), nil
		}
		return Type{}, refuse(131, "the length of %s must be from 1 to %d", k, k.longest())
	case k == Time || k == DateTime2:
		if n < 0 || n > calendar.MaxScale {
			return Type{}, refuse(1002, "the scale of %s must be from 0 to %d", k, calendar.MaxScale)
		}
		return Type{Kind: k, Scale: n}, nil
	case k != Float:
		return Type{}, refuse(2716, "the type %s takes no length", k)
	case n < 1 || n > floatBits:
		return Type{}, refuse(2750, "the precision of a float must be from 1 to %d", floatBits)
	case n <= realBits:
		return Of(Real), nil
	}
	return Of(Float), nil
}

// String spells t as a declaration does.
func (t Type) String() string {
	switch k := t.Kind; {
	case k.hasLength() && t.Length == Max:
		return k.String() + "(max)"
	case k.hasLength():
		return fmt.Sprintf("%s(%d)", k, t.Length)
	case k == Decimal:
		return fmt.Sprintf("decimal(%d,%d)", t.Precision, t.Scale)
	case k == Time || k == DateTime2:
		return fmt.Sprintf("%s(%d)", k, t.Scale)
	}
	return t.Kind.String()
}

// Concrete returns t, or int for an untyped NULL, as a column made from it would have.
func (t Type) Concrete() Type {
	if t.Kind == Null {
		return Of(Int)
	}
	return t
}

// Storage returns what follows the name of a column of type t in SQLite's CREATE TABLE.
func (t Type) Storage() string {
	switch k := t.Kind; {
	case k.IsText():
		return "TEXT COLLATE " + t.Collation()
	case k.isFloat():
		return "REAL"
	case k.IsBinary(), k == GUID, t.isWide():
		return "BLOB"
	}
	return "INTEGER"
}

// varying returns the varchar, nvarchar or varbinary that holds what t does, with a computed length.
// Unless that is Max, it stops at the greatest that the kind allows.
func (t Type) varying(length int) Type {
	k := VarChar
	if t.Kind.IsUnicode() {
		k = NVarChar
	} else if t.Kind.IsBinary() {
		k = VarBinary
	}
	if length == Max {
		return String(k, Max)
	}
	return String(k, min(max(length, 1), k.longest()))
}

// Common returns the type that values of these types take together, as in a CASE or a UNION.
func Common(types ...Type) (Type, error) {
	var common Type
	for _, t := range types {
		common = higher(common, t)
	}
	for _, t := range types {
		if err := checkConversion(t.Kind, common.Kind, implicit); err != nil {
			return Type{}, err
		}
	}
	return common, nil
}

// higher returns the type of higher precedence, widened to hold the values of the other.
func higher(a, b Type) Type {
	if a.Kind < b.Kind {
		a, b = b, a
	}
	switch {
	case a.Kind.hasLength() && b.Kind.hasLength():
		if a.Length == Max || b.Length == Max {
			return a.varying(Max)
		}
		a.Length = min(max(a.Length, b.Length), a.Kind.longest())
	case a.Kind == Decimal && b.Kind.isExact():
		whole := max(a.wholeDigits(), b.wholeDigits())
		scale := min(max(a.Scale, b.Scale), dec.MaxDigits-whole)
		return Numeric(whole+scale, scale)
	case a.Kind == DateTime2 && b.Kind.IsTemporal(), a.Kind == Time && b.Kind == Time:
		a.Scale = max(a.Scale, b.Scale)
	}
	return a
}

func (t Type) wholeDigits() int { return t.Precision - t.Scale }
