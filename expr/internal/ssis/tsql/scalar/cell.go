package scalar

import (
	"cmp"
	"encoding/binary"
	"math"
	"strings"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Cell is a value of a type that is known from elsewhere. The zero Cell is NULL.
type Cell = typebridge.Cell

func isNull(c Cell) bool { return c.Class() == typebridge.Null }

func integerCell(n int64) Cell { return typebridge.IntegerCell(n) }

func textCell(s string) Cell { return typebridge.TextCell(s) }

func blobCell(s string) Cell { return typebridge.BlobCell(unsafe.Slice(unsafe.StringData(s), len(s))) }

func boolCell(b bool) Cell {
	if b {
		return integerCell(1)
	}
	return integerCell(0)
}

// Clone returns a copy of c that shares no memory with it.
func Clone(c Cell) Cell {
	switch c.Class() {
	case typebridge.Text:
		return textCell(strings.Clone(c.Data()))
	case typebridge.Blob:
		return blobCell(strings.Clone(c.Data()))
	}
	return c
}

// Scratch is the memory of computed cells. The zero Scratch is ready to use.
type Scratch struct{ bytes []byte }

// Reset frees every cell that lies in s.
func (s *Scratch) Reset() { s.bytes = s.bytes[:0] }

// keep takes s.bytes with something appended, and returns what that was.
func (s *Scratch) keep(grown []byte) string {
	added := grown[len(s.bytes):]
	s.bytes = grown
	return unsafe.String(unsafe.SliceData(added), len(added))
}

// wordDigits is the precision of the widest decimal that is stored as an INTEGER.
const wordDigits = 18

// signBit is flipped in a wide decimal, so that its bytes sort as the number does.
const signBit = 1 << 63

func (t Type) isWide() bool { return t.Kind == Decimal && t.Precision > wordDigits }

// coefficient returns the digits of an exact number.
func coefficient(c Cell) dec.Int {
	if c.Class() != typebridge.Blob {
		return dec.FromInt64(c.Integer())
	}
	bytes := []byte(c.Data())
	return dec.Int{Hi: int64(binary.BigEndian.Uint64(bytes) ^ signBit), Lo: binary.BigEndian.Uint64(bytes[8:])}
}

// exactCell is the inverse of coefficient.
func (t Type) exactCell(s *Scratch, a dec.Int) Cell {
	if !t.isWide() {
		return integerCell(int64(a.Lo))
	}
	bytes := binary.BigEndian.AppendUint64(s.bytes, uint64(a.Hi)^signBit)
	return blobCell(s.keep(binary.BigEndian.AppendUint64(bytes, a.Lo)))
}

// holds reports whether a is a coefficient of the exact type t.
func (t Type) holds(a dec.Int) bool {
	if t.Kind == Decimal {
		return a.Abs().Less(dec.Pow10(t.Precision))
	}
	if !a.IsInt64() {
		return false
	}
	n := int64(a.Lo)
	switch t.Kind {
	case Bit:
		return n == 0 || n == 1
	case TinyInt:
		return n == int64(uint8(n))
	case SmallInt:
		return n == int64(int16(n))
	case Int, SmallMoney:
		return n == int64(int32(n))
	}
	return true
}

// fit returns the result of a calculation of package dec as a cell of the exact type t.
func (t Type) fit(s *Scratch, a dec.Int, fits bool) (Cell, error) {
	if !fits || !t.holds(a) {
		return Cell{}, overflow(t)
	}
	return t.exactCell(s, a), nil
}

// fitFloat returns f as a cell of type real or float.
func (t Type) fitFloat(f float64) (Cell, error) {
	if t.Kind == Real {
		f = float64(float32(f))
	}
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return Cell{}, overflow(t)
	}
	if f == 0 {
		f = 0 // SQLite does not keep the sign of a zero
	}
	return typebridge.RealCell(f), nil
}

// Whole returns n as a cell of an exact type, such as that of an identity column.
func Whole(n int64, t Type) (Cell, error) {
	a, fits := dec.Rescale(dec.FromInt64(n), 0, t.Scale, dec.TowardZero)
	if !t.isWide() {
		return t.fit(nil, a, fits)
	}
	return t.fit(new(Scratch), a, fits)
}

// Int64 returns an exact number of scale 0, and whether c is one that fits.
func (t Type) Int64(c Cell) (int64, bool) {
	if isNull(c) || !t.Kind.isExact() || t.Scale != 0 {
		return 0, false
	}
	a := coefficient(c)
	return int64(a.Lo), a.IsInt64()
}

// Compare returns -1, 0 or 1 as SQLite orders two cells of type t, with NULL first.
func Compare(t Type, a, b Cell) int {
	switch {
	case isNull(a) || isNull(b):
		return cmp.Compare(a.Class(), b.Class())
	case t.Kind.IsUnicode():
		return compareUnicode(a.Data(), b.Data())
	case t.Kind.IsText():
		return compareNarrow(a.Data(), b.Data())
	case a.Class() == typebridge.Integer:
		return cmp.Compare(a.Integer(), b.Integer())
	case a.Class() == typebridge.Real:
		return cmp.Compare(a.Real(), b.Real())
	}
	return strings.Compare(a.Data(), b.Data())
}

// AppendKey writes bytes that are the same for two cells of type t exactly if they compare as equal.
// No key is the start of another, so those of several columns can be joined.
func (t Type) AppendKey(dst []byte, c Cell) []byte {
	dst = append(dst, byte(c.Class()))
	switch {
	case isNull(c):
		return dst
	case t.Kind.IsUnicode():
		return appendUnicodeKey(dst, trimPadding(c.Data()))
	case t.Kind.IsText():
		return appendNarrowKey(dst, trimPadding(c.Data()))
	case c.Class() == typebridge.Blob:
		return append(binary.AppendUvarint(dst, uint64(len(c.Data()))), c.Data()...)
	}
	return binary.BigEndian.AppendUint64(dst, uint64(c.Integer()))
}
