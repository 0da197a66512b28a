package capi

// #include "shim.h"
import "C"

import (
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

func (d *session) Prepare(sql string) (host.Statement, error) {
	s, err := d.prepare(sql)
	if err != nil {
		return nil, err
	}
	if s.singleQuery {
		err = d.shared.Prepared(d, sql)
	} else {
		err = &host.Error{Code: C.HOST_ERROR, Message: "it has a second statement, or would write"}
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (d *session) PrepareOwn(sql string) (host.Statement, error) {
	s, err := d.prepare(sql)
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (d *session) prepare(sql string) (*statement, error) {
	var handle *C.sqlite3_stmt
	var singleQuery C.int
	d.calls++
	status := C.ssis_prepare(d.db, cString(sql), &handle, &singleQuery)
	d.calls--
	if status != C.HOST_OK {
		return nil, d.lastError(status)
	}
	s := &statement{session: d, handle: handle, singleQuery: singleQuery != 0, batches: new([2]C.ssis_batch)}
	for i := range C.ssis_column_count(handle) {
		name := C.ssis_column_name(handle, i)
		if name == nil {
			s.Close()
			return nil, errNoMemory
		}
		s.columns = append(s.columns, host.Column{Name: C.GoString(name), SQLType: C.GoString(C.ssis_column_type(handle, i))})
	}
	return s, nil
}

type statement struct {
	session     *session
	handle      *C.sqlite3_stmt
	singleQuery bool
	columns     []host.Column

	wanted  []C.int
	batches *[2]C.ssis_batch // filled in turn
	scans   int
	ended   bool // stepping again would start over
	err     error
}

func (s *statement) Columns() []host.Column { return s.columns }

func (s *statement) Parameters() int { return int(C.ssis_parameter_count(s.handle)) }

func (s *statement) Scan(columns []int, maxRows int) ([]typebridge.Cell, int, error) {
	if s.ended {
		return nil, 0, s.err
	}
	s.wanted = s.wanted[:0]
	for _, column := range columns {
		s.wanted = append(s.wanted, C.int(column))
	}
	s.scans++
	batch := &s.batches[s.scans%2]
	s.session.calls++
	status := C.ssis_scan(s.handle, unsafe.SliceData(s.wanted), C.int(len(columns)), C.int(maxRows), batch)
	s.session.calls--
	s.ended = status != C.HOST_ROW
	if s.ended && status != C.HOST_DONE {
		s.err = s.session.lastError(status)
	}
	if batch.rows == 0 {
		return nil, 0, s.err
	}
	return cellsAt(unsafe.Pointer(batch.cells.data), int(batch.rows)*len(columns)), int(batch.rows), nil
}

func (s *statement) EndBatch() int {
	batch := &s.batches[s.scans%2]
	batch.max_rows = 0
	return int(batch.rows)
}

func (s *statement) Close() {
	C.ssis_finalize(s.handle)
	for i := range s.batches {
		C.ssis_release(&s.batches[i].cells)
		C.ssis_release(&s.batches[i].text)
	}
}
