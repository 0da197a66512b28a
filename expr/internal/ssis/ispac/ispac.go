// Package ispac shows the deployment file of a project as the folder that it was built from,
// so that Project.ispac/Load.dtsx is a path.
package ispac

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path"
	"path/filepath"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

const (
	extension = ".ispac"
	// maxSize limits an archive, which is held in memory. A package's own limit applies to each file as it is unpacked.
	maxSize = 256 << 20
)

// Files is a file system in which every .ispac file is also a folder. It is for one goroutine at a time.
type Files struct {
	outer fs.FS
	// The last archive is kept, as all files of a project are read one after another.
	lastName string
	last     *zip.Reader
}

// Within returns files with the archives in them opened up.
func Within(files fs.FS) *Files { return &Files{outer: files} }

// Is reports whether a name is that of an archive.
func Is(name string) bool { return strings.EqualFold(path.Ext(name), extension) }

// Open opens a file, or one inside an archive.
func (f *Files) Open(name string) (fs.File, error) {
	folder, inner := path.Split(filepath.ToSlash(name))
	archive, err := f.archive(strings.TrimSuffix(folder, "/"))
	switch {
	case err != nil:
		return nil, err
	case archive == nil:
		return f.outer.Open(name)
	}
	for _, file := range archive.File {
		if strings.EqualFold(file.Name, inner) {
			return archive.Open(file.Name)
		}
	}
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}

// ReadDir lists a folder or an archive.
func (f *Files) ReadDir(name string) ([]fs.DirEntry, error) {
	archive, err := f.archive(name)
	switch {
	case err != nil:
		return nil, err
	case archive == nil:
		return fs.ReadDir(f.outer, name)
	}
	return fs.ReadDir(archive, ".")
}

// archive returns nil for a name that is no archive.
func (f *Files) archive(name string) (*zip.Reader, error) {
	if !Is(name) {
		return nil, nil
	}
	if name == f.lastName {
		return f.last, nil
	}
	file, err := f.outer.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err != nil || info.IsDir() {
		return nil, err
	}
	content, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if err != nil {
		return nil, err
	}
	if len(content) > maxSize {
		return nil, &expr.Error{
			Code:    expr.CodeLimit,
			Message: fmt.Sprintf("the archive %s is over the limit of %d MiB", phrase.Quote(name), maxSize>>20),
			Cure:    "Unzip it",
		}
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is ever unpacked to disk
		return nil, &expr.Error{
			Code:    expr.CodeInput,
			Message: phrase.Quote(name) + " is not a zip archive, as an .ispac file is",
			Cure:    "Build the project again",
		}
	}
	for _, file := range archive.File { // the names are saved as parts of URLs
		if plain, err := url.PathUnescape(file.Name); err == nil {
			file.Name = plain
		}
	}
	f.lastName = name
	f.last = archive
	return archive, nil
}

// Packages returns the paths of the packages in a folder or an archive.
func (f *Files) Packages(name string) ([]string, error) {
	entries, err := f.ReadDir(name)
	var paths []string
	for _, entry := range entries {
		if strings.EqualFold(path.Ext(entry.Name()), ".dtsx") && !entry.IsDir() {
			paths = append(paths, path.Join(filepath.ToSlash(name), entry.Name()))
		}
	}
	return paths, err
}

// FolderOf returns the folder on disk that holds a package, or its archive.
func FolderOf(name string) string {
	folder := filepath.Dir(name)
	if Is(folder) {
		folder = filepath.Dir(folder)
	}
	return filepath.ToSlash(folder)
}
