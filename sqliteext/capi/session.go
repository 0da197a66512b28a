package capi

// #include "shim.h"
import "C"

import (
	"errors"
	"io/fs"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/files"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/sqlfunc"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/vtab"
)

// session is one loading of the library into a connection, and a vtab.Connection.
// Its methods must be called on the thread that SQLite called in on, which holds the connection's mutex.
type session struct {
	sqlfunc.Session
	db     *C.sqlite3
	access files.Access
	shared *shared

	depth int // of scans within scans
	calls int // into SQLite that have not returned
	pulse pulse
}

var (
	errNoMemory    = &host.Error{Code: C.HOST_NOMEM, Message: "out of memory"}
	errInterrupted = &host.Error{Code: C.HOST_INTERRUPT, Message: "interrupted"}
)

func (d *session) MaxValueSize() int { return int(C.ssis_limit(d.db, C.HOST_LIMIT_LENGTH)) }

func (d *session) Files() (fs.FS, error) { return d.access() }

func (d *session) Interrupted() error {
	if C.ssis_interrupted(d.db) != 0 {
		return errInterrupted
	}
	return d.beat()
}

func (d *session) InTransaction() bool { return C.ssis_in_transaction(d.db) != 0 }

func (d *session) LastRowid() int64 { return int64(C.ssis_last_rowid(d.db)) }

func (d *session) Active() []vtab.Active {
	var all []vtab.Active
	for a := C.ssis_next_active(d.db, nil); a.statement != nil; a = C.ssis_next_active(d.db, a.statement) {
		all = append(all, vtab.Active{SQL: C.GoString(a.sql), Writes: a.writes != 0, FirstStep: a.first_step != 0})
	}
	return all
}

func (d *session) HasColumn(schema, table, column string) (bool, error) {
	status := C.ssis_has_column(d.db, cString(schema), cString(table), cString(column))
	if status != C.HOST_OK && status != C.HOST_ERROR {
		return false, d.lastError(status)
	}
	return status == C.HOST_OK, nil
}

func (d *session) lastError(status C.int) error {
	if status == C.HOST_NOMEM {
		return errNoMemory
	}
	return &host.Error{Code: int(status), Message: C.GoString(C.ssis_message(d.db))}
}

// nested runs a step of a scan. It stops a source that leads back to itself before that overflows the stack.
func (d *session) nested(step func() error) error {
	const maxDepth = 16
	if d.depth >= maxDepth {
		return &expr.Error{
			Code:    expr.CodeLimit,
			Message: "its sources nest too deeply",
			Cure:    "Look for a view or a table that refers to itself",
		}
	}
	d.depth++
	defer func() { d.depth-- }()
	return step()
}

// guard runs a step of a virtual table, and returns its status. It puts an error or a panic into message.
func (d *session) guard(function string, message **C.char, step func() error) (status C.int) {
	var err error
	defer func(calls int) {
		// A panic that came through SQLite is from the program's own callback. To recover it would hide
		// that SQLite was left in mid-step, with its mutex held, so it goes on as it would without us.
		if d.calls != calls {
			return
		}
		if reason := recover(); reason != nil {
			err = host.Panicked(reason)
		}
		if err == nil {
			return
		}
		e, ok := errors.AsType[*host.Error](err) // an interrupt or a lock stays what it is
		if !ok {
			e = &host.Error{Code: C.HOST_ERROR, Message: function + ": " + err.Error()}
		}
		status = C.int(e.Code)
		if status != C.HOST_NOMEM && C.ssis_set_text(message, cString(e.Message)) == 0 {
			status = C.HOST_NOMEM
		}
	}(d.calls)
	if d.calls == 0 {
		d.pulse.quietSince = time.Time{}
	}
	err = step()
	return C.HOST_OK
}
