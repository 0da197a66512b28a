// Package memory says how much a flow or a comparison may hold when the user sets no limit.
// It is public only because the SQL layer shares it with package dtsx.
package memory

import "sync"

const (
	usual    = 2 << 30
	smallest = 8 << 20
	// Rows may take this part of what the process can still get. The garbage collector lets the heap grow to
	// twice what is in use, takes address space in steps of 64 MiB, and SQLite needs some too.
	shareOfRoom = 4
)

// Default returns 2 GiB, or fewer bytes if the process has a limit that so much would pass. Go cannot recover from
// running out of memory, so that would end the program which has loaded the library.
func Default() int64 { return measured() }

var measured = sync.OnceValue(func() int64 { return within(room()) })

func within(room int64) int64 { return max(min(usual, room/shareOfRoom), smallest) }
