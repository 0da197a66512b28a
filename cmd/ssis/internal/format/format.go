// Package format writes a result for a person or for a program.
//
// Text and Markdown show the same outline. Each format escapes the user's text itself, as the last thing it does.
package format

import (
	"bufio"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

// Options say how much is shown, and where. JSON always holds everything.
type Options struct {
	Screen terminal.Screen
	All    bool // cut nothing
	Trace  bool // list every step of a run
}

// Format is one way to write a result.
type Format struct {
	Name     string
	suffixes []string // of the files that it is meant for
	write    func(w io.Writer, r result.Result, o Options) error
}

// All returns the formats. The first is text, and the second is JSON.
func All() []Format {
	return []Format{
		{"text", nil, writeText},
		{"json", []string{".json"}, writeJSON},
		{"markdown", []string{".md"}, writeMarkdown},
		{"junit", []string{".xml"}, writeJUnit},
		{"html", []string{".html", ".htm"}, writeHTML},
	}
}

// Suits reports whether a file's name asks for the format.
func (f Format) Suits(path string) bool {
	return slices.Contains(f.suffixes, strings.ToLower(filepath.Ext(path)))
}

// Write writes a result. Rows that the result does not hold are streamed from its database.
func (f Format) Write(w io.Writer, r result.Result, o Options) error {
	buffered := bufio.NewWriter(w) // which keeps its first error, so the formats need not check each write
	if err := f.write(buffered, r, o); err != nil {
		return err
	}
	return buffered.Flush()
}
