package capi

// #include "shim.h"
import "C"

import (
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/vtab"
)

// shared is what the sessions of one connection share. Each loading of the library
// starts a session, and a table stays with the session that connected to it.
type shared struct {
	vtab.Shared
	sessions int
	probe    *host.Table // to fill, during OwnTable
}

var connections struct {
	sync.Mutex
	shared map[*C.sqlite3]*shared
}

// share counts one more session of a connection.
func share(db *C.sqlite3) *shared {
	connections.Lock()
	defer connections.Unlock()
	if connections.shared == nil {
		connections.shared = map[*C.sqlite3]*shared{}
	}
	s := connections.shared[db]
	if s == nil {
		s = new(shared)
		connections.shared[db] = s
	}
	s.sessions++
	return s
}

// unshare counts one less. The last one goes when the connection closes.
func unshare(db *C.sqlite3) {
	connections.Lock()
	s := connections.shared[db]
	s.sessions--
	isLast := s.sessions == 0
	if isLast {
		delete(connections.shared, db)
	}
	connections.Unlock() // closing a private connection comes back here
	if isLast {
		defer func() { _ = recover() }() // nobody is left to tell, and the program must go on
		s.Close()
	}
}
