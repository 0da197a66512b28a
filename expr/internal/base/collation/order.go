// Package collation orders strings as Windows' CompareString does.
//
// Whole strings are compared level by level: letters, then accents, then case and width, then the kinds
// of kana, and last the hyphens and apostrophes. Strings that differ may be equal at every level.
// All text is in the encoding of package wstr.
package collation

import (
	"bytes"
	"cmp"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// Order is the string order of one language. It is safe for concurrent use.
type Order struct {
	language     *language
	listed       listing
	contractions map[rune][]contraction
	continuing   string // every character that a contraction has after its first

	// ascii has the primary weight of each ASCII character that is one letter or symbol without an accent, whatever follows it.
	ascii [256]uint32
	// The entry of each UTF-16 unit. A block is derived when text first has one of its characters.
	blocks [256]atomic.Pointer[[256]entry]
}

// entry is a character's first weight, and what few characters have beside it.
type entry struct {
	weight
	// starts says that it begins a letter whatever stands before it, so a comparison may start here.
	starts bool
	more   *more
}

type more struct {
	weights      []weight // all of them
	contractions []contraction
}

var orders [len(languages)]atomic.Pointer[Order]

// For returns the order of a Windows language tag such as sv-SE, building it at first use.
func For(tag string) *Order {
	i := 0
	for i < len(languages)-1 && !languages[i].has(tag) {
		i++
	}
	if orders[i].Load() == nil {
		orders[i].CompareAndSwap(nil, newOrder(&languages[i]))
	}
	return orders[i].Load()
}

func (l *language) has(tag string) bool {
	for start := range strings.FieldsSeq(l.tags) {
		if rest, found := strings.CutPrefix(tag, start); found && (rest == "" || rest[0] == '-') {
			return true
		}
	}
	return false
}

func newOrder(l *language) *Order {
	o := &Order{language: l, listed: newListing(l)}
	o.contractions, o.continuing = o.listed.contractions()
	for c, e := range o.deriveBlock(0)[:utf8.RuneSelf] {
		if e.more == nil && e.accent == 0 && e.role <= symbol {
			o.ascii[c] = e.primary
		}
	}
	return o
}

func (o *Order) entry(unit rune) *entry {
	block := o.blocks[uint8(unit>>8)].Load()
	if block == nil {
		block = o.deriveBlock(uint8(unit >> 8))
	}
	return &block[uint8(unit)]
}

func (o *Order) deriveBlock(number uint8) *[256]entry {
	block := new([256]entry)
	for i := range block {
		r := rune(number)<<8 | rune(i)
		weights := o.derive(r)
		block[i] = entry{weight: weights[0], starts: weights[0].role <= symbol && !strings.ContainsRune(o.continuing, r)}
		if len(weights) > 1 || o.contractions[r] != nil {
			block[i].more = &more{weights, o.contractions[r]}
		}
	}
	o.blocks[number].Store(block) // two goroutines would store the same
	return block
}

// Compare returns -1, 0 or 1. It stops at the first letter that differs.
func (o *Order) Compare(a, b string) int {
	same := 0
	for ; same < len(a) && same < len(b); same++ {
		x, y := o.ascii[a[same]], o.ascii[b[same]]
		if x == 0 || y == 0 {
			break
		}
		if x != y {
			return cmp.Compare(x, y)
		}
	}
	skipped := same
	for same < len(a) && same < len(b) && a[same] == b[same] {
		same++
	}
	same = o.lastStart(a, same, max(skipped-1, 0))
	left := scanner{order: o, rest: a[same:]}
	right := scanner{order: o, rest: b[same:]}
	for {
		x, y := left.nextPrimary(), right.nextPrimary()
		if x != y {
			return cmp.Compare(x, y)
		}
		if x == 0 {
			return o.breakTie(a, b)
		}
	}
}

// lastStart returns the offset of the last whole character before end that starts a letter, but at least floor.
func (o *Order) lastStart(s string, end, floor int) int {
	for i := end - 1; i > floor; i-- {
		if utf8.RuneStart(s[i]) {
			if unit, size := wstr.Unit(s[i:]); i+size <= end && o.entry(unit).starts {
				return i
			}
		}
	}
	return floor
}

// breakTie compares strings that have the same letters.
func (o *Order) breakTie(a, b string) int {
	if a == b {
		return 0
	}
	var x, y [512]byte
	return bytes.Compare(o.AppendKey(x[:0], a), o.AppendKey(y[:0], b))
}
