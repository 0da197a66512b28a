package dec

import (
	"math"
	"math/bits"
	"strconv"
	"unsafe"
)

// maxExactFloat bounds the integers that a float64 holds exactly, and maxExactPower the powers of ten.
const (
	maxExactFloat = 1 << 53
	maxExactPower = 22
)

var floatPowers = [maxExactPower + 1]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// ShortFloat is the fast way past Float, where a and its power of ten are both exact as floats.
func ShortFloat(a Int, scale int) (f float64, ok bool) {
	if a.IsInt64() && a.Lo+maxExactFloat <= 2*maxExactFloat && uint(scale) <= maxExactPower {
		return float64(int64(a.Lo)) / floatPowers[scale], true
	}
	return 0, false
}

// Float returns the float64 nearest to a.
func Float(a Int, scale int) float64 {
	if f, ok := ShortFloat(a, scale); ok {
		return f
	}
	if scale < len(powersOfFive) && !a.IsZero() {
		return math.Copysign(ratio(a.Abs(), powersOfFive[scale], -scale), float64(a.Hi))
	}
	var buffer [MaxDigits + 4]byte
	text := Append(buffer[:0], a, scale)
	f, _ := strconv.ParseFloat(unsafe.String(&text[0], len(text)), 64) // 38 digits are in range
	return f
}

// powersOfFive has those that a word holds.
var powersOfFive = func() (powers [28]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 5 * powers[i-1]
	}
	return powers
}()

// ratio returns the float64 nearest to a / divisor * 2^exponent, for an a above zero.
func ratio(a Int, divisor uint64, exponent int) float64 {
	// With the top bit of the divisor at 63 and that of a at 126, the quotient has 63 or 64 bits.
	hi, lo := uint64(a.Hi), a.Lo
	zeros := bits.LeadingZeros64(divisor)
	shift := bits.LeadingZeros64(hi) - 1
	if hi == 0 {
		shift += bits.LeadingZeros64(lo)
	}
	if shift < 64 {
		hi = hi<<shift | lo>>(64-shift)
		lo <<= shift
	} else {
		hi = lo << (shift - 64)
		lo = 0
	}
	quotient, remainder := bits.Div64(hi, lo, divisor<<zeros)
	// The lowest bit is far below a float's last, so it can stand for all that follows.
	rounded := float64(int64(quotient>>1 | quotient&1 | min(remainder, 1)))
	const bias, fractionBits = 1023, 52
	return rounded * math.Float64frombits(uint64(bias+1+exponent+zeros-shift)<<fractionBits)
}

// FromShortFloat is the fast way past FromFloat, for a float64 within a rounding error of a decimal
// of that scale and up to 15 digits.
func FromShortFloat(f float64, scale int) (coefficient int64, ok bool) {
	if uint(scale) > maxExactPower {
		return 0, false
	}
	const wholeOnly = 3 << 51 // adding it leaves no room for a fraction, which rounds without a call
	scaled := float64(f * floatPowers[scale])
	n := scaled + wholeOnly - wholeOnly
	size := math.Abs(n)
	return int64(n), math.Abs(scaled-n) <= size*0x1p-52 && size < 1e15
}

// FromFloat returns the coefficient of a finite f at scale, whether that is exact, and whether it fits.
//
// A float stands for the decimal that people meant by it: the one of 15 significant digits
// (7 for 32 bits). Where the scale reaches past those digits, it is the shortest decimal that
// reads back as f, and digits beyond the scale are taken for noise.
func FromFloat(f float64, bitSize, scale int, rounding Rounding) (a Int, exact, fits bool) {
	if magnitude, rest, ok := cutFloat(f, scale); ok && bitSize == 64 {
		return rounding.apply(FromInt64(magnitude), f < 0, rest), false, true
	}
	return fromFloatDigits(f, bitSize, scale, rounding)
}

// cutFloat is the fast way past fromFloatDigits, for a float64 that is so far from any point where the rounding
// turns that its last digits cannot matter.
func cutFloat(f float64, scale int) (magnitude int64, rest Rest, ok bool) {
	const relativeNoise = 1e-14 // more than rounding to 15 digits can move a number
	const largest = 1e13        // below which that noise is under a tenth
	if scale > maxExactPower {
		return 0, Exact, false
	}
	scaled := float64(math.Abs(f) * floatPowers[scale])
	magnitude = int64(scaled)
	fromHalf := scaled - float64(magnitude) - 0.5
	noise := scaled * relativeNoise
	rest = BelowHalf
	if fromHalf > 0 {
		rest = AboveHalf
	}
	return magnitude, rest, scaled < largest && noise < math.Abs(fromHalf) && math.Abs(fromHalf) < 0.5-noise
}

func fromFloatDigits(f float64, bitSize, scale int, rounding Rounding) (a Int, exact, fits bool) {
	significant := SignificantDigits(bitSize)
	var buffer [32]byte
	n := numeralOf(strconv.AppendFloat(buffer[:0], f, 'e', significant-1, bitSize))
	if n.Exponent+1+scale <= significant {
		return n.Round(scale, rounding)
	}
	n = numeralOf(strconv.AppendFloat(buffer[:0], f, 'e', -1, bitSize))
	if rounding == TowardZero {
		rounding = HalfEven
	}
	a, _, fits = n.Round(scale, rounding)
	return a, true, fits
}

// SignificantDigits returns how many decimal digits of a float of 32 or 64 bits Windows keeps when it makes a decimal of it.
func SignificantDigits(bitSize int) int {
	if bitSize == 32 {
		return 7
	}
	return 15
}
