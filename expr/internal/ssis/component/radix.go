package component

import (
	"encoding/binary"
	"unsafe"
)

// sortEntry is a record, with eight bytes of its key at hand so that sorting seldom has to visit the record.
type sortEntry struct {
	word uint64
	at   address
}

// keyWord returns eight bytes of a key, with zeros past its end.
func keyWord(key []byte, offset int) uint64 {
	if offset+8 <= len(key) {
		return binary.BigEndian.Uint64(key[offset:])
	}
	var word [8]byte
	copy(word[:], key[min(offset, len(key)):])
	return binary.BigEndian.Uint64(word[:])
}

// sort puts entries that hold the first word of their keys in the order of the keys, and keeps that of equal ones.
// It sorts by one word, and then each run of equal words by the next. It gives up if the run must end.
func (s *store) sort(entries []sortEntry) {
	type part struct{ start, end, offset int }
	s.host.Hold(len(entries) * int(unsafe.Sizeof(sortEntry{})))
	if s.host.Err() != nil {
		return
	}
	spare := make([]sortEntry, len(entries))
	for parts := []part{{0, len(entries), 0}}; len(parts) > 0 && s.host.Err() == nil; {
		p := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		some := entries[p.start:p.end]
		if p.offset > 0 && !s.loadWords(some, p.offset) {
			continue
		}
		s.sortByWord(some, spare[:len(some)])
		for start, end := 0, 1; start < len(some); start, end = end, end+1 {
			for end < len(some) && some[end].word == some[start].word {
				end++
			}
			if end-start > 1 {
				parts = append(parts, part{p.start + start, p.start + end, p.offset + 8})
			}
		}
	}
}

// loadWords gives entries that are equal so far their next word, and reports whether their keys go on.
// No key is the start of another, so if one ends here, all do.
func (s *store) loadWords(entries []sortEntry, offset int) bool {
	for i := range entries {
		key, _ := s.at(entries[i].at)
		if len(key) <= offset || s.host.Err() != nil {
			return false
		}
		entries[i].word = keyWord(key, offset)
	}
	return true
}

// sortByWord is a stable radix sort, which passes over the bytes that are the same in all words.
func (s *store) sortByWord(entries, spare []sortEntry) {
	const few = 48
	if len(entries) <= few {
		for i := 1; i < len(entries); i++ {
			for j := i; j > 0 && entries[j].word < entries[j-1].word; j-- {
				entries[j], entries[j-1] = entries[j-1], entries[j]
			}
		}
		return
	}
	var differing uint64
	for _, e := range entries {
		differing |= e.word ^ entries[0].word
	}
	from := entries
	to := spare
	for shift := 0; shift < 64 && s.host.Err() == nil; shift += 8 {
		if byte(differing>>shift) == 0 {
			continue
		}
		var next [256]int
		for _, e := range from {
			next[byte(e.word>>shift)]++
		}
		start := 0
		for b, count := range next {
			next[b] = start
			start += count
		}
		for _, e := range from {
			to[next[byte(e.word>>shift)]] = e
			next[byte(e.word>>shift)]++
		}
		from, to = to, from
	}
	copy(entries, from)
}
