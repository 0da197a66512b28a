package dtsx

import (
	"cmp"
	"context"
	"io/fs"
	"slices"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/component"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Settings say what the flows of a package are run with.
// In its maps, a component goes by its name or its path, in any letter case. The path goes first.
type Settings struct {
	// Flow is a Data Flow Task, by its path or its name. The default is every one that is enabled.
	Flow string
	// Variables replace the saved values of variables and parameters, such as "User::Rate" and "$Project::Folder".
	Variables map[string]expr.Value
	// Now is the time of the run. The default is the time at which the package is opened.
	Now time.Time

	// Files has the path of the file for a Flat File Source or an Excel Source, or for its connection manager.
	Files map[string]string
	// Folder is where other files are looked for. The default is the package's folder.
	Folder string

	// Tables has the rows of a source, the reference of a Lookup, a dimension, or the output of a component that is not
	// to be run. "Component.Output" names one of several outputs. The function may return nil if there is no such table.
	Tables map[string]func() (Table, error)
	// FindTable returns the table of a name, or nil. It serves the components that are not in Tables, and is asked for
	// a component's path and name, and then for names such as "Sales.stg.Users", "stg.Users" and "Users".
	FindTable func(name string) (Table, error)

	// Memory limits the bytes of the rows that components hold. The default is 2 GiB, or less under a limit of the process.
	Memory int64

	// AnyLineEnds lets CRLF, LF and CR all count as a connection's line end, as is needed after git has changed them.
	AnyLineEnds bool
	// Instead has stand-ins for components that cannot be run, such as scripts.
	Instead map[string]StandIn
}

// Table is rows from outside the package. It is used only on the goroutine that reads the results.
type Table interface {
	// Columns returns the names of the columns.
	Columns() []string
	// Next reads the given columns of the next row into cells, and returns the number of that row, or io.EOF after the last.
	// The columns are the same in every call. The cells need last only until the next.
	Next(columns []int, cells []expr.Value) (row int64, err error)
	// Close ends the reading.
	Close()
}

// Count is what left a component by one output, or what arrived in a destination.
type Count struct {
	Flow, Component string
	Kind            string // as in the designer's toolbox, such as Derived Column
	Output          string // "" for a destination
	LeadsTo         string // the component at the end of its path, or ""

	Ran     bool // if not, there are no counts, and Err says why
	Rows    int64
	Failed  int64       // the rows at which SSIS would have stopped
	Err     *expr.Error // of the first of those
	Warning string      // several are joined with "; "
}

// Package is a package whose data flows are ready to run. It may be run any number of times, by one goroutine at a time.
type Package struct {
	files    fs.FS
	settings Settings
	given    *inputs.Given
	all      []*model.Flow
	flows    []*model.Flow // those to run
}

// Open reads a package, and the Project.params and .conmgr files beside it, to run its data flows.
// Every file is opened through files, and only for reading. Control flow, SQL and scripts are not run.
//
// An error of the package, its settings or its data is an *expr.Error. Those of a Table or a context are passed on as they are.
func Open(files fs.FS, name string, settings Settings) (*Package, error) {
	settings.Folder = cmp.Or(settings.Folder, inputs.FolderOf(name))
	if settings.Now.IsZero() {
		settings.Now = time.Now()
	}
	project, err := inputs.ReadProject(files, name)
	if err != nil {
		return nil, err
	}
	loaded, loadErr := model.LoadForRun(project, settings.Now, settings.Variables, modelStandIns(settings.Instead))
	if loadErr != nil {
		return nil, loadErr
	}
	given := inputs.NewGiven(settings.Files, userTables(settings.Tables))
	p := &Package{files: files, settings: settings, given: given, all: loaded.Flows}
	p.flows, err = chooseFlows(p.all, settings.Flow)
	if err != nil {
		return nil, err
	}
	run := slices.Concat(p.flows, p.cacheFillers(p.flows))
	if err := p.given.Check(run, p.all); err != nil {
		return nil, err
	}
	return p, nil
}

func userTables(tables map[string]func() (Table, error)) map[string]func() (inputs.UserTable, error) {
	openers := make(map[string]func() (inputs.UserTable, error), len(tables))
	for name, open := range tables {
		openers[name] = func() (inputs.UserTable, error) { return open() }
	}
	return openers
}

func chooseFlows(all []*model.Flow, name string) ([]*model.Flow, error) {
	if name == "" {
		return slices.DeleteFunc(slices.Clone(all), func(f *model.Flow) bool { return f.Place.Disabled }), nil
	}
	var names inputs.Directory[*model.Flow]
	for _, f := range all {
		names.Add(f, f.Name, f.Place.String())
	}
	found, err := names.Find("Data Flow Task", name)
	if len(found) > 1 {
		return nil, external.Errorf(expr.CodeUsage, "Write its path, such as "+found[0].Place.String(),
			"%d Data Flow Tasks are named %s", len(found), external.Quote(name))
	}
	return found, err
}

// cacheFillers returns the enabled flows that fill a cache which a Lookup in some other flows reads.
func (p *Package) cacheFillers(readers []*model.Flow) []*model.Flow {
	isRead := map[*model.Connection]bool{}
	for _, f := range readers {
		for _, c := range f.Components {
			if component.ReadsCache(c) && !p.given.IsGiven(c) {
				isRead[c.Connection] = true
			}
		}
	}
	fills := func(c *model.Component) bool { return c.Kind == model.CacheTransform && isRead[c.Connection] }
	return slices.DeleteFunc(slices.Clone(p.all), func(f *model.Flow) bool {
		return f.Place.Disabled || !slices.ContainsFunc(f.Components, fills)
	})
}

// inOrder returns the flows to run for some, with those first that fill their caches.
func (p *Package) inOrder(flows []*model.Flow) []*model.Flow {
	fillers := p.cacheFillers(flows)
	others := slices.DeleteFunc(slices.Clone(flows), func(f *model.Flow) bool { return slices.Contains(fillers, f) })
	return append(fillers, others...)
}

// options returns those for one run of some flows.
func (p *Package) options(flows []*model.Flow) flow.Options {
	tables := &inputs.Tables{Given: p.given, Flows: flows}
	if find := p.settings.FindTable; find != nil {
		tables.Find = func(name string) (inputs.UserTable, error) { return find(name) }
	}
	options := flow.Options{
		World: external.World{
			Files:   inputs.Files{FS: p.files, Folder: p.settings.Folder, Given: p.given},
			Tables:  tables,
			Caches:  &external.Caches{},
			Advisor: inputs.Advisor{},
		},
		Now:         p.settings.Now,
		Memory:      p.settings.Memory,
		AnyLineEnds: p.settings.AnyLineEnds,
	}
	tables.AllRequests = func() []external.Request {
		var requests []external.Request
		for _, f := range flows {
			if r, err := flow.NewRunner(f, options, nil); err == nil { // running the flow reports the error
				requests = append(requests, r.Requests()...)
			}
		}
		return requests
	}
	return options
}

// Run runs the flows, and returns a Count for each output of each component and for each destination, upstream first.
// Where SSIS would stop, it drops the row and goes on. A component that cannot run is no error, but says so in its Count.
func (p *Package) Run(ctx context.Context) ([]Count, error) {
	flows := p.inOrder(p.flows)
	options := p.options(flows)
	var counts []Count
	for _, f := range flows {
		result, err := flow.Run(ctx, f, options)
		if err != nil {
			return nil, err
		}
		for _, count := range result.Counts {
			counts = append(counts, Count(count))
		}
	}
	return counts, nil
}
