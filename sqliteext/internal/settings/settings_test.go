package settings

import (
	"reflect"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

var flowKeys = []string{"flow", "files", "tables", "folder", "memory", "output", "keep_going"}

func TestKeysOfFlows(t *testing.T) {
	got, err := Parse(typebridge.TextCell(`{"flow": "Load", "files": {"B": "b.csv", "A": "a.csv"}, "tables": {"C": "c"},
		"folder": "C:\\in", "memory": 64, "output": "Late", "keep_going": 1}`), flowKeys...)
	want := Settings{
		Flow: "Load", Files: []Pair{{"B", "b.csv"}, {"A", "a.csv"}}, Tables: []Pair{{"C", "c"}},
		Folder: `C:\in`, Memory: 64, Output: "Late", KeepGoing: true,
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestWrongValues(t *testing.T) {
	for text, want := range map[string]string{
		`{"memory": 0}`:                   `"memory" must be a whole number above 0, not 0`,
		`{"keep_going": "yes"}`:           `"keep_going" must be true or false`,
		`{"folder": ""}`:                  `"folder" must be text`,
		`{"files": {"A": null}}`:          `"A" must be text`,
		`{"files": {"A": "a", "A": "b"}}`: `"A" is given twice`,
		`{"folder": "C:\in"}`:             "double each backslash",
		`{"keepgoing": true}`:             `Did you mean "keep_going"?`,
		`{"flow": "a",}`:                  "not one valid JSON object",
		`[]`:                              "not one valid JSON object",
	} {
		if _, err := Parse(typebridge.TextCell(text), flowKeys...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
