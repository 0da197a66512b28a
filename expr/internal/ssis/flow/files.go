package flow

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

func folderOf(name string) string { return filepath.ToSlash(filepath.Dir(name)) }

func inFolder(folder, name string) string {
	if folder == "." {
		return name
	}
	return strings.TrimSuffix(filepath.ToSlash(folder), "/") + "/" + name
}

// openFile opens a plain file. Anything else could keep a reader waiting for ever.
func (p *Package) openFile(name string) (fs.File, *expr.Error) {
	const cure = "Check the path; a relative one starts at the working directory"
	if info, err := fs.Stat(p.files, name); err == nil && !info.Mode().IsRegular() {
		return nil, newError(expr.CodeInput, cure, "%s is a folder or a device, not a file", quote(name))
	}
	file, err := p.files.Open(name)
	if err == nil {
		return file, nil
	}
	if refusal, ok := errors.AsType[*expr.Error](err); ok {
		return nil, new(*refusal)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, newError(expr.CodeInput, cure, "there is no file %s", quote(name))
	}
	return nil, unreadable(name, err)
}

func unreadable(name string, err error) *expr.Error {
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = withPath.Err
	}
	return newError(expr.CodeInput, "", "the file %s cannot be read: %v", quote(name), err)
}

// readAll returns a file of the project, or enough of it to show that it is too large.
func (p *Package) readAll(name string) ([]byte, *expr.Error) {
	file, refusal := p.openFile(name)
	if refusal != nil {
		return nil, refusal
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, pkgxml.MaxFileSize+1))
	if err != nil {
		return nil, unreadable(name, err)
	}
	return content, nil
}

// findFile returns the path of a Flat File Source's file. A name from the package is only
// ever compared with the names in the folder, so it cannot lead out of there.
func (p *Package) findFile(c *model.Component) (string, *expr.Error) {
	folder := p.settings.Folder
	if given, ok := p.fileOf[c]; ok {
		if _, err := fs.Stat(p.files, given); errors.Is(err, fs.ErrNotExist) && !filepath.IsAbs(given) {
			if _, err := fs.Stat(p.files, inFolder(folder, given)); err == nil {
				return inFolder(folder, given), nil
			}
		}
		return given, nil
	}
	cure := fmt.Sprintf(`Name the file in the settings: {"files": {%q: "path"}}`, c.Name)
	if err := c.FlatFile.NameErr; err != nil {
		return "", newError(err.Code, cure, "%s", err.Message)
	}
	if c.FlatFile.FileName == "" {
		return "", newError(expr.CodeInput, cure, "its connection manager names no file")
	}
	entries, err := fs.ReadDir(p.files, folder)
	if err != nil {
		return "", newError(expr.CodeInput, "Check the setting folder", "the folder %s cannot be read", quote(folder))
	}
	var names directory[string]
	for _, entry := range entries {
		names.add(entry.Name(), entry.Name())
	}
	switch found := names.match(c.FlatFile.FileName); len(found) {
	case 0:
		return "", newError(expr.CodeInput, cure, "there is no file %s in the folder %s", quote(c.FlatFile.FileName), quote(folder))
	case 1:
		return inFolder(folder, found[0]), nil
	default:
		return "", newError(expr.CodeInput, cure, "its file could be %s or %s", quote(found[0]), quote(found[1]))
	}
}
