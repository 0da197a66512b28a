package component

import (
	"encoding/binary"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

// codec writes some columns of the row as bytes, and reads them back. Held rows are kept so, as
// that takes a third of the memory of their values, and gives the garbage collector nothing to follow.
type codec struct {
	slots   []int
	hasData []bool
}

func newCodec(columns []*Column) codec {
	var c codec
	for _, column := range columns {
		c.slots = append(c.slots, column.slot)
		c.hasData = append(c.hasData, hasData(column.Type))
	}
	return c
}

func hasData(t dt.Type) bool { return t.Kind.HoldsText() || t.Kind.IsBinary() || t.Kind == dt.GUID }

// The first byte of a value without data.
const (
	nullValue = iota
	oneWord   // whose high word follows from its sign
	lowWord   // whose high word is zero
	twoWords
)

func (c *codec) append(dst []byte, row []dt.Value) []byte {
	for i, slot := range c.slots {
		switch v := row[slot]; {
		case v.IsNull():
			dst = append(dst, nullValue)
		case c.hasData[i]:
			dst = appendCount(dst, v.Size()+1) // so that it is never taken for nullValue
			dst = append(appendCount(dst, v.Units()), v.Data()...)
		case v.Exact().IsInt64():
			dst = binary.LittleEndian.AppendUint64(append(dst, oneWord), v.Exact().Lo)
		case v.Exact().Hi == 0:
			dst = binary.LittleEndian.AppendUint64(append(dst, lowWord), v.Exact().Lo)
		default:
			dst = binary.LittleEndian.AppendUint64(append(dst, twoWords), v.Exact().Lo)
			dst = binary.LittleEndian.AppendUint64(dst, uint64(v.Exact().Hi))
		}
	}
	return dst
}

// read fills the columns with values that borrow from data.
func (c *codec) read(data []byte, row []dt.Value) {
	for i, slot := range c.slots {
		switch tag := data[0]; {
		case tag == nullValue:
			row[slot] = dt.NullValue()
			data = data[1:]
		case c.hasData[i]:
			size, rest := cutCount(data)
			units, rest := cutCount(rest)
			row[slot] = dt.TextValue(view(rest[:size-1]), units)
			data = rest[size-1:]
		case tag == oneWord:
			row[slot] = dt.IntValue(int64(binary.LittleEndian.Uint64(data[1:])))
			data = data[9:]
		case tag == lowWord:
			row[slot] = dt.ExactValue(dec.FromUint64(binary.LittleEndian.Uint64(data[1:])))
			data = data[9:]
		default:
			wide := dec.Int{Lo: binary.LittleEndian.Uint64(data[1:]), Hi: int64(binary.LittleEndian.Uint64(data[9:]))}
			row[slot] = dt.ExactValue(wide)
			data = data[17:]
		}
	}
}

func appendFlag(dst []byte, flag bool) []byte { return append(dst, byte(dt.BoolValue(flag).Int())) }

func appendCount(dst []byte, n int) []byte { return binary.AppendUvarint(dst, uint64(n)) }

func cutCount(data []byte) (int, []byte) {
	if data[0] < 0x80 {
		return int(data[0]), data[1:]
	}
	n, size := binary.Uvarint(data)
	return int(n), data[size:]
}

// appendSized and cutSized write and read bytes after their length.
func appendSized(dst []byte, s string) []byte { return append(appendCount(dst, len(s)), s...) }

func cutSized(data []byte) (sized, rest []byte) {
	size, data := cutCount(data)
	return data[:size], data[size:]
}

// view returns bytes as a string, which lasts as long as they do not change.
func view(bytes []byte) string { return unsafe.String(unsafe.SliceData(bytes), len(bytes)) }
