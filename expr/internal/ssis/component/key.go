package component

import (
	"encoding/binary"
	"math"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/collation"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
)

// keyMaker writes columns of the row as bytes that are equal if the values are, and for an ordered key also compare as they do.
type keyMaker struct {
	parts  []keyPart
	buffer []byte
}

type keyPart struct {
	slot       int
	descending bool
	encode     func(dst []byte, v dt.Value) []byte
}

// of returns the key of the row. It lasts until the next call.
func (k *keyMaker) of(row []dt.Value) string {
	k.buffer = k.buffer[:0]
	for i := range k.parts {
		k.buffer = k.parts[i].append(k.buffer, row[k.parts[i].slot])
	}
	return view(k.buffer)
}

func (k *keyMaker) hasNull(row []dt.Value) bool {
	for i := range k.parts {
		if row[k.parts[i].slot].IsNull() {
			return true
		}
	}
	return false
}

// append puts NULL before every value.
func (p *keyPart) append(dst []byte, v dt.Value) []byte {
	start := len(dst)
	if v.IsNull() {
		dst = append(dst, 0)
	} else {
		dst = p.encode(append(dst, 1), v)
	}
	for i := start; p.descending && i < len(dst); i++ {
		dst[i] = ^dst[i]
	}
	return dst
}

// addExact adds a column whose text is equal only if it is the same.
func (k *keyMaker) addExact(c *Column) { k.addExactBeside(c, c.Type) }

// addExactBeside is addExact for a key that must equal those of a column of another type.
func (k *keyMaker) addExactBeside(c *Column, other dt.Type) {
	encode := func(dst []byte, v dt.Value) []byte { return appendSized(dst, v.Data()) }
	if !hasData(c.Type) {
		encode = scalarEncoding(c.Type, other)
	}
	k.parts = append(k.parts, keyPart{slot: c.slot, encode: encode})
}

// addAsDatabase is addExactBeside for a key that SQL Server compares. Its default collation ignores letter case and
// trailing spaces.
func (k *keyMaker) addAsDatabase(c *Column, other dt.Type) {
	if !c.Type.Kind.HoldsText() {
		k.addExactBeside(c, other)
		return
	}
	var folded []byte
	encode := func(dst []byte, v dt.Value) []byte {
		folded = folded[:0]
		for text := strings.TrimRight(v.Data(), " "); text != ""; {
			unit, size := wstr.Unit(text)
			folded = wstr.AppendRune(folded, eval.ToUpper(unit))
			text = text[size:]
		}
		return appendSized(dst, view(folded))
	}
	k.parts = append(k.parts, keyPart{slot: c.slot, encode: encode})
}

// order is how rows are sorted by one column.
type order struct {
	descending bool
	flags      int // of Windows' CompareString
	locale     *locale.Locale
}

// addOrdered adds a column to a key that must compare with those of a column of the other type.
func (k *keyMaker) addOrdered(c *Column, other dt.Type, o order) {
	part := keyPart{slot: c.slot, descending: o.descending}
	switch kind := c.Type.Kind; {
	case kind.HoldsText():
		part.encode = textEncoding(o)
	case hasData(c.Type):
		part.encode = appendOrderedBytes
	default:
		part.encode = scalarEncoding(c.Type, other)
	}
	k.parts = append(k.parts, part)
}

// areComparable reports whether keys of the two types can be compared.
func areComparable(a, b dt.Type) bool {
	x, y := variant.FamilyOf(a.Kind), variant.FamilyOf(b.Kind)
	return x == y && a.Kind.IsTime() == b.Kind.IsTime() || a.Kind.IsExact() && b.Kind.IsExact()
}

const signBit = 1 << 63

func scalarEncoding(t, other dt.Type) func([]byte, dt.Value) []byte {
	isWord := func(t dt.Type) bool {
		bounds := t.Range()
		return !t.Kind.IsExact() || bounds.Min.IsInt64() && bounds.Max.IsInt64()
	}
	scale := max(t.Scale, other.Scale)
	switch {
	case t.Kind.IsFloat():
		return func(dst []byte, v dt.Value) []byte {
			bits := math.Float64bits(v.Float() + 0) // -0 is 0
			return binary.BigEndian.AppendUint64(dst, bits^(uint64(int64(bits)>>63)|signBit))
		}
	case !t.Kind.IsExact(), isWord(t) && isWord(other) && t.Scale == other.Scale:
		return func(dst []byte, v dt.Value) []byte {
			return binary.BigEndian.AppendUint64(dst, uint64(v.Int())^signBit)
		}
	default:
		return func(dst []byte, v dt.Value) []byte {
			a, fits := dec.Rescale(v.Exact(), t.Scale, scale, dec.TowardZero)
			beyond := byte(1)
			if !fits { // it is further out than any value of the other type
				a = v.Exact()
				beyond = byte(1 + a.Cmp(dec.Int{}))
			}
			dst = binary.BigEndian.AppendUint64(append(dst, beyond), uint64(a.Hi)^signBit)
			return binary.BigEndian.AppendUint64(dst, a.Lo)
		}
	}
}

// appendOrderedBytes ends in two zeros, and follows a zero among the bytes with a one, so that no key starts another.
func appendOrderedBytes(dst []byte, v dt.Value) []byte {
	for _, b := range []byte(v.Data()) {
		dst = append(dst, b)
		if b == 0 {
			dst = append(dst, 1)
		}
	}
	return append(dst, 0, 0)
}

func textEncoding(o order) func([]byte, dt.Value) []byte {
	order := o.locale.Collation()
	flags := collation.Flags(o.flags)
	return func(dst []byte, v dt.Value) []byte { return order.AppendKeyIgnoring(dst, v.Data(), flags) }
}
