package storage

import (
	"encoding/binary"
	"math"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Cell is one value of a row.
type Cell = typebridge.Cell

// A block is whole rows, packed as bytes. Each cell is its storage class, and then a varint for an INTEGER,
// eight bytes for a REAL, or a length and that many bytes. A block is closed once it has blockSize bytes.
const blockSize = 60 << 10

const realSize = 8

// pack appends a row to a block.
func pack(block []byte, row []Cell) []byte {
	for i := range row {
		c := &row[i]
		block = append(block, byte(c.Class()))
		switch c.Class() {
		case typebridge.Integer:
			block = binary.AppendVarint(block, c.Integer())
		case typebridge.Real:
			block = binary.LittleEndian.AppendUint64(block, math.Float64bits(c.Real()))
		case typebridge.Text, typebridge.Blob:
			block = binary.AppendUvarint(block, uint64(len(c.Data())))
			block = append(block, c.Data()...)
		case typebridge.Null:
		}
	}
	return block
}

// unpack appends the cells of a block, which share its memory.
func unpack(cells []Cell, block []byte) []Cell {
	for len(block) > 0 {
		class := typebridge.Class(block[0])
		block = block[1:]
		switch class {
		case typebridge.Integer:
			n, size := binary.Varint(block)
			cells = append(cells, typebridge.IntegerCell(n))
			block = block[size:]
		case typebridge.Real:
			cells = append(cells, typebridge.RealCell(math.Float64frombits(binary.LittleEndian.Uint64(block))))
			block = block[realSize:]
		case typebridge.Text, typebridge.Blob:
			length, size := binary.Uvarint(block)
			cell := typebridge.BlobCell(block[size:][:length])
			if class == typebridge.Text {
				cell = typebridge.TextCell(cell.Data())
			}
			cells = append(cells, cell)
			block = block[size+int(length):]
		case typebridge.Null:
			cells = append(cells, Cell{})
		}
	}
	return cells
}

// bytesOf returns the memory of a BLOB, which must not be changed.
func bytesOf(c Cell) []byte { return unsafe.Slice(unsafe.StringData(c.Data()), len(c.Data())) }
