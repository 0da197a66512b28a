package dec

import "cmp"

// Each function here takes coefficients with their scales and returns the coefficient at
// the wanted scale. The Boolean is false when that does not fit an Int; the caller still
// has to check the range of its own type.

// Rescale returns a, which has scale from, at scale to.
func Rescale(a Int, from, to int, rounding Rounding) (Int, bool) {
	switch {
	case from == to:
		return a, true
	case from < to:
		return shift(a, to-from)
	case from-to > wordDigits:
		magnitude := longOf(a)
		return magnitude.quotient(1, to-from, a.Hi < 0, rounding)
	}
	return divide(a, Pow10(from-to).Lo, false, rounding), true
}

// Add returns a + b.
func Add(a Int, aScale int, b Int, bScale, scale int, rounding Rounding) (Int, bool) {
	common := max(aScale, bScale)
	x, xFits := shift(a, common-aScale)
	y, yFits := shift(b, common-bScale)
	if sum, fits := x.Add(y); fits && xFits && yFits {
		return Rescale(sum, common, scale, rounding)
	}
	return bigAdd(a, common-aScale, b, common-bScale, scale-common, rounding)
}

// Mul returns a * b.
func Mul(a Int, aScale int, b Int, bScale, scale int, rounding Rounding) (Int, bool) {
	if product, fits := a.mul(b); fits {
		return Rescale(product, aScale+bScale, scale, rounding)
	}
	product := longProduct(a, b)
	return product.quotient(1, scale-aScale-bScale, a.Hi^b.Hi < 0, rounding)
}

// Quo returns a / b. The divisor must not be zero.
func Quo(a Int, aScale int, b Int, bScale, scale int, rounding Rounding) (Int, bool) {
	exponent := scale - aScale + bScale
	divisor := b.Abs()
	if divisor.Hi != 0 {
		return bigQuo(a, b, exponent, rounding)
	}
	if exponent >= 0 {
		if dividend, fits := shift(a, exponent); fits {
			return divide(dividend, divisor.Lo, b.Hi < 0, rounding), true
		}
	}
	dividend := longOf(a)
	return dividend.quotient(divisor.Lo, exponent, a.Hi^b.Hi < 0, rounding)
}

// Compare returns -1, 0 or 1 as a is less than, equal to or greater than b.
func Compare(a Int, aScale int, b Int, bScale int) int {
	if aScale < bScale {
		return -Compare(b, bScale, a, aScale)
	}
	aligned, fits := shift(b, aScale-bScale)
	if !fits {
		return Int{}.Cmp(b) // b is larger in magnitude than any coefficient
	}
	return a.Cmp(aligned)
}

// shift returns a * 10^places.
func shift(a Int, places int) (Int, bool) {
	switch {
	case places == 0:
		return a, true
	case places > MaxDigits:
		return Int{}, a.IsZero()
	}
	return a.mul(Pow10(places))
}

// divide returns a / divisor, or with negates the opposite of that.
func divide(a Int, divisor uint64, negates bool, rounding Rounding) Int {
	quotient, remainder := a.Abs().quoRem(divisor)
	rest := Exact
	if remainder != 0 && rounding != TowardZero {
		rest = restOf(cmp.Compare(remainder, divisor-remainder))
	}
	return rounding.apply(quotient, a.Hi < 0 != negates, rest)
}
