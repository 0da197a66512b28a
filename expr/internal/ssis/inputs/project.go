package inputs

import (
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// ReadProject reads a package, and the Project.params and .conmgr files beside it.
func ReadProject(files fs.FS, name string) (model.Files, error) {
	content, err := ReadAll(files, name)
	if err != nil {
		return model.Files{}, err
	}
	project := model.Files{Package: content}
	folder := FolderOf(name)
	entries, _ := fs.ReadDir(files, folder) // without them, whatever needs a parameter or a connection says so
	for _, entry := range entries {
		switch lower := strings.ToLower(entry.Name()); {
		case entry.IsDir():
		case lower == "project.params":
			project.Parameters, err = ReadAll(files, InFolder(folder, entry.Name()))
			if err != nil {
				return model.Files{}, err
			}
		case strings.HasSuffix(lower, ".conmgr"):
			connection, _ := ReadAll(files, InFolder(folder, entry.Name())) // it may be another package's
			project.Connections = append(project.Connections, connection)
		}
	}
	return project, nil
}

// ReadAll returns a file of the project, or enough of it to show that it is too large.
func ReadAll(files fs.FS, name string) ([]byte, error) {
	file, err := OpenFile(files, name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, pkgxml.MaxFileSize+1))
	if err != nil {
		return nil, external.Unreadable(name, err)
	}
	return content, nil
}

// OpenFile opens a plain file. Anything else could keep a reader waiting for ever. An error is an *expr.Error.
func OpenFile(files fs.FS, name string) (fs.File, error) {
	const cure = "Check the path; a relative one starts at the working directory"
	if info, err := fs.Stat(files, name); err == nil && !info.Mode().IsRegular() {
		return nil, external.Errorf(expr.CodeInput, cure, "%s is a folder or a device, not a file", quote(name))
	}
	file, err := files.Open(name)
	if err == nil {
		return file, nil
	}
	if refusal, ok := errors.AsType[*expr.Error](err); ok {
		return nil, new(*refusal)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, external.Errorf(expr.CodeInput, cure, "there is no file %s", quote(name))
	}
	return nil, external.Unreadable(name, err)
}

// FolderOf returns the folder that a file is in.
func FolderOf(name string) string { return filepath.ToSlash(filepath.Dir(name)) }

// InFolder returns the path of a name in a folder.
func InFolder(folder, name string) string {
	if folder == "." {
		return name
	}
	return strings.TrimSuffix(filepath.ToSlash(folder), "/") + "/" + name
}
