package flowtable

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// The columns of the tables of ssis_execute.
var (
	stepColumns  = []string{"step", "package", "task", "name", "kind", "turn", "status", "detail", "variables", "code", "message", "warning"}
	tableColumns = []string{"database", "schema", "name", "rows", "stored_as"}
	fileColumns  = []string{"path", "action", "source", "text"}
)

// spooled is a table of results that is still being written.
type spooled struct {
	dtsx.Spool
	columns []string
}

func newSpooled(execution *dtsx.Execution, columns ...[]string) spooled {
	all := slices.Concat(columns...)
	return spooled{execution.NewSpool(len(all)), all}
}

func (s spooled) table() host.Table {
	t := &storedTable{rows: s.Spool}
	for _, name := range s.columns {
		column := host.Column{Name: name, SQLType: "TEXT"}
		if slices.Contains([]string{"step", "rows", "failed", "row"}, name) {
			column.SQLType = "INTEGER"
		}
		t.columns = append(t.columns, column)
	}
	return t
}

// trace is a dtsx.Trace that keeps all it hears.
type trace struct{ steps, paths, rejects spooled }

// record runs an execution, and returns its results under a name.
func record(execution *dtsx.Execution, name string) (*host.Family, error) {
	step := []string{"step"}
	t := trace{
		steps:   newSpooled(execution, stepColumns),
		paths:   newSpooled(execution, step, RunColumns),
		rejects: newSpooled(execution, step, RejectColumns, []string{"file"}),
	}
	if err := execution.Run(t); err != nil {
		return nil, err
	}
	files, err := spoolFiles(execution)
	if err != nil {
		return nil, err
	}
	tables, members, err := spoolTables(execution, name)
	if err != nil {
		return nil, err
	}
	fixed := []host.Member{
		{Name: name + pathsSuffix, Table: t.paths.table()},
		{Name: name + rejectsSuffix, Table: t.rejects.table()},
		{Name: name + tablesSuffix, Table: tables.table()},
		{Name: name + filesSuffix, Table: files.table()},
	}
	return &host.Family{Main: t.steps.table(), Members: append(fixed, members...), Close: execution.Close}, nil
}

func withStep(step int64, cells ...[]typebridge.Cell) []typebridge.Cell {
	return slices.Insert(slices.Concat(cells...), 0, typebridge.IntegerCell(step))
}

func (t trace) Step(s dtsx.Step) error {
	var variables string
	if len(s.Variables) > 0 {
		variables = jsonObject(s.Variables)
	}
	code, message := codeAndMessage(s.Err)
	return t.steps.Append(withStep(s.Number,
		host.Texts(s.Package, s.Task, s.Name, s.Kind, s.Turn, s.Status, s.Detail, variables, code, message, s.Warning)))
}

func (t trace) Count(step int64, count dtsx.Count) error {
	return t.paths.Append(withStep(step, countRow(count)))
}

func (t trace) Reject(step int64, reject dtsx.Reject) error {
	return t.rejects.Append(withStep(step, appendReject(nil, reject), host.Texts(reject.File)))
}

func spoolFiles(execution *dtsx.Execution) (spooled, error) {
	files := newSpooled(execution, fileColumns)
	for change, err := range execution.Files() {
		if err != nil {
			return files, err
		}
		row := host.Texts(change.Path, change.Action, change.Source, "")
		if change.Action == "written" {
			row[len(row)-1] = typebridge.TextCell(change.Text) // which is not NULL even if it is empty
		}
		if err := files.Append(row); err != nil {
			return files, err
		}
	}
	return files, nil
}

// spoolTables returns the list of the run's tables, and each of them under its name.
func spoolTables(execution *dtsx.Execution, run string) (spooled, []host.Member, error) {
	list := newSpooled(execution, tableColumns)
	tables, err := execution.Tables()
	if err != nil {
		return list, nil, err
	}
	var members []host.Member
	for i, name := range storedNames(run, tables) {
		t := tables[i]
		stored := &storedTable{rows: t.StoredRows}
		for _, column := range t.Columns {
			stored.columns = append(stored.columns, host.Column{Name: column.Name, SQLType: column.SQLType})
		}
		members = append(members, host.Member{Name: name, Table: stored})
		row := append(host.Texts(t.Database, t.Schema, t.Name), typebridge.IntegerCell(t.Rows), typebridge.TextCell(name))
		if err := list.Append(row); err != nil {
			return list, nil, err
		}
	}
	return list, members, nil
}

// storedNames names each table after the run and its schema, and after its database only where two would collide.
func storedNames(run string, tables []dtsx.StoredTable) []string {
	join := func(parts ...string) string {
		return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ".")
	}
	sharing := map[string]int{}
	for _, t := range tables {
		sharing[strings.ToLower(join(t.Schema, t.Name))]++
	}
	names := make([]string, len(tables))
	taken := map[string]bool{}
	for i, t := range tables {
		names[i] = join(run, t.Schema, t.Name)
		if sharing[strings.ToLower(join(t.Schema, t.Name))] > 1 {
			names[i] = join(run, t.Database, t.Schema, t.Name)
		}
		for taken[strings.ToLower(names[i])] { // a name may itself hold a dot
			names[i] += ":" + strconv.Itoa(i+1)
		}
		taken[strings.ToLower(names[i])] = true
	}
	return names
}
