package dec

import (
	"cmp"
	"math/bits"
)

// wordDigits is the most digits that a word always holds.
const wordDigits = 19

// long is a magnitude of 256 bits, with its lowest word first. It holds the product of any two coefficients.
type long [4]uint64

func longOf(a Int) long {
	a = a.Abs()
	return long{a.Lo, uint64(a.Hi)}
}

func longProduct(a, b Int) long {
	low, high := longOf(a), longOf(a)
	b = b.Abs()
	low.multiply(b.Lo)
	high.multiply(uint64(b.Hi))
	var carry uint64
	for i := 1; i < len(low); i++ {
		low[i], carry = bits.Add64(low[i], high[i-1], carry)
	}
	return low
}

// multiply reports whether the product fits.
func (l *long) multiply(factor uint64) bool {
	var carry uint64
	for i, word := range l {
		hi, lo := bits.Mul64(word, factor)
		l[i], carry = bits.Add64(lo, carry, 0)
		carry += hi
	}
	return carry == 0
}

// divide returns the remainder.
func (l *long) divide(divisor uint64) (remainder uint64) {
	for i := len(l) - 1; i >= 0; i-- {
		if remainder == 0 && l[i] < divisor { // spares a slow instruction
			remainder = l[i]
			l[i] = 0
		} else {
			l[i], remainder = bits.Div64(remainder, l[i], divisor)
		}
	}
	return remainder
}

// quotient returns l / divisor * 10^exponent, with a sign, and whether that fits.
func (l *long) quotient(divisor uint64, exponent int, negative bool, rounding Rounding) (Int, bool) {
	for ; exponent > 0; exponent -= min(exponent, wordDigits) {
		if !l.multiply(Pow10(min(exponent, wordDigits)).Lo) {
			return Int{}, false
		}
	}
	// The last division decides the rounding. Earlier remainders can only break a tie, as a power of ten is even.
	inexact := false
	for ; exponent < 0; exponent += min(-exponent, wordDigits) {
		if divisor != 1 && l.divide(divisor) != 0 {
			inexact = true
		}
		divisor = Pow10(min(-exponent, wordDigits)).Lo
	}
	rest := Exact
	if remainder := l.divide(divisor); remainder != 0 || inexact {
		rest = restOf(cmp.Compare(remainder, divisor-remainder))
		if rest == Half && inexact {
			rest = AboveHalf
		}
	}
	return rounding.apply(Int{l[0], int64(l[1])}, negative, rest), l[2]|l[3] == 0 && l[1] < 1<<63-1
}
