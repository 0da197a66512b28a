package dec

import (
	"bytes"
	"strconv"
	"strings"
)

// Append writes a with every digit of its scale, as in -0.250.
func Append(dst []byte, a Int, scale int) []byte {
	if a.Hi < 0 {
		dst = append(dst, '-')
	}
	if scale == 0 {
		return appendDigits(dst, a.Abs())
	}
	var buffer [MaxDigits + 2]byte
	digits := appendDigits(buffer[:0], a.Abs())
	whole := len(digits) - scale
	if whole > 0 {
		dst = append(dst, digits[:whole]...)
	} else {
		dst = append(dst, '0')
	}
	dst = append(dst, '.')
	for ; whole < 0; whole++ {
		dst = append(dst, '0')
	}
	return append(dst, digits[whole:]...)
}

func appendDigits(dst []byte, magnitude Int) []byte {
	if magnitude.Hi == 0 {
		return strconv.AppendUint(dst, magnitude.Lo, 10)
	}
	high, low := magnitude.quoRem(Pow10(wordDigits).Lo)
	dst = strconv.AppendUint(dst, high.Lo, 10)
	dst = append(dst, make([]byte, wordDigits)...)
	for i := 1; i <= wordDigits; i++ {
		dst[len(dst)-i] = '0' + byte(low%10)
		low /= 10
	}
	return dst
}

// AppendFloat writes a float of 32 or 64 bits as SSIS does: rounded to 8 or 17 digits, without trailing zeros,
// and with an exponent if it would otherwise take more than that many places before or after the point.
func AppendFloat(dst []byte, f float64, bitSize int) []byte {
	digits := 17
	if bitSize == 32 {
		digits = 8
	}
	var scratch [32]byte
	text := strconv.AppendFloat(scratch[:0], f+0, 'e', digits-1, 64) // f+0 turns -0 into 0
	if bytes.IndexByte(text, 'e') < 0 {
		return append(dst, text...) // not finite
	}
	n := numeralOf(text)
	if n.Negative {
		dst = append(dst, '-')
	}
	rest := strings.TrimRight(n.Fraction, "0")
	const zeros = "0000000000000000"
	switch e := n.Exponent; {
	case e >= digits || len(rest)-e > digits:
		dst = append(appendFraction(append(dst, n.Whole...), rest), 'E')
		if e > 0 {
			dst = append(dst, '+')
		}
		return strconv.AppendInt(dst, int64(e), 10)
	case e < 0:
		return append(append(append(append(dst, "0."...), zeros[:-e-1]...), n.Whole...), rest...)
	default:
		return appendFraction(append(append(dst, n.Whole...), n.Fraction[:e]...), rest[min(e, len(rest)):])
	}
}

func appendFraction(dst []byte, digits string) []byte {
	if digits == "" {
		return dst
	}
	return append(append(dst, '.'), digits...)
}
