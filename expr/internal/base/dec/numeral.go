package dec

import (
	"strconv"
	"unsafe"
)

// Numeral is a number as it was written. Its digit strings may hold separators, which are skipped.
type Numeral struct {
	Whole, Fraction string
	Exponent        int
	Negative        bool
}

// Magnitude returns the numeral's unsigned coefficient at scale, what was cut off, and
// whether it has at most MaxDigits. The time is linear in the text, whatever the exponent.
func (n *Numeral) Magnitude(scale int) (magnitude Int, rest Rest, fits bool) {
	wanted := n.Exponent + scale // how many more digits belong to the coefficient
	for i := range len(n.Whole) {
		if n.Whole[i]-'0' <= 9 {
			wanted++
		}
	}
	for _, digits := range [...]string{n.Whole, n.Fraction} {
		for i := range len(digits) {
			switch digit := digits[i] - '0'; {
			case digit > 9:
				continue
			case wanted > 0:
				magnitude, fits = magnitude.withDigit(digit)
				if !fits {
					return Int{}, Exact, false
				}
			case wanted == 0 && digit >= 5:
				rest = min(Half+Rest(digit-5), AboveHalf)
			case digit != 0 && rest >= Half:
				rest = AboveHalf
			case digit != 0:
				rest = BelowHalf
			}
			wanted--
		}
	}
	magnitude, fits = shift(magnitude, max(wanted, 0))
	return magnitude, rest, fits && magnitude.Less(Pow10(MaxDigits))
}

// Round returns the numeral's coefficient at scale, whether that is exact, and whether it fits.
func (n *Numeral) Round(scale int, rounding Rounding) (a Int, exact, fits bool) {
	magnitude, rest, fits := n.Magnitude(scale)
	return rounding.apply(magnitude, n.Negative, rest), rest == Exact, fits
}

// Float returns the nearest float of 32 or 64 bits, and whether the numeral is in its range.
func (n *Numeral) Float(bitSize int) (float64, bool) {
	// Digits past the first few hundred can only break a tie, so one stands in for them all.
	const decisiveDigits = 780
	var buffer [64]byte
	text := append(buffer[:0], '0')
	exponent := n.Exponent - len(n.Fraction)
	dropped := byte('0')
	for _, digits := range [...]string{n.Whole, n.Fraction} {
		for i := range len(digits) {
			switch c := digits[i]; {
			case c-'0' > 9, c == '0' && len(text) == 1:
			case len(text) < decisiveDigits:
				text = append(text, c)
			default:
				exponent++
				dropped = max(dropped, c)
			}
		}
	}
	if dropped != '0' {
		text = append(text, '1')
		exponent--
	}
	text = strconv.AppendInt(append(text, 'e'), int64(exponent), 10)
	f, err := strconv.ParseFloat(unsafe.String(&text[0], len(text)), bitSize)
	if n.Negative {
		f = -f
	}
	return f, err == nil
}

// numeralOf splits what strconv writes in its 'e' format.
func numeralOf(text []byte) Numeral {
	s := unsafe.String(&text[0], len(text))
	n := Numeral{Negative: s[0] == '-'}
	if n.Negative {
		s = s[1:]
	}
	e := 1
	for s[e] != 'e' {
		e++
	}
	n.Whole, n.Fraction = s[:1], s[min(2, e):e]
	n.Exponent, _ = strconv.Atoi(s[e+1:])
	return n
}
