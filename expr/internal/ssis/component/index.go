package component

import (
	"hash/maphash"
	"unsafe"
)

// index is a store whose records can be found by their key. It is a hash table of its own, because
// a Go map of such keys takes twice the memory and a further cache miss for each row.
type index struct {
	store
	seed  maphash.Seed
	slots []indexed // a power of two, of which at most four fifths are taken
	count uint32
}

// indexed is a record of an index. The zero value is none.
type indexed struct {
	at     address
	hash   uint32
	number uint32 // in the order of adding, from 1
}

func (x indexed) exists() bool { return x.number != 0 }

func newIndex(host Host) *index {
	return &index{store: store{host: host}, seed: maphash.MakeSeed(), slots: make([]indexed, 16)}
}

func (x *index) find(key string) indexed {
	hash := uint32(maphash.String(x.seed, key))
	for i := int(hash); ; i++ {
		slot := x.slots[i&(len(x.slots)-1)]
		if !slot.exists() {
			return slot
		}
		if slot.hash == hash {
			if known, _ := x.at(slot.at); view(known) == key {
				return slot
			}
		}
	}
}

// insert adds a record whose key is new.
func (x *index) insert(record []byte) indexed {
	x.count++
	if 5*int(x.count) > 4*len(x.slots) {
		old := x.slots
		x.host.Hold(2 * len(old) * int(unsafe.Sizeof(old[0])))
		x.slots = make([]indexed, 2*len(old))
		for _, slot := range old {
			if slot.exists() {
				x.put(slot)
			}
		}
	}
	key, _ := cutSized(record)
	slot := indexed{x.add(record), uint32(maphash.Bytes(x.seed, key)), x.count}
	x.put(slot)
	return slot
}

func (x *index) put(slot indexed) {
	mask := len(x.slots) - 1
	i := int(slot.hash)
	for x.slots[i&mask].exists() {
		i++
	}
	x.slots[i&mask] = slot
}
