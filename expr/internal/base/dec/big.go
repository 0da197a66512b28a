package dec

import (
	"encoding/binary"
	"math/big"
	"sync"
)

// workspace keeps the digits of big numbers between calls, so that long arithmetic allocates nothing.
type workspace struct{ dividend, divisor, x, y, product, remainder big.Int }

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// bigPowers reaches 10^76, the largest shift that two scales of 38 can call for.
var bigPowers = sync.OnceValue(func() *[2*MaxDigits + 1]big.Int {
	var powers [2*MaxDigits + 1]big.Int
	powers[0].SetInt64(1)
	for i := 1; i < len(powers); i++ {
		powers[i].Mul(&powers[i-1], big.NewInt(10))
	}
	return &powers
})

// Big sets z to a and returns z.
func (a Int) Big(z *big.Int) *big.Int {
	var bytes [16]byte
	magnitude := a.Abs()
	binary.BigEndian.PutUint64(bytes[:8], uint64(magnitude.Hi))
	binary.BigEndian.PutUint64(bytes[8:], magnitude.Lo)
	z.SetBytes(bytes[:])
	if a.Hi < 0 {
		z.Neg(z)
	}
	return z
}

// magnitudeOf returns |z|, and whether it fits with room to round up.
func magnitudeOf(z *big.Int) (Int, bool) {
	if z.BitLen() > 127 {
		return Int{}, false
	}
	var bytes [16]byte
	z.FillBytes(bytes[:])
	magnitude := Int{binary.BigEndian.Uint64(bytes[8:]), int64(binary.BigEndian.Uint64(bytes[:8]))}
	return magnitude, magnitude.Hi < 1<<63-1
}

// bigAdd returns (a*10^aShift + b*10^bShift) * 10^exponent.
func bigAdd(a Int, aShift int, b Int, bShift, exponent int, rounding Rounding) (Int, bool) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	powers := bigPowers()
	w.dividend.Mul(a.Big(&w.x), &powers[aShift])
	w.dividend.Add(&w.dividend, w.product.Mul(b.Big(&w.y), &powers[bShift]))
	w.divisor.SetInt64(1)
	return w.quotient(exponent, rounding)
}

// bigQuo returns a / divisor * 10^exponent.
func bigQuo(a, divisor Int, exponent int, rounding Rounding) (Int, bool) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	a.Big(&w.dividend)
	divisor.Big(&w.divisor)
	return w.quotient(exponent, rounding)
}

// quotient returns dividend / divisor * 10^exponent.
func (w *workspace) quotient(exponent int, rounding Rounding) (Int, bool) {
	dividend, divisor := &w.dividend, &w.divisor
	negative := dividend.Sign() != divisor.Sign()
	if exponent > 0 {
		dividend = w.product.Mul(dividend, &bigPowers()[exponent])
	} else if exponent < 0 {
		divisor = w.product.Mul(divisor, &bigPowers()[-exponent])
	}
	w.x.QuoRem(dividend, divisor, &w.remainder)
	rest := Exact
	if w.remainder.Sign() != 0 {
		rest = restOf(w.y.Lsh(&w.remainder, 1).CmpAbs(divisor))
	}
	magnitude, fits := magnitudeOf(&w.x)
	return rounding.apply(magnitude, negative, rest), fits
}
