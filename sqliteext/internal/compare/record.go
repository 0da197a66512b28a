package compare

import (
	"encoding/binary"
	"math"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// record is a row as bytes, in two parts.
//
// The first is its group: the meaning of its key, in bytes that sort as the values do. Rows that could be paired have
// the same group, and no group is the start of another. The second part is every cell as its source gave it.
type record struct {
	bytes     string
	groupSize int
}

func (r record) group() string { return r.bytes[:r.groupSize] }

// A cell of the second part starts with its storage class, or with inGroup if it is text that the group holds.
const inGroup = typebridge.Blob + 1

const signBit = 1 << 63

// encoder makes the records of one side.
type encoder struct {
	plan         *plan
	side         side
	source       *source.Source
	group, cells []byte
	isReported   map[string]bool // the faults that no row is known for
}

// encode returns the two parts of a scanned row, which has the given fault unless it has its own.
// They last until the next call.
func (e *encoder) encode(scanned []typebridge.Cell, fault string) (group, cells []byte) {
	group = e.group[:0]
	cells = e.cells[:0]
	grouped := len(e.plan.key())
	// A tolerance lets any two numbers be paired, unless they are in a key that the user has named.
	withNumbers := e.plan.keySize > 0 || e.plan.tolerance == 0
	var v value
	for i, c := range e.plan.columns {
		var cell typebridge.Cell
		if at := c.cells[e.side]; at != absent {
			cell = scanned[at]
		}
		if c.isFault && fault != "" && cell.Class() == typebridge.Null {
			cell = typebridge.TextCell(fault)
		}
		if i >= grouped {
			cells = appendCell(cells, cell)
			continue
		}
		c.read(&v, cell)
		group = append(group, byte(v.kind))
		start := len(group)
		if v.kind != numberKind || withNumbers {
			group = appendMeaning(group, &v)
		}
		if size := len(cell.Data()); v.kind == textKind && len(group) == start+size+len(textEnd) {
			cells = append(cells, byte(inGroup))
			cells = binary.AppendUvarint(cells, uint64(start))
			cells = binary.AppendUvarint(cells, uint64(size))
		} else {
			cells = appendCell(cells, cell)
		}
	}
	e.group = group
	e.cells = cells
	return group, cells
}

const (
	textEnd  = "\x00\x00"
	zeroByte = "\x00\x01"
)

func appendMeaning(dst []byte, v *value) []byte {
	switch v.kind {
	case numberKind:
		bits := math.Float64bits(math.Abs(v.number.nearest)) | signBit
		if v.number.nearest < 0 {
			bits = ^bits
		}
		dst = binary.BigEndian.AppendUint64(dst, bits)
		return append(append(dst, v.number.digits...), 0)
	case dateKind, timeKind:
		return binary.BigEndian.AppendUint64(dst, uint64(v.ticks)^signBit)
	case textKind, blobKind:
		text := v.cell.Data()
		if strings.IndexByte(text, 0) >= 0 {
			text = strings.ReplaceAll(text, "\x00", zeroByte)
		}
		return append(append(dst, text...), textEnd...)
	}
	return dst
}

func appendCell(dst []byte, cell typebridge.Cell) []byte {
	dst = append(dst, byte(cell.Class()))
	switch cell.Class() {
	case typebridge.Integer:
		return binary.AppendUvarint(dst, uint64(cell.Integer()))
	case typebridge.Real:
		return binary.BigEndian.AppendUint64(dst, math.Float64bits(cell.Real()))
	case typebridge.Text, typebridge.Blob:
		return append(binary.AppendUvarint(dst, uint64(len(cell.Data()))), cell.Data()...)
	}
	return dst
}

// cutCell returns the first of some cells of the record, and the rest of them.
func (r record) cutCell(cells string) (typebridge.Cell, string) {
	const realSize = 8
	class := typebridge.Class(cells[0])
	rest := cells[1:]
	switch class {
	case typebridge.Integer:
		n, rest := cutUvarint(rest)
		return typebridge.IntegerCell(int64(n)), rest
	case typebridge.Real:
		bits := binary.BigEndian.Uint64([]byte(rest[:realSize]))
		return typebridge.RealCell(math.Float64frombits(bits)), rest[realSize:]
	case typebridge.Text:
		size, rest := cutUvarint(rest)
		return typebridge.TextCell(rest[:size]), rest[size:]
	case typebridge.Blob:
		size, rest := cutUvarint(rest)
		return typebridge.BlobCell([]byte(rest[:size])), rest[size:]
	case inGroup:
		start, rest := cutUvarint(rest)
		size, rest := cutUvarint(rest)
		return typebridge.TextCell(r.bytes[start : start+size]), rest
	}
	return typebridge.Cell{}, rest
}

func cutUvarint(s string) (n uint64, rest string) {
	const more, bitsPerByte = 0x80, 7
	for i := 0; ; i++ {
		n |= uint64(s[i]&^more) << (bitsPerByte * i)
		if s[i] < more {
			return n, s[i+1:]
		}
	}
}
