package component

import "encoding/binary"

// backlog holds records from the first that came to the last, in chunks that never move.
// It counts only the chunks that it has now, so rows that flow through it take no memory.
type backlog struct {
	host   Host
	chunks [][]byte // of records after their lengths; none is empty
	head   int      // where the first record starts in the first chunk
	spare  []byte   // the chunk that was last used up, which the next may reuse
}

func (b *backlog) isEmpty() bool { return len(b.chunks) == 0 }

func (b *backlog) push(record []byte) {
	size := len(record) + binary.MaxVarintLen64
	if b.isEmpty() || room(b.chunks[len(b.chunks)-1]) < size {
		b.chunks = append(b.chunks, b.newChunk(size))
	}
	last := &b.chunks[len(b.chunks)-1]
	*last = appendSized(*last, view(record))
}

func room(chunk []byte) int { return cap(chunk) - len(chunk) }

func (b *backlog) newChunk(size int) []byte {
	if spare := b.spare; cap(spare) >= size {
		b.spare = nil
		return spare[:0]
	}
	size = max(chunkSize(len(b.chunks)), size)
	b.host.Hold(size)
	return make([]byte, 0, size)
}

// first returns the oldest record. Its bytes last until the next push after it has been popped.
func (b *backlog) first() []byte {
	record, _ := cutSized(b.chunks[0][b.head:])
	return record
}

func (b *backlog) pop() {
	chunk := b.chunks[0]
	_, rest := cutSized(chunk[b.head:])
	b.head = len(chunk) - len(rest)
	if len(rest) > 0 {
		return
	}
	b.host.Hold(-cap(b.spare))
	b.spare = chunk
	b.head = 0
	b.chunks[0] = nil
	if len(b.chunks) == 1 {
		b.chunks = b.chunks[:0] // so that the next push allocates nothing
	} else {
		b.chunks = b.chunks[1:]
	}
}

// heldRows is a backlog of some columns of the input, with the origin of each row.
type heldRows struct {
	row     *Row
	codec   codec
	records backlog
	count   int64
	scratch []byte
}

func newHeldRows(c *Context, columns []*Column) heldRows {
	return heldRows{row: c.Row, codec: newCodec(columns), records: backlog{host: c.Host}}
}

func (h *heldRows) push() {
	h.scratch = h.codec.append(h.row.origin.append(h.scratch[:0]), h.row.Slots)
	h.records.push(h.scratch)
	h.count++
}

// restore makes the oldest row the current one, and removes it. It writes to the slots of other components,
// so only a Producer's Give may call it.
func (h *heldRows) restore() {
	origin, values := cutOrigin(h.records.first())
	h.row.origin = origin
	h.codec.read(values, h.row.Slots)
	h.records.pop()
	h.count--
}

// release lets go of all rows, and of their memory.
func (h *heldRows) release() {
	for _, chunk := range append(h.records.chunks, h.records.spare) {
		if chunk != nil {
			h.records.host.Hold(-cap(chunk))
		}
	}
	*h = heldRows{}
}
