package control

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// knownObjects is what the settings files and tables may name, in the packages loaded so far.
type knownObjects struct {
	paths       map[string]bool // of those packages
	flows       []*model.Flow
	connections []string // the names of those that lead to files
}

func (r *Run) noteObjects(p *loadedPackage) {
	k := &r.known
	if k.paths[p.path] {
		return
	}
	if k.paths == nil {
		k.paths = map[string]bool{}
	}
	k.paths[p.path] = true
	k.flows = append(k.flows, p.Flows...)
	for e := range p.Root.All() { // only tasks that read a file, since a name for any other would do nothing
		for _, property := range [...]string{"SourceConnectionName", "SqlStatementSource", "MessageSource"} {
			if connection := p.Connection(e.Get(property)); connection != nil && connection.IsFile() {
				k.connections = append(k.connections, connection.Name)
			}
		}
	}
}

// unusedSetting reports a name in the settings that matches nothing so far.
func (r *Run) unusedSetting() error {
	if err := r.variables.Unused(); err != nil {
		return err
	}
	if r.given.Check(r.known.flows, nil) == nil {
		return nil
	}
	forFlows := maps.Clone(r.options.GivenFiles)
	maps.DeleteFunc(forFlows, func(key, _ string) bool {
		return slices.ContainsFunc(r.known.connections, func(name string) bool { return strings.EqualFold(name, key) })
	})
	return inputs.NewGiven(forFlows, r.options.GivenTables).Check(r.known.flows, nil)
}

// warnOfUnusedSettings says at the end what could not be an error at the start, as a child package was not yet known.
func (r *Run) warnOfUnusedSettings(f *frame) {
	if f != r.last || !r.hasUnknownChild {
		return
	}
	if unused, ok := errors.AsType[*expr.Error](r.unusedSetting()); ok {
		f.warn("a setting was not used: %s", unused.Message)
	}
}

// givenFile returns the file that the user has named for a connection.
func (r *Run) givenFile(connection string) (external.File, bool) {
	for _, key := range slices.Sorted(maps.Keys(r.options.GivenFiles)) {
		if strings.EqualFold(key, connection) {
			return r.localFile(r.options.GivenFiles[key]), true
		}
	}
	return external.File{}, false
}

func (r *Run) localFiles() inputs.Files {
	return inputs.Files{FS: r.options.Files, Folder: r.options.Folder, Given: r.given}
}

// localFile returns a file by a path from the settings.
func (r *Run) localFile(path string) external.File { return r.localFiles().Named(path) }
