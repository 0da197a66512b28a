// Package dec is exact decimal arithmetic on coefficients of up to 38 digits.
//
// The scale of an SSIS decimal belongs to its type and is known when compiling, so a
// number here is only its coefficient. Work is done in machine words, and in math/big
// only for a divisor of more than one word, or a sum that outgrows 128 bits.
package dec

import (
	"math"
	"math/bits"
)

// MaxDigits is the precision of the widest decimal.
const MaxDigits = 38

// Int is a signed 128-bit integer in two's complement.
type Int struct {
	Lo uint64
	Hi int64
}

var powersOfTen = func() (powers [MaxDigits + 1]Int) {
	powers[0] = FromInt64(1)
	for i := 1; i < len(powers); i++ {
		powers[i], _ = powers[i-1].mul(FromInt64(10))
	}
	return powers
}()

// Pow10 returns 10^n, for n up to MaxDigits.
func Pow10(n int) Int { return powersOfTen[n] }

// Largest returns the largest integer of that many digits.
func Largest(digits int) Int {
	largest, _ := Pow10(digits).Add(FromInt64(-1))
	return largest
}

// FromInt64 widens n.
func FromInt64(n int64) Int { return Int{uint64(n), n >> 63} }

// FromUint64 widens n.
func FromUint64(n uint64) Int { return Int{n, 0} }

// IsInt64 reports whether int64(a.Lo) is all of a.
func (a Int) IsInt64() bool { return a.Hi == int64(a.Lo)>>63 }

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a == Int{} }

// Less reports whether a < b.
func (a Int) Less(b Int) bool {
	const sign = 1 << 63 // flipping it makes the unsigned order the signed one
	_, borrow := bits.Sub64(a.Lo, b.Lo, 0)
	_, borrow = bits.Sub64(uint64(a.Hi)^sign, uint64(b.Hi)^sign, borrow)
	return borrow != 0
}

// Cmp returns -1, 0 or 1 as a is less than, equal to or greater than b.
func (a Int) Cmp(b Int) int {
	switch {
	case a == b:
		return 0
	case a.Less(b):
		return -1
	}
	return 1
}

// Neg returns -a.
func (a Int) Neg() Int {
	lo, borrow := bits.Sub64(0, a.Lo, 0)
	return Int{lo, -a.Hi - int64(borrow)}
}

// Abs returns the magnitude of a.
func (a Int) Abs() Int { return a.negIf(a.Hi < 0) }

func (a Int) negIf(negative bool) Int {
	if negative {
		return a.Neg()
	}
	return a
}

// Add returns a + b, and whether the sum's magnitude fits 127 bits.
func (a Int) Add(b Int) (Int, bool) {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	sum := Int{lo, a.Hi + b.Hi + int64(carry)}
	return sum, (a.Hi^sum.Hi)&(b.Hi^sum.Hi) >= 0 && sum != Int{0, -1 << 63}
}

// mul returns a * b, and whether the product's magnitude fits 127 bits.
func (a Int) mul(b Int) (Int, bool) {
	if uint64(a.Hi|b.Hi) == 0 {
		hi, lo := bits.Mul64(a.Lo, b.Lo)
		return Int{lo, int64(hi)}, int64(hi) >= 0
	}
	negative := a.Hi^b.Hi < 0
	a, b = a.Abs(), b.Abs()
	if b.Hi != 0 {
		a, b = b, a
	}
	hi, lo := bits.Mul64(a.Lo, b.Lo)
	spill, middle := bits.Mul64(uint64(a.Hi), b.Lo)
	hi, carry := bits.Add64(hi, middle, 0)
	return Int{lo, int64(hi)}.negIf(negative), b.Hi == 0 && spill|carry == 0 && int64(hi) >= 0
}

// Product returns a * b, which always fits.
func Product(a, b int64) Int {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return Int{lo, int64(hi) - a>>63&b - b>>63&a}
}

// quoRem divides a, which is not negative, by one word.
func (a Int) quoRem(divisor uint64) (quotient Int, remainder uint64) {
	hi := uint64(a.Hi)
	if hi < divisor {
		lo, remainder := bits.Div64(hi, a.Lo, divisor)
		return Int{lo, 0}, remainder
	}
	lo, remainder := bits.Div64(hi%divisor, a.Lo, divisor)
	return Int{lo, int64(hi / divisor)}, remainder
}

// withDigit returns 10a + digit for an a that is not negative, and whether that has at most MaxDigits.
func (a Int) withDigit(digit byte) (Int, bool) {
	hi, lo := bits.Mul64(a.Lo, 10)
	lo, carry := bits.Add64(lo, uint64(digit), 0)
	return Int{lo, a.Hi*10 + int64(hi+carry)}, a.Less(powersOfTen[MaxDigits-1])
}

// Range is the coefficients that a type can hold.
type Range struct{ Min, Max Int }

// Holds reports whether a is in r.
func (r *Range) Holds(a Int) bool { return !a.Less(r.Min) && !r.Max.Less(a) }

// Words returns the part of r that an int64 holds.
func (r *Range) Words() (low, high int64) {
	low, high = math.MinInt64, math.MaxInt64
	if r.Min.IsInt64() {
		low = int64(r.Min.Lo)
	}
	if r.Max.IsInt64() {
		high = int64(r.Max.Lo)
	}
	return low, high
}
