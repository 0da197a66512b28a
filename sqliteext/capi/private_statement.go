package capi

// #include "private.h"
import "C"

import (
	"math"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// privateStmt is a privatedb.Stmt.
type privateStmt struct {
	conn       *privateConn
	handle     *C.sqlite3_stmt // nil once it is closed
	alters     bool
	parameters int
	columns    []string
	everyone   []C.int // the numbers of all columns

	memory  *privateMemory
	running bool  // whether Next may step; at any other time, that would start over
	err     error // what Next returns once it is not running
}

// privateMemory is apart from its statement because C may see no Go memory that has pointers into Go's.
type privateMemory struct {
	args  C.ssis_buffer
	batch C.ssis_batch
}

func (c *privateConn) Prepare(sql string) (privatedb.Stmt, error) {
	if err := c.poll(); err != nil { // short statements never reach the progress handler
		return nil, err
	}
	c.altering = false
	prepared := C.ssis_prepare_private(c.open(), cString(sql), C.HOST_PREPARE_NO_VTAB)
	if prepared.status == C.HOST_ERROR && c.altering { // SQLite checks a new column through a virtual table
		prepared = C.ssis_prepare_private(c.db, cString(sql), 0)
	}
	if err := c.errorOf(prepared.status); err != nil {
		C.ssis_finalize(prepared.statement)
		return nil, err
	}
	if prepared.statement == nil || sqltext.SkipBlank(sql[prepared.length:]) != "" {
		C.ssis_finalize(prepared.statement)
		return nil, misuse("the SQL is not exactly one statement")
	}
	s := &privateStmt{
		conn:       c,
		handle:     prepared.statement,
		alters:     c.altering,
		parameters: int(C.ssis_parameter_count(prepared.statement)),
		memory:     new(privateMemory),
	}
	c.statements[s] = struct{}{}
	for i := range C.ssis_column_count(s.handle) {
		name := C.ssis_column_name(s.handle, i)
		if name == nil {
			s.Close()
			return nil, errNoMemory
		}
		s.columns = append(s.columns, C.GoString(name))
		s.everyone = append(s.everyone, i)
	}
	return s, nil
}

func (s *privateStmt) Columns() []string { return s.columns }

func (s *privateStmt) Parameters() int { return s.parameters }

// restart ends any earlier use of the statement, and copies args to C.
func (s *privateStmt) restart(args []typebridge.Cell) (*C.ssis_cell, error) {
	if s.handle == nil {
		return nil, misuse("the statement is closed")
	}
	s.Reset()
	size, longest := measure(args)
	if longest > math.MaxInt32 {
		return nil, &privatedb.Error{Code: privatedb.TooBig, Message: "string or blob too big"}
	}
	if !storeAll(&s.memory.args, args, size) {
		return nil, errNoMemory
	}
	return (*C.ssis_cell)(unsafe.Pointer(s.memory.args.data)), nil
}

func (s *privateStmt) Query(args []typebridge.Cell) error {
	if len(args) != s.parameters {
		return misuse("the arguments do not match the parameters")
	}
	cells, err := s.restart(args)
	if err != nil {
		return err
	}
	s.err = s.conn.errorOf(C.ssis_bind_row(s.handle, cells, C.int(len(args))))
	s.running = s.err == nil
	return s.err
}

func (s *privateStmt) Next(maxRows int) ([]typebridge.Cell, error) {
	if !s.running {
		return nil, s.err
	}
	s.conn.altering = s.alters
	batch := &s.memory.batch
	maxRows = min(max(maxRows, 1), math.MaxInt32)
	status := C.ssis_scan(s.handle, unsafe.SliceData(s.everyone), C.int(len(s.everyone)), C.int(maxRows), batch)
	stopped := s.conn.stopErr != nil // then a collation may have spoilt the rows
	err := s.conn.errorOf(status)
	if err != nil || status == C.HOST_DONE {
		s.Reset()
		s.err = err
	}
	if batch.rows == 0 || stopped {
		return nil, err
	}
	return cellsAt(unsafe.Pointer(batch.cells.data), int(batch.rows)*len(s.columns)), nil
}

func (s *privateStmt) Reset() {
	if s.running {
		C.ssis_reset(s.handle)
		s.conn.callbackErr = nil // of an aggregate whose result nobody wants
	}
	s.running = false
	s.err = nil
}

func (s *privateStmt) Exec(args []typebridge.Cell) (privatedb.Done, error) {
	rows := 1
	if s.parameters > 0 {
		rows = len(args) / s.parameters
	}
	if rows*s.parameters != len(args) {
		return privatedb.Done{}, misuse("the arguments are not whole rows of parameters")
	}
	cells, err := s.restart(args)
	if err != nil {
		return privatedb.Done{}, err
	}
	s.conn.altering = s.alters
	done := C.ssis_exec_rows(s.conn.db, s.handle, cells, C.int(s.parameters), C.int64_t(rows))
	return privatedb.Done{Rows: int(done.rows), Changes: int64(done.changes)}, s.conn.errorOf(done.status)
}

func (s *privateStmt) Close() {
	if s.handle == nil {
		return
	}
	s.Reset()
	C.ssis_finalize(s.handle)
	s.handle = nil
	s.err = misuse("the statement is closed")
	C.ssis_release(&s.memory.args)
	C.ssis_release(&s.memory.batch.cells)
	C.ssis_release(&s.memory.batch.text)
	delete(s.conn.statements, s)
}
