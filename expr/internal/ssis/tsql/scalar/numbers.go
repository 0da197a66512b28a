package scalar

import (
	"encoding/binary"
	"math"
	"math/rand/v2"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
)

// number converts the first argument of a mathematical function to the type of its result.
func (b *binding) number() Type {
	switch t := b.args[0].Type.Concrete(); {
	case t.Kind.IsInteger():
		return b.as(0, Of(max(t.Kind, Int)))
	case t.Kind.isMoney():
		return b.as(0, Of(Money))
	case t.Kind == Decimal:
		return t
	}
	return b.as(0, Of(Float))
}

func bindAbs(b *binding) Expr {
	t := b.number()
	return b.gives(t, func(s *Scratch, args []Cell) (Cell, error) {
		if t.Kind == Float {
			return t.fitFloat(math.Abs(args[0].Real()))
		}
		return t.fit(s, coefficient(args[0]).Abs(), true)
	})
}

// bindRound keeps the type, so ROUND(9.5, 0) overflows. A third argument other than 0 cuts instead of rounding.
func bindRound(b *binding) Expr {
	t := b.number()
	for i := 1; i < len(b.args); i++ {
		b.count(i, Int)
	}
	return b.gives(t, func(s *Scratch, args []Cell) (Cell, error) {
		places := int(args[1].Integer())
		rounding := dec.HalfAway
		if len(args) > 2 && args[2].Integer() != 0 {
			rounding = dec.TowardZero
		}
		switch {
		case t.Kind == Float:
			return t.fitFloat(roundToPlaces(args[0].Real(), places, rounding))
		case places >= t.Scale:
			return args[0], nil
		case places < -t.wholeDigits():
			return t.fit(s, dec.Int{}, true)
		}
		rounded, _ := dec.Rescale(coefficient(args[0]), t.Scale, places, rounding)
		a, fits := dec.Rescale(rounded, places, t.Scale, rounding)
		return t.fit(s, a, fits)
	})
}

func roundToPlaces(f float64, places int, rounding dec.Rounding) float64 {
	const beyondAnyFloat = 400
	places = min(max(places, -beyondAnyFloat), beyondAnyFloat)
	a, fits := roundFloat(f, places, rounding)
	if !fits {
		return f // it has no digits that far down
	}
	n, _ := scanInteger(string(dec.Append(nil, a, 0)))
	n.Exponent = -places
	f, _ = n.Float(64)
	return f
}

// bindNewID draws from a generator that the run's clock seeds, so a run with a pinned time can be repeated.
func bindNewID(b *binding) Expr {
	l := b.Library
	b.varies = eachCall
	return b.gives(Of(GUID), func(s *Scratch, _ []Cell) (Cell, error) {
		if l.random == nil {
			local, utc := l.clock()
			l.random = rand.New(rand.NewPCG(uint64(local), uint64(utc)))
		}
		var bytes [guidSize]byte
		binary.BigEndian.PutUint64(bytes[:], l.random.Uint64())
		binary.BigEndian.PutUint64(bytes[8:], l.random.Uint64())
		bytes[6] = bytes[6]&0x0F | 0x40 // version 4
		bytes[8] = bytes[8]&0x3F | 0x80 // the variant of RFC 4122
		return guidCell(s, string(bytes[:]), &writtenOrder), nil
	})
}
