// Package capi connects the SQL functions to SQLite's C interface. It is glue between package
// sqliteext and the loadable library; programs use one of those.
//
// It names no SQLite symbol. It reaches its host only through the table of routines that the
// entry point is given, so the same code serves an SQLite that is linked in and one that loads it.
package capi

/*
#cgo CFLAGS: -O2 -Wall
#include "shim.h"
*/
import "C"

import (
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/files"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/sqlfunc"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// EntryPoint returns the C function that adds the SQL functions to a connection.
// It has the signature of an SQLite extension's entry point.
func EntryPoint() unsafe.Pointer { return C.ssis_init }

var sessions handles[session]

//export ssisConnect
func ssisConnect(connection *C.ssis_connection, access C.int) C.int {
	accesses := [...]files.Access{C.SSIS_ALLOWED_FILES: files.Allowed, C.SSIS_ALL_FILES: files.All, C.SSIS_NO_FILES: files.None}
	connection.call.session = sessions.add(&session{db: connection.db, access: accesses[access], shared: share(connection.db)})
	for i, f := range sqlfunc.Scalars {
		isDirect := cBool(f.Direct != nil)
		status := C.ssis_add_scalar(connection, C.int(i), cString(f.Name), C.int(f.Arguments), cBool(f.Deterministic), isDirect)
		if status != C.HOST_OK {
			return status
		}
	}
	for i, f := range sqlfunc.Tables {
		if status := C.ssis_add_table(connection, C.int(i), cString(f.Name), 0); status != C.HOST_OK {
			return status
		}
	}
	for i, m := range sqlfunc.Modules {
		if status := C.ssis_add_table(connection, C.int(i), cString(m.Name), 1); status != C.HOST_OK {
			return status
		}
	}
	return C.HOST_OK
}

//export ssisDisconnect
func ssisDisconnect(session C.uintptr_t) {
	d := sessions.get(session)
	sessions.remove(session)
	unshare(d.db)
}

// cString returns s in Go memory, for a C function that does not keep it.
func cString(s string) *C.char { return (*C.char)(unsafe.Pointer(unsafe.StringData(s + "\x00"))) }

func cBool(b bool) C.int {
	if b {
		return 1
	}
	return 0
}

// cellsAt views C's cells as Go's, which have the same layout.
func cellsAt(first unsafe.Pointer, count int) []typebridge.Cell {
	var _ [unsafe.Sizeof(typebridge.Cell{})]byte = [C.sizeof_ssis_cell]byte{}
	return unsafe.Slice((*typebridge.Cell)(first), count)
}

// reserve returns the first size bytes of a buffer, or false if C has no memory for them.
func reserve(buffer *C.ssis_buffer, size int) ([]byte, bool) {
	if C.size_t(size) > buffer.capacity && C.ssis_reserve(buffer, C.size_t(size)) == 0 {
		return nil, false
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(buffer.data)), size), true
}

// store writes a cell for C, with its bytes and a NUL at the start of memory, which is C's too.
func store(to *C.ssis_cell, cell typebridge.Cell, memory []byte) {
	to.class = C.int64_t(cell.Class())
	to.size = C.ptrdiff_t(len(cell.Data()))
	*(*int64)(unsafe.Pointer(&to.number)) = cell.Integer()
	if to.size > 0 {
		memory[copy(memory, cell.Data())] = 0
		// Written as a number: the field may hold stale bytes, which the garbage collector must not see as a pointer.
		*(*uintptr)(unsafe.Pointer(&to.data)) = uintptr(unsafe.Pointer(&memory[0]))
	}
}

// measure returns the bytes that storeAll needs for cells, and the length of the longest.
func measure(cells []typebridge.Cell) (size, longest int) {
	size = len(cells) * (C.sizeof_ssis_cell + 1)
	for i := range cells {
		size += len(cells[i].Data())
		longest = max(longest, len(cells[i].Data()))
	}
	return size, longest
}

// storeAll writes cells for C, and then their bytes. It returns false if C has no memory for them.
func storeAll(buffer *C.ssis_buffer, cells []typebridge.Cell, size int) bool {
	memory, ok := reserve(buffer, size)
	if !ok {
		return false
	}
	stored := unsafe.Slice((*C.ssis_cell)(unsafe.Pointer(buffer.data)), len(cells))
	text := memory[len(cells)*C.sizeof_ssis_cell:]
	for i, cell := range cells {
		store(&stored[i], cell, text)
		text = text[len(cell.Data())+1:]
	}
	return true
}
