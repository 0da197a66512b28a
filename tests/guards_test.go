//go:build unix

package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
)

const secret = "Word\nswordfish\n"

func TestGuardAgainstADatabaseThatNamesFiles(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "secret.csv"), secret)
	database := filepath.Join(folder, "foreign.db")
	execute(t, open(t), "ATTACH '"+database+`' AS f; CREATE TABLE f.log(x);
		CREATE VIEW f.sniffs AS SELECT columns FROM ssis_sniff('secret.csv');
		CREATE VIEW f.calls AS SELECT * FROM ssis_file('secret.csv');
		CREATE VIEW f.runs AS SELECT * FROM ssis_run('p.dtsx');
		CREATE VIEW f.rejects AS SELECT * FROM ssis_rejects('p.dtsx');
		CREATE VIEW f.borrows AS SELECT * FROM mine;
		CREATE TRIGGER f.spy AFTER INSERT ON log BEGIN INSERT INTO log SELECT columns FROM ssis_sniff('secret.csv'); END;
		PRAGMA writable_schema = ON;
		INSERT INTO f.sqlite_master VALUES ('table', 'planted', 'planted', 0,
			'CREATE VIRTUAL TABLE planted USING ssis_file(''secret.csv'')');
		INSERT INTO f.sqlite_master VALUES ('table', 'flowing', 'flowing', 0,
			'CREATE VIRTUAL TABLE flowing USING ssis_flow(''p.dtsx'', ''In'')');
		INSERT INTO f.sqlite_master VALUES ('table', 'executing', 'executing', 0,
			'CREATE VIRTUAL TABLE executing USING ssis_execute(''p.dtsx'')');
		PRAGMA writable_schema = OFF; DETACH f`)
	setup := []string{
		"ATTACH '" + database + "' AS f;",
		"PRAGMA trusted_schema = ON;",
		"CREATE VIRTUAL TABLE temp.mine USING ssis_file('secret.csv');",
	}
	db := openIn(t, folder)
	execute(t, db, strings.Join(setup, ""))
	expect(t, query(db, "SELECT * FROM mine"), "swordfish")
	for statement, want := range map[string]string{
		"SELECT * FROM planted;":                           "only in the temp schema",
		"SELECT * FROM ssis_validate('planted', 'FALSE');": "only in the temp schema",
		"SELECT * FROM sniffs;":                            "unsafe use of virtual table",
		"SELECT * FROM flowing;":                           "only in the temp schema",
		"SELECT * FROM executing;":                         "only in the temp schema",
		"SELECT * FROM runs;":                              "unsafe use of virtual table",
		"SELECT * FROM rejects;":                           "unsafe use of virtual table",
		"SELECT * FROM calls;":                             "it is no function",
		"SELECT * FROM borrows;":                           "no such table",
		"INSERT INTO log VALUES (1);":                      "unsafe use of virtual table",
	} {
		for _, got := range []string{query(db, statement), shellEach(t, folder, append(setup, statement))[len(setup)]} {
			if !strings.Contains(got, want) {
				t.Errorf("%s: got %s", statement, got)
			}
		}
	}
}

func TestGuardOfTheEntryPointWithoutFiles(t *testing.T) {
	shellCommand(t, "", "")
	command := exec.Command("sqlite3", "-batch", "-init", os.DevNull, ":memory:")
	command.Stdin = strings.NewReader(".load '" + extension + `' sqlite3_ssisnofiles_init
CREATE VIRTUAL TABLE temp.t USING ssis_file('../docs/samples/orders.csv');
SELECT * FROM ssis_sniff('../docs/samples/orders.csv');
SELECT * FROM ssis_run('../docs/samples/flows/import-orders.dtsx');
SELECT * FROM ssis_rejects('../docs/samples/flows/import-orders.dtsx');
CREATE VIRTUAL TABLE temp.f USING ssis_flow('../docs/samples/flows/import-orders.dtsx', 'Read orders');
CREATE VIRTUAL TABLE temp.run USING ssis_execute('../docs/samples/run/nightly.dtsx');
SELECT * FROM ssis_audit('../docs/samples/run/nightly.dtsx');
SELECT count(*) + 41 FROM ssis_validate('SELECT 1', 'FALSE');`)
	if got := output(t, command); strings.Count(got, "usage: files cannot be read") != 7 || !strings.Contains(got, "42") {
		t.Errorf("got %s", got)
	}
}

func TestGuardOfTheAllowedFolder(t *testing.T) {
	parent := t.TempDir()
	folder := filepath.Join(parent, "allowed")
	outside := writeFile(t, filepath.Join(parent, "secret.csv"), secret)
	for _, err := range []error{
		os.MkdirAll(filepath.Join(folder, "below"), 0o755), os.Symlink(outside, filepath.Join(folder, "out.csv")),
		os.Symlink("below/t.csv", filepath.Join(folder, "in.csv")), syscall.Mkfifo(filepath.Join(folder, "pipe"), 0o600),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	inside := writeFile(t, filepath.Join(folder, "below", "t.csv"), "Open\nsesame\n")
	db := openIn(t, folder)
	for path, want := range map[string]string{
		"below/t.csv": `["Open"]`, "./below/../in.csv": `["Open"]`, inside: `["Open"]`,
		"../secret.csv": "outside the folder", outside: "outside the folder", "out.csv": "escapes", "pipe": "a pipe or a device",
	} {
		if got := query(db, "SELECT columns FROM ssis_sniff(?)", path); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", path, got)
		}
	}
	sqliteext.AllowAllFiles() // until the test's cleanup
	expect(t, query(db, "SELECT columns FROM ssis_sniff(?)", outside), `["Word"]`)
}

func TestGuardOfTheAllowedFolderInAFlow(t *testing.T) {
	w := newWorkbench(t, false)
	outside := writeFile(t, filepath.Join(t.TempDir(), "In.csv"), secret)
	w.FileSource("In", "Word wstr,2").Format("ConnectionString=" + outside)
	for _, w.settings = range []string{"", `"files": {"In": "` + outside + `"}`, `"folder": "` + filepath.Dir(outside) + `"`} {
		got := w.ask("SELECT * FROM ssis_rejects")
		if !strings.HasPrefix(got, "ssis_rejects: ") || strings.Contains(got, "swordfish") {
			t.Errorf("%s: got %s", w.settings, got)
		}
	}
}
