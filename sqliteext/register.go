// Package sqliteext adds the ssis_ functions to the SQLite of github.com/mattn/go-sqlite3.
//
// Importing it also registers that driver with database/sql, as "sqlite3".
package sqliteext

// int sqlite3_auto_extension(void (*entry_point)(void));
import "C"

import (
	"fmt"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/capi"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/files"
)

// Register adds the functions to every connection that is opened afterwards.
// It may be called more than once, from any goroutine. It fails only if SQLite cannot start.
func Register() error {
	if status := C.sqlite3_auto_extension((*[0]byte)(capi.EntryPoint())); status != 0 {
		return fmt.Errorf("sqliteext: %w", sqlite3.ErrNo(status))
	}
	return nil
}

// AllowFiles lets the SQL functions read the files in the folder dir and below it, on every connection.
// Until it is called, they read none. A relative path in SQL starts at dir, and neither a path nor
// a symbolic link can lead out of it. A later call replaces the folder.
func AllowFiles(dir string) error {
	if err := files.Allow(dir); err != nil {
		return fmt.Errorf("sqliteext: %w", err)
	}
	return nil
}

// AllowAllFiles lets the SQL functions read any file that the process can, as the loadable library does.
// A relative path in SQL starts at the working directory. It is for a program whose SQL and packages
// are its user's own. A later call of AllowFiles limits the reading to a folder again.
func AllowAllFiles() { files.AllowAll() }
