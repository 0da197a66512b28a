package vtab

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// maxIndexSize is the bytes past which a join scans again for each row after all.
const maxIndexSize = 512 << 20

// index holds the rows of a scan by their keys, as SQLite makes no automatic index on a virtual table.
type index struct {
	width    int
	batches  [][]typebridge.Cell
	entries  []entry // by hash, and then in the order of the scan
	tooLarge bool
}

type entry struct {
	hash         uint64
	batch, start int32
}

// newIndex runs a scan whose rows have width cells, and the keys at the given places.
func newIndex(db host.Database, scan func() (host.Cursor, error), width int, keys []int) (*index, error) {
	cursor, err := scan()
	if err != nil {
		return nil, err
	}
	defer cursor.Close()
	x, key := &index{width: width}, make([]typebridge.Cell, len(keys))
	var cells []typebridge.Cell
	for size := 0; size <= maxIndexSize; {
		if cells, err = cursor.Next(cells[:0]); err == nil {
			err = db.Interrupted()
		}
		if err != nil {
			return nil, err
		}
		if len(cells) == 0 {
			slices.SortFunc(x.entries, func(a, b entry) int {
				return cmp.Or(cmp.Compare(a.hash, b.hash), int(a.batch-b.batch), int(a.start-b.start))
			})
			return x, nil
		}
		for start := 0; start < len(cells); start += width {
			for i, place := range keys {
				key[i] = cells[start+place]
			}
			x.entries = append(x.entries, entry{hashKey(key), int32(len(x.batches)), int32(start)})
		}
		kept, bytes := keep(cells)
		x.batches, size = append(x.batches, kept), size+bytes+len(cells)/width*int(unsafe.Sizeof(entry{}))
	}
	return &index{tooLarge: true}, nil
}

// keep copies cells and their bytes, and returns how much memory that took.
func keep(cells []typebridge.Cell) ([]typebridge.Cell, int) {
	size := 0
	for _, cell := range cells {
		size += len(cell.Data())
	}
	kept, memory := slices.Clone(cells), make([]byte, 0, size)
	for i, cell := range cells {
		start := len(memory)
		memory = append(memory, cell.Data()...)
		if blob := typebridge.BlobCell(memory[start:]); cell.Class() == typebridge.Blob {
			kept[i] = blob
		} else if cell.Class() == typebridge.Text {
			kept[i] = typebridge.TextCell(blob.Data())
		}
	}
	return kept, size + len(cells)*int(unsafe.Sizeof(typebridge.Cell{}))
}

// hashKey is the same for any keys that SQLite may find equal, under whichever affinity.
// So text that looks like a number counts as that number, whose last digits are left out.
func hashKey(key []typebridge.Cell) uint64 {
	var h maphash.Hash
	h.SetSeed(seed())
	for _, cell := range key {
		if number, ok := asNumber(cell); ok {
			maphash.WriteComparable(&h, math.Round(number*1024))
		} else {
			_, _ = h.WriteString(cell.Data()) // it never fails
		}
	}
	return h.Sum64()
}

func asNumber(cell typebridge.Cell) (float64, bool) {
	switch cell.Class() {
	case typebridge.Integer:
		return float64(cell.Integer()), true
	case typebridge.Real:
		return cell.Real(), true
	}
	text := strings.TrimSpace(cell.Data())
	if text == "" || strings.Trim(text, "0123456789+-.eE") != "" {
		return 0, false
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil || math.IsInf(number, 0)
}

// find returns the rows that may have a key.
func (x *index) find(key []typebridge.Cell) host.Cursor {
	if slices.ContainsFunc(key, func(c typebridge.Cell) bool { return c.Class() == typebridge.Null }) {
		return &matches{}
	}
	hash := hashKey(key)
	first, _ := slices.BinarySearchFunc(x.entries, hash, func(e entry, hash uint64) int { return cmp.Compare(e.hash, hash) })
	return &matches{x, hash, x.entries[first:]}
}

type matches struct {
	index *index
	hash  uint64
	rest  []entry
}

func (m *matches) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	const enoughCells = 256
	for ; len(m.rest) > 0 && m.rest[0].hash == m.hash && len(cells) < enoughCells; m.rest = m.rest[1:] {
		e := m.rest[0]
		cells = append(cells, m.index.batches[e.batch][e.start:][:m.index.width]...)
	}
	return cells, nil
}

func (*matches) Close() {}
