package compare

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// sortedPart is some records in order, in pieces that each hold whole records.
// Before each record stand its size and that of its group.
type sortedPart []piece

// sorter cuts the records of one side into parts that fit a processor's cache, and sorts each
// on a second goroutine while the next is read.
type sorter struct {
	store *store
	parts []sortedPart

	filling batch
	// Until done is closed, the second goroutine owns these three.
	sorting batch
	sorted  []string
	err     error
	done    <-chan struct{}
}

// batch is the records of one part.
type batch struct {
	bytes   []byte
	entries []entry
}

type entry struct {
	prefix               uint64 // the first bytes of the record, which decide most comparisons
	start, groupEnd, end int
}

const entrySize = 32

// add takes a record. Unlike the other methods it never uses SQLite, so any one goroutine may call it.
func (s *sorter) add(group, cells []byte) {
	b := &s.filling
	start := len(b.bytes)
	b.bytes = append(append(b.bytes, group...), cells...)
	var prefix [8]byte
	copy(prefix[:], b.bytes[start:])
	b.entries = append(b.entries, entry{binary.BigEndian.Uint64(prefix[:]), start, start + len(group), len(b.bytes)})
}

func (s *sorter) flushIfFull() error {
	if len(s.filling.bytes)+entrySize*len(s.filling.entries) < s.store.partSize() {
		return nil
	}
	return s.flush()
}

// flush starts to sort the records that were added since the last call.
func (s *sorter) flush() error {
	if err := s.collect(); err != nil {
		return err
	}
	s.filling, s.sorting = s.sorting, s.filling
	s.filling.bytes = s.filling.bytes[:0]
	s.filling.entries = s.filling.entries[:0]
	pieceSize := s.store.pieceSize()
	s.done = host.Go(func() error {
		s.sorted = s.sorting.sort(pieceSize)
		return nil
	}, &s.err)
	return nil
}

// wait returns once the second goroutine has ended, which takes milliseconds.
func (s *sorter) wait() {
	if s.done != nil {
		<-s.done
	}
}

// collect stores the part that was being sorted.
func (s *sorter) collect() error {
	s.wait()
	if s.err != nil || len(s.sorted) == 0 {
		return s.err
	}
	part, err := s.store.put(s.sorted)
	s.parts = append(s.parts, part)
	s.sorted = nil
	return err
}

// finish returns the parts of all records that were added. The sorter can then take those of the other side.
func (s *sorter) finish() ([]sortedPart, error) {
	if err := s.flush(); err != nil {
		return nil, err
	}
	err := s.collect()
	parts := s.parts
	s.parts = nil
	return parts, err
}

func (b *batch) sort(pieceSize int) []string {
	slices.SortFunc(b.entries, func(x, y entry) int {
		if x.prefix != y.prefix {
			return cmp.Compare(x.prefix, y.prefix)
		}
		return bytes.Compare(b.bytes[x.start:x.end], b.bytes[y.start:y.end])
	})
	var pieces []string
	var piece []byte
	for i, e := range b.entries {
		piece = binary.AppendUvarint(piece, uint64(e.end-e.start))
		piece = binary.AppendUvarint(piece, uint64(e.groupEnd-e.start))
		piece = append(piece, b.bytes[e.start:e.end]...)
		if len(piece) >= pieceSize || i == len(b.entries)-1 {
			pieces = append(pieces, string(piece))
			piece = piece[:0]
		}
	}
	return pieces
}
