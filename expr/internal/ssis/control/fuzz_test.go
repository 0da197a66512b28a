//go:build cgo

package control_test

import (
	"context"
	"encoding/binary"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// valuePattern finds the values of attributes, and the texts of elements.
var valuePattern = regexp.MustCompile(`="([^"]*)"|>([^<\n]+)<`)

// FuzzExecute runs the packages of the cases after edits that keep them well-formed. Each edit gives a value the text
// of another, or a new one. No result may be an internal error, and the package's own step must come last.
func FuzzExecute(f *testing.F) {
	var packages []string
	paths, _ := filepath.Glob("testdata/*.txt")
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for _, text := range caseStart.Split(string(content), -1)[1:] {
			_, sections := parseCase(text)
			if !strings.Contains(text, "limit: ") {
				packages = append(packages, designer.Outline(sections[0].body, len(packages)%2 == 0))
				f.Add(uint16(len(packages)-1), []byte{0, 9, 3, 0, 30, 17}, "-1")
			}
		}
	}
	folder := f.TempDir()
	write(f, filepath.Join(folder, "a.csv"), "Id\n1\nx\n")
	write(f, filepath.Join(folder, "child.dtsx"), designer.Outline("expression Add | @[User::Count] = 1", false))
	db := openIn(f, folder)
	mustExec(f, db, "CREATE TABLE T(Id INTEGER PRIMARY KEY, Name TEXT); CREATE TABLE Source AS SELECT 1 AS Id")
	f.Fuzz(func(t *testing.T, which uint16, edits []byte, text string) {
		write(t, filepath.Join(folder, "p.dtsx"), edited(packages[int(which)%len(packages)], edits, text))
		ctx, cancel := context.WithTimeout(t.Context(), time.Second) // an edit may make a loop endless
		defer cancel()
		if _, err := db.ExecContext(ctx, "CREATE VIRTUAL TABLE temp.run USING ssis_execute('p.dtsx')"); err != nil {
			if strings.Contains(err.Error(), "internal") {
				t.Fatal(err)
			}
			_, _ = db.Exec("DROP TABLE IF EXISTS run") // the time may have run out just as it ended
			return
		}
		defer mustExec(t, db, "DROP TABLE run")
		const check = `SELECT task, (SELECT count(*) FROM run WHERE code = 'internal'),
			status = 'success' AND EXISTS (SELECT 1 FROM run WHERE status = 'skipped') FROM run ORDER BY step DESC LIMIT 1`
		if got := query(db, check); got != "Package|0|0" {
			t.Fatal(got)
		}
	})
}

func edited(content string, edits []byte, text string) string {
	const mostEdits = 12
	for edit := range slices.Chunk(edits[:min(len(edits)/3, mostEdits)*3], 3) {
		values := valuePattern.FindAllStringIndex(content, -1)
		at := values[int(binary.BigEndian.Uint16(edit))%len(values)]
		value := html.EscapeString(text)
		other := values[int(edit[2])%len(values)]
		if edit[2]%4 != 0 {
			value = strings.Trim(strings.TrimPrefix(content[other[0]:other[1]], "="), `"<>`)
		}
		opening := at[0] + strings.IndexAny(content[at[0]:], `">`) + 1
		content = content[:opening] + value + content[at[1]-1:]
	}
	return content
}
