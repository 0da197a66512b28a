package capi

// #include "shim.h"
import "C"

import (
	"time"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/sqlfunc"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

var sites handles[sqlfunc.Site]

//export ssisBind
func ssisBind(call *C.ssis_call, function, argc C.int) {
	defer func() {
		if reason := recover(); reason != nil {
			fail(call, sqlfunc.Scalars[function].Name, host.Panicked(reason))
		}
	}()
	site := sessions.get(call.session).Bind(int(function), cellsAt(unsafe.Pointer(call.args), int(argc)))
	if _, ok := reserve(&call.text, len(site.Wanted)*C.sizeof_int); !ok {
		call.status = C.HOST_NOMEM
		return
	}
	call.wanted = (*C.int)(unsafe.Pointer(call.text.data))
	call.wanted_count = C.int(len(site.Wanted))
	for i, position := range site.Wanted {
		unsafe.Slice(call.wanted, len(site.Wanted))[i] = C.int(position)
	}
	call.site = sites.add(site)
	call.named = cBool(site.Named)
	call.reads_clock = cBool(site.ReadsClock())
	call.status = C.HOST_OK
}

//export ssisNow
func ssisNow() C.int64_t { return C.int64_t(time.Now().UnixMilli()) }

//export ssisUnbind
func ssisUnbind(site C.uintptr_t) { sites.remove(site) }

// ssisCall is the one crossing of a row.
//
//export ssisCall
func ssisCall(call *C.ssis_call) {
	site := sites.get(call.site)
	finished := false
	defer func() {
		if !finished {
			fail(call, site.Name(), host.Panicked(recover()))
		}
	}()
	args := cellsAt(unsafe.Pointer(call.args), len(site.Wanted))
	result, err := site.Call(args, (*sqlfunc.Statement)(unsafe.Pointer(call.statement)))
	switch {
	case err != nil:
		fail(call, site.Name(), err)
	case result.Data() != "":
		finish(call, C.HOST_OK, result)
	default:
		store(&call.result, result, nil)
		call.status = C.HOST_OK
	}
	if call.measure != 0 {
		call.site_size = C.size_t(site.Size())
	}
	finished = true
}

// ssisCallDirect is ssisCall for a function that has no site.
//
//export ssisCallDirect
func ssisCallDirect(call *C.ssis_call, function, argc C.int) {
	f := &sqlfunc.Scalars[function]
	defer func() {
		if reason := recover(); reason != nil {
			fail(call, f.Name, host.Panicked(reason))
		}
	}()
	result, err := f.Direct(cellsAt(unsafe.Pointer(call.args), int(argc)))
	if err != nil {
		fail(call, f.Name, err)
		return
	}
	finish(call, C.HOST_OK, result)
}

func fail(call *C.ssis_call, function string, err error) {
	finish(call, C.HOST_ERROR, typebridge.TextCell(function+": "+err.Error()))
}

func finish(call *C.ssis_call, status C.int, result typebridge.Cell) {
	memory, ok := reserve(&call.text, len(result.Data())+1)
	if !ok {
		call.status = C.HOST_NOMEM
		return
	}
	store(&call.result, result, memory)
	call.status = status
}
