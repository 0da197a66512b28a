package overlay

import (
	"cmp"
	"strings"
)

// This file remembers which files a skipped task could have changed.

// MarkStale notes that a task which was skipped could have made, changed or removed a file, or all in a folder.
func (f *Files) MarkStale(path, task string) {
	if key := keyOf(path); key != "" {
		f.stale[key] = task
	}
}

// MarkUnknown notes that a task was skipped of which we cannot tell what files it makes.
func (f *Files) MarkUnknown(task string) {
	f.lastUnknown = task
	f.unknowns++
}

// staleBy returns the skipped task that could have changed what is at a key, or "".
// A mark on a file goes when the run replaces the file, but one on a folder stays.
func (f *Files) staleBy(key string) string {
	for {
		if task := f.stale[key]; task != "" {
			return task
		}
		end := strings.LastIndex(key, separator)
		if end < 0 {
			return ""
		}
		key = key[:end]
	}
}

// listStaleBy is staleBy for a list of files. Of several tasks it gives the first by name, as a map has no order.
func (f *Files) listStaleBy(folder, pattern string, recursive bool) string {
	var first string
	start := keyOf(folder) + separator
	for key, task := range f.stale {
		rest, isInside := strings.CutPrefix(key, start)
		if isInside && (recursive || !strings.Contains(rest, separator)) && matches(pattern, lastSegment(rest)) {
			first = min(cmp.Or(first, task), task)
		}
	}
	return cmp.Or(f.staleBy(keyOf(folder)), first)
}

func (f *Files) reportStale(task string) {
	if task != "" && f.OnStale != nil {
		f.OnStale(task)
	}
}

// put replaces what is at a path, whatever a skipped task would have left there.
func (f *Files) put(e entry) {
	e.unknowns = f.unknowns
	key := keyOf(e.path)
	f.entries[key] = &e
	delete(f.stale, key)
}

// mayHaveRestored returns the skipped task that could have made a file again since the run removed it, or "".
func (f *Files) mayHaveRestored(gone *entry) string {
	task := f.staleBy(keyOf(gone.path))
	if task == "" && gone.unknowns < f.unknowns {
		return f.lastUnknown
	}
	return task
}
