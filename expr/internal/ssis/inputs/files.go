package inputs

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Files finds the files of a flow that is run alone. A name from the package is only ever compared with the names in
// the folder, so it cannot lead out of there.
type Files struct {
	FS     fs.FS
	Folder string
	Given  *Given
}

// Find returns the file that the user has given for a source, or else those in the folder that its connection names.
func (f Files) Find(c *model.Component) ([]external.File, error) {
	if given, ok := f.FindGiven(c); ok {
		return []external.File{given}, nil
	}
	connection := c.Connection
	cure := fileCure(c)
	if err := connection.Err; err != nil {
		return nil, external.Errorf(err.Code, cure, "%s", err.Message)
	}
	if connection.FileName == "" {
		return nil, external.Errorf(expr.CodeInput, cure, "its connection manager names no file")
	}
	entries, err := fs.ReadDir(f.FS, f.Folder)
	if err != nil {
		return nil, external.Errorf(expr.CodeInput, "Check the setting folder", "the folder %s cannot be read", quote(f.Folder))
	}
	patterns := []string{connection.FileName}
	if c.FlatFile != nil && c.FlatFile.FileNames != nil {
		patterns = c.FlatFile.FileNames
	}
	var files []external.File
	paths := strings.Split(connection.Path, "|")
	standsFor := map[string]string{} // the folder of the package's that each file was taken from
	for i, pattern := range patterns {
		folder := strings.TrimSuffix(strings.TrimSpace(paths[min(i, len(paths)-1)]), pattern)
		names := matching(entries, pattern)
		switch {
		case len(names) == 0:
			return nil, external.Errorf(expr.CodeInput, cure,
				"there is no file %s in the folder %s", quote(pattern), quote(f.Folder))
		case len(names) > 1 && !hasWildcard(pattern):
			return nil, external.Errorf(expr.CodeInput, cure, "its file could be %s or %s", quote(names[0]), quote(names[1]))
		}
		for _, name := range names {
			if other, isTaken := standsFor[name]; isTaken && !strings.EqualFold(other, folder) {
				return nil, external.Errorf(expr.CodeInput, cure,
					"the file %s cannot stand for one in %s and for one in %s", quote(name), quote(other), quote(folder))
			}
			standsFor[name] = folder
			files = append(files, f.file(InFolder(f.Folder, name)))
		}
	}
	return files, nil
}

// fileCure says how to name the file of a source.
func fileCure(c *model.Component) string {
	return "Name the file in the settings: " + setting("files", c.Name, "path")
}

// FindGiven returns the file that the user has given for a source.
func (f Files) FindGiven(c *model.Component) (external.File, bool) {
	name, isGiven := f.Given.File(c)
	if !isGiven {
		return external.File{}, false
	}
	return f.Named(name), true
}

// Named returns the file at a path that the user has written. A relative one is also tried from the folder.
func (f Files) Named(name string) external.File {
	if _, err := fs.Stat(f.FS, name); errors.Is(err, fs.ErrNotExist) && !filepath.IsAbs(name) {
		if _, err := fs.Stat(f.FS, InFolder(f.Folder, name)); err == nil {
			name = InFolder(f.Folder, name)
		}
	}
	return f.file(name)
}

func (f Files) file(name string) external.File {
	return external.File{Name: name, Open: func() (fs.File, error) { return OpenFile(f.FS, name) }}
}

func hasWildcard(pattern string) bool { return strings.ContainsAny(pattern, "*?") }

// matching returns the names in a folder that a name or a pattern stands for, in the order in which Windows lists them.
func matching(entries []fs.DirEntry, pattern string) []string {
	if !hasWildcard(pattern) {
		var names Directory[string]
		for _, entry := range entries {
			names.Add(entry.Name(), entry.Name())
		}
		return names.match(pattern)
	}
	// To Windows a bracket is a plain character, and *.* also stands for a name without an extension.
	pattern = strings.NewReplacer("[", `\[`, "*.*", "*").Replace(strings.ToUpper(pattern))
	var names []string
	for _, entry := range entries {
		if matches, _ := path.Match(pattern, strings.ToUpper(entry.Name())); matches && !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return strings.Compare(strings.ToUpper(a), strings.ToUpper(b)) })
	return names
}
