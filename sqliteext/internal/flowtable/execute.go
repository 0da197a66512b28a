package flowtable

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/settings"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/usertables"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// ExecuteExample shows the arguments of ssis_execute.
const ExecuteExample = `'Load.dtsx', '{"folder": "in"}'`

// The endings of the names of a run's further tables.
const (
	pathsSuffix   = "_paths"
	rejectsSuffix = "_rejects"
	tablesSuffix  = "_tables"
	filesSuffix   = "_files"
)

// ExecuteSuffixes lists them.
var ExecuteSuffixes = []string{pathsSuffix, rejectsSuffix, tablesSuffix, filesSuffix}

var executeKeys = []string{
	"files", "tables", "folder", "variables", "now", "memory", "line_ends", "instead", "schema", "paths", "keep_going",
}

// Execute runs the packages of ssis_execute, and returns the tables of its results.
func Execute(db host.Database, name string, args []string) (*host.Family, error) {
	packages, s, err := executeArguments(args)
	if err != nil {
		return nil, err
	}
	files, err := db.Files()
	if err != nil {
		return nil, err
	}
	common, err := flowSettings(db, s)
	if err != nil {
		return nil, err
	}
	run := dtsx.RunSettings{
		Settings: common, Schema: s.Schema, Paths: map[string]string{}, KeepGoing: s.KeepGoing,
		Connect: db.OpenPrivate, UserTables: usertables.New(db),
	}
	for _, path := range s.Paths {
		run.Paths[path.Name] = path.Text
	}
	execution, err := dtsx.NewExecution(interruptionOf(db), files, packages, run)
	if err != nil {
		return nil, err
	}
	var family *host.Family
	defer func() {
		if family == nil { // also after a panic
			execution.Close()
		}
	}()
	family, err = record(execution, name)
	return family, err
}

// executeArguments takes the last argument for the settings if it looks like JSON, or is NULL.
func executeArguments(args []string) (packages []string, s settings.Settings, err error) {
	for i, arg := range args {
		text := sqltext.Unquote(arg)
		isLast := i == len(args)-1 && i > 0
		switch {
		case text == arg && strings.Contains(arg, "("):
			return nil, s, host.Usage("Write each out in single quotes, as in ssis_execute("+ExecuteExample+")",
				"SQLite does not evaluate the arguments of CREATE VIRTUAL TABLE, so none can be a call")
		case isLast && strings.EqualFold(arg, "NULL"):
		case isLast && strings.HasPrefix(strings.TrimSpace(text), "{"):
			s, err = settings.Parse(typebridge.TextCell(text), executeKeys...)
		case strings.HasPrefix(strings.TrimSpace(text), "{"):
			return nil, s, host.Usage("Write ssis_execute("+ExecuteExample+")", "the settings must come last, after the packages")
		default:
			packages = append(packages, text)
		}
	}
	return packages, s, err
}
