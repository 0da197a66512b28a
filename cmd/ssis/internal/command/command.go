// Package command turns a command line into calls of the SQL functions. It has no rules of its own.
package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

// The exit statuses.
const (
	exitPassed      = 0
	exitFailed      = 1
	exitUsage       = 2
	exitIncomplete  = 3
	exitInterrupted = 130 // as a shell reports Ctrl-C
)

// patience is how long an interrupted command may take to end by itself. It cannot while it waits for a pipe.
const patience = 200 * time.Millisecond

// Streams are the standard input, output and error.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// invocation is one call of the program.
type invocation struct {
	Streams
	ctx    context.Context
	output outputFlags
	inputs []string // the files that it was told to read, none of which it may write
	drafts drafts
	status int
}

// Main runs a command line, without the program's name, and returns the exit status. It returns soon after ctx ends.
func Main(ctx context.Context, args []string, streams Streams) int {
	v := &invocation{Streams: streams, ctx: ctx}
	defer v.drafts.discard()
	root := v.root()
	root.SetArgs(protectExpression(args))
	done := make(chan error, 1)
	go func() { done <- root.Execute() }()

	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		select {
		case err = <-done:
		case <-time.After(patience):
			err = ctx.Err()
		}
	}
	switch {
	case err == nil:
		return v.status
	case ctx.Err() != nil:
		fmt.Fprintln(v.Err, "ssis: interrupted")
		return exitInterrupted
	}
	v.complain(err)
	if _, ok := errors.AsType[failure](err); ok {
		return exitFailed
	}
	return exitUsage
}

func (v *invocation) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "ssis",
		Short: "Try SSIS expressions and packages on your data, without Windows or SQL Server",
		Long: `Try SSIS expressions and packages on your data, without Windows or SQL Server.

The exit status is 0 if nothing was found, 1 for a failure or a difference,
2 for a mistake in the call, and 3 if something could not be run.`,
		Example: `  ssis eval 'Qty * Price' Qty=3 Price=19.99
  ssis validate orders.csv --rule 'Qty > 0'
  ssis run Load.dtsx --schema tables.sql --folder tonight`,
		Version:       "unknown",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	cobra.AddTemplateFunc("release", release)
	root.SetVersionTemplate("ssis {{release}}\n")
	root.SetIn(v.In)
	root.SetOut(v.Out)
	root.SetErr(v.Err)
	root.SetFlagErrorFunc(withHelp)
	root.AddCommand(v.evalCommand(), v.validateCommand(), v.runCommand(), v.auditCommand(), v.compareCommand())
	for _, c := range root.Commands() {
		c.Flags().SortFlags = false
	}
	return root
}

func release() (string, error) {
	db, err := openDatabase(context.Background(), "")
	if err != nil {
		return "", err
	}
	defer db.Close()
	row, err := queryRow(db, "SELECT ssis_version()")
	if err != nil {
		return "", err
	}
	return row[0].Text, nil
}

// arguments checks how many arguments a command has. A most of -1 allows any number.
func arguments(least, most int, what string) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return withHelp(c, fmt.Errorf("%s takes %s, but got %s", c.Name(), what, result.Count(len(args), "argument")))
		}
		return nil
	}
}

// filesEnding completes the name of a file.
func filesEnding(suffixes ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(suffixes, cobra.ShellCompDirectiveFilterFileExt)
}

// job is the work of a command that reports on data.
type job struct {
	label    string // for the progress bar
	database string // the user's file, or ""
	work     func(db result.Database) (result.Result, error)
}

// perform does a job, and then saves and shows its result. What can be refused at once is refused before the work.
func (v *invocation) perform(j job) error {
	out, err := v.prepareOutput()
	if err != nil {
		return err
	}
	db, err := openDatabase(v.ctx, j.database)
	if err != nil {
		return err
	}
	defer db.Close()
	stop := terminal.ShowProgress(v.ctx, v.Err, j.label)
	defer stop()
	r, err := j.work(db)
	if err != nil {
		return err
	}
	if err := out.writeFiles(db, r); err != nil {
		return err
	}
	stop()
	v.status = map[result.Outcome]int{
		result.Passed: exitPassed, result.Failed: exitFailed, result.Incomplete: exitIncomplete,
	}[r.Verdict().Outcome]
	return out.print(v.Out, r)
}
