package flow

import (
	"cmp"
	"io/fs"
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

const defaultMemory = 2 << 30

// Open reads a package, and the Project.params and .conmgr files beside it. All paths are names in files.
func Open(files fs.FS, name string, settings Settings) (*Package, error) {
	p := &Package{files: files, settings: settings}
	p.settings.Memory = cmp.Or(settings.Memory, defaultMemory)
	p.settings.Folder = cmp.Or(settings.Folder, folderOf(name))
	if settings.Now.IsZero() {
		p.settings.Now = time.Now()
	}
	content, err := p.readProject(name)
	if err != nil {
		return nil, err
	}
	loaded, err := model.LoadForRun(content, p.settings.Now, settings.Variables, nil)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(p.chooseFlows(loaded.Flows), p.assignFiles(loaded.Flows), p.assignTables(loaded.Flows)); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Package) readProject(name string) (content model.Files, err *expr.Error) {
	if content.Package, err = p.readAll(name); err != nil {
		return content, err
	}
	folder := folderOf(name)
	entries, _ := fs.ReadDir(p.files, folder) // without them, whatever needs a parameter or a connection says so
	for _, entry := range entries {
		var connection []byte
		switch lower := strings.ToLower(entry.Name()); {
		case entry.IsDir():
		case lower == "project.params":
			content.Parameters, err = p.readAll(inFolder(folder, entry.Name()))
		case strings.HasSuffix(lower, ".conmgr"):
			connection, _ = p.readAll(inFolder(folder, entry.Name()))
			content.Connections = append(content.Connections, connection)
		}
		if err != nil {
			return content, err
		}
	}
	return content, nil
}

func (p *Package) chooseFlows(all []*model.Flow) *expr.Error {
	want := p.settings.Flow
	if want == "" {
		p.flows = slices.DeleteFunc(slices.Clone(all), func(f *model.Flow) bool { return f.Place.Disabled })
		return nil
	}
	var names directory[*model.Flow]
	for _, f := range all {
		names.add(f, f.Name, f.Place.String())
	}
	var err *expr.Error
	if p.flows, err = names.find("Data Flow Task", want); len(p.flows) > 1 {
		return newError(expr.CodeUsage, "Write its path, such as "+p.flows[0].Place.String(), "%d Data Flow Tasks are named %s", len(p.flows), quote(want))
	}
	return err
}

func (p *Package) assignFiles(flows []*model.Flow) *expr.Error {
	var sources directory[*model.Component]
	for c := range componentsOf(flows) {
		if c.Kind == model.FlatFileSource {
			if sources.add(c, c.Name, c.Place.String()); c.FlatFile != nil {
				sources.add(c, c.FlatFile.Name)
			}
		}
	}
	p.fileOf = map[*model.Component]string{}
	for _, key := range slices.Sorted(maps.Keys(p.settings.Files)) {
		found, err := sources.find("Flat File Source or connection manager of one", key)
		if err != nil {
			return err
		}
		for _, c := range found {
			// What is said of a source goes before what is said of its connection.
			if _, taken := p.fileOf[c]; !taken || c.FlatFile == nil || !strings.EqualFold(key, c.FlatFile.Name) {
				p.fileOf[c] = p.settings.Files[key]
			}
		}
	}
	return nil
}

// tableKey is a component, or one of its outputs.
type tableKey struct {
	component *model.Component
	output    *model.Port
}

func (p *Package) assignTables(flows []*model.Flow) *expr.Error {
	var names directory[tableKey]
	for c := range componentsOf(flows) {
		if isDestination(c) {
			continue
		}
		names.add(tableKey{c, nil}, c.Name, c.Place.String())
		for _, output := range c.Outputs {
			if !output.IsError {
				names.add(tableKey{c, output}, c.Name+"."+output.Name)
			}
		}
	}
	p.tableOf = map[tableKey]func() (Table, error){}
	for _, name := range slices.Sorted(maps.Keys(p.settings.Tables)) {
		found, err := names.find("source or transformation", name)
		if err != nil {
			return err
		}
		for _, key := range found {
			p.tableOf[key] = p.settings.Tables[name]
		}
	}
	return nil
}

func isDestination(c *model.Component) bool {
	return c.Kind == model.Destination || c.Kind == model.FlatFileDestination
}

func componentsOf(flows []*model.Flow) iter.Seq[*model.Component] {
	return func(yield func(*model.Component) bool) {
		for _, f := range flows {
			for _, c := range f.Components {
				if !yield(c) {
					return
				}
			}
		}
	}
}
