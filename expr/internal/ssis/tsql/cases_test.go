//go:build cgo

package tsql_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/privatetest"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
)

// open returns a database whose clock stands at noon on 1 January of the year 2000.
func open(t testing.TB, tables privatedb.UserTables) *tsql.Database {
	const noon = 730119*calendar.Day + 12*calendar.Hour
	db := tsql.Open(tsql.Options{
		Connect:     func() (privatedb.Conn, error) { return privatetest.Open(t), nil },
		Clock:       func() (local, utc int64) { return noon, noon },
		Interrupted: func() error { return nil },
		Tables:      tables,
	})
	t.Cleanup(db.Close)
	return db
}

// TestCases runs the files of testdata. A blank line ends a case, which has a database to itself.
// A line that starts with => runs the SQL before it, and says what that gives, as outcome spells it.
func TestCases(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.sql")
	if err != nil || len(paths) == 0 {
		t.Fatal("no cases: ", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		line := 1
		for lines := range strings.SplitSeq(strings.ReplaceAll(string(text), "\r", ""), "\n\n") {
			t.Run(fmt.Sprint(filepath.Base(path), ":", line), func(t *testing.T) { runCase(t, lines) })
			line += strings.Count(lines, "\n") + 2
		}
	}
}

func runCase(t *testing.T, lines string) {
	session := open(t, nil).Connect("Shop")
	var sql strings.Builder
	for line := range strings.Lines(lines) {
		want, isExpectation := strings.CutPrefix(line, "=>")
		if !isExpectation {
			sql.WriteString(line)
			continue
		}
		expect(t, session, sql.String(), strings.TrimSpace(want))
		sql.Reset()
	}
	if sql.Len() > 0 {
		t.Errorf("nothing is expected of %s", &sql)
	}
}

func expect(t *testing.T, s *tsql.Session, sql, want string) {
	t.Helper()
	result, err := s.Run(sql, nil)
	if got := outcome(t, result.Rows, err); got != want {
		t.Errorf("%s\n got %s (%v)\nwant %s", strings.TrimSpace(sql), got, err, want)
	}
}

// outcome returns rows such as "(1, a) (2, NULL)" or "no rows", or "ok" without a result set,
// or "error 208" for an error of SQL Server's, or the code of another.
func outcome(t testing.TB, rows *tsql.Rows, err error) string {
	t.Helper()
	if e, ok := errors.AsType[*expr.Error](err); ok {
		if number := regexp.MustCompile(`^SQL Server (error \d+)`).FindStringSubmatch(e.Message); number != nil {
			return number[1]
		}
		return string(e.Code)
	}
	switch {
	case err != nil:
		t.Fatal(err)
	case rows == nil:
		return "ok"
	case rows.Len() == 0:
		return "no rows"
	}
	return spell(t, rows)
}

func spell(t testing.TB, rows *tsql.Rows) string {
	var spelled []string
	for cursor := rows.Scan(); ; {
		more, err := cursor.Next()
		if err != nil {
			t.Fatal(err)
		}
		if !more {
			return strings.Join(spelled, " ")
		}
		values := make([]string, len(rows.Columns()))
		for i := range values {
			values[i] = "NULL"
			if value := cursor.Export(i); !value.IsNull() {
				values[i] = value.String()
			}
		}
		spelled = append(spelled, "("+strings.Join(values, ", ")+")")
	}
}
