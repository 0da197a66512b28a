package storage

import (
	"slices"
	"strconv"
	"strings"
)

// rowsPerInsert is how many rows one INSERT takes, if SQLite allows that many parameters.
const rowsPerInsert = 64

// Heap is the rows of one table, in the order of insertion.
//
// The older rows are in a SQLite table, and the newer are packed in blocks. Packing a row costs a tenth of
// inserting it, and many tables are only ever appended to and scanned, so rows are unpacked only for SQL.
type Heap struct {
	db           *DB
	name         string
	declarations []string
	heapState
	changes      int64
	touchedIn    int64 // the period in which the state was last remembered
	tailIsShared bool  // with a state that a Savepoint may restore, so that it cannot be reused
}

type heapState struct {
	rows    int64
	last    int64
	created bool     // whether the SQLite table exists
	indexes []string // the terms of each
	blocks  []int64
	tail    []byte // the block that is being filled
}

// NewHeap returns an empty Heap. Each column has a declaration for CREATE TABLE, such as INTEGER.
func (db *DB) NewHeap(declarations []string) *Heap {
	db.heaps++
	return &Heap{db: db, name: "t" + strconv.Itoa(db.heaps), declarations: declarations}
}

// Name returns the name of the SQLite table, which is up to date only after Unpack.
func (h *Heap) Name() string { return h.name }

// ColumnName returns the name in SQLite of a column of any Heap.
func ColumnName(column int) string { return "c" + strconv.Itoa(column) }

// Len returns the number of rows.
func (h *Heap) Len() int64 { return h.rows }

func (h *Heap) width() int { return len(h.declarations) }

// touch must be called before the heapState changes.
func (h *Heap) touch() {
	if h.touchedIn != h.db.period {
		Remember(h.db, &h.heapState)
		h.touchedIn = h.db.period
		h.tailIsShared = true
	}
}

// Append adds a row, and keeps none of its memory.
func (h *Heap) Append(row []Cell) error {
	h.touch()
	h.changes++
	h.rows++
	h.last++
	h.tail = pack(h.tail, row)
	if len(h.tail) < blockSize {
		return nil
	}
	id, err := h.db.storeBlock(h.tail)
	h.blocks = append(h.blocks, id)
	h.emptyTail()
	return err
}

func (h *Heap) emptyTail() {
	h.tail = h.tail[:0]
	if h.tailIsShared {
		h.tail = nil
		h.tailIsShared = false
	}
}

// Unpack brings every row into the SQLite table.
func (h *Heap) Unpack() error {
	if h.created && len(h.blocks) == 0 && len(h.tail) == 0 {
		return nil
	}
	h.touch()
	if err := h.create(); err != nil {
		return err
	}
	var block []byte
	var cells []Cell
	for _, id := range h.blocks {
		var err error
		block, err = h.db.loadBlock(id, block)
		if err != nil {
			return err
		}
		if err := h.db.deleteBlocks(id); err != nil {
			return err
		}
		cells = unpack(cells[:0], block)
		if err := h.insert(cells); err != nil {
			return err
		}
	}
	h.blocks = nil
	cells = unpack(cells[:0], h.tail)
	h.emptyTail()
	return h.insert(cells)
}

func (h *Heap) create() error {
	if h.created {
		return nil
	}
	columns := make([]string, h.width())
	for i, declaration := range h.declarations {
		columns[i] = ColumnName(i) + " " + declaration
	}
	_, err := h.db.change("CREATE TABLE " + h.name + " (" + strings.Join(columns, ", ") + ")")
	h.created = err == nil
	return err
}

func (h *Heap) insert(cells []Cell) error {
	row := "(?" + strings.Repeat(",?", h.width()-1) + ")"
	most := max(min(rowsPerInsert, h.db.conn.Limits().Parameters/h.width()), 1)
	for _, rows := range []int{most, 1} {
		taken := len(cells) - len(cells)%(rows*h.width())
		if taken == 0 {
			continue
		}
		// OR FAIL spares SQLite a journal of the statement.
		sql := "INSERT OR FAIL INTO " + h.name + " VALUES " + row + strings.Repeat(","+row, rows-1)
		if _, err := h.db.change(sql, cells[:taken]...); err != nil {
			return err
		}
		cells = cells[taken:]
	}
	return nil
}

// LastRowid returns the highest rowid, counting those that the packed rows will get. The next row gets one more.
func (h *Heap) LastRowid() int64 { return h.last }

// Changes counts the calls that have added, changed or removed rows, also those that were undone.
func (h *Heap) Changes() int64 { return h.changes }

// Index unpacks h, and makes sure that it has an index. A term is a ColumnName, perhaps with a COLLATE.
func (h *Heap) Index(terms ...string) error {
	if err := h.Unpack(); err != nil {
		return err
	}
	list := strings.Join(terms, ", ")
	if slices.Contains(h.indexes, list) {
		return nil
	}
	h.touch()
	name := h.name + "_" + strconv.Itoa(len(h.indexes))
	if _, err := h.db.change("CREATE INDEX " + name + " ON " + h.name + " (" + list + ")"); err != nil {
		return err
	}
	h.indexes = append(h.indexes, list)
	return nil
}

func columnNames(columns []int) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = ColumnName(column)
	}
	return names
}

// Update changes unpacked rows. For each, cells has the new values of the columns, and then its rowid.
func (h *Heap) Update(columns []int, cells []Cell) error {
	h.changes++
	sql := "UPDATE " + h.name + " SET " + strings.Join(columnNames(columns), " = ?, ") + " = ? WHERE rowid = ?"
	_, err := h.db.change(sql, cells...)
	return err
}

// Delete removes the rows that have these rowids.
func (h *Heap) Delete(rowids []Cell) error { return h.deleteWhere("rowid = ?", rowids) }

// DeleteRanges removes rows. Each two cells of bounds are a first and a last rowid.
func (h *Heap) DeleteRanges(bounds []Cell) error {
	return h.deleteWhere("rowid BETWEEN ? AND ?", bounds)
}

func (h *Heap) deleteWhere(condition string, args []Cell) error {
	if len(args) == 0 {
		return nil
	}
	if err := h.Unpack(); err != nil {
		return err
	}
	h.touch()
	h.changes++
	deleted, err := h.db.change("DELETE FROM "+h.name+" WHERE "+condition, args...)
	if err != nil {
		return err
	}
	h.rows -= deleted
	h.last = 0
	return h.db.Query("SELECT rowid FROM "+h.name+" ORDER BY rowid DESC LIMIT 1", nil, 1, func(row []Cell) error {
		h.last = row[0].Integer()
		return nil
	})
}

// Row calls use with the unpacked row that has a rowid.
func (h *Heap) Row(rowid Cell, use func(row []Cell) error) error {
	return h.db.Query("SELECT * FROM "+h.name+" WHERE rowid = ?", []Cell{rowid}, h.width(), use)
}

// Clear removes every row.
func (h *Heap) Clear() error {
	if h.rows == 0 {
		return nil
	}
	return h.empty("DELETE FROM ", heapState{created: h.created, indexes: h.indexes})
}

// Drop is Clear, but also frees the SQLite table. No query may be running.
func (h *Heap) Drop() error { return h.empty("DROP TABLE ", heapState{}) }

func (h *Heap) empty(verb string, after heapState) error {
	h.touch()
	h.changes++
	if h.created {
		if _, err := h.db.change(verb + h.name); err != nil {
			return err
		}
	}
	err := h.db.deleteBlocks(h.blocks...)
	h.heapState = after
	return err
}
