package command

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

// failure is an error in what was checked. Every other error is a mistake in the call.
type failure struct{ error }

// sqlError is an error of one of our SQL functions.
type sqlError struct {
	code, message string
	place         string // the line of an expression with a caret below it, or ""
}

func (e *sqlError) Error() string { return e.message }

var (
	// sqlErrorForm is the form that docs/errors.md describes.
	sqlErrorForm = regexp.MustCompile(`(?s)^ssis_\w+: ([a-z_]+): (.*?)(?:\n(  [^\n]*\n +\^~*))?$`)
	// suggestions is how cobra ends the error for an unknown command.
	suggestions = regexp.MustCompile(`\n\nDid you mean this\?\n\t(\w+)\n(?:\t\w+\n)*$`)
)

// asSQLError returns nil for any other error.
func asSQLError(err error) *sqlError {
	if e, ok := errors.AsType[*sqlError](err); ok || err == nil {
		return e
	}
	match := sqlErrorForm.FindStringSubmatch(err.Error())
	if match == nil {
		return nil
	}
	return &sqlError{code: match[1], message: result.ForCommand(match[2]), place: match[3]}
}

// failureIf makes a failure of an SQL function's error that has one of these codes.
func failureIf(err error, codes ...string) error {
	if e := asSQLError(err); e != nil && slices.Contains(codes, e.code) {
		return failure{e}
	}
	return err
}

func (f failure) Unwrap() error { return f.error }

func withHelp(c *cobra.Command, err error) error {
	return fmt.Errorf("%w. See %s --help", err, c.CommandPath())
}

// complain prints an error, which may quote the user's data.
func (v *invocation) complain(err error) {
	screen := terminal.ScreenOf(v.Err)
	message := suggestions.ReplaceAllString(err.Error(), ". Did you mean $1?")
	var place string
	if e := asSQLError(err); e != nil {
		message = e.message
		place = e.place
	}
	fmt.Fprintln(v.Err, screen.Paint(terminal.Red, "ssis:"), terminal.Clean(message))
	if place != "" {
		fmt.Fprintln(v.Err, terminal.CleanLines(place))
	}
}

// fileError words an error of the system without the name of its call.
func fileError(verb, path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot %s %s: %s", verb, path, strings.TrimSuffix(err.Error(), "."))
}
