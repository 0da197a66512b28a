package sqliteext_test

import (
	"database/sql"
	"errors"
	"io/fs"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
)

// This needs a process of its own, as nothing takes back AllowFiles.
func TestRegisterAloneReadsNoFiles(t *testing.T) {
	if err := sqliteext.Register(); err != nil {
		t.Fatal(err)
	}
	if err := sqliteext.AllowFiles("no such folder"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	for _, statement := range []string{
		"CREATE VIRTUAL TABLE temp.t USING ssis_file('register.go')",
		"SELECT * FROM ssis_sniff('register.go')",
	} {
		if _, err := db.Exec(statement); err == nil || !strings.Contains(err.Error(), "sqliteext.AllowFiles(dir)") {
			t.Errorf("%s: got %v", statement, err)
		}
	}
}
