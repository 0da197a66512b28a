package records

import "unsafe"

// Batch is a run of records, with the memory that holds them. The zero Batch is ready for Reader.Read.
//
// A Batch shares nothing that its Reader changes, so any number of goroutines may use it while the Reader
// fills another. Its strings are valid UTF-8 and borrow its memory: they last until it is next passed to
// Read. A row counts from 0 to Len, and a column from 0.
type Batch struct {
	text    []byte // a part of the file, and after it the cells that had doubled qualifiers or escapes
	records []record
	cells   []span
	layout  *Layout
	ascii   bool
}

type record struct {
	line       int
	start, end uint32 // in text
	first      uint32 // in cells
	kept       uint32 // the cells that are in cells
	count      uint32 // the cells that the file has
	broken     uint32 // the first cell that has a BrokenQualifier
	fault      Fault
	empty      bool // nothing but a row delimiter
}

// span is where a cell lies in text. It holds no pointer, which spares the garbage collector.
type span struct{ start, size uint32 }

// qualified is set in the size of a cell that stood in qualifiers.
const qualified = 1 << 31

func between(start, end int) span { return span{uint32(start), uint32(end - start)} }

// Len returns the number of records.
func (b *Batch) Len() int { return len(b.records) }

// IsASCII reports whether all the records are known to be ASCII. It may be false although they are.
func (b *Batch) IsASCII() bool { return b.ascii }

// Cell returns a cell without its qualifiers, or "" if the record ends before that column. If a record has
// surplus cells, its last column is all the rest of it, exactly as written, without the row delimiter.
func (b *Batch) Cell(row, column int) string {
	r := &b.records[row]
	if uint(column) >= uint(r.kept) {
		return ""
	}
	s := b.cells[int(r.first)+column]
	return view(b.text[s.start:][:s.size&^qualified])
}

// IsQualified reports whether a cell stood in qualifiers, or had an escape.
func (b *Batch) IsQualified(row, column int) bool {
	r := &b.records[row]
	return column < int(r.kept) && b.cells[int(r.first)+column].size&qualified != 0
}

// Count returns how many cells a record really has, which is at least 1. The columns from there on are missing.
func (b *Batch) Count(row int) int { return int(b.records[row].count) }

// Line returns the line on which a record starts, as an editor counts: from 1, with CRLF, LF and CR each
// ending a line, whatever the row delimiter is.
func (b *Batch) Line(row int) int { return b.records[row].line }

// Raw returns a record as it is written, with its row delimiter if it has one.
func (b *Batch) Raw(row int) string { return view(b.text[b.records[row].start:b.records[row].end]) }

// Fault returns what is wrong with a record. Describe puts it in words.
func (b *Batch) Fault(row int) Fault { return b.records[row].fault }

// BrokenColumn returns the first column that has a BrokenQualifier, in a record with that fault.
func (b *Batch) BrokenColumn(row int) int {
	return min(int(b.records[row].broken), len(b.layout.Columns)-1)
}

// reset empties b, and lets go of memory that an unusually long record took.
func (b *Batch) reset(layout *Layout, usualSize int) {
	if cap(b.text) > 8*max(usualSize, defaultBufferSize) {
		*b = Batch{}
	}
	b.text = b.text[:0]
	b.records = b.records[:0]
	b.cells = b.cells[:0]
	b.layout = layout
}

func view(bytes []byte) string { return unsafe.String(unsafe.SliceData(bytes), len(bytes)) }
