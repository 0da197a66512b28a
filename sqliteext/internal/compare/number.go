package compare

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// number is an INTEGER, a REAL or a decimal of any length, in a form that compares with ==.
type number struct {
	nearest float64
	// digits has the significant digits of a number that is not the float itself, nor a usual spelling of that.
	// So a long decimal does not equal a REAL that has lost its end.
	digits string
}

const (
	exactIntegers = 1 << 53 // below this, a float holds every integer
	safeDigits    = 15      // no two decimals of this length share a float
	floatDigits   = 17      // these always tell two floats apart, so many programs write that many
	longestNumber = 400     // longer text is not read as a number
)

func integerNumber(n int64) number {
	if -exactIntegers < n && n < exactIntegers {
		return number{nearest: float64(n)}
	}
	long, _ := parseNumber(strconv.FormatInt(n, 10))
	return long
}

// parseNumber reads digits with an optional sign, point and exponent.
func parseNumber(text string) (number, bool) {
	if !looksLikeNumber(text) {
		return number{}, false
	}
	nearest, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return number{}, false
	}
	size := math.Abs(nearest)
	if len(text) <= safeDigits && size != 0 && size < exactIntegers {
		return number{nearest: nearest}, true
	}
	var buffer, scratch [40]byte
	digits := appendSignificant(buffer[:0], text)
	spelledAs := func(format byte, precision int) bool {
		spelled := strconv.AppendFloat(scratch[:0], size, format, precision, 64)
		return bytes.Equal(digits, appendSignificant(spelled[:0], spelled))
	}
	var isFloat bool
	switch {
	case size == 0: // unless it is too small for a float
		return number{}, len(digits) == 0
	case exactIntegers <= size && size <= math.MaxInt64 && !strings.ContainsAny(text, "eE"):
		isFloat = spelledAs('f', 0) // as SQLite compares an INTEGER with a REAL
	case len(digits) <= safeDigits:
		isFloat = true
	case len(digits) <= floatDigits:
		isFloat = spelledAs('e', -1) || spelledAs('e', floatDigits-1)
	}
	if isFloat {
		return number{nearest: nearest}, true
	}
	return number{nearest: nearest, digits: string(digits)}, true
}

// looksLikeNumber keeps from ParseFloat most other text, on which it is slow, and its forms such as Inf and 0x1p3.
func looksLikeNumber(text string) bool {
	for i := range len(text) {
		switch c := text[i]; {
		case '0' <= c && c <= '9', c == '.':
		case (c == 'e' || c == 'E') && i > 0:
		case (c == '-' || c == '+') && (i == 0 || text[i-1] == 'e' || text[i-1] == 'E'):
		default:
			return false
		}
	}
	return text != "" && len(text) <= longestNumber
}

// appendSignificant appends to an empty slice the digits of a number, without its exponent and the zeros at each end.
func appendSignificant[Text string | []byte](digits []byte, text Text) []byte {
	for i := 0; i < len(text) && text[i] != 'e' && text[i] != 'E'; i++ {
		if c := text[i]; '1' <= c && c <= '9' || c == '0' && len(digits) > 0 {
			digits = append(digits, c)
		}
	}
	return bytes.TrimRight(digits, "0")
}

// floatNoise bounds the error of subtracting two numbers as floats, and comparing that with a tolerance.
func floatNoise(x, y, tolerance float64) float64 {
	const relative = 1e-15
	return relative * max(math.Abs(x), math.Abs(y), tolerance)
}

// withinTolerance goes by the decimals that two numbers show, so that 1.01 is within 0.01 of 1.
func withinTolerance(a, b *value, tolerance float64) bool {
	x, y := a.number.nearest, b.number.nearest
	distance := math.Abs(x - y)
	switch {
	case a.cell == b.cell:
		return true
	case math.IsInf(x, 0) || math.IsInf(y, 0):
		return false
	case math.Abs(distance-tolerance) > floatNoise(x, y, tolerance):
		return distance < tolerance
	}
	return a.decimal().Sub(b.decimal()).Abs().LessThanOrEqual(decimal.NewFromFloat(tolerance))
}

// decimal returns a finite number with all its digits.
func (v *value) decimal() decimal.Decimal {
	if v.cell.Class() == typebridge.Integer {
		return decimal.NewFromInt(v.cell.Integer())
	}
	// A zero is left to the float, as it can be written with an exponent that no arithmetic could carry out.
	if v.cell.Class() == typebridge.Text && v.number.nearest != 0 {
		if d, err := decimal.NewFromString(strings.Trim(v.cell.Data(), " ")); err == nil {
			return d
		}
	}
	return decimal.NewFromFloat(v.number.nearest)
}
