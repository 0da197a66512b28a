package overlay

import (
	"fmt"
	"io/fs"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// Copy copies or moves a file. A target that exists is a Refusal, unless overwrite is set.
func (f *Files) Copy(from, to string, action Action, overwrite bool) error {
	c, err := f.need(from)
	if err != nil {
		return err
	}
	if keyOf(from) == keyOf(to) {
		return Refusal{inputError("Give it another destination", "the file %s cannot be %s onto itself", quote(from), action)}
	}
	existing, err := f.lookUp(to)
	if err != nil {
		return err
	}
	// Only the end of a path is looked for on disk, so the source itself may be found for the target.
	isSource := existing != nil && f.entries[keyOf(to)] == nil && existing.local == c.local
	if existing != nil && !isSource && !overwrite {
		return Refusal{inputError("Set OverwriteDestination, or remove the file first", "the file %s exists already", quote(to))}
	}
	copied := *c
	copied.written = slices.Clip(c.written) // so that appending to one leaves the other alone
	f.put(entry{path: to, content: copied})
	if task := f.staleBy(keyOf(from)); task != "" {
		f.MarkStale(to, task)
	}
	if action == Moved {
		f.put(entry{path: from, goneBy: Moved})
	}
	f.changes = append(f.changes, Change{Path: to, Action: action, Source: from})
	return nil
}

// Delete removes a file. As in SSIS, it is no error if there is none.
func (f *Files) Delete(path string) error {
	c, err := f.lookUp(path)
	if err != nil {
		return err
	}
	f.put(entry{path: path, goneBy: Deleted})
	if c != nil {
		f.changes = append(f.changes, Change{Path: path, Action: Deleted})
	}
	return nil
}

// CopyFolder copies or moves every file in and below a folder.
func (f *Files) CopyFolder(from, to string, action Action, overwrite bool) error {
	paths, err := f.List(from, "", true)
	for i := 0; i < len(paths) && err == nil; i++ {
		err = f.Copy(Join(from, paths[i]), Join(to, paths[i]), action, overwrite)
	}
	return err
}

// EmptyFolder deletes every file in and below a folder. One that the user has not provided is taken to be empty.
func (f *Files) EmptyFolder(folder string) error {
	paths, err := f.list(folder, "", true, false)
	for i := 0; i < len(paths) && err == nil; i++ {
		err = f.Delete(Join(folder, paths[i]))
	}
	return err
}

// Draft is what a flow writes to a file. Nothing changes until it is committed.
type Draft struct {
	files   *Files
	path    string
	content content
	before  int    // how many of the written bytes were there already
	staleBy string // the skipped task that could have changed what is appended to
}

// Create starts to write a file in a code page, after what it holds unless overwrite is set.
func (f *Files) Create(path string, codePage int, overwrite bool) (*Draft, error) {
	d := &Draft{files: f, path: path}
	if !overwrite {
		existing, err := f.lookUp(path)
		if err != nil {
			return nil, err
		}
		if existing != nil {
			d.content = *existing
		}
		d.staleBy = f.staleBy(keyOf(path))
	}
	d.content.codePage = codePage
	d.before = len(d.content.written)
	return d, nil
}

// IsEmpty reports whether the file has no bytes so far.
func (d *Draft) IsEmpty() bool {
	if d.content.local != "" {
		if info, err := fs.Stat(d.files.disk.files, d.content.local); err != nil || info.Size() > 0 {
			return false
		}
	}
	return len(d.content.written) == 0
}

// Write fails with a limit error once the run has written too much.
func (d *Draft) Write(data []byte) (int, error) {
	f := d.files
	if f.held+int64(len(data)) > f.limit {
		return 0, &expr.Error{
			Code:    expr.CodeLimit,
			Message: fmt.Sprintf("the files that the run writes are over the limit of %d MB", f.limit>>20),
			Cure:    "Raise the setting memory, or run fewer rows",
		}
	}
	f.held += int64(len(data))
	d.content.written = append(d.content.written, data...)
	return len(data), nil
}

// Discard takes back what has been written to d.
func (d *Draft) Discard() {
	d.files.held -= int64(len(d.content.written) - d.before)
	d.content.written = d.content.written[:d.before]
}

// Commit makes the file what d holds.
func (d *Draft) Commit() {
	f := d.files
	key := keyOf(d.path)
	f.put(entry{path: d.path, content: d.content})
	if d.staleBy != "" {
		f.MarkStale(d.path, d.staleBy)
	}
	change := Change{Path: d.path, Action: Written, content: d.content}
	if earlier, known := f.written[key]; known {
		f.held -= int64(len(f.changes[earlier].content.written) - d.before)
		f.changes[earlier] = change
		return
	}
	f.written[key] = len(f.changes)
	f.changes = append(f.changes, change)
}
