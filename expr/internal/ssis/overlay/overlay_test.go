package overlay

import (
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

func newFiles(t *testing.T) *Files {
	t.Helper()
	files, err := New(fstest.MapFS{
		"top/a.csv":       {Data: []byte("top")},
		"top/in/a.csv":    {Data: []byte("in")},
		"top/twins/b.csv": {Data: []byte("lower")},
		"top/twins/B.csv": {Data: []byte("upper")},
		"top/link.csv":    {Data: []byte("../secret.csv"), Mode: fs.ModeSymlink},
		"mapped/c.csv":    {Data: []byte("mapped")},
		"secret.csv":      {Data: []byte("secret")},
	}, "top", map[string]string{`\\server\Share\`: "mapped"}, 16)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// read returns the content of a file, or the error.
func read(files *Files, path string) string {
	open, err := files.Find(path)
	if err != nil {
		return err.Error()
	}
	file, err := open()
	if err != nil {
		return err.Error()
	}
	defer file.Close()
	content, _ := io.ReadAll(file)
	return string(content)
}

func TestPaths(t *testing.T) {
	files := newFiles(t)
	for path, want := range map[string]string{
		`C:\Data\IN\A.CSV`:        "in",
		`C:\Data\Out\a.csv`:       "top",
		`C:/Data/in/./x/../a.csv`: "in",
		`\\SERVER\share\c.csv`:    "mapped",
		`\\server\share\a.csv`:    "input: there is no file",
		`\\server\shared\a.csv`:   "top",
		`..\secret.csv`:           "input: there is no file",
		`/secret.csv`:             "input: there is no file",
		`C:\link.csv`:             `input: "top/link.csv" is a symbolic link`,
		`C:\twins\B.csv`:          "upper",
		`C:\twins\b.CSV`:          `input: in the folder "top/twins", "b.CSV" could be`,
		`C:\in`:                   "input: there is no file",
	} {
		if got := read(files, path); !strings.HasPrefix(got, want) {
			t.Errorf("%s gives %q, want %q", path, got, want)
		}
	}
}

func TestPatterns(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		want          bool
	}{
		{"*.*", "plain", true}, {"*.csv", "A.CSV", true}, {"*.csv", "a.csv.bak", false}, {"*.xls", "a.xlsx", true},
		{"a.xls", "a.xlsx", false}, {"a?.txt", "a1.txt", true}, {"[a].txt", "[a].txt", true}, {"[a].txt", "a.txt", false},
	} {
		if got := matches(c.pattern, c.name); got != c.want {
			t.Errorf("%s on %s gives %v", c.pattern, c.name, got)
		}
	}
}

func appendTo(t *testing.T, files *Files, path, text string) *Draft {
	t.Helper()
	draft, err := files.Create(path, 0, false)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := draft.Write([]byte(text)); err != nil {
		t.Fatal(err)
	}
	return draft
}

func TestWriting(t *testing.T) {
	const original, copied = `C:\a.csv`, `D:\copy.csv`
	files := newFiles(t)
	appendTo(t, files, original, "+1").Commit()
	if err := files.Copy(original, copied, Copied, false); err != nil {
		t.Fatal(err)
	}
	appendTo(t, files, original, "+2").Commit()
	appendTo(t, files, copied, "+3").Commit()
	appendTo(t, files, original, "+4").Discard()
	if got := read(files, original) + " " + read(files, copied); got != "top+1+2 top+1+3" {
		t.Errorf("got %q", got)
	}
	_, err := appendTo(t, files, original, "").Write(make([]byte, 11))
	if limit, ok := errors.AsType[*expr.Error](err); !ok || limit.Code != expr.CodeLimit {
		t.Errorf("writing past the limit gives %v", err)
	}
}
