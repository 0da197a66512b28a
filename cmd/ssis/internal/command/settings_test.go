package command

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestLaterSettingsWin(t *testing.T) {
	f := runFlags{
		settings: []string{
			`{"now": "1", "schema": "a.sql", "variables": {"B": 1, "A": 2}, "instead": {"T": {"sql": "x"}, "U": {}}}`,
			`{"instead": {"T": {"set": {"Z": "1", "Y": "Z"}}}, "memory": 1, "memory": 2}`,
		},
		schema: []string{"b.sql"}, variables: []string{"A=x=y", "[C=]=007"}, now: "2",
	}
	got, err := new(invocation).runSettings(f)
	const want = `{"now": "2", "schema": ["a.sql","b.sql"], "variables": {"B": 1, "A": "x=y", "[C=]": "007"}, ` +
		`"instead": {"T": {"set": {"Z": "1", "Y": "Z"}}, "U": {}}, "memory": 1, "memory": 2}`
	if err != nil || got.String() != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestArgumentsOf(t *testing.T) {
	got := argumentsOf(`CREATE VIRTUAL TABLE temp.[a(b] USING ssis_file('it''s, (x.csv',
		[c), d] DECIMAL(10,2), "e""]" TEXT, delimiter=',', qualifier='"');`)
	want := []string{`'it''s, (x.csv'`, "[c), d] DECIMAL(10,2)", `"e""]" TEXT`, "delimiter=','", `qualifier='"'`}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAFileThatAppearsMeanwhileIsNotReplaced(t *testing.T) {
	target := filepath.Join(t.TempDir(), "run.db")
	var d drafts
	draft, err := d.create(target)
	if err := errors.Join(err, os.WriteFile(target, []byte("theirs"), 0o600)); err != nil {
		t.Fatal(err)
	}
	if d.publish(draft, target, renameToNew) == nil {
		t.Error("it was published")
	}
	d.discard()
	content, _ := os.ReadFile(target)
	entries, _ := os.ReadDir(filepath.Dir(target))
	if string(content) != "theirs" || len(entries) != 1 {
		t.Errorf("got %q, and the files %v", content, entries)
	}
}
