package syntax

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

func stringLiteral(t token) (*Literal, *diag.Error) {
	const escapes, meanings = `abfnrtv"\`, "\a\b\f\n\r\t\v\"\\"
	text := make([]byte, 0, len(t.text))
	for s := t.text; s != ""; {
		at := t.span.End - 1 - len(s)
		r, size := utf8.DecodeRuneInString(s)
		if r == '\\' {
			if i := strings.IndexByte(escapes, s[1]); i >= 0 {
				r = rune(meanings[i])
				size = 2
			} else if unit, err := strconv.ParseUint(s[2:min(len(s), 6)], 16, 16); s[1] == 'x' && len(s) >= 6 && err == nil {
				r = rune(unit)
				size = 6
			} else {
				return nil, unknownEscape(s).At(spanAt(at, 2))
			}
		}
		if r == 0 {
			return nil, diag.New(diag.Syntax, diag.HexEscape, `a string literal cannot hold \x0000`).
				Advise("Remove it").At(spanAt(at, size))
		}
		text = wstr.AppendRune(text, r)
		s = s[size:]
	}
	v := dt.WideValue(string(text))
	return &Literal{extent{t.span}, dt.Type{Kind: dt.WStr, Length: v.Units()}, v}, nil
}

// numberLiteral reads a number token. With negated, it is the operand of a minus and
// may be the one magnitude that only a negative integer has; it is then returned negative.
func numberLiteral(t token, negated bool) (*Literal, *diag.Error) {
	literal := &Literal{extent: extent{t.span}}
	text := strings.ToLower(t.text)
	var err *diag.Error
	switch digits, hex := strings.CutPrefix(text, "0x"); {
	case hex:
		err = literal.setInteger(t.text, digits, 16, negated)
	case !strings.ContainsAny(text, ".e"):
		err = literal.setInteger(t.text, text, 10, negated)
	case strings.Trim(text, ".0123456789") == "":
		err = literal.setNumeric(text)
	default:
		err = literal.setFloat(t.text, text)
	}
	return literal, err
}

func (l *Literal) setInteger(written, text string, base int, negated bool) *diag.Error {
	digits := strings.TrimRight(text, "ul")
	kind, known := map[string]dt.Kind{"": dt.I4, "u": dt.UI4, "l": dt.I8, "ul": dt.UI8, "lu": dt.UI8}[text[len(digits):]]
	if !known || digits == "" || strings.Trim(digits, "0123456789abcdef"[:base]) != "" {
		return notANumber(written)
	}
	l.Type = dt.Of(kind)
	n, err := strconv.ParseUint(digits, base, 64)
	a := dec.FromUint64(n)
	bounds := l.Type.Range()
	if negated && a.Neg() == bounds.Min {
		a = a.Neg()
	}
	l.Value = dt.ExactValue(a)
	if err == nil && bounds.Holds(a) {
		return nil
	}
	suffix := "L"
	if kind.IsUnsigned() || n > math.MaxInt64 {
		suffix = "UL"
	}
	tooLarge := diag.New(diag.Syntax, diag.LiteralOverflow, "%s is too large for %s", phrase.Shorten(written), kind)
	if err != nil {
		return tooLarge.Advise("Write it in decimal with a point after it, which makes it DT_NUMERIC")
	}
	return tooLarge.Advise("Add the %s suffix: %s%[1]s", suffix, phrase.Shorten(strings.TrimRight(written, "uUlL")))
}

// setNumeric counts every written digit, leading zeros too.
func (l *Literal) setNumeric(text string) *diag.Error {
	var n dec.Numeral
	n.Whole, n.Fraction, _ = strings.Cut(text, ".")
	l.Type = dt.Type{Kind: dt.Numeric, Precision: len(text) - 1, Scale: len(n.Fraction)}
	if l.Type.Precision > dec.MaxDigits {
		return diag.New(diag.Syntax, diag.LiteralOverflow, "%s has more than %d digits", phrase.Shorten(text), dec.MaxDigits).
			Advise("Shorten it, or add the L suffix to make it DT_R8")
	}
	a, _, _ := n.Magnitude(l.Type.Scale)
	l.Value = dt.ExactValue(a)
	return nil
}

func (l *Literal) setFloat(written, text string) *diag.Error {
	l.Type = dt.Of(dt.R8)
	if strings.HasSuffix(text, "f") {
		l.Type = dt.Of(dt.R4)
	}
	if last := len(text) - 1; text[last] == 'f' || text[last] == 'l' {
		// Microsoft gives 5E+L as a valid literal, though its exponent has no digits.
		text = strings.TrimSuffix(strings.TrimSuffix(text[:last], "e+"), "e-")
	}
	f, err := strconv.ParseFloat(text, 8*l.Type.Kind.Size())
	switch {
	case math.IsInf(f, 0):
		return diag.New(diag.Syntax, diag.LiteralOverflow, "%s is too large for %s", phrase.Shorten(written), l.Type).
			Advise("DT_R4 reaches 3.4E38F, and DT_R8 1.7E308L")
	case err != nil, strings.Contains(text, "_"):
		return notANumber(written)
	}
	l.Value = dt.FloatValue(f)
	return nil
}

func notANumber(written string) *diag.Error {
	return diag.New(diag.Syntax, diag.InvalidToken, "%s is not a number", phrase.Shorten(written)).
		Advise("Numbers look like 12, 12L, 12U, 0x1F, 1.5, 1.5F and 1.5E3L; a column that starts with a digit needs brackets")
}
