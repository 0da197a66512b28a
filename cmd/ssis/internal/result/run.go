package result

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// Run is the result of ssis_execute, whose tables are run, run_paths, run_rejects, run_tables and run_files.
type Run struct {
	DB        Database
	Arguments []string // the packages, as the user named them
	Strict    bool     // whether rows that SSIS would redirect, blank or cut make the run fail

	Packages []*Task // those that the user named, and then their children
	Steps    int64
	Causes   []*Cause // those that fail a flow first, and otherwise in the order of their first rows
	Tables   []*Table
	Files    []File // the first maxFiles
	AllFiles int64

	taskOfStep []*Task // by the step's number less one
}

// maxFiles is how many of its files a Run holds.
const maxFiles = 1000

// Table is a table of the run's database at the end.
type Table struct {
	Database, Schema, Name string
	StoredAs               string
	Rows                   int64
	Columns                []string
	First                  []Row // at most Kept
}

// File is a file that the run wrote, copied, moved or deleted.
type File struct {
	Path, Action, Source string
	Start                string // the first characters of a written file
	Lines                int64
}

// ReadRun reads the tables of a run that has ended.
func ReadRun(db Database, arguments []string, strict bool) (*Run, error) {
	r := &Run{DB: db, Arguments: arguments, Strict: strict}
	for _, read := range []func() error{r.readSteps, r.readPaths, r.readRejects, r.readTables, r.readFiles} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// Title implements Result.
func (r *Run) Title() string { return "ssis run " + strings.Join(r.Arguments, " ") }

// Walk visits every task of every package, parents first.
func (r *Run) Walk(visit func(*Task)) {
	for _, p := range r.Packages {
		p.Walk(visit)
	}
}

// TaskOf returns the task of a step.
func (r *Run) TaskOf(step int64) *Task { return r.taskOfStep[step-1] }

// AllSteps streams every step from the database.
func (r *Run) AllSteps() iter.Seq2[Step, error] {
	return query(r.DB, stepOf, `SELECT step, package, task, name, kind, turn, status, detail, variables,
		code, message, warning FROM run`)
}

func stepOf(row Row) Step {
	return Step{
		Number: row.Int(0), Package: row[1].Text, Task: row[2].Text, Name: row[3].Text, Kind: row[4].Text,
		Turn: row[5].Text, Status: Status(row[6].Text), Detail: row[7].Text, Variables: Object(row[8].Text),
		Code: row[9].Text, Message: row[10].Text, Warning: row[11].Text,
	}
}

type taskKey struct{ file, path string }

func (r *Run) readSteps() error {
	tasks := map[taskKey]*Task{}
	for step, err := range r.AllSteps() {
		if err != nil {
			return err
		}
		task := r.task(tasks, step.Package, step.Task)
		task.add(step)
		r.taskOfStep = append(r.taskOfStep, task)
		r.Steps++
	}
	var named, children []*Task
	for _, p := range r.Packages {
		// An archive may stand for its only package. The last step is always of one that the user named.
		p.IsChild = p.Package != r.TaskOf(r.Steps).Package && !slices.ContainsFunc(r.Arguments, p.isNamedBy)
		if p.IsChild {
			children = append(children, p)
		} else {
			named = append(named, p)
		}
	}
	r.Packages = slices.Concat(named, children)
	return nil
}

func (t *Task) isNamedBy(argument string) bool {
	name := strings.ToLower(BaseName(argument))
	return name == strings.ToLower(t.Package) || strings.HasSuffix(name, ".ispac")
}

// task finds or makes a task. A container ends after its tasks, so it is made before its own step is known.
func (r *Run) task(tasks map[taskKey]*Task, file, path string) *Task {
	if t := tasks[taskKey{file, path}]; t != nil {
		return t
	}
	parent, name := splitPath(path)
	t := &Task{Package: file, Path: path, Name: name, Ends: map[Status]int64{}}
	tasks[taskKey{file, path}] = t
	if parent == "" {
		r.Packages = append(r.Packages, t)
	} else {
		t.Parent = r.task(tasks, file, parent)
		t.Parent.Children = append(t.Parent.Children, t)
	}
	return t
}

func (r *Run) readPaths() error {
	type key struct {
		task              *Task
		component, output string
	}
	paths := map[key]*Path{}
	const text = `SELECT step, component, kind, output, leads_to, rows, failed, code, message, warning FROM run_paths`
	for row, err := range r.DB.Rows(text) {
		if err != nil {
			return err
		}
		k := key{r.TaskOf(row.Int(0)), row[1].Text, row[3].Text}
		p := paths[k]
		if p == nil {
			p = &Path{Component: k.component, Kind: row[2].Text, Output: k.output, LeadsTo: row[4].Text}
			paths[k] = p
			k.task.insertPath(p)
		}
		p.Ran = p.Ran || row[5].Class != Null
		p.Rows += row.Int(5)
		p.Failed += row.Int(6)
		p.Code = cmp.Or(p.Code, row[7].Text)
		p.Message = cmp.Or(p.Message, row[8].Text)
		p.Warning = cmp.Or(p.Warning, row[9].Text)
	}
	return nil
}

// insertPath keeps the outputs of a component together, although an error output may first show in a later turn.
func (t *Task) insertPath(p *Path) {
	at := len(t.Paths)
	for i, other := range t.Paths {
		if other.Component == p.Component {
			at = i + 1
		}
	}
	t.Paths = slices.Insert(t.Paths, at, p)
}

const (
	rejectColumns = `step, source, file, row, message, inputs`
	// sameCause also matches other tasks and constraints, which rejectsOf leaves out.
	sameCause = `coalesce(component, '') = ? AND coalesce("column", '') = ? AND action = ? AND code = ?`
)

func rejectOf(row Row) Reject {
	return Reject{
		Step: row.Int(0), Source: row[1].Text, File: row[2].Text, Row: row.Int(3),
		Message: row[4].Text, Inputs: Object(row[5].Text),
	}
}

func (r *Run) readRejects() error {
	type key struct {
		task                            *Task
		component, column, action, code string
		constraint                      string
	}
	causes := map[key]*Cause{}
	for row, err := range r.DB.Rows(`SELECT ` + rejectColumns + `, component, "column", action, code FROM run_rejects`) {
		if err != nil {
			return err
		}
		k := key{r.TaskOf(row.Int(0)), row[6].Text, row[7].Text, row[8].Text, row[9].Text, constraintOf(row[9].Text, row[4].Text)}
		c := causes[k]
		if c == nil {
			c = &Cause{Task: k.task, Component: k.component, Column: k.column, Action: k.action, Code: k.code}
			c.all = r.rejectsOf(c, k.constraint)
			causes[k] = c
			r.Causes = append(r.Causes, c)
			k.task.Causes = append(k.task.Causes, c)
		}
		c.add(rejectOf(row))
	}
	order := []string{"fail", "redirect", "ignore"}
	slices.SortStableFunc(r.Causes, func(a, b *Cause) int {
		return slices.Index(order, a.Action) - slices.Index(order, b.Action)
	})
	return nil
}

var constraintName = regexp.MustCompile(`(?:constraint|index) ["'][^"']+`)

// constraintOf returns the name of the constraint that a row broke, if its message has one. Each is a cause of its own.
func constraintOf(code, message string) string {
	if code != "constraint" {
		return ""
	}
	return constraintName.FindString(message)
}

func (r *Run) rejectsOf(c *Cause, constraint string) iter.Seq2[Reject, error] {
	const text = `SELECT ` + rejectColumns + ` FROM run_rejects WHERE ` + sameCause
	return func(yield func(Reject, error) bool) {
		for reject, err := range query(r.DB, rejectOf, text, c.Component, c.Column, c.Action, c.Code) {
			belongs := err != nil || r.TaskOf(reject.Step) == c.Task && constraintOf(c.Code, reject.Message) == constraint
			if belongs && !yield(reject, err) {
				return
			}
		}
	}
}

func (r *Run) readTables() (err error) {
	r.Tables, err = collect(query(r.DB, func(row Row) *Table {
		return &Table{Database: row[0].Text, Schema: row[1].Text, Name: row[2].Text, StoredAs: row[3].Text, Rows: row.Int(4)}
	}, `SELECT "database", "schema", name, stored_as, rows FROM run_tables ORDER BY stored_as COLLATE NOCASE`))
	if err != nil {
		return err
	}
	for _, t := range r.Tables {
		t.Columns, err = r.DB.Columns(t.StoredAs)
		if err != nil {
			return err
		}
		t.First, err = collect(query(r.DB, slices.Clone[Row], t.Query()+" LIMIT ?", Kept))
		if err != nil {
			return err
		}
	}
	return nil
}

// Query returns the SELECT of all the table's rows, for Database.Rows.
func (t *Table) Query() string {
	columns := make([]string, len(t.Columns))
	for i, name := range t.Columns {
		columns[i] = "+" + sqltext.QuoteName(name)
	}
	return "SELECT " + strings.Join(columns, ", ") + " FROM temp." + sqltext.QuoteName(t.StoredAs)
}

// Label returns the table's name as a package would write it, such as dbo.Orders.
func (t *Table) Label() string { return strings.TrimPrefix(t.StoredAs, "run.") }

// EveryFile streams every file from the database.
func (r *Run) EveryFile() iter.Seq2[File, error] {
	const shown = 4000
	return query(r.DB, func(row Row) File {
		return File{Path: row[0].Text, Action: row[1].Text, Source: row[2].Text, Start: row[3].Text, Lines: row.Int(4)}
	}, `SELECT path, action, source, substr(text, 1, ?), length(text) - length(replace(text, char(10), ''))
		FROM run_files`, shown)
}

func (r *Run) readFiles() error {
	for file, err := range r.EveryFile() {
		if err != nil {
			return err
		}
		r.AllFiles++
		if len(r.Files) < maxFiles {
			r.Files = append(r.Files, file)
		}
	}
	return nil
}
