package dec

import (
	"bytes"
	"strconv"
	"strings"
)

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
