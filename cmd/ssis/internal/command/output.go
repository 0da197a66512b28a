package command

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/format"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

// outputFlags say how a result is shown and kept.
type outputFlags struct {
	format     string
	files      []string
	save       string
	all, trace bool
}

func (o *outputFlags) addTo(c *cobra.Command) {
	o.addFormat(c, format.All())
	flags := c.Flags()
	flags.StringArrayVarP(&o.files, "output", "o", nil, "also write the result to `FILE`, whose suffix gives the format")
	flags.StringVar(&o.save, "save", "", "keep the result's tables in a new SQLite `FILE`")
	flags.BoolVarP(&o.all, "all", "a", false, "show everything, and not only a screenful")
}

func (o *outputFlags) addFormat(c *cobra.Command, formats []format.Format) {
	c.Flags().StringVar(&o.format, "format", "", "write as `FORMAT`: "+strings.Join(namesOf(formats), ", "))
	completeWith(c, "format", namesOf(formats)...)
}

func completeWith(c *cobra.Command, flag string, choices ...string) {
	// This fails only for a flag that does not exist.
	cobra.CheckErr(c.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

func namesOf(formats []format.Format) []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.Name)
	}
	return names
}

// chooseFormat returns the format that the flag names, or else the one that a file's name asks for, or else text.
func (o *outputFlags) chooseFormat(formats []format.Format, path string) (format.Format, error) {
	for _, f := range formats {
		if strings.EqualFold(f.Name, o.format) || o.format == "" && f.Suits(path) {
			return f, nil
		}
	}
	if o.format != "" {
		choices := strings.Join(namesOf(formats), ", ")
		return format.Format{}, fmt.Errorf("there is no format %q here. Choose from %s", o.format, choices)
	}
	return formats[0], nil
}

// output is where a result will go.
type output struct {
	drafts  *drafts
	options format.Options
	printed format.Format
	files   []outputFile
	saved   outputFile
}

type outputFile struct {
	target string
	draft  string // "" for a device or a pipe, which is written directly
	format format.Format
}

// prepareOutput makes the drafts, so that a file that cannot be written is found before the work is done.
func (v *invocation) prepareOutput() (*output, error) {
	flags := v.output
	out := &output{drafts: &v.drafts, options: format.Options{All: flags.all, Trace: flags.trace}}
	var err error
	out.printed, err = flags.chooseFormat(format.All(), "")
	if err != nil {
		return nil, err
	}
	for _, target := range flags.files {
		file, err := v.prepareFile(target)
		if err != nil {
			return nil, err
		}
		out.files = append(out.files, file)
		out.printed = format.All()[0] // --format was meant for the file
	}
	if flags.save != "" {
		if _, err := os.Lstat(flags.save); err == nil {
			return nil, fileError("write", flags.save, errExists)
		}
		out.saved.target = flags.save
		out.saved.draft, err = v.drafts.create(flags.save)
	}
	return out, err
}

func (v *invocation) prepareFile(target string) (file outputFile, err error) {
	file.target = target
	file.format, err = v.output.chooseFormat(format.All(), target)
	if err != nil {
		return file, err
	}
	if v.output.save != "" && filepath.Clean(target) == filepath.Clean(v.output.save) {
		return file, fileError("write", target, errors.New("--save names it too"))
	}
	if info, err := os.Stat(target); err == nil {
		isTarget := func(input string) bool {
			other, err := os.Stat(input)
			return err == nil && os.SameFile(info, other)
		}
		switch {
		case info.IsDir():
			return file, fileError("write", target, errors.New("it is a folder"))
		case slices.ContainsFunc(v.inputs, isTarget):
			return file, fileError("write", target, errors.New("it is one of the inputs"))
		}
	}
	if info, err := os.Lstat(target); err == nil && !info.Mode().IsRegular() {
		return file, nil // renaming would replace the link or the device itself
	}
	file.draft, err = v.drafts.create(target)
	return file, err
}

// writeFiles writes all that does not go to the standard output. No file gets its name until all are whole.
func (o *output) writeFiles(db result.Database, r result.Result) error {
	for _, file := range o.files {
		if err := o.writeFile(file, r); err != nil {
			return fileError("write", file.target, err)
		}
	}
	if o.saved.target != "" {
		if err := save(db, o.saved.draft, tablesOf(r)); err != nil {
			return fileError("write", o.saved.target, err)
		}
		if err := o.drafts.publish(o.saved.draft, o.saved.target, renameToNew); err != nil {
			return err
		}
	}
	for _, file := range o.files {
		if file.draft == "" {
			continue
		}
		if err := o.drafts.publish(file.draft, file.target, os.Rename); err != nil {
			return err
		}
	}
	return nil
}

func (o *output) writeFile(file outputFile, r result.Result) error {
	flag := os.O_WRONLY // a draft that has been discarded must not come back
	if file.draft == "" {
		flag |= os.O_CREATE | os.O_TRUNC
	}
	w, err := os.OpenFile(cmp.Or(file.draft, file.target), flag, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(file.format.Write(w, r, o.options), w.Close())
}

func (o *output) print(w io.Writer, r result.Result) error {
	options := o.options
	options.Screen = terminal.ScreenOf(w)
	return o.printed.Write(w, r, options)
}
