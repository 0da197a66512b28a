package dec

// Rounding says what becomes of digits that a result has no room for.
type Rounding uint8

// The roundings.
const (
	TowardZero Rounding = iota
	HalfAway
	HalfEven
	Floor
	Ceiling
)

// Rest is the size of the digits cut off a magnitude, against one unit of its last place.
type Rest uint8

// The sizes of a Rest.
const (
	Exact Rest = iota
	BelowHalf
	Half
	AboveHalf
)

// restOf classifies a remainder that is not zero, given how it compares with half the divisor.
func restOf(againstHalf int) Rest { return Rest(int(Half) + againstHalf) }

// apply gives a magnitude its sign, after rounding it by what was cut off.
func (r Rounding) apply(magnitude Int, negative bool, rest Rest) Int {
	var up bool
	switch r {
	case HalfAway:
		up = rest >= Half
	case HalfEven:
		up = rest > Half || rest == Half && magnitude.Lo&1 == 1
	case Floor:
		up = rest != Exact && negative
	case Ceiling:
		up = rest != Exact && !negative
	}
	if up {
		magnitude, _ = magnitude.Add(FromInt64(1))
	}
	return magnitude.negIf(negative)
}
