package capi

// #include "shim.h"
import "C"

import (
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/sqlfunc"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/vtab"
)

var readers handles[vtab.Reader]

//export ssisOpen
func ssisOpen(c *C.ssis_table, rows *C.ssis_rows) {
	t := tables.get(c.handle)
	rows.reader = readers.add(t.Open(t.session))
}

// ssisStart begins a scan, and gives its first rows.
//
//export ssisStart
func ssisStart(c *C.ssis_table, rows *C.ssis_rows, plan *C.char, values *C.ssis_cell, count C.int) C.int {
	t, r := tables.get(c.handle), readers.get(rows.reader)
	return t.step(c, func() error {
		if err := r.Start(C.GoString(plan), cellsAt(unsafe.Pointer(values), int(count))); err != nil {
			return err
		}
		if _, ok := reserve(&rows.positions, len(t.Columns)*C.sizeof_int); !ok {
			return errNoMemory
		}
		positions := unsafe.Slice((*C.int)(unsafe.Pointer(rows.positions.data)), len(t.Columns))
		for column := range positions {
			positions[column] = -1
		}
		for position, column := range r.Columns() {
			positions[column] = C.int(position)
		}
		rows.width = C.int(len(r.Columns()) + 1)
		return fill(rows, r, t.session.MaxValueSize())
	})
}

//export ssisFill
func ssisFill(c *C.ssis_table, rows *C.ssis_rows) C.int {
	t := tables.get(c.handle)
	return t.step(c, func() error { return fill(rows, readers.get(rows.reader), t.session.MaxValueSize()) })
}

// fill copies the next rows into C's memory.
func fill(rows *C.ssis_rows, r *vtab.Reader, maxValueSize int) error {
	cells, err := r.Next()
	if err != nil {
		return err
	}
	size, longest := measure(cells)
	if err := sqlfunc.CheckSize(longest, maxValueSize); err != nil {
		return err
	}
	if !storeAll(&rows.memory, cells, size) {
		return errNoMemory
	}
	rows.count = C.int(len(cells)) / rows.width
	return nil
}

//export ssisClose
func ssisClose(c *C.ssis_table, rows *C.ssis_rows) {
	t, r := tables.get(c.handle), readers.get(rows.reader)
	readers.remove(rows.reader)
	t.session.guard(t.Name, &c.base.zErrMsg, func() error {
		defer t.session.endPulse()
		r.Close()
		return nil
	})
}
