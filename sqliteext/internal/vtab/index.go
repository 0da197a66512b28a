package vtab

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// maxIndexSize is the bytes past which a join scans again for each row after all.
const maxIndexSize = 512 << 20

// index holds the rows of a scan by their keys, as SQLite makes no automatic index on a virtual table.
type index struct {
	width    int
	keys     []key
	batches  [][]typebridge.Cell
	tooLarge bool

	precision precision           // the best that suits the keys of all rows
	entries   [precisions][]entry // each made on first use: by hash, and then in the order of the scan
}

type entry struct {
	hash         uint64
	batch, start int32
}

// newIndex reads and closes a cursor whose rows have width cells.
func newIndex(db host.Database, cursor host.Cursor, width int, keys []key) (*index, error) {
	defer cursor.Close()
	x := &index{width: width, keys: keys, precision: exact}
	var cells []typebridge.Cell
	for size := 0; size <= maxIndexSize; {
		var err error
		cells, err = cursor.Next(cells[:0])
		if err != nil {
			return nil, err
		}
		if len(cells) == 0 {
			return x, nil
		}
		if err := db.Interrupted(); err != nil {
			return nil, err
		}
		for row := range slices.Chunk(cells, width) {
			for _, k := range keys {
				if isApproximate(row[k.position], k.numeric) {
					x.precision = rounded
				}
			}
		}
		kept, bytes := keep(cells)
		x.batches = append(x.batches, kept)
		size += bytes + len(cells)/width*int(unsafe.Sizeof(entry{}))
	}
	return &index{tooLarge: true}, nil
}

// keep copies cells and their bytes, and returns how much memory that took.
func keep(cells []typebridge.Cell) ([]typebridge.Cell, int) {
	size := 0
	for _, cell := range cells {
		size += len(cell.Data())
	}
	kept := slices.Clone(cells)
	memory := make([]byte, 0, size)
	for i, cell := range cells {
		start := len(memory)
		memory = append(memory, cell.Data()...)
		blob := typebridge.BlobCell(memory[start:])
		switch cell.Class() {
		case typebridge.Blob:
			kept[i] = blob
		case typebridge.Text:
			kept[i] = typebridge.TextCell(blob.Data())
		}
	}
	return kept, size + len(cells)*int(unsafe.Sizeof(typebridge.Cell{}))
}

func (x *index) sortedEntries(p precision) []entry {
	if x.entries[p] != nil {
		return x.entries[p]
	}
	entries := []entry{}
	values := make([]typebridge.Cell, len(x.keys))
	for batch, cells := range x.batches {
		for start := 0; start < len(cells); start += x.width {
			for i, k := range x.keys {
				values[i] = cells[start+k.position]
			}
			entries = append(entries, entry{hashKey(values, p), int32(batch), int32(start)})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.hash, b.hash), int(a.batch-b.batch), int(a.start-b.start))
	})
	x.entries[p] = entries
	return entries
}

// find returns the rows whose keys may equal these values.
func (x *index) find(values []typebridge.Cell) *matches {
	p := x.precision
	for i, value := range values {
		if value.Class() == typebridge.Null && !x.keys[i].matchesNull {
			return &matches{}
		}
		if isApproximate(value, false) {
			p = rounded
		}
	}
	entries := x.sortedEntries(p)
	hash := hashKey(values, p)
	first, _ := slices.BinarySearchFunc(entries, hash, func(e entry, hash uint64) int { return cmp.Compare(e.hash, hash) })
	end := first
	for end < len(entries) && entries[end].hash == hash {
		end++
	}
	return &matches{x, entries[first:end]}
}

func (x *index) row(e entry) []typebridge.Cell { return x.batches[e.batch][e.start:][:x.width] }

// matches is a host.Cursor over some rows of an index.
type matches struct {
	index *index
	rest  []entry
}

func (m *matches) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	const enoughCells = 256
	for len(m.rest) > 0 && len(cells) < enoughCells {
		cells = append(cells, m.index.row(m.rest[0])...)
		m.rest = m.rest[1:]
	}
	return cells, nil
}

func (*matches) Close() {}
