// Package files decides which files the SQL functions may read.
//
// Each fs.FS here takes paths as the user writes them, which need not pass fs.ValidPath.
// It opens only folders and plain files, as a *os.File. Use fs.ReadDir to list a folder.
package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"
	"syscall"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// Access returns the files that a connection may read, or why it may read none.
type Access func() (fs.FS, error)

// All is the Access to whatever the process can read.
func All() (fs.FS, error) { return opener(os.OpenFile), nil }

// None is the Access of the entry point sqlite3_ssisnofiles_init.
func None() (fs.FS, error) {
	return nil, host.Usage("To read files, load the library without naming an entry point",
		"files cannot be read, as the library was loaded through sqlite3_ssisnofiles_init")
}

// Allowed is the Access of a Go program: to what it last allowed.
func Allowed() (fs.FS, error) {
	if allowed.Load() == nil {
		return nil, host.Usage("Call sqliteext.AllowFiles(dir) with the folder that SQL may read",
			"this program has not allowed any files to be read")
	}
	return opener(openAllowed), nil
}

// openAllowed asks for the folder each time, as a table keeps its fs.FS past a later Allow.
func openAllowed(name string, flag int, mode fs.FileMode) (*os.File, error) {
	open := *allowed.Load()
	return open(name, flag, mode)
}

var allowed atomic.Pointer[opener]

// Allow sets the folder of Allowed. The one before is closed once nothing refers to it.
func Allow(dir string) error {
	path, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	f := &folder{root, path}
	allowed.Store(new(opener(f.openFile)))
	return nil
}

// AllowAll makes Allowed the same as All.
func AllowAll() { allowed.Store(new(opener(os.OpenFile))) }

type folder struct {
	root *os.Root
	path string // absolute
}

var (
	errOutside  = errors.New("it is outside the folder that sqliteext.AllowFiles was given")
	errNotPlain = errors.New("it is a pipe or a device, which cannot be read twice")
)

// openFile takes a path from the folder, or an absolute one that lies in it. The root also refuses links that lead out.
func (f *folder) openFile(name string, flag int, mode fs.FileMode) (*os.File, error) {
	inside := name
	if filepath.IsAbs(name) {
		inside, _ = filepath.Rel(f.path, name) // empty on another drive
	}
	if !filepath.IsLocal(inside) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: errOutside}
	}
	return f.root.OpenFile(inside, flag, mode)
}

type opener func(name string, flag int, mode fs.FileMode) (*os.File, error)

func (open opener) Open(name string) (fs.File, error) {
	file, err := open(name, os.O_RDONLY|syscall.O_NONBLOCK, 0) // or a pipe would wait for its writer, deaf to interrupts
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		err = &fs.PathError{Op: "open", Path: name, Err: errNotPlain}
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}
