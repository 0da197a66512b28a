package scalar

import (
	"math"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
)

// toNumber converts text, a number or a datetime to a number or a bit.
func toNumber(from, to Type) Conversion {
	switch {
	case from.Kind.IsText():
		return textToNumber(from.varying(Max).Kind, to)
	case from.Kind.countsDays():
		return daysToNumber(to)
	case from.Kind.isFloat():
		return floatToNumber(to)
	}
	return exactToNumber(from, to)
}

func exactToNumber(from, to Type) Conversion {
	switch {
	case to.Kind == Bit:
		return func(_ *Scratch, c Cell) (Cell, error) { return boolCell(!coefficient(c).IsZero()), nil }
	case to.Kind.isFloat():
		return func(_ *Scratch, c Cell) (Cell, error) { return to.fitFloat(dec.Float(coefficient(c), from.Scale)) }
	case from.Scale == to.Scale && from.isWide() == to.isWide() && from.Precision < to.Precision:
		return nil
	}
	rounding := dec.HalfAway
	if from.Kind == Decimal && to.Kind.IsInteger() {
		rounding = dec.TowardZero
	}
	return func(s *Scratch, c Cell) (Cell, error) {
		a, fits := dec.Rescale(coefficient(c), from.Scale, to.Scale, rounding)
		if !fits || !to.holds(a) {
			return Cell{}, valueOverflow(from.Describe(c), to)
		}
		return to.exactCell(s, a), nil
	}
}

func floatToNumber(to Type) Conversion {
	rounding := dec.HalfAway
	switch {
	case to.Kind == Float:
		return nil
	case to.Kind == Real:
		return func(_ *Scratch, c Cell) (Cell, error) { return to.fitFloat(c.Real()) }
	case to.Kind == Bit:
		return func(_ *Scratch, c Cell) (Cell, error) { return boolCell(c.Real() != 0), nil }
	case to.Kind.IsInteger():
		rounding = dec.TowardZero
	}
	return func(s *Scratch, c Cell) (Cell, error) {
		a, fits := roundFloat(c.Real(), to.Scale, rounding)
		if !fits || !to.holds(a) {
			return Cell{}, valueOverflow(Of(Float).Describe(c), to)
		}
		return to.exactCell(s, a), nil
	}
}

// roundFloat returns the coefficient of f at scale. It rounds the binary value, so 2.675e0 gives 2.67.
func roundFloat(f float64, scale int, rounding dec.Rounding) (a dec.Int, fits bool) {
	if scale == 0 && math.Abs(f) < 1<<62 {
		if rounding == dec.HalfAway {
			f = math.Round(f)
		}
		return dec.FromInt64(int64(f)), true
	}
	const digits = 60 // so far beyond a decimal's 38 that their own rounding cannot carry into those
	var buffer [digits + 8]byte
	n, _ := scanFloat(string(strconv.AppendFloat(buffer[:0], f, 'e', digits, 64)))
	a, _, fits = n.Round(scale, rounding)
	return a, fits
}

func daysToNumber(to Type) Conversion {
	if to.Kind.isFloat() {
		return func(_ *Scratch, c Cell) (Cell, error) {
			return to.fitFloat(float64(stepsOf(c.Integer())) / stepsPerDay)
		}
	}
	if to.Kind == Bit {
		return func(_ *Scratch, c Cell) (Cell, error) { return boolCell(c.Integer() != year1900), nil }
	}
	return func(s *Scratch, c Cell) (Cell, error) {
		a, fits := dec.Quo(dec.FromInt64(stepsOf(c.Integer())), 0, dec.FromInt64(stepsPerDay), 0, to.Scale, dec.HalfAway)
		return to.fit(s, a, fits)
	}
}

func textToNumber(from Kind, to Type) Conversion {
	switch k := to.Kind; {
	case k == Bit:
		return func(_ *Scratch, c Cell) (Cell, error) { return readBit(c.Data(), from) }
	case k.IsInteger():
		return func(_ *Scratch, c Cell) (Cell, error) { return readInteger(c.Data(), from, to) }
	case k.isMoney():
		return func(s *Scratch, c Cell) (Cell, error) { return readMoney(s, c.Data(), to) }
	case k == Decimal:
		return func(s *Scratch, c Cell) (Cell, error) { return readDecimal(s, c.Data(), to) }
	}
	return func(_ *Scratch, c Cell) (Cell, error) { return readFloat(c.Data(), to) }
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// cutDigits splits s after its first digits.
func cutDigits(s string) (digits, rest string) {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return s[:n], s[n:]
}

func trimSpaces(s string) string { return trimPadding(skipSpaces(s)) }

func skipSpaces(s string) string {
	for s != "" && s[0] == ' ' {
		s = s[1:]
	}
	return s
}

func cutSign(s string) (negative bool, rest string) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[0] == '-', s[1:]
	}
	return false, s
}

// scanNumeral reads a sign, digits and a fraction, any of which may be absent.
func scanNumeral(text string) (n dec.Numeral, rest string) {
	n.Negative, rest = cutSign(text)
	n.Whole, rest = cutDigits(skipSpaces(rest))
	if fraction, found := strings.CutPrefix(rest, "."); found {
		n.Fraction, rest = cutDigits(fraction)
	}
	return n, rest
}

// scanFloat reads a numeral that may have an exponent, and reports whether that is all of text.
func scanFloat(text string) (dec.Numeral, bool) {
	n, rest := scanNumeral(text)
	hasDigits := n.Whole != "" || n.Fraction != ""
	if rest == "" || !strings.ContainsAny(rest[:1], "eEdD") {
		return n, hasDigits && rest == ""
	}
	exponent, err := strconv.ParseInt(rest[1:], 10, 32)
	n.Exponent = int(exponent)
	return n, hasDigits && err == nil
}

// scanInteger reads a sign and digits. Without digits, as in an empty text, the number is 0.
func scanInteger(text string) (dec.Numeral, bool) {
	negative, rest := cutSign(trimSpaces(text))
	digits, rest := cutDigits(skipSpaces(rest))
	return dec.Numeral{Whole: digits, Negative: negative}, rest == ""
}

func readBit(text string, from Kind) (Cell, error) {
	if n, ok := scanInteger(text); ok {
		return boolCell(strings.Trim(n.Whole, "0") != ""), nil
	}
	switch word := trimSpaces(text); {
	case strings.EqualFold(word, "true"):
		return integerCell(1), nil
	case strings.EqualFold(word, "false"):
		return integerCell(0), nil
	}
	return Cell{}, notInteger(text, from, Bit)
}

func readInteger(text string, from Kind, to Type) (Cell, error) {
	n, ok := scanInteger(text)
	a, _, fits := n.Round(0, dec.TowardZero)
	switch {
	case ok && fits && to.holds(a):
		return integerCell(int64(a.Lo)), nil
	case to.Kind == BigInt && !ok:
		return Cell{}, unreadable(8114, text, to)
	case to.Kind == BigInt:
		return Cell{}, valueOverflow(quote(text), to)
	case !ok:
		return Cell{}, notInteger(text, from, to.Kind)
	case to.Kind == Int:
		return Cell{}, refuse(248, "%s does not fit the type int", quote(text))
	}
	return Cell{}, refuse(244, "%s does not fit the type %s", quote(text), to)
}

func readDecimal(s *Scratch, text string, to Type) (Cell, error) {
	n, rest := scanNumeral(trimSpaces(text))
	if rest != "" || n.Whole == "" && n.Fraction == "" {
		return Cell{}, unreadable(8114, text, to)
	}
	return fitNumeral(s, &n, text, to)
}

func fitNumeral(s *Scratch, n *dec.Numeral, text string, to Type) (Cell, error) {
	a, _, fits := n.Round(to.Scale, dec.HalfAway)
	if !fits || !to.holds(a) {
		return Cell{}, valueOverflow(quote(text), to)
	}
	return to.exactCell(s, a), nil
}

// readMoney takes a currency sign before or after the sign, and commas anywhere among the digits.
func readMoney(s *Scratch, text string, to Type) (Cell, error) {
	var n dec.Numeral
	rest, hasCurrency := cutCurrency(trimSpaces(text))
	n.Negative, rest = cutSign(rest)
	rest = skipSpaces(rest)
	if !hasCurrency {
		rest, _ = cutCurrency(rest)
	}
	n.Whole, n.Fraction, _ = strings.Cut(rest, ".")
	const allowed = "0123456789,"
	if strings.Trim(n.Whole, allowed) != "" || strings.Trim(n.Fraction, allowed) != "" {
		return Cell{}, unreadable(235, text, to)
	}
	return fitNumeral(s, &n, text, to)
}

func cutCurrency(s string) (rest string, found bool) {
	for _, sign := range [...]string{"$", "€", "£", "¥", "¢", "¤"} {
		if rest, found := strings.CutPrefix(s, sign); found {
			return skipSpaces(rest), true
		}
	}
	return s, false
}

func readFloat(text string, to Type) (Cell, error) {
	trimmed := trimSpaces(text)
	if trimmed == "" {
		return to.fitFloat(0)
	}
	n, ok := scanFloat(trimmed)
	if !ok {
		return Cell{}, unreadable(8114, text, to)
	}
	f, fits := n.Float(64)
	if !fits {
		return Cell{}, valueOverflow(quote(text), to)
	}
	return to.fitFloat(f)
}
