package scalar

import "strconv"

// Conversion turns a cell of one type into a cell of another. Its result may lie in the Scratch or in its argument.
// Those that this package hands out pass NULL through; those within it never see one.
type Conversion func(*Scratch, Cell) (Cell, error)

// mode is the occasion of a conversion.
type mode uint8

const (
	explicit mode = iota // CAST and CONVERT
	implicit             // to a type of higher precedence, or into a variable
	assigned             // into a column, which does not cut text silently
)

// noStyle stands for the style of a CAST, or of a CONVERT that names none.
const noStyle = -1

// Assignment returns the conversion of a value that goes into a column.
func Assignment(from, to Type) (Conversion, error) {
	return passingNulls(conversion(from, to, assigned, noStyle))
}

// Coercion returns the conversion of a value that goes into a variable or a parameter.
func Coercion(from, to Type) (Conversion, error) {
	return passingNulls(conversion(from, to, implicit, noStyle))
}

func passingNulls(convert Conversion, err error) (Conversion, error) {
	if err != nil {
		return nil, err
	}
	return func(s *Scratch, c Cell) (Cell, error) {
		if convert == nil || isNull(c) {
			return c, nil
		}
		return convert(s, c)
	}, nil
}

// Coerce converts x implicitly: to a type of higher precedence, or into a variable. It cuts text silently.
func (l *Library) Coerce(x Expr, to Type) (Expr, error) { return l.convert(x, to, implicit) }

// Assign converts x for a column, where text that is too long is an error.
func (l *Library) Assign(x Expr, to Type) (Expr, error) { return l.convert(x, to, assigned) }

func (l *Library) convert(x Expr, to Type, m mode) (Expr, error) {
	convert, err := conversion(x.Type, to, m, noStyle)
	if err != nil {
		return Expr{}, err
	}
	return l.converted(x, to, [...]string{"cast", "coerce", "assign"}[m], convert), nil
}

// converted returns x with a conversion applied, which may be nil.
func (l *Library) converted(x Expr, to Type, name string, convert Conversion) Expr {
	if convert == nil {
		x.Type = to
		x.literal = false
		return x
	}
	compute := func(s *Scratch, args []Cell) (Cell, error) { return convert(s, args[0]) }
	return l.apply(operation{name: name, result: to, compute: compute}, x)
}

// Cast is CAST or CONVERT, or with try their TRY_ forms. The style may be nil.
func (l *Library) Cast(x Expr, to Type, style *Expr, try bool) (Expr, error) {
	number := noStyle
	if style != nil {
		c, known := style.Constant()
		switch {
		case !known:
			return Expr{}, unsupported("a style of CONVERT that is not a constant")
		case isNull(c):
			return Constant(Cell{}, to), nil
		case !style.Type.Kind.IsInteger():
			return Expr{}, invalidArgument("CONVERT", 2, style.Type)
		case c.Integer() < 0:
			return Expr{}, unsupportedStyle(int(c.Integer()))
		}
		number = int(c.Integer())
	}
	convert, err := conversion(x.Type, to, explicit, number)
	if err != nil {
		return Expr{}, err
	}
	name := "style " + strconv.Itoa(number)
	if try && convert != nil {
		return l.converted(x, to, "try "+name, nullOnError(convert)), nil
	}
	return l.converted(x, to, name, convert), nil
}

func nullOnError(convert Conversion) Conversion {
	return func(s *Scratch, c Cell) (Cell, error) {
		c, err := convert(s, c)
		if isRefusal(err) {
			return Cell{}, nil
		}
		return c, err
	}
}

// conversion returns how to convert a cell that is not NULL, or nil if the cell stays as it is.
func conversion(from, to Type, m mode, style int) (Conversion, error) {
	if from == to || from.Kind == Null {
		return nil, nil
	}
	if err := checkConversion(from.Kind, to.Kind, m); err != nil {
		return nil, err
	}
	switch k := to.Kind; {
	case k.IsText():
		return toText(from, to, m, style)
	case k.IsBinary():
		return toBinary(from, to, m, style)
	case from.Kind.IsBinary():
		return fromBinary(to)
	case k == GUID:
		return readGUID, nil
	case k.IsTemporal():
		return toTemporal(from, to, style)
	}
	return toNumber(from, to), nil
}

// checkConversion refuses what SQL Server's chart of conversions does.
func checkConversion(from, to Kind, m mode) error {
	switch {
	case !convertible(from, to) && m == explicit:
		return refuse(529, "%s cannot be converted to %s", from, to)
	case !convertible(from, to):
		return refuse(206, "the types %s and %s clash", from, to)
	case m != explicit && needsCast(from, to):
		return refuse(257, "%s is not converted to %s without CAST or CONVERT", from, to)
	}
	return nil
}

func convertible(from, to Kind) bool {
	either := func(first, second func(Kind) bool) bool {
		return first(from) && second(to) || first(to) && second(from)
	}
	switch {
	case from == to, from == Null:
		return true
	case from == Image || to == Image:
		return from.IsBinary() && to.IsBinary() || from == Char || from == VarChar
	case from.IsLOB() || to.IsLOB():
		return from.IsText() && to.IsText()
	case from.IsText() || to.IsText():
		return true
	case from.IsBinary() || to.IsBinary():
		return !to.isFloat()
	case from == GUID || to == GUID, from == Date && to == Time, from == Time && to == Date:
		return false
	case either(Kind.IsNumber, Kind.IsTemporal):
		return either(Kind.IsNumber, Kind.countsDays)
	}
	return true
}

func needsCast(from, to Kind) bool {
	return from.countsDays() && to.IsNumber() || (from.IsText() || from.IsTemporal()) && to.IsBinary() && to != Image
}

// then runs second on the result of first. Either may be nil.
func then(first, second Conversion) Conversion {
	if first == nil {
		return second
	}
	if second == nil {
		return first
	}
	return func(s *Scratch, c Cell) (Cell, error) {
		c, err := first(s, c)
		if err != nil {
			return Cell{}, err
		}
		return second(s, c)
	}
}
