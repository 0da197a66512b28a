package capi

// #include <stdint.h>
import "C"

import (
	"sync"
	"sync/atomic"
)

// handles lets C refer to Go values by number. It is cgo.Handle without the map, which would cost as much as a row's evaluation.
type handles[T any] struct {
	table atomic.Pointer[[]atomic.Pointer[T]]

	lock sync.Mutex // for changes
	used int
	free []C.uintptr_t
}

// add returns a handle that is not 0.
func (h *handles[T]) add(value *T) C.uintptr_t {
	h.lock.Lock()
	defer h.lock.Unlock()
	var handle C.uintptr_t
	if last := len(h.free) - 1; last >= 0 {
		handle = h.free[last]
		h.free = h.free[:last]
	} else {
		h.used++
		handle = C.uintptr_t(h.used)
	}
	if old := h.table.Load(); old == nil || h.used >= len(*old) {
		grown := make([]atomic.Pointer[T], 2*h.used)
		for i := 1; i < h.used; i++ {
			grown[i].Store((*old)[i].Load())
		}
		h.table.Store(&grown)
	}
	(*h.table.Load())[handle].Store(value)
	return handle
}

func (h *handles[T]) get(handle C.uintptr_t) *T { return (*h.table.Load())[handle].Load() }

func (h *handles[T]) remove(handle C.uintptr_t) {
	h.lock.Lock()
	defer h.lock.Unlock()
	(*h.table.Load())[handle].Store(nil)
	h.free = append(h.free, handle)
}
