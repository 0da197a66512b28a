package command

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

type runFlags struct {
	schema, settings                []string
	variables, files, tables, paths []string
	database, folder, now, lineEnds string
	memory                          int
	keepGoing, strict               bool
}

func (v *invocation) runCommand() *cobra.Command {
	var f runFlags
	c := &cobra.Command{
		Use:   "run PACKAGE ...",
		Short: "Run packages over your files and tables, and change none of them",
		Long: `Run packages over your files and tables, and change none of them.

A PACKAGE is a .dtsx file, or Project.ispac/Package.dtsx. Several run in that
order, over one private database. A task that cannot run here, such as a script,
is skipped, and the exit status is then 3.`,
		Example: `  ssis run Load.dtsx --schema tables.sql --folder tonight
  ssis run Load.dtsx --var User::Day=2024-03-04 --keep-going --save run.db
  ssis run Project.ispac/Master.dtsx --db sales.db -o run.html`,
		Args:              arguments(1, -1, "one or more packages"),
		ValidArgsFunction: filesEnding("dtsx", "ispac"),
		RunE:              func(_ *cobra.Command, packages []string) error { return v.run(f, packages) },
	}
	flags := c.Flags()
	flags.StringArrayVar(&f.schema, "schema", nil, "run the T-SQL script `FILE` first, to make tables and their rows")
	flags.StringVar(&f.database, "db", "", "take tables from the SQLite `FILE`, which is only read")
	flags.StringVar(&f.folder, "folder", "", "look for files in `FOLDER` (default: that of the package)")
	flags.StringArrayVar(&f.paths, "path", nil, "use a local folder for one of the package, as `THEIRS=YOURS`")
	flags.StringArrayVar(&f.files, "file", nil, "give a source or a connection its file, as `NAME=PATH`")
	flags.StringArrayVar(&f.tables, "table", nil, "give a component a table or a SELECT of --db, as `NAME=TABLE`")
	flags.StringArrayVar(&f.variables, "var", nil, "set a variable or a parameter, as `NAME=VALUE`")
	flags.StringVar(&f.now, "now", "", "the `TIME` of the run")
	flags.StringVar(&f.lineEnds, "line-ends", "", "`any` accepts every line end; exact is as in SSIS")
	flags.BoolVar(&f.keepGoing, "keep-going", false, "drop the rows that would fail a flow, and try the later tasks")
	flags.IntVar(&f.memory, "memory", 0, "the `MIB` that sorts, lookups and written files may hold")
	flags.StringArrayVar(&f.settings, "settings", nil, "take settings, such as stand-ins, from a JSON `FILE` or text")
	flags.BoolVar(&f.strict, "strict", false, "also fail for rows that SSIS would redirect, blank or cut")
	v.output.addTo(c)
	flags.BoolVar(&v.output.trace, "trace", false, "list every step, with its SQL, files and variables")
	completeWith(c, "line-ends", "exact", "any")
	cobra.CheckErr(c.MarkFlagDirname("folder"))
	return c
}

func (v *invocation) run(f runFlags, packages []string) error {
	settings, err := v.runSettings(f)
	if err != nil {
		return err
	}
	v.inputs = slices.Concat(v.inputs, packages, f.schema, []string{f.database})
	for _, pair := range f.files {
		_, path, _ := cutPair("--file", pair) // runSettings has checked it
		v.inputs = append(v.inputs, path)
	}
	var args []string
	for _, path := range packages {
		if strings.HasPrefix(strings.TrimSpace(path), "{") {
			path = "./" + path // or it would pass for the settings
		}
		args = append(args, sqltext.QuoteText(path))
	}
	args = append(args, sqltext.QuoteText(settings.String()))
	return v.perform(job{
		label:    "Running " + strings.Join(packages, ", "),
		database: f.database,
		work: func(db result.Database) (result.Result, error) {
			if err := execute(db, "CREATE VIRTUAL TABLE temp.run USING ssis_execute("+strings.Join(args, ", ")+")"); err != nil {
				return nil, failureIf(err, "limit")
			}
			return result.ReadRun(db, packages, f.strict)
		},
	})
}

// runSettings joins each --settings, and then the other flags, of which the later win.
func (v *invocation) runSettings(f runFlags) (object, error) {
	var settings object
	for _, argument := range f.settings {
		given, err := v.readObject("--settings", argument)
		if err != nil {
			return nil, err
		}
		settings = settings.with(given, 1)
	}
	var flags object
	flags.setTexts("schema", f.schema)
	flags.setText("folder", f.folder)
	flags.setText("now", f.now)
	flags.setText("line_ends", f.lineEnds)
	flags.setNumber("memory", f.memory)
	if f.keepGoing {
		flags = append(flags, member{"keep_going", "true"})
	}
	err := errors.Join(
		flags.setPairs("paths", "--path", f.paths),
		flags.setPairs("files", "--file", f.files),
		flags.setPairs("tables", "--table", f.tables),
		flags.setPairs("variables", "--var", f.variables), // as text, since the package knows their types
	)
	return settings.with(flags, 1), err
}
