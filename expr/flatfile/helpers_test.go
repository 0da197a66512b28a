package flatfile_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

const path = "f.csv"

func holding(content string) fstest.MapFS { return fstest.MapFS{path: {Data: []byte(content)}} }

func in(codePage int, text string) string { return codepage.Find(codePage).Encode(text) }

func inUTF16(text string, bigEndian bool) string {
	var bytes []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		bytes = append(bytes, byte(unit), byte(unit>>8))
	}
	return string(bytes)
}

// parse reads arguments as SQL has them: key=value, or a name and its type.
func parse(arguments []string) (options flatfile.Options, err error) {
	for _, argument := range arguments {
		if key, value, isOption := strings.Cut(argument, "="); isOption {
			if strings.HasPrefix(value, "'") {
				value = strings.ReplaceAll(value[1:len(value)-1], "''", "'")
			}
			err = errors.Join(err, options.Set(key, value))
		} else {
			name, sqlType, _ := strings.Cut(argument, " ")
			options.Declare(name, typebridge.Declared(sqlType))
		}
	}
	return options, err
}

// following returns the options and the declarations of a report.
func following(t *testing.T, report flatfile.Report) flatfile.Options {
	options, err := parse(report.Options)
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range report.Names {
		options.Declare(name, typebridge.Declared(report.Types[i]))
	}
	return options
}

// table is what was read. A row is "cell|cell (fault)", with ! before a cell that does not fit its type.
type table struct {
	names []string
	lines []int
	rows  []string
}

func read(files fs.FS, options flatfile.Options) (got table, err error) {
	file, err := flatfile.Open(files, path, options)
	if err != nil {
		return got, err
	}
	for _, column := range file.Columns() {
		got.names = append(got.names, column.Name)
	}
	reader, err := file.NewReader()
	if err != nil {
		return got, err
	}
	defer reader.Close()
	batch := flatfile.Batch{}
	converter := flatfile.Converter{}
	for err == nil {
		err = reader.Read(&batch)
		for row := range batch.Len() {
			var cells []string
			for column := range got.names {
				value, misfit := converter.Value(&batch, row, column)
				cells = append(cells, strings.Clone(value.String()))
				if misfit != nil {
					cells[column] = "!" + cells[column]
				}
			}
			text := strings.Join(cells, "|")
			if fault := batch.Fault(row); fault != "" {
				text += " (" + fault + ")"
			}
			got.lines = append(got.lines, batch.Line(row))
			got.rows = append(got.rows, text)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return got, err
}

// reading is a file and its arguments, with the names and each "line:row" that it gives, and then any error.
// Each … in want stands for any text.
type reading struct {
	name, content string
	arguments     []string
	want          string
}

func with(arguments ...string) []string { return arguments }

func checkReadings(t *testing.T, cases []reading) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			var got table
			options, err := parse(c.arguments)
			if err == nil {
				got, err = read(holding(c.content), options)
			}
			var text strings.Builder
			text.WriteString(strings.Join(got.names, "|"))
			for i, row := range got.rows {
				fmt.Fprintf(&text, " %d:%s", got.lines[i], row)
			}
			if e, ok := errors.AsType[*expr.Error](err); ok {
				text.WriteString(" " + e.Error())
			} else if err != nil {
				t.Fatalf("the error %v is a %[1]T", err)
			}
			if all := strings.TrimPrefix(text.String(), " "); !matches(all, c.want) {
				t.Errorf("\n got %q\nwant %q", all[max(len(all)-500, 0):], c.want)
			}
		})
	}
}

func matches(text, pattern string) bool {
	parts := strings.Split(pattern, "…")
	text, ok := strings.CutPrefix(text, parts[0])
	if len(parts) == 1 {
		return ok && text == ""
	}
	for _, part := range parts[1 : len(parts)-1] {
		var found bool
		_, text, found = strings.Cut(text, part)
		ok = ok && found
	}
	return ok && strings.HasSuffix(text, parts[len(parts)-1])
}
