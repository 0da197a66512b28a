//go:build cgo

// Package privatetest opens a run's private database for tests, on the SQLite of the Go driver.
//
// It imports the whole extension, so only an external test package (package x_test) can use it.
package privatetest

import (
	"database/sql"
	"sync"
	"testing"
	_ "unsafe" // for go:linkname

	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
)

// Open returns an empty database, which is closed when the test ends.
func Open(t testing.TB) privatedb.Conn {
	t.Helper()
	return OpenInterruptible(t, func() error { return nil })
}

// OpenInterruptible is Open for a database whose statements stop once interrupted returns an error.
func OpenInterruptible(t testing.TB, interrupted func() error) privatedb.Conn {
	t.Helper()
	if err := meetSQLite(); err != nil {
		t.Fatal(err)
	}
	conn, err := openPrivate(interrupted)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(conn.Close)
	return conn
}

// meetSQLite opens a connection, since that is when the glue is given SQLite's routines.
var meetSQLite = sync.OnceValue(func() error {
	if err := sqliteext.Register(); err != nil {
		return err
	}
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		return err
	}
	defer db.Close()
	return db.Ping()
})

// openPrivate is reached by name because to export it would be a promise to all programs.
//
//go:linkname openPrivate github.com/sqlite-ssis/sqlite-ssis/sqliteext/capi.openPrivate
func openPrivate(interrupted func() error) (privatedb.Conn, error)
