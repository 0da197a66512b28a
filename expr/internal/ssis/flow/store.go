package flow

// store holds the records of a component, each a key and a row, in chunks that never move.
type store struct {
	node    *node
	chunks  [][]byte
	scratch []byte
}

// address is the place of a record in a store. Later records have higher ones.
type address uint64

const (
	firstChunk   = 4 << 10
	largestChunk = 256 << 10
)

// record returns a buffer that holds a key. Append the row to it, then add it.
func (s *store) record(key string) []byte { return appendSized(s.scratch[:0], key) }

func (s *store) add(record []byte) address {
	s.scratch = record
	last := len(s.chunks) - 1
	if last < 0 || cap(s.chunks[last])-len(s.chunks[last]) < len(record) {
		size := max(min(firstChunk<<min(len(s.chunks), 8), largestChunk), len(record))
		s.node.hold(size)
		s.chunks, last = append(s.chunks, make([]byte, 0, size)), last+1
	}
	at := address(last)<<32 | address(len(s.chunks[last]))
	s.chunks[last] = append(s.chunks[last], record...)
	return at
}

// at returns the key of a record, and the bytes from its row on.
func (s *store) at(a address) (key, row []byte) { return cutSized(s.chunks[a>>32][uint32(a):]) }
