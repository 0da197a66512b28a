// Package control runs whole packages: their tasks, loops, precedence constraints and event handlers.
//
// One goroutine runs everything, a task at a time. Each execution of a task or a container is a frame, which becomes a
// Step when it ends. Tables are in a tsql.Database, files in an overlay, and variables in the model.
package control

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/overlay"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// Options say what packages are run with. Package dtsx describes each.
type Options struct {
	Files  fs.FS
	Folder string
	Paths  map[string]string
	Schema []string

	GivenFiles  map[string]string
	GivenTables map[string]func() (inputs.UserTable, error)
	Variables   map[string]expr.Value
	Instead     map[string]model.Instead

	Now                    time.Time
	Memory                 int64
	KeepGoing, AnyLineEnds bool
}

// Run is one run of some packages.
type Run struct {
	ctx     context.Context
	options Options
	trace   Trace

	database  *tsql.Database // nil in a survey
	files     *overlay.Files
	variables *model.Run
	given     *inputs.Given
	caches    external.Caches

	known           knownObjects
	hasUnknownChild bool     // whether a package may yet be loaded that the settings are meant for
	scriptWarnings  []string // of the schema, for the first package's step
	last            *frame   // of the last package

	recorded, spent int64               // steps
	handling        []*model.Executable // the event handlers that are running
	event           model.EventValues   // of the innermost of those
	hasTransaction  bool
	ending          bool // whether the error that ends the run has been worded
}

// New prepares a run over a database.
func New(options Options, database *tsql.Database) (*Run, error) {
	variables, refusal := model.NewRun(options.Now, options.Variables, options.Instead)
	if refusal != nil {
		return nil, refusal
	}
	given := inputs.NewGiven(options.GivenFiles, options.GivenTables)
	return &Run{options: options, database: database, variables: variables, given: given}, nil
}

// Execute runs the packages at some local paths, in order. One that fails is no error, and the next still runs.
// It asks ctx often, on the calling goroutine, whether to stop.
func (r *Run) Execute(ctx context.Context, paths []string, trace Trace) error {
	r.ctx = ctx
	r.trace = trace
	packages, err := r.loadAll(paths)
	if err != nil {
		return err
	}
	if err := r.unusedSetting(); err != nil && !r.hasUnknownChild {
		return err
	}
	for _, script := range r.options.Schema {
		if err := r.runScript(script); err != nil {
			return err
		}
	}
	for i, p := range packages {
		f := &frame{Executable: p.Root, pkg: p}
		if i == 0 {
			f.warnings = r.scriptWarnings
		}
		if i == len(packages)-1 {
			r.last = f
		}
		if err := r.execute(f, nil); err != nil {
			return err
		}
	}
	return nil
}

// loadAll reads every package before the first starts, so that a wrong path is found at once.
func (r *Run) loadAll(paths []string) ([]*loadedPackage, error) {
	var packages []*loadedPackage
	for _, path := range paths {
		p, err := r.load(path, model.Call{})
		if own, ok := errors.AsType[*expr.Error](err); ok && len(paths) > 1 {
			return nil, own.Within(external.Quote(path))
		}
		if err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	var err error
	r.files, err = overlay.New(r.options.Files, r.options.Folder, r.options.Paths, r.options.Memory)
	if err != nil {
		return nil, err
	}
	r.files.OnStale = r.noteStaleFile
	seen := map[string]bool{}
	for _, p := range packages {
		r.preview(p, seen)
	}
	return packages, nil
}

func (r *Run) runScript(path string) error {
	const largestScript = 256 << 20
	file := r.localFile(path)
	text, err := readText(file, 0, largestScript)
	if err != nil {
		return err
	}
	warnings, err := r.database.RunScript(file.Name, text)
	r.scriptWarnings = slices.Concat(r.scriptWarnings, warnings, r.database.TakeWarnings())
	return err
}

// Files returns what the run has done to files.
func (r *Run) Files() *overlay.Files { return r.files }

// HasSecrets reports whether HideSecrets can change anything.
func (r *Run) HasSecrets() bool { return len(r.variables.Secrets()) > 0 }
