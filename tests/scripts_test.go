package tests

import (
	"path/filepath"
	"strings"
	"testing"
)

// step is a statement of a script in testdata. Comments after it say what it must print:
//
//	--> a row
//	--! a part of its error
type step struct {
	line    int
	sql     string
	rows    []string
	failure string
}

func readScript(t *testing.T, path string) []step {
	var steps []step
	ended := true
	for i, line := range strings.Split(readFile(t, path), "\n") {
		last := len(steps) - 1
		switch {
		case strings.HasPrefix(line, "-->"):
			steps[last].rows = append(steps[last].rows, strings.TrimPrefix(line[3:], " "))
		case strings.HasPrefix(line, "--! "):
			steps[last].failure = line[4:]
		case line == "" || strings.HasPrefix(line, "-- "):
		case ended:
			steps = append(steps, step{line: i + 1, sql: line})
			ended = strings.HasSuffix(line, ";")
		default:
			steps[last].sql = steps[last].sql + "\n" + line
			ended = strings.HasSuffix(line, ";")
		}
	}
	return steps
}

func (s step) check(t *testing.T, path, got string) {
	rows := strings.Join(s.rows, "\n")
	// The shell buffers rows and not errors, so the two can come in either order.
	hasRows := strings.HasPrefix(got, rows) || strings.HasSuffix(got, rows)
	if s.failure == "" && got != rows || !hasRows || !strings.Contains(got, s.failure) {
		t.Errorf("%s:%d: %s\ngot:\n%.1500s\nwant:\n%s\n%s", path, s.line, s.sql, got, rows, s.failure)
	}
}

func TestScripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.sql")
	if len(paths) == 0 {
		t.Fatal("no scripts")
	}
	for _, path := range paths {
		steps := readScript(t, path)
		t.Run(filepath.Base(path)+"/shell", func(t *testing.T) {
			pieces := make([]string, len(steps))
			for i, s := range steps {
				pieces[i] = s.sql
			}
			for i, got := range shellEach(t, checkout, pieces) {
				steps[i].check(t, path, got)
			}
		})
		t.Run(filepath.Base(path)+"/driver", func(t *testing.T) {
			db := open(t)
			for _, s := range steps {
				s.check(t, path, query(db, s.sql))
			}
		})
	}
}
