// Package flowtable implements ssis_run, ssis_rejects, ssis_flow, ssis_execute and ssis_audit over package dtsx.
package flowtable

import (
	"context"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/settings"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// keys are the settings of all three.
var keys = []string{"flow", "files", "tables", "folder", "variables", "now", "memory", "line_ends", "instead"}

// openFunction opens the package for the arguments of ssis_run or ssis_rejects.
func openFunction(db host.Database, args []typebridge.Cell) (*dtsx.Package, error) {
	if args[0].Class() != typebridge.Text || strings.HasPrefix(strings.TrimLeft(args[0].Data(), "\uFEFF \r\n"), "<") {
		return nil, host.Usage("Pass the path of the .dtsx file; unlike ssis_package, this function reads the file itself", "the package is not a path")
	}
	var s settings.Settings
	var err error
	if len(args) > 1 {
		s, err = settings.Parse(args[1], keys...)
		if err != nil {
			return nil, err
		}
	}
	return openPackage(db, strings.Clone(args[0].Data()), s)
}

func openPackage(db host.Database, path string, s settings.Settings) (*dtsx.Package, error) {
	files, err := db.Files()
	if err != nil {
		return nil, err
	}
	run, err := flowSettings(db, s)
	if err != nil {
		return nil, err
	}
	return dtsx.Open(files, path, run)
}

// flowSettings returns the settings that single flows and whole runs share.
func flowSettings(db host.Database, s settings.Settings) (dtsx.Settings, error) {
	run := dtsx.Settings{
		Flow: s.Flow, Folder: s.Folder, Memory: int64(s.Memory) << 20, AnyLineEnds: s.AnyLineEnds, Instead: s.Instead,
		Variables: map[string]expr.Value{}, Files: map[string]string{}, Tables: map[string]func() (dtsx.Table, error){},
		FindTable: func(name string) (dtsx.Table, error) { return tableOf(findTable(db, name)) },
	}
	if s.Now != "" {
		now, err := readTime(s.Now)
		if err != nil {
			return run, err
		}
		run.Now = now
	}
	for _, v := range s.Variables {
		run.Variables[v.Name] = v.Value
	}
	for _, file := range s.Files {
		run.Files[file.Name] = file.Text
	}
	for _, table := range s.Tables {
		run.Tables[table.Name] = func() (dtsx.Table, error) { return tableOf(source.Look(db, table.Text)) }
	}
	return run, nil
}

// findTable returns the table of just that name, or else takes what is before its first dot for an attached database.
func findTable(db host.Database, name string) (*source.Source, error) {
	found, err := source.Named(db, name)
	database, table, isQualified := strings.Cut(name, ".")
	if found != nil || err != nil || !isQualified || strings.ContainsRune(name, 0) {
		return found, err
	}
	return source.Look(db, sqltext.QuoteName(database)+"."+sqltext.QuoteName(table))
}

// readTime reads the setting now as the scalar functions read a pinned clock.
func readTime(text string) (time.Time, error) {
	program, err := expr.Compile("GETDATE()", "GETDATE()")
	if err != nil {
		return time.Time{}, err
	}
	now, err := program.Eval(expr.Text(text))
	return now.Time(), err
}

// interruption is a context that ends when SQLite is interrupted.
// The engine only polls it, on the thread that SQLite called in on.
type interruption struct {
	context.Context
	db host.Database
}

func interruptionOf(db host.Database) context.Context { return interruption{context.Background(), db} }

func (i interruption) Err() error { return i.db.Interrupted() }
