package control

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/overlay"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// maxDepth is how many packages may be running, each called by the one before.
const maxDepth = 32

// loadedPackage is a package for one execution.
type loadedPackage struct {
	*model.Package
	path, name string
	depth      int
	retained   map[retainedKey]*tsql.Session
	taskNames  map[string]int // how many tasks have each, once it is needed
	// checked has, for each Data Flow Task that was passed over, why it could not have run.
	checked map[checkKey]error
}

// load reads a package from a local file, and tells the database what its destinations have saved.
func (r *Run) load(local string, call model.Call) (*loadedPackage, error) {
	files, err := inputs.ReadProject(r.options.Files, local)
	if err != nil {
		return nil, err
	}
	loaded, refusal := r.variables.Load(files, call)
	if refusal != nil {
		return nil, refusal
	}
	for _, saved := range loaded.Flows {
		if err := r.announce(saved); err != nil {
			return nil, err
		}
	}
	return &loadedPackage{
		Package: loaded, path: local, name: filepath.Base(local),
		retained: map[retainedKey]*tsql.Session{}, checked: map[checkKey]error{},
	}, nil
}

// isShared reports whether a name would not tell a task from the other tasks and components.
func (p *loadedPackage) isShared(name string) bool {
	if p.taskNames == nil {
		p.taskNames = map[string]int{}
		for e := range p.Root.All() {
			p.taskNames[strings.ToLower(e.Name)]++
		}
		for _, saved := range p.Flows {
			for _, c := range saved.Components {
				p.taskNames[strings.ToLower(c.Name)]++
			}
		}
	}
	return p.taskNames[strings.ToLower(name)] > 1
}

// preview loads the children that a package names as it is saved. So the tables of their destinations are known
// from the start, and so is a setting that matches nothing. A child that cannot be loaded says so when it is reached.
func (r *Run) preview(p *loadedPackage, seen map[string]bool) {
	r.noteObjects(p)
	for e := range p.Root.All() {
		if e.Kind != model.PackageTask {
			continue
		}
		task := &frame{Executable: e, pkg: p}
		local, err := r.findChild(task)
		r.hasUnknownChild = r.hasUnknownChild || err != nil || task.choosesChild()
		if err != nil || seen[local] {
			continue
		}
		seen[local] = true
		child, err := r.load(local, model.Call{Task: e.Place})
		if err != nil {
			r.hasUnknownChild = true
			continue
		}
		r.preview(child, seen)
	}
}

// choosesChild reports whether an expression may decide which package a task runs.
func (f *frame) choosesChild() bool {
	return len(f.List("PropertyExpression")) > 0 || !f.Flag("UseProjectReference")
}

// childName returns the name or the path of a task's child, as the package spells it.
func (f *frame) childName() (string, error) {
	name := strings.TrimSpace(f.Get("PackageName"))
	if f.Flag("UseProjectReference") {
		return name, nil
	}
	connection := f.pkg.Connection(f.Get("Connection"))
	switch {
	case connection != nil && connection.IsFile():
		return connection.Path, orNil(connection.Err)
	case name == "":
		return "", missingConnection()
	}
	return strings.TrimSuffix(name, ".dtsx") + ".dtsx", nil // one that is stored on a server
}

// findChild looks beside the parent first, and then where the child's path leads.
func (r *Run) findChild(f *frame) (string, error) {
	name, err := f.childName()
	if err != nil {
		return "", err
	}
	local, err := r.files.Beside(filepath.ToSlash(filepath.Dir(f.pkg.path)), model.LastSegment(name))
	if local != "" || err != nil {
		return local, err
	}
	local, err = r.files.Local(name)
	if codeOf(err) == expr.CodeInput {
		return "", external.Errorf(expr.CodeInput, "Put it beside its parent", "there is no package %s", external.Quote(name))
	}
	return local, err
}

func (r *Run) describeChild(f *frame) (err error) {
	f.detail, err = f.childName()
	return err
}

func (r *Run) performChild(f *frame) error {
	if f.pkg.depth+1 >= maxDepth {
		return external.Errorf(expr.CodeLimit, "Look for packages that call each other",
			"packages are nested %d deep, which is the limit", maxDepth)
	}
	local, err := r.findChild(f)
	if err != nil {
		return err
	}
	call := model.Call{Task: f.Place, Parameters: map[string]*model.Input{}}
	for _, assignment := range f.List("ParameterAssignment") {
		variable := f.variable(assignment.Get("BindedVariableOrParameterName"))
		_, _ = r.variables.Value(variable) // brings it up to date; without a value, only its readers are skipped
		call.Parameters[assignment.Get("ParameterName")] = variable
	}
	child, err := r.load(local, call)
	if unusable, ok := errors.AsType[*expr.Error](err); ok && unusable.Code == expr.CodeUsage {
		return external.Errorf(expr.CodeInput, unusable.Cure, "%s cannot be run: %s", external.Quote(local), unusable.Message)
	}
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(call.Parameters)) {
		if child.Root.Place.OwnVariable("$Package::"+name) == nil {
			return external.Errorf(expr.CodeName, "Remove the binding",
				"%s has no parameter %s", external.Quote(child.name), external.Quote(name))
		}
	}
	r.noteObjects(child)
	child.depth = f.pkg.depth + 1
	defer r.focus(f)
	if err := r.execute(&frame{Executable: child.Root, parent: f, pkg: child, turn: f.turn}, nil); err != nil {
		return err
	}
	if f.mustFail && f.errorCount == 0 { // the child has kept its error to itself, so the task raises one
		return overlay.Refusal{Err: f.firstError}
	}
	return nil
}
