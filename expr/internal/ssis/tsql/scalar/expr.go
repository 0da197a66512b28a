package scalar

import (
	"encoding/hex"
	"math"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Expr is a typed expression in SQLite's SQL. The zero Expr is an untyped NULL.
//
// It is a constant, a piece of SQL, or a call that a Library runs.
type Expr struct {
	Type Type

	cell    Cell   // of a constant
	literal bool   // the constant is an int as it was written, which beside a decimal has only its own digits
	sql     string // of a piece of SQL
	call    *call
}

// Raw returns a piece of SQL, such as a column, that gives cells of type t. It must be safe as an operand.
func Raw(sql string, t Type) Expr { return Expr{Type: t, sql: sql} }

// Constant returns c, which must not change afterwards, as an expression.
func Constant(c Cell, t Type) Expr { return Expr{Type: t, cell: c} }

// Constant returns the value of e, and whether that is known without running anything.
func (e Expr) Constant() (Cell, bool) { return e.cell, e.sql == "" && e.call == nil }

// SQL returns e in a form that is safe as an operand. Equal expressions give equal text.
func (e Expr) SQL() string {
	switch {
	case e.call != nil:
		return e.call.SQL()
	case e.sql != "":
		return e.sql
	}
	return constantSQL(e.cell)
}

// Keyed is SQL for where e is compared, grouped or sorted. It names the collation of text.
func (e Expr) Keyed() string {
	if collation := e.Type.Collation(); collation != "" {
		return "(" + e.SQL() + " COLLATE " + collation + ")"
	}
	if e.cell.Class() == typebridge.Integer {
		return "(" + e.SQL() + "+0)" // alone, it would be the number of a column
	}
	return e.SQL()
}

func constantSQL(c Cell) string {
	switch c.Class() {
	case typebridge.Integer:
		if c.Integer() < 0 {
			return "(" + strconv.FormatInt(c.Integer(), 10) + ")"
		}
		return strconv.FormatInt(c.Integer(), 10)
	case typebridge.Real:
		// SQLite does not read every numeral as the nearest float.
		return floatFunction + "(" + strconv.FormatInt(int64(math.Float64bits(c.Real())), 10) + ")"
	case typebridge.Text:
		if strings.Contains(c.Data(), "\x00") {
			return "CAST(" + constantSQL(blobCell(c.Data())) + " AS TEXT)"
		}
		return sqltext.QuoteText(c.Data())
	case typebridge.Blob:
		return "x'" + hex.EncodeToString([]byte(c.Data())) + "'"
	}
	return "NULL"
}

// NullLiteral returns NULL, which takes the type of what it meets.
func NullLiteral() Expr { return Expr{} }

// TextLiteral returns 'text', or with unicode N'text'. The first loses what code page 1252 lacks.
func TextLiteral(text string, unicode bool) Expr {
	var s Scratch
	text = s.fromUTF8(text)
	k := NVarChar
	if !unicode {
		k = VarChar
		text = s.narrow(text)
	}
	return Constant(textCell(text), literalString(k, wstr.Len(text)))
}

func literalString(k Kind, length int) Type {
	if length > k.longest() {
		return String(k, Max)
	}
	return String(k, max(length, 1))
}

// NumberLiteral reads a literal without a sign: 12, 1.50, 2e3, $1.5 or 0x0AFF.
func NumberLiteral(text string) (Expr, error) {
	switch {
	case strings.HasPrefix(text, "0x"), strings.HasPrefix(text, "0X"):
		return binaryLiteral(text[2:])
	case strings.HasPrefix(text, "$"):
		c, err := readMoney(nil, text, Of(Money))
		return Constant(c, Of(Money)), err
	case strings.ContainsAny(text, "eE"):
		if !isDigit(text[len(text)-1]) {
			text += "0" // 2e is 2e0
		}
		c, err := readFloat(text, Of(Float))
		if err != nil {
			return Expr{}, refuse(168, "the float %s is out of range", phrase.Shorten(text))
		}
		return Constant(c, Of(Float)), nil
	}
	if n, err := strconv.ParseInt(text, 10, 32); err == nil {
		return Expr{Type: Of(Int), cell: integerCell(n), literal: true}, nil
	}
	whole, fraction, _ := strings.Cut(text, ".")
	t := Numeric(max(len(strings.TrimLeft(whole, "0"))+len(fraction), 1), len(fraction))
	if t.Precision > dec.MaxDigits {
		return Expr{}, refuse(1007, "the number %s has more than %d digits", phrase.Shorten(text), dec.MaxDigits)
	}
	c, err := readDecimal(new(Scratch), text, t)
	return Constant(c, t), err
}

func binaryLiteral(digits string) (Expr, error) {
	if len(digits)%2 == 1 {
		digits = "0" + digits
	}
	bytes, err := hex.DecodeString(digits)
	if err != nil {
		return Expr{}, unsupported("the literal 0x%s", phrase.Shorten(digits))
	}
	return Constant(typebridge.BlobCell(bytes), literalString(VarBinary, len(bytes))), nil
}

// digits returns the type of e as it counts beside a decimal.
func (e Expr) digits() Type {
	if !e.literal {
		return e.Type
	}
	n := e.cell.Integer()
	return Numeric(len(strconv.FormatInt(max(n, -n), 10)), 0)
}

// CommonOf is Common for expressions. It knows that beside a decimal, the literal 0 has one digit and not ten.
func CommonOf(exprs ...Expr) (Type, error) {
	types := make([]Type, len(exprs))
	for i, e := range exprs {
		types[i] = e.Type
	}
	common, err := Common(types...)
	if err != nil || common.Kind != Decimal {
		return common, err
	}
	for i, e := range exprs {
		types[i] = e.digits()
	}
	return Common(types...)
}
