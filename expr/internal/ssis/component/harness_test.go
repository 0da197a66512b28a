package component_test

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// workbench is a package that is being drawn, with its files and its tables.
// Its checks compare text that has a bar between values and a semicolon between rows.
type workbench struct {
	*designer.Flow
	t        *testing.T
	files    fstest.MapFS
	tables   map[string]table
	settings dtsx.Settings
}

// inBothFormats runs a test on a package in the format of 2012, and again in that of 2008.
func inBothFormats(t *testing.T, name string, test func(w *workbench)) {
	t.Helper()
	for _, format := range []string{"2012", "2008"} {
		t.Run(name+"/"+format, func(t *testing.T) { test(newWorkbench(t, format == "2008")) })
	}
}

func newWorkbench(t *testing.T, old bool) *workbench {
	return &workbench{Flow: designer.New(old), t: t, files: fstest.MapFS{}, tables: map[string]table{}}
}

func (w *workbench) file(name, content string) {
	w.files[name] = &fstest.MapFile{Data: []byte(content)}
}

// table is a dtsx.Table.
type table struct {
	columns []string
	cells   []expr.Value
	row     int
}

func (t *table) Columns() []string { return t.columns }

func (*table) Close() {}

func (t *table) Next(columns []int, cells []expr.Value) (int64, error) {
	rest := t.cells[t.row*len(t.columns):]
	if len(rest) == 0 {
		return 0, io.EOF
	}
	for i, column := range columns {
		cells[i] = rest[column]
	}
	t.row++
	return int64(t.row), nil
}

var literal = regexp.MustCompile(`'[^']*'|[^\s,()]+`)

// table makes a table from a head such as "In(Id, Name)" and rows such as "(1, 'a'), (2.5, NULL)".
func (w *workbench) table(head, rows string) {
	name, columns, _ := strings.Cut(strings.TrimSuffix(head, ")"), "(")
	made := table{columns: strings.Split(columns, ", ")}
	for _, text := range literal.FindAllString(rows, -1) {
		made.cells = append(made.cells, valueOf(text))
	}
	w.tables[name] = made
}

func valueOf(literal string) expr.Value {
	if n, err := strconv.ParseInt(literal, 10, 64); err == nil {
		return expr.Int(n)
	}
	if f, err := strconv.ParseFloat(literal, 64); err == nil {
		return expr.Float(f)
	}
	if literal == "NULL" {
		return expr.Value{}
	}
	return expr.Text(strings.Trim(literal, "'"))
}

// numbered makes a table of so many rows, each a format for its number from 1.
func (w *workbench) numbered(head string, count int, format string) {
	var rows strings.Builder
	for n := range count {
		fmt.Fprintf(&rows, format, n+1)
	}
	w.table(head, rows.String())
}

func (w *workbench) findTable(name string) (dtsx.Table, error) {
	if found, ok := w.tables[name]; ok {
		return &found, nil
	}
	return nil, nil
}

// give names the table of a component in the settings.
func (w *workbench) give(component, table string) {
	w.settings.Tables = map[string]func() (dtsx.Table,
		error){component: func() (dtsx.Table, error) { return w.findTable(table) }}
}

func (w *workbench) open() (*dtsx.Package, error) {
	w.file("p.dtsx", w.String())
	w.settings.FindTable = w.findTable
	return dtsx.Open(w.files, "p.dtsx", w.settings)
}

// drain calls visit for all that a cursor gives.
func drain[T any](ctx context.Context, cursor *dtsx.Cursor[T], visit func(T)) error {
	defer cursor.Close()
	for {
		some, err := cursor.Next(ctx)
		if len(some) == 0 {
			return err
		}
		for _, item := range some {
			visit(item)
		}
	}
}

// read returns some columns, or for * all, of what leaves a component or "Component.Output". Any error comes last.
func (w *workbench) read(component, columns string, keepGoing bool, show func(expr.Value) string) []string {
	p, err := w.open()
	if err != nil {
		return []string{err.Error()}
	}
	component, outputName, _ := strings.Cut(component, ".")
	output, err := p.Output(component, outputName)
	if err != nil {
		return []string{err.Error()}
	}
	positions := positionsOf(output.Columns, columns)
	var rows []string
	err = drain(w.t.Context(), output.Rows(keepGoing), func(row []expr.Value) {
		var cells []string
		for _, at := range positions {
			cells = append(cells, show(row[at]))
		}
		rows = append(rows, strings.Join(cells, "|"))
	})
	if err != nil {
		rows = append(rows, err.Error())
	}
	return rows
}

func positionsOf(all []dtsx.Column, names string) (positions []int) {
	if names == "*" {
		for i, c := range all {
			if !c.IsLine {
				positions = append(positions, i)
			}
		}
		return positions
	}
	for name := range strings.SplitSeq(names, ", ") {
		positions = append(positions, slices.IndexFunc(all, func(c dtsx.Column) bool { return c.Name == name }))
	}
	return positions
}

// plain shows NULL as nothing.
func plain(v expr.Value) string {
	if v.IsNull() {
		return ""
	}
	return v.String()
}

// quoted tells NULL from empty text.
func quoted(v expr.Value) string {
	switch {
	case v.IsNull():
		return "NULL"
	case v.Type().Kind() == expr.KindText:
		return "'" + v.String() + "'"
	}
	return v.String()
}

// rows checks what leaves a component, where rows that fail are dropped.
func (w *workbench) rows(component, columns, want string) {
	w.t.Helper()
	w.equal(strings.Join(w.read(component, columns, true, plain), "; "), want)
}

func (w *workbench) quotedRows(component, want string) {
	w.t.Helper()
	w.equal(strings.Join(w.read(component, "*", true, quoted), "; "), want)
}

// eachCount shows the counts of a component, or the error of the run.
func (w *workbench) eachCount(component string, show func(dtsx.Count) string) string {
	p, err := w.open()
	if err != nil {
		return err.Error()
	}
	counts, err := p.Run(w.t.Context())
	if err != nil {
		return err.Error()
	}
	var shown []string
	for _, count := range counts {
		if count.Component == component {
			shown = append(shown, show(count))
		}
	}
	return strings.Join(shown, "; ")
}

// counts checks the rows of every output of a component, and in parentheses any that failed.
func (w *workbench) counts(component, want string) {
	w.t.Helper()
	w.equal(w.eachCount(component, showCount), want)
}

func showCount(c dtsx.Count) string {
	output := cmp.Or(c.Output, "arrived")
	switch {
	case !c.Ran:
		return output + " " + string(c.Err.Code)
	case c.Failed > 0:
		return fmt.Sprintf("%s %d (%d)", output, c.Rows, c.Failed)
	}
	return fmt.Sprintf("%s %d", output, c.Rows)
}

// report returns the code, the message and the warning of a component.
func (w *workbench) report(component string) string {
	return w.eachCount(component, func(c dtsx.Count) string {
		if c.Err == nil {
			return c.Warning
		}
		return string(c.Err.Code) + "|" + c.Err.Detail() + "|" + c.Warning
	})
}

func (w *workbench) reports(component string, parts ...string) {
	w.t.Helper()
	w.contains(w.report(component), parts...)
}

// eachReject shows the rejects, and after them any error.
func (w *workbench) eachReject(show func(dtsx.Reject) string) string {
	var shown []string
	p, err := w.open()
	if err == nil {
		err = drain(w.t.Context(), p.Rejects(), func(r dtsx.Reject) { shown = append(shown, show(r)) })
	}
	if err != nil {
		shown = append(shown, err.Error())
	}
	return strings.Join(shown, "; ")
}

// rejects checks the row, the column, the action and the code of every reject.
func (w *workbench) rejects(want string) {
	w.t.Helper()
	w.equal(w.eachReject(func(r dtsx.Reject) string {
		return fmt.Sprintf("%d|%s|%s|%s", r.Row, r.Column, r.Action,
			r.Err.Code)
	}), want)
}

func showOrigin(r dtsx.Reject) string { return fmt.Sprintf("%s|%d|%v", r.Source, r.Row, r.Inputs) }

func showMessage(r dtsx.Reject) string { return r.Err.Detail() }

func (w *workbench) equal(got, want string) {
	w.t.Helper()
	if got != want {
		w.t.Errorf("got:\n%.2000s\nwant:\n%.2000s", got, want)
	}
}

func (w *workbench) contains(got string, parts ...string) {
	w.t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			w.t.Errorf("got:\n%s\nwant a part:\n%s", got, part)
		}
	}
}

func (w *workbench) lacks(got, part string) {
	w.t.Helper()
	if got == "" || strings.Contains(got, part) {
		w.t.Errorf("got:\n%s\nwant something without:\n%s", got, part)
	}
}
