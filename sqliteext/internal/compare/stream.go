package compare

// stream merges the sorted parts of one side.
type stream struct {
	store *store
	// readers is a heap of the parts that have records left: none sorts before the one at half its index.
	readers []*partReader
}

type partReader struct {
	head   record
	rest   string // of the current piece
	pieces sortedPart
}

func newStream(store *store, parts []sortedPart) (*stream, error) {
	s := &stream{store: store}
	for _, part := range parts {
		r := &partReader{pieces: part}
		if err := r.advance(store); err != nil {
			return nil, err
		}
		s.readers = append(s.readers, r)
	}
	for i := len(s.readers)/2 - 1; i >= 0; i-- {
		s.sink(i)
	}
	return s, nil
}

func (s *stream) ended() bool { return len(s.readers) == 0 }

// head returns the first record that is left. Its bytes last for ever.
func (s *stream) head() record { return s.readers[0].head }

func (s *stream) advance() error {
	first := s.readers[0]
	if first.rest == "" && len(first.pieces) == 0 {
		last := len(s.readers) - 1
		s.readers[0] = s.readers[last]
		s.readers = s.readers[:last]
	} else if err := first.advance(s.store); err != nil {
		return err
	}
	s.sink(0)
	return nil
}

// sink moves a reader down the heap to where it belongs.
func (s *stream) sink(i int) {
	heap := s.readers
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].head.bytes < heap[child].head.bytes {
			child++
		}
		if heap[i].head.bytes <= heap[child].head.bytes {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
		i = child
	}
}

// advance moves to the next record, which must exist.
func (r *partReader) advance(store *store) error {
	if r.rest == "" {
		records, err := store.get(r.pieces[0])
		if err != nil {
			return err
		}
		r.rest = records
		r.pieces = r.pieces[1:]
	}
	size, rest := cutUvarint(r.rest)
	groupSize, rest := cutUvarint(rest)
	r.head = record{bytes: rest[:size], groupSize: int(groupSize)}
	r.rest = rest[size:]
	return nil
}
