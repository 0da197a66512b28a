package component

// store holds the records of a component, each a key and a row, in chunks that never move.
type store struct {
	host    Host
	chunks  [][]byte
	scratch []byte
}

// address is where a record lies in a store. Later records have higher ones.
type address uint64

// chunkSize returns the size of the chunk that follows so many others. The first are small, as most flows are.
func chunkSize(others int) int {
	const (
		first     = 4 << 10
		doublings = 6
	)
	return first << min(others, doublings)
}

// record returns a buffer that holds a key. Append the row to it, then add it.
func (s *store) record(key string) []byte { return appendSized(s.scratch[:0], key) }

func (s *store) add(record []byte) address {
	s.scratch = record
	last := len(s.chunks) - 1
	if last < 0 || room(s.chunks[last]) < len(record) {
		size := max(chunkSize(len(s.chunks)), len(record))
		s.host.Hold(size)
		s.chunks = append(s.chunks, make([]byte, 0, size))
		last++
	}
	at := address(last)<<32 | address(len(s.chunks[last]))
	s.chunks[last] = append(s.chunks[last], record...)
	return at
}

// at returns the key of a record, and the bytes from its row on.
func (s *store) at(a address) (key, row []byte) { return cutSized(s.chunks[a>>32][uint32(a):]) }
