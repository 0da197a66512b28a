package capi

// #include "private.h"
import "C"

import (
	"strings"
	"time"
	_ "unsafe" // for go:linkname

	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// privatePragmas undo whatever defaults the host was built with. The journal stays a temporary
// file, which is never synced, as one in memory would grow with the tables.
const privatePragmas = `
	PRAGMA page_size = 8192;
	PRAGMA auto_vacuum = NONE;
	PRAGMA cache_size = -32768;
	PRAGMA temp_store = FILE;
	PRAGMA synchronous = OFF;
	PRAGMA secure_delete = OFF;
	PRAGMA foreign_keys = OFF;
	PRAGMA recursive_triggers = OFF;
	PRAGMA automatic_index = ON;
	PRAGMA threads = 0;`

// privateConn is a privatedb.Conn.
//
// The host's automatic extensions, ours too, have added their functions and modules to it. No statement
// can reach those: the authorizer refuses the functions, and Prepare all virtual tables.
type privateConn struct {
	db         *C.sqlite3 // nil once it is closed
	handle     C.uintptr_t
	statements map[*privateStmt]struct{}
	callbacks  []C.uintptr_t
	text       *C.ssis_buffer // the bytes of a callback's result

	allowed  map[string]bool // the functions, in lower case
	altering bool            // whether the statement at hand is an ALTER TABLE

	interrupted func() error
	askedAt     time.Time
	callbackErr error // of the first function that failed in this call into SQLite
	stopErr     error // an interrupt, or the panic of a collation; it ends this call into SQLite
}

var privateConns handles[privateConn]

func (d *session) OpenPrivate() (privatedb.Conn, error) { return openPrivate(d.Interrupted) }

// openPrivate opens a connection whose statements stop when interrupted returns an error.
// Package privatetest links to it by name, so that tests need no export.
//
//go:linkname openPrivate
func openPrivate(interrupted func() error) (privatedb.Conn, error) {
	if C.ssis_can_guard() == 0 {
		return nil, host.Usage("Use an SQLite that was built without SQLITE_OMIT_AUTHORIZATION and SQLITE_OMIT_PROGRESS_CALLBACK",
			"this SQLite cannot guard the database of a run")
	}
	c := &privateConn{
		statements:  map[*privateStmt]struct{}{},
		text:        new(C.ssis_buffer),
		allowed:     map[string]bool{},
		interrupted: interrupted,
	}
	c.handle = privateConns.add(c)
	var db *C.sqlite3
	status := C.ssis_open_private(&db, cString(privatePragmas), c.handle)
	if db == nil {
		privateConns.remove(c.handle)
		return nil, errNoMemory
	}
	c.db = db
	if err := c.errorOf(status); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func (c *privateConn) Version() int { return int(C.ssis_version()) }

func (c *privateConn) Limits() privatedb.Limits {
	limit := func(which C.int) int { return int(C.ssis_limit(c.open(), which)) }
	return privatedb.Limits{
		Parameters: limit(C.HOST_LIMIT_VARIABLE_NUMBER),
		Columns:    limit(C.HOST_LIMIT_COLUMN),
		Arguments:  limit(C.HOST_LIMIT_FUNCTION_ARG),
		Depth:      limit(C.HOST_LIMIT_EXPR_DEPTH),
		ValueSize:  limit(C.HOST_LIMIT_LENGTH),
	}
}

func (c *privateConn) Exec(sql string) error {
	s, err := c.Prepare(sql)
	if err != nil {
		return err
	}
	defer s.Close()
	if s.Parameters() > 0 {
		return misuse("the statement has parameters, but no arguments")
	}
	_, err = s.Exec(nil)
	return err
}

func (c *privateConn) Changes() int64 { return int64(C.ssis_changes(c.open())) }

func (c *privateConn) LastRowid() int64 { return int64(C.ssis_last_rowid(c.open())) }

func (c *privateConn) InTransaction() bool { return C.ssis_in_transaction(c.open()) != 0 }

func (c *privateConn) AllowFunctions(names ...string) {
	for _, name := range names {
		c.allowed[strings.ToLower(name)] = true
	}
}

func (c *privateConn) Close() {
	if c.db == nil {
		return
	}
	for s := range c.statements {
		s.Close()
	}
	C.ssis_close_private(c.db)
	c.db = nil
	for _, handle := range c.callbacks {
		callbacks.remove(handle)
	}
	C.ssis_release(c.text)
	privateConns.remove(c.handle)
}

// open returns the connection. After Close it panics, which can be recovered, where SQLite would crash.
func (c *privateConn) open() *C.sqlite3 {
	if c.db == nil {
		panic("the database of a run is used after it was closed")
	}
	return c.db
}

// errorOf returns the error, if any, of the call into SQLite that has just given this status.
func (c *privateConn) errorOf(status C.int) error {
	stopErr, callbackErr := c.stopErr, c.callbackErr
	c.stopErr = nil
	c.callbackErr = nil
	switch {
	case stopErr != nil:
		return stopErr
	case status == C.HOST_OK || status == C.HOST_ROW || status == C.HOST_DONE:
		return nil
	case status == C.HOST_NOMEM:
		return errNoMemory
	}
	// An aggregate may also fail while SQLite clears up after another error, so the message decides.
	message := C.GoString(C.ssis_message(c.db))
	if callbackErr != nil && message == C.SSIS_CALLBACK_FAILED {
		return callbackErr
	}
	return &privatedb.Error{Code: privatedb.Code(status), Message: message}
}

func misuse(message string) error {
	return &privatedb.Error{Code: privatedb.Generic, Message: message}
}

// poll asks whether the user's connection was interrupted, unless it has just done so.
func (c *privateConn) poll() error {
	if time.Since(c.askedAt) < host.Patience {
		return nil
	}
	if err := c.interrupted(); err != nil {
		return err
	}
	c.askedAt = time.Now()
	return nil
}

//export ssisPrivateProgress
func ssisPrivateProgress(handle C.uintptr_t) (stop C.int) {
	c := privateConns.get(handle)
	if c.stopErr == nil {
		c.stopErr = c.poll()
	}
	return cBool(c.stopErr != nil)
}

// ssisPrivateAllows answers the authorizer about a function, a pragma or an ALTER TABLE.
//
//export ssisPrivateAllows
func ssisPrivateAllows(handle C.uintptr_t, action C.int, cName *C.char) C.int {
	c := privateConns.get(handle)
	name := strings.ToLower(C.GoString(cName))
	switch action {
	case C.HOST_ALTER_TABLE:
		c.altering = true
		return 1
	case C.HOST_PRAGMA:
		return cBool(c.altering && name == "quick_check")
	default:
		return cBool(c.allowed[name] || c.altering && servesAlterTable(name))
	}
}

// servesAlterTable reports whether SQLite calls a function in the SQL that it writes for an ALTER TABLE.
func servesAlterTable(function string) bool {
	switch function {
	case "printf", "format", "substr", "length", "like", "glob":
		return true
	}
	return strings.HasPrefix(function, "sqlite_")
}
