package capi

// #include "private.h"
import "C"

import (
	"cmp"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// callback is a scalar function, an aggregate or a collation of a private connection.
type callback struct {
	conn *privateConn

	scalar  func(args []typebridge.Cell) (typebridge.Cell, error)
	compare func(a, b string) int

	aggregate privatedb.Aggregate
	groups    []privatedb.Accumulator // by their handles less 1
	free      []C.uintptr_t
}

var callbacks handles[callback]

// keep returns a handle that lasts as long as the connection.
func (c *privateConn) keep(f *callback) C.uintptr_t {
	f.conn = c
	handle := callbacks.add(f)
	c.callbacks = append(c.callbacks, handle)
	return handle
}

func (c *privateConn) AddScalar(f privatedb.Scalar) error {
	handle := c.keep(&callback{scalar: f.Call})
	status := C.ssis_add_private_scalar(c.open(), cString(f.Name), C.int(f.Arguments), cBool(f.Deterministic), handle)
	return c.added(f.Name, status)
}

func (c *privateConn) AddAggregate(f privatedb.Aggregate) error {
	handle := c.keep(&callback{aggregate: f})
	return c.added(f.Name, C.ssis_add_private_aggregate(c.open(), cString(f.Name), C.int(f.Arguments), handle))
}

func (c *privateConn) added(function string, status C.int) error {
	if status == C.HOST_OK {
		c.AllowFunctions(function)
	}
	return c.errorOf(status)
}

func (c *privateConn) AddCollation(name string, compare func(a, b string) int) error {
	handle := c.keep(&callback{compare: compare})
	return c.errorOf(C.ssis_add_private_collation(c.open(), cString(name), handle))
}

// answer gives C the result of a function, or keeps its error for the statement.
func (c *privateConn) answer(call *C.ssis_callback, result typebridge.Cell, err error) {
	if err != nil {
		if c.callbackErr == nil {
			c.callbackErr = err
		}
		call.status = C.HOST_ERROR
		return
	}
	memory, ok := reserve(c.text, len(result.Data())+1)
	if !ok {
		call.status = C.HOST_NOMEM
		return
	}
	store(&call.result, result, memory)
	call.status = C.HOST_OK
}

//export ssisPrivateScalar
func ssisPrivateScalar(call *C.ssis_callback) {
	f := callbacks.get(call.function)
	returned := false
	defer func() {
		if !returned {
			f.conn.answer(call, typebridge.Cell{}, host.Panicked(recover()))
		}
	}()
	result, err := f.scalar(cellsAt(unsafe.Pointer(call.args), int(call.argc)))
	returned = true
	f.conn.answer(call, result, err)
}

//export ssisPrivateAggregate
func ssisPrivateAggregate(call *C.ssis_callback, request C.int, state *C.uintptr_t) {
	f := callbacks.get(call.function)
	returned := false
	defer func() {
		if !returned {
			f.conn.answer(call, typebridge.Cell{}, host.Panicked(recover()))
		}
	}()
	result, err := f.serve(request, state, cellsAt(unsafe.Pointer(call.args), int(call.argc)))
	returned = true
	f.conn.answer(call, result, err)
}

// serve does what SQLite wants of the group whose handle is in state.
func (f *callback) serve(request C.int, state *C.uintptr_t, args []typebridge.Cell) (typebridge.Cell, error) {
	if *state == 0 {
		*state = f.newGroup()
	}
	group := f.groups[*state-1]
	switch request {
	case C.SSIS_ADD:
		return typebridge.Cell{}, group.Add(args)
	case C.SSIS_REMOVE:
		remover, ok := group.(privatedb.Remover)
		if !ok {
			return typebridge.Cell{}, misuse(f.aggregate.Name + "() cannot serve a window whose start moves")
		}
		return typebridge.Cell{}, remover.Remove(args)
	case C.SSIS_FINAL:
		f.groups[*state-1] = nil
		f.free = append(f.free, *state)
	}
	return group.Result()
}

func (f *callback) newGroup() C.uintptr_t {
	group := f.aggregate.New()
	if len(f.free) == 0 {
		f.groups = append(f.groups, group)
		return C.uintptr_t(len(f.groups))
	}
	handle := f.free[len(f.free)-1]
	f.free = f.free[:len(f.free)-1]
	f.groups[handle-1] = group
	return handle
}

// ssisPrivateCompare cannot fail, so after a panic the progress handler stops the statement.
//
//export ssisPrivateCompare
func ssisPrivateCompare(function C.uintptr_t, a *C.char, aSize C.int, b *C.char, bSize C.int) C.int {
	f := callbacks.get(function)
	returned := false
	defer func() {
		if !returned {
			f.conn.stopErr = host.Panicked(recover())
		}
	}()
	order := f.compare(borrow(a, aSize), borrow(b, bSize))
	returned = true
	return C.int(cmp.Compare(order, 0))
}

func borrow(text *C.char, size C.int) string {
	return unsafe.String((*byte)(unsafe.Pointer(text)), int(size))
}
