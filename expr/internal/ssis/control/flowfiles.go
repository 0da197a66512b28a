package control

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/overlay"
)

// flowFiles is the overlay as one run of a flow sees it.
type flowFiles struct {
	run     *Run
	drafts  []*overlay.Draft
	refusal *expr.Error // about the first file that SSIS would not find either
}

// Find returns the file that the user has given for a source, or else those at the path of its connection.
func (w *flowFiles) Find(source *model.Component) ([]external.File, error) {
	if given, isGiven := w.run.localFiles().FindGiven(source); isGiven {
		return []external.File{given}, nil
	}
	connection := source.Connection
	if connection == nil {
		return nil, missingConnection()
	}
	if connection.Err != nil {
		return nil, connection.Err
	}
	paths := []string{connection.Path}
	var err error
	if connection.FlatFile != nil && connection.FlatFile.FileNames != nil {
		paths, err = w.expand(connection.Path)
	}
	var files []external.File
	for i := 0; i < len(paths) && err == nil; i++ {
		file := external.File{Name: paths[i]}
		file.Open, err = w.run.files.Find(paths[i])
		files = append(files, file)
	}
	if refusal, ok := errors.AsType[overlay.Refusal](err); ok {
		w.refusal = cmp.Or(w.refusal, refusal.Err.Within(source.Name))
		return nil, refusal.Err
	}
	return files, err
}

// expand returns the paths of a connection for several files, which has bars between them and may have wildcards.
func (w *flowFiles) expand(list string) ([]string, error) {
	var paths []string
	for path := range strings.SplitSeq(list, "|") {
		path = strings.TrimSpace(path)
		pattern := model.LastSegment(path)
		if !strings.ContainsAny(pattern, "*?") {
			paths = append(paths, path)
			continue
		}
		folder := strings.TrimSuffix(path, pattern)
		names, err := w.run.files.List(folder, pattern, false)
		if err != nil {
			return nil, err
		}
		if len(names) == 0 {
			return nil, external.Errorf(expr.CodeInput, "Say where its folder is with the setting paths",
				"there is no file %s", external.Quote(path))
		}
		for _, name := range names {
			paths = append(paths, overlay.Join(folder, name))
		}
	}
	return paths, nil
}

// Create starts the file of a Flat File Destination.
func (w *flowFiles) Create(destination *model.Component, codePage int, overwrite bool) (io.Writer, bool, error) {
	connection := destination.Connection
	switch {
	case connection == nil:
		return nil, false, missingConnection()
	case connection.Err != nil:
		return nil, false, connection.Err
	case connection.FileName == "":
		return nil, false, external.Errorf(expr.CodeInput, "Give it one with the setting variables",
			"its connection manager names no file")
	}
	draft, err := w.run.files.Create(connection.Path, codePage, overwrite)
	if err != nil {
		return nil, false, err
	}
	w.drafts = append(w.drafts, draft)
	return draft, draft.IsEmpty(), nil
}

// end keeps what the flow has written if it succeeded. A flow that failed still leaves its files, without those rows.
func (w *flowFiles) end(outcome error) {
	_, failed := errors.AsType[overlay.Refusal](outcome)
	for _, draft := range w.drafts {
		if outcome != nil {
			draft.Discard()
		}
		if outcome == nil || failed {
			draft.Commit()
		}
	}
}
