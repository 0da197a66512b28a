package overlay

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// disk finds the user's files for a package's paths.
// A name from a package is only ever compared with those that a folder lists, so it cannot lead out of there.
type disk struct {
	files    fs.FS
	folder   string
	prefixes []prefix            // the longest first
	listings map[string]*listing // a folder is read once, so that a loop over it takes linear time
}

// prefix maps a folder of the package to a local one.
type prefix struct {
	segments []string
	local    string
}

type listing struct {
	entries []fs.DirEntry
	byName  map[string][]fs.DirEntry // by the folded name
}

// found is a local file or folder.
type found struct {
	path     string
	isFolder bool
}

func newDisk(files fs.FS, folder string, paths map[string]string) (*disk, *expr.Error) {
	d := &disk{files: files, folder: folder, listings: map[string]*listing{}}
	if _, err := d.list(folder); err != nil {
		return nil, err
	}
	for _, written := range slices.Sorted(maps.Keys(paths)) {
		if _, err := d.list(paths[written]); err != nil {
			return nil, err
		}
		d.prefixes = append(d.prefixes, prefix{segmentsOf(written), paths[written]})
	}
	slices.SortStableFunc(d.prefixes, func(a, b prefix) int { return cmp.Compare(len(b.segments), len(a.segments)) })
	return d, nil
}

const folderCure = "Check the settings folder and paths"

func (d *disk) list(folder string) (*listing, *expr.Error) {
	if l := d.listings[folder]; l != nil {
		return l, nil
	}
	entries, err := fs.ReadDir(d.files, cmp.Or(strings.TrimSuffix(folder, "/"), "/"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, inputError(folderCure, "there is no folder %s", quote(folder))
	}
	if err != nil {
		if withPath, ok := errors.AsType[*fs.PathError](err); ok {
			err = withPath.Err
		}
		return nil, inputError(folderCure, "the folder %s cannot be read: %v", quote(folder), err)
	}
	l := &listing{entries: entries, byName: make(map[string][]fs.DirEntry, len(entries))}
	for _, entry := range entries {
		l.byName[fold(entry.Name())] = append(l.byName[fold(entry.Name())], entry)
	}
	d.listings[folder] = l
	return l, nil
}

// find returns the file or the folder that a path stands for, or nil.
func (d *disk) find(path string, isFolder bool) (*found, *expr.Error) {
	segments := segmentsOf(path)
	for _, p := range d.prefixes {
		if len(p.segments) <= len(segments) && slices.EqualFunc(p.segments, segments[:len(p.segments)], strings.EqualFold) {
			return d.descend(p.local, segments[len(p.segments):], isFolder)
		}
	}
	for start := range segments {
		if f, err := d.descend(d.folder, segments[start:], isFolder); f != nil || err != nil {
			return f, err
		}
	}
	return nil, nil
}

// isMapped reports whether the setting paths says where a path leads.
func (d *disk) isMapped(path string) bool {
	key := keyOf(path) + separator
	return slices.ContainsFunc(d.prefixes, func(p prefix) bool {
		return strings.HasPrefix(key, fold(strings.Join(p.segments, separator))+separator)
	})
}

func (d *disk) descend(folder string, segments []string, isFolder bool) (*found, *expr.Error) {
	at := &found{folder, true}
	for _, segment := range segments {
		if !at.isFolder {
			return nil, nil
		}
		var err *expr.Error
		at, err = d.child(at.path, segment)
		if at == nil {
			return nil, err
		}
	}
	if at.isFolder != isFolder {
		return nil, nil
	}
	return at, nil
}

// child returns what has that name in a local folder, in any letter case, or nil.
func (d *disk) child(folder, name string) (*found, *expr.Error) {
	l, err := d.list(folder)
	if err != nil {
		return nil, err
	}
	entries := l.byName[fold(name)]
	if exact := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return e.Name() == name }); exact >= 0 {
		entries = entries[exact : exact+1]
	}
	switch {
	case len(entries) == 0:
		return nil, nil
	case len(entries) > 1:
		return nil, inputError("Rename one", "in the folder %s, %s could be %s or %s",
			quote(folder), quote(name), quote(entries[0].Name()), quote(entries[1].Name()))
	}
	local := inputs.InFolder(folder, entries[0].Name())
	if entries[0].Type()&fs.ModeSymlink != 0 {
		return nil, inputError("Copy it there, or name its target in the setting paths or files",
			"%s is a symbolic link, which a run does not follow", quote(local))
	}
	return &found{local, entries[0].IsDir()}, nil
}

// walk calls visit with the path of each file, from the folder on and with Windows' separators.
func (d *disk) walk(folder, relative string, recursive bool, visit func(relative string)) *expr.Error {
	l, err := d.list(folder)
	if err != nil {
		return err
	}
	for _, entry := range l.entries {
		inner := Join(relative, entry.Name())
		if !entry.IsDir() {
			visit(inner)
			continue
		}
		if !recursive {
			continue
		}
		if err := d.walk(inputs.InFolder(folder, entry.Name()), inner, true, visit); err != nil {
			return err
		}
	}
	return nil
}

// quote shows a path as it is, backslashes too, so that it can be copied.
func quote(path string) string {
	const longestOnWindows = 260
	return `"` + phrase.Fit(path, longestOnWindows) + `"`
}

func inputError(cure, format string, args ...any) *expr.Error {
	return &expr.Error{Code: expr.CodeInput, Message: fmt.Sprintf(format, args...), Cure: cure}
}
