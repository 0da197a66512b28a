package dtsx

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"iter"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/control"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/ispac"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
	"github.com/sqlite-ssis/sqlite-ssis/expr/memory"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
)

// RunSettings say what whole packages are run with. Flow and FindTable of the Settings are not used.
type RunSettings struct {
	Settings

	// Schema has the paths of T-SQL scripts to run first.
	Schema []string
	// Paths has the local folder for a folder that a package names.
	Paths map[string]string
	// KeepGoing lets a flow drop its failing rows and succeed.
	KeepGoing bool

	// Connect opens an empty SQLite database for the run's tables. Package sqliteext supplies it.
	Connect func() (privatedb.Conn, error)
	// UserTables are copied when a package first needs them. It may be nil.
	UserTables privatedb.UserTables
}

// Step is one end of a task or a container, or one that was not reached.
type Step struct {
	Number              int64  // from 1
	Package, Task, Name string // the name of the package's file, and the task's path and name
	Kind                string // as in the designer's toolbox
	Turn                string // of each loop around it, such as 2.1
	Status              string // success, failure, not_reached, disabled, skipped or incomplete
	Detail              string // what it did, with its expressions applied
	Variables           []Cell // that it set
	Err                 *expr.Error
	Warning             string
}

// Trace hears of all that happens in a run. The counts and rejects of a step come before the step itself.
// An error that it returns ends the run.
type Trace interface {
	Step(step Step) error
	Count(step int64, count Count) error
	Reject(step int64, reject Reject) error
}

// FileChange is a file that a run has written, copied, moved or deleted, which it does only in memory.
type FileChange struct {
	Path   string // of the resulting file, as the package spells it
	Action string // written, copied, moved or deleted
	Source string // of a copy or a move
	Text   string // of a written file
}

// Execution is one run of whole packages, with its private database. It is for one goroutine, and must be closed.
// It is what ssis_execute stands on. As it needs an SQLite, programs use that instead.
type Execution struct {
	ctx      context.Context
	packages []string
	database *tsql.Database
	run      *control.Run
}

// NewExecution prepares to run packages in order. A path may lead into an .ispac file, or be one that holds one package.
// ctx is asked several times a second, on the calling goroutine, whether to stop.
func NewExecution(ctx context.Context, files fs.FS, packages []string, settings RunSettings) (*Execution, error) {
	if len(packages) == 0 {
		return nil, external.Errorf(expr.CodeUsage, "Name at least one", "there is no package to run")
	}
	archives := ispac.Within(files)
	e := &Execution{ctx: ctx}
	for _, name := range packages {
		path, err := onlyPackage(archives, name)
		if err != nil {
			return nil, err
		}
		e.packages = append(e.packages, path)
	}
	if settings.Now.IsZero() {
		settings.Now = time.Now()
	}
	clock := &dt.Clock{Now: &settings.Now}
	e.database = tsql.Open(tsql.Options{Connect: settings.Connect, Clock: clock.Read, Interrupted: ctx.Err, Tables: settings.UserTables})
	var err error
	e.run, err = control.New(control.Options{
		Files: archives, Folder: cmp.Or(settings.Folder, ispac.FolderOf(e.packages[0])), Paths: settings.Paths, Schema: settings.Schema,
		GivenFiles: settings.Files, GivenTables: userTables(settings.Tables),
		Variables: settings.Variables, Instead: modelStandIns(settings.Instead),
		Now: settings.Now, Memory: cmp.Or(settings.Memory, memory.Default()),
		KeepGoing: settings.KeepGoing, AnyLineEnds: settings.AnyLineEnds,
	}, e.database)
	if err != nil {
		return nil, err
	}
	return e, nil
}

// onlyPackage returns the path of the package in an archive, and any other path as it is.
func onlyPackage(archives *ispac.Files, name string) (string, error) {
	if !ispac.Is(name) {
		return name, nil
	}
	paths, err := archives.Packages(name)
	switch {
	case err != nil:
		return "", unreadable(name, err)
	case len(paths) == 0:
		return "", external.Errorf(expr.CodeInput, "Build the project again", "%s holds no package", external.Quote(name))
	case len(paths) > 1:
		return "", external.Errorf(expr.CodeUsage, "Name one of "+strings.Join(paths, ", "),
			"%s holds %d packages", external.Quote(name), len(paths))
	}
	return paths[0], nil
}

func unreadable(name string, err error) *expr.Error {
	if own, ok := errors.AsType[*expr.Error](err); ok {
		return own
	}
	return external.Unreadable(name, err)
}

// Run runs the packages, once. A package that fails is told to the trace, and is no error.
func (e *Execution) Run(trace Trace) error {
	return e.run.Execute(e.ctx, e.packages, traceAdapter{trace})
}

type traceAdapter struct{ to Trace }

func (t traceAdapter) Count(step int64, count flow.Count) error {
	return t.to.Count(step, Count(count))
}

func (t traceAdapter) Reject(step int64, reject flow.Reject) error {
	return t.to.Reject(step, newReject(reject))
}

func (t traceAdapter) Step(from control.Step) error {
	step := Step{
		Number: from.Number, Package: from.Package, Task: from.Task, Name: from.Name, Kind: from.Kind, Turn: from.Turn,
		Status: string(from.Status), Detail: from.Detail, Err: from.Err, Warning: from.Warning,
	}
	for _, variable := range from.Variables {
		step.Variables = append(step.Variables, Cell(variable))
	}
	return t.to.Step(step)
}

// Files yields what the run has done to files, in order.
func (e *Execution) Files() iter.Seq2[FileChange, error] {
	return func(yield func(FileChange, error) bool) {
		hide := e.run.HideSecrets
		for _, change := range e.run.Files().Changes() {
			text, err := e.run.Files().Text(change)
			if !yield(FileChange{hide(change.Path), string(change.Action), hide(change.Source), hide(text)}, err) {
				return
			}
		}
	}
}

// Close deletes the run's tables and spools.
func (e *Execution) Close() { e.database.Close() }
