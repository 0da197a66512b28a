package tests

import (
	"database/sql"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// workbench is a package that is being drawn, with a folder for its files and a database for its tables.
type workbench struct {
	*designer.Flow
	t        *testing.T
	folder   string
	db       *sql.DB
	settings string // the members of the settings' JSON object
}

// inBothFormats runs a test on a package in the format of 2012, and again in that of 2008.
func inBothFormats(t *testing.T, name string, test func(w *workbench)) {
	t.Helper()
	for _, format := range []string{"2012", "2008"} {
		t.Run(name+"/"+format, func(t *testing.T) { test(newWorkbench(t, format == "2008")) })
	}
}

func newWorkbench(t *testing.T, old bool) *workbench {
	folder := t.TempDir()
	return &workbench{Flow: designer.New(old), t: t, folder: folder, db: openIn(t, folder)}
}

func (w *workbench) file(name, content string) {
	writeFile(w.t, filepath.Join(w.folder, name), content)
}

func (w *workbench) exec(statement string) {
	w.t.Helper()
	if _, err := w.db.Exec(statement); err != nil {
		w.t.Fatalf("%s: %v", statement, err)
	}
}

// table makes a table without types from a head such as "In(Id, Name)" and the rows of a VALUES clause.
func (w *workbench) table(head, rows string) {
	w.t.Helper()
	name, columns, _ := strings.Cut(head, "(")
	w.exec(fmt.Sprintf(`DROP TABLE IF EXISTS "%s"; CREATE TABLE "%[1]s"(%s`, name, columns))
	if rows != "" {
		w.exec(fmt.Sprintf(`INSERT INTO "%s" VALUES %s`, name, rows))
	}
}

// ask saves the package, and returns what a query prints, with a semicolon between rows.
// In it, ssis_run and ssis_rejects need no arguments.
func (w *workbench) ask(statement string) string {
	w.file("p.dtsx", w.String())
	call := "('p.dtsx', '{" + w.settings + "}')"
	return strings.ReplaceAll(query(w.db, strings.NewReplacer("ssis_run", "ssis_run"+call, "ssis_rejects",
		"ssis_rejects"+call).Replace(statement)), "\n", "; ")
}

// create makes the table temp.flow for a component, or for "Component.Output". It returns any error.
func (w *workbench) create(component string, more ...string) string {
	component, output, named := strings.Cut(component, ".")
	if named {
		more = append(more, `"output": "`+output+`"`)
	}
	if w.settings != "" {
		more = append(more, w.settings)
	}
	w.exec("DROP TABLE IF EXISTS temp.flow")
	return w.ask("CREATE VIRTUAL TABLE temp.flow USING ssis_flow('p.dtsx', '" + component + "', '{" + strings.Join(more,
		", ") + "}')")
}

// rows checks some columns of what leaves a component, where rows that fail are dropped. NULL prints as nothing.
func (w *workbench) rows(component, columns, want string) {
	w.t.Helper()
	w.equal(w.create(component, `"keep_going": true`)+w.ask("SELECT "+columns+" FROM flow"), want)
}

// counts checks the rows of every output of a component, and in parentheses any that failed.
func (w *workbench) counts(component, want string) {
	w.t.Helper()
	w.equal(w.ask(`SELECT coalesce(output, 'arrived') || ' ' || coalesce(rows, code) || iif(failed, ' (' || failed || ')', '')
		FROM ssis_run WHERE component = '`+component+`'`), want)
}

// rejects checks the row, the column, the action and the code of every reject.
func (w *workbench) rejects(want string) {
	w.t.Helper()
	w.equal(w.ask(`SELECT row, "column", action, code FROM ssis_rejects`), want)
}

// reports checks that ssis_run has these words in the message or the warning of a component.
func (w *workbench) reports(component string, parts ...string) {
	w.t.Helper()
	w.contains(w.ask(`SELECT code, message, warning FROM ssis_run WHERE component = '`+component+`'`), parts...)
}

func (w *workbench) equal(got, want string) {
	w.t.Helper()
	expect(w.t, got, want)
}

func (w *workbench) contains(got string, parts ...string) {
	w.t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			w.t.Errorf("got:\n%s\nwant a part:\n%s", got, part)
		}
	}
}
