package scalar

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
)

// Comparable returns the SQL of operands whose first is compared with each of the others, so that SQLite's own
// =, <, IN and BETWEEN give what SQL Server would. A column stays bare where it can, so that its index serves.
func (l *Library) Comparable(operands ...Expr) ([]string, error) {
	compared, err := l.Compared(operands...)
	sql := make([]string, len(compared))
	for i, e := range compared {
		sql[i] = e.SQL()
		if e.Type.Kind.IsText() {
			sql[i] = e.Keyed()
		}
	}
	return sql, err
}

// Compared is Comparable with expressions. They are good only for comparing, and have the collation that it uses.
func (l *Library) Compared(operands ...Expr) ([]Expr, error) {
	t, conversions, err := comparison(operands)
	if err != nil {
		return nil, err
	}
	compared := make([]Expr, len(operands))
	for i, e := range operands {
		compared[i] = l.converted(e, t, "compared "+conversions[i].name, conversions[i].convert)
	}
	return compared, nil
}

// namedConversion is a Conversion, which may be nil, with the name of its operation.
type namedConversion struct {
	name    string
	convert Conversion
}

// comparison returns the type in which operands are compared, and how each gets there.
func comparison(operands []Expr) (Type, []namedConversion, error) {
	common, err := comparedType(operands)
	if err != nil {
		return Type{}, nil, err
	}
	t := common
	if common.Kind.isExact() {
		t = comparedExact(operands, common)
	}
	conversions := make([]namedConversion, len(operands))
	for i, e := range operands {
		c := &conversions[i]
		switch k := e.Type.Kind; {
		case k == Null, k.IsText() && t.Kind.IsText(), k.IsTemporal():
		case k.IsBinary() && t.Kind.IsBinary():
			c.convert = trimZeros
		case k.isExact() && t.Kind.isExact():
			c.convert = align(e.Type, t)
		default:
			c.name = common.String()
			c.convert, err = conversion(e.Type, common, implicit, noStyle)
			if err != nil {
				return Type{}, nil, err
			}
			if t.Kind.isExact() {
				c.convert = then(c.convert, align(common, t))
			}
		}
	}
	return t, conversions, nil
}

func comparedType(operands []Expr) (Type, error) {
	first := operands[0].Type
	for _, e := range operands[1:] {
		low := min(first.Kind, e.Type.Kind)
		high := max(first.Kind, e.Type.Kind)
		if low.IsLOB() || high.IsLOB() || low == Time && high != Time {
			return Type{}, incompatible("a comparison", first, e.Type)
		}
	}
	t, err := CommonOf(operands...)
	if t.Kind.hasLength() {
		t = t.varying(Max)
	}
	return t, err
}

// comparedExact returns a type with the finest scale of the operands. It is stored as the first operand is
// if that can stay bare.
func comparedExact(operands []Expr, common Type) Type {
	whole := common.wholeDigits()
	scale := common.Scale
	aligned := !common.isWide()
	for _, e := range operands {
		if e.Type.Kind.isExact() {
			whole, scale = max(whole, e.Type.wholeDigits()), max(scale, e.Type.Scale)
			aligned = aligned && e.Type.Scale == common.Scale
		}
	}
	first := operands[0].Type
	switch {
	case aligned:
		return common
	case first.Kind.isExact() && first.Scale == scale && first.Precision <= wordDigits:
		return Numeric(wordDigits, scale)
	case first.Kind.isExact() && first.Scale == scale && !first.isWide() && fitWords(operands[1:], scale):
		return first
	}
	return Numeric(min(whole+scale, dec.MaxDigits), scale)
}

// fitWords reports whether these are exact numbers that an INTEGER holds at that scale.
func fitWords(operands []Expr, scale int) bool {
	for _, e := range operands {
		if !e.Type.Kind.isExact() || e.Type.wholeDigits()+scale > wordDigits {
			return false
		}
	}
	return true
}

// align brings an exact number to the scale and the storage of to. One that is too large for that becomes
// a number just beyond the type, which compares as it would.
func align(from, to Type) Conversion {
	if from.Scale == to.Scale && from.isWide() == to.isWide() {
		return nil
	}
	return func(s *Scratch, c Cell) (Cell, error) {
		a, fits := dec.Rescale(coefficient(c), from.Scale, to.Scale, dec.TowardZero)
		if !fits || !to.holds(a) {
			a = dec.Pow10(to.Precision)
			if coefficient(c).Hi < 0 {
				a = a.Neg()
			}
		}
		return to.exactCell(s, a), nil
	}
}

// trimZeros makes bytes compare as if the shorter were padded with zeros.
func trimZeros(_ *Scratch, c Cell) (Cell, error) {
	return blobCell(strings.TrimRight(c.Data(), "\x00")), nil
}
