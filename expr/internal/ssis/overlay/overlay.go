// Package overlay is the file system that a run of packages sees. It reads the user's files under the
// package's own paths, and keeps in memory all that the run writes, copies, moves or deletes.
package overlay

import (
	"cmp"
	"io/fs"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// Files is the overlay of one run.
type Files struct {
	// OnStale, if it is set, is told of the skipped task that could have changed a file which is being looked for.
	OnStale func(task string)

	disk    *disk
	entries map[string]*entry // by keyOf their path

	changes []Change
	written map[string]int // the position in changes of the row for a written file, by its key

	held, limit int64 // bytes of written files

	stale       map[string]string // the skipped task that could have changed a file or a folder, by its key
	unknowns    int               // how many tasks were skipped that could have made any file
	lastUnknown string            // the last of those
}

// entry is a path that the run has changed.
type entry struct {
	path     string
	content  content
	goneBy   Action // how the run has removed the file, or ""
	unknowns int    // as Files had when the entry was made
}

// content is the bytes of a file: those of a local file, if it has one, and then those that the run has written.
type content struct {
	local    string
	written  []byte
	codePage int
}

// Action is what a run did to a file.
type Action string

// The actions.
const (
	Written Action = "written"
	Copied  Action = "copied"
	Moved   Action = "moved"
	Deleted Action = "deleted"
)

// Change is one file that the run has changed. All writes to one path are one Change.
type Change struct {
	Path   string // of the resulting file
	Action Action
	Source string // of a copy or a move

	content content
}

// Refusal is an error that SSIS would have too, whatever its code. Any other from here is about the user's files.
type Refusal struct{ Err *expr.Error }

func (r Refusal) Error() string { return r.Err.Error() }

// New returns an overlay in which nothing has changed. paths maps folders of the package to local ones, and any other
// path is looked for below folder. What is written may take up to limit bytes.
func New(files fs.FS, folder string, paths map[string]string, limit int64) (*Files, error) {
	d, err := newDisk(files, folder, paths)
	if err != nil {
		return nil, err
	}
	return &Files{
		disk: d, entries: map[string]*entry{}, written: map[string]int{}, stale: map[string]string{}, limit: limit,
	}, nil
}

// Changes returns what the run has done so far, in order.
func (f *Files) Changes() []Change { return f.changes }

// lookUp returns the content at a path, or nil if there is no such file.
func (f *Files) lookUp(path string) (*content, error) {
	key := keyOf(path)
	f.reportStale(f.staleBy(key))
	if e := f.entries[key]; e != nil {
		if e.goneBy != "" {
			return nil, nil
		}
		return &e.content, nil
	}
	local, err := f.disk.find(path, false)
	if err != nil {
		return nil, err
	}
	if local == nil {
		return nil, nil
	}
	return &content{local: local.path}, nil
}

// need is lookUp for a file that must be there.
func (f *Files) need(path string) (*content, error) {
	c, err := f.lookUp(path)
	if c != nil || err != nil {
		return c, err
	}
	if e := f.entries[keyOf(path)]; e != nil {
		if task := f.mayHaveRestored(e); task != "" {
			return nil, inputError("",
				"there is no file %s, as the run has %s it, but the skipped task %s could have made it again",
				quote(path), e.goneBy, quote(task))
		}
		return nil, Refusal{inputError("Check the order of the tasks",
			"there is no file %s, as the run has %s it", quote(path), e.goneBy)}
	}
	where := "below the folder " + quote(f.disk.folder)
	if f.disk.isMapped(path) {
		where = "where paths leads"
	}
	return nil, inputError("Put it there, or say where its folder is with the setting paths",
		"there is no file %s %s", quote(path), where)
}

// Find returns the function that opens the file at a path, as it is now.
func (f *Files) Find(path string) (func() (fs.File, error), error) {
	c, err := f.need(path)
	if err != nil {
		return nil, err
	}
	return c.opener(f.disk.files, path), nil
}

// Beside returns the local file with that name in a local folder, in any letter case, or "".
func (f *Files) Beside(folder, name string) (string, error) {
	file, err := f.disk.child(folder, name)
	if err != nil {
		return "", err
	}
	if file == nil || file.isFolder {
		return "", nil
	}
	return file.path, nil
}

// Local returns the local file that a path stands for, unless the run has written to that.
func (f *Files) Local(path string) (string, error) {
	c, err := f.need(path)
	if err != nil {
		return "", err
	}
	if c.local == "" || len(c.written) > 0 {
		return "", inputError("", "the run itself has written the file %s", quote(path))
	}
	return c.local, nil
}

// List returns the files in a folder whose names fit a pattern, as paths from that folder on, in the order of their names.
func (f *Files) List(folder, pattern string, recursive bool) ([]string, error) {
	return f.list(folder, pattern, recursive, !f.disk.isMapped(folder))
}

// list takes the user's own folder for one that it does not find, if guesses is set.
func (f *Files) list(folder, pattern string, recursive, guesses bool) ([]string, error) {
	local, err := f.disk.find(folder, true)
	if err != nil {
		return nil, err
	}
	if local == nil && guesses {
		local = &found{path: f.disk.folder}
	}
	f.reportStale(f.listStaleBy(folder, pattern, recursive))
	var paths []string
	add := func(relative string) {
		if matches(pattern, lastSegment(relative)) {
			paths = append(paths, relative)
		}
	}
	if local != nil {
		err := f.disk.walk(local.path, "", recursive, func(relative string) {
			if f.entries[keyOf(Join(folder, relative))] == nil {
				add(relative)
			}
		})
		if err != nil {
			return nil, err
		}
	}
	start := keyOf(folder) + separator
	depth := len(segmentsOf(folder))
	for key, e := range f.entries {
		rest, isInside := strings.CutPrefix(key, start)
		if isInside && e.goneBy == "" && (recursive || !strings.Contains(rest, separator)) {
			add(strings.Join(segmentsOf(e.path)[depth:], separator))
		}
	}
	slices.SortFunc(paths, compareNames)
	return paths, nil
}

// compareNames orders paths folder by folder, so a folder's files come where its name does.
func compareNames(a, b string) int {
	sortable := func(path string) string { return strings.ReplaceAll(fold(path), separator, "\x00") }
	return cmp.Or(strings.Compare(sortable(a), sortable(b)), strings.Compare(a, b))
}
