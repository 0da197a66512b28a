// Package typebridge carries values between SQLite's five storage classes and the types of SSIS.
//
// A cell becomes the [expr.Value] of its storage class: INTEGER is DT_I8, REAL is DT_R8, TEXT is
// DT_WSTR and BLOB is DT_BYTES. Reading that as a declared type is the work of package expr,
// so that Go programs and SQL get the same answers. The package is pure Go.
package typebridge

import (
	"math"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// Class is a storage class.
type Class int64

// The storage classes. All but Null have SQLite's own numbers.
const (
	Null Class = iota
	Integer
	Real
	Text
	Blob
)

// Cell is one SQLite value. The zero Cell is NULL.
type Cell struct {
	// The C shim fills these fields in place, as its struct ssis_cell.
	class  Class
	number int64 // an INTEGER, or the bits of a REAL
	data   string
}

// IntegerCell returns an INTEGER.
func IntegerCell(n int64) Cell { return Cell{class: Integer, number: n} }

// RealCell returns a REAL.
func RealCell(f float64) Cell { return Cell{class: Real, number: int64(math.Float64bits(f))} }

// TextCell returns a TEXT.
func TextCell(s string) Cell { return Cell{class: Text, data: s} }

// BlobCell returns a BLOB that shares b.
func BlobCell(b []byte) Cell { return Cell{class: Blob, data: shared(b)} }

func shared(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Class returns the storage class of c.
func (c Cell) Class() Class { return c.class }

// Integer returns an INTEGER.
func (c Cell) Integer() int64 { return c.number }

// Real returns a REAL.
func (c Cell) Real() float64 { return math.Float64frombits(uint64(c.number)) }

// Data returns the bytes of a TEXT or a BLOB.
func (c Cell) Data() string { return c.data }

// Value returns c as an input. It shares c's bytes.
func (c Cell) Value() expr.Value {
	row := Row{Values: make([]expr.Value, 1), Positions: []int{0}}
	row.Set([]Cell{c})
	return row.Values[0]
}

// Row is the inputs of a program, some of which come from cells.
type Row struct {
	Values    []expr.Value
	Positions []int // for each cell, its index in Values
}

// Set gives each position the Value of its cell. Any further cells are ignored.
func (r *Row) Set(cells []Cell) {
	values := r.Values
	cells = cells[:len(r.Positions)]
	for i, position := range r.Positions {
		switch c, v := &cells[i], &values[position]; c.class {
		case Text:
			*v = expr.Text(c.data)
		case Integer:
			*v = expr.Int(c.number)
		case Real:
			*v = expr.Float(c.Real())
		case Blob:
			*v = expr.Bytes(unsafe.Slice(unsafe.StringData(c.data), len(c.data)))
		default:
			*v = expr.Value{}
		}
	}
}
