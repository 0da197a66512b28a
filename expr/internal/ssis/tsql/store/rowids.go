package store

import (
	"iter"
	"maps"
	"math/bits"
	"slices"
)

const wordBits = 64

// rowidSet is a set of rowids, as the words of a bitmap that are not zero.
type rowidSet map[int64]uint64

func (s rowidSet) add(rowid int64) { s[rowid/wordBits] |= 1 << (rowid % wordBits) }

func (s rowidSet) has(rowid int64) bool { return s[rowid/wordBits]&(1<<(rowid%wordBits)) != 0 }

// ranges gives the first and the last of each run of rowids without a gap, in order.
func (s rowidSet) ranges() iter.Seq2[int64, int64] {
	return func(yield func(first, last int64) bool) {
		var first, last int64 // zero before the first rowid, as those start at 1
		for _, index := range slices.Sorted(maps.Keys(s)) {
			for word := s[index]; word != 0; word &= word - 1 {
				rowid := index*wordBits + int64(bits.TrailingZeros64(word))
				if first != 0 && rowid == last+1 {
					last = rowid
					continue
				}
				if first != 0 && !yield(first, last) {
					return
				}
				first = rowid
				last = rowid
			}
		}
		if first != 0 {
			yield(first, last)
		}
	}
}
