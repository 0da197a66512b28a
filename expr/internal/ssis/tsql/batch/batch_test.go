//go:build cgo

package batch_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/privatetest"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/batch"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/store"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// connection is an interpreter over a new database. As a store.Output, it notes the rows of a result.
type connection struct {
	*batch.Interpreter
	db      *store.Database
	columns []store.Column
	rows    []string
}

func connect(t *testing.T, interrupted func() error) *connection {
	spooler := storage.NewSpooler(func() (privatedb.Conn, error) { return privatetest.Open(t), nil }, interrupted)
	db, err := store.Open(store.Options{
		Conn:        privatetest.Open(t),
		Spooler:     spooler,
		Clock:       func() (local, utc int64) { return 0, 0 },
		Interrupted: interrupted,
	})
	if err != nil {
		t.Fatal(err)
	}
	return &connection{Interpreter: batch.New(db.Connect(db.Catalog().Database("Cases"))), db: db}
}

func never() error { return nil }

func (c *connection) Start(columns []store.Column) error {
	c.columns = columns
	return nil
}

func (c *connection) Row(cells []scalar.Cell) error {
	values := make([]string, len(cells))
	for i, cell := range cells {
		values[i] = c.columns[i].Type.Describe(cell)
	}
	c.rows = append(c.rows, "("+strings.Join(values, ", ")+")")
	return nil
}

// run returns what a text prints, the rows of its first result set, and its error.
func (c *connection) run(text string) (outcome []string, err error) {
	c.rows = nil
	script, err := batch.Parse(text)
	if err == nil {
		var result batch.Result
		start := c.db.Begin()
		result, err = c.Run(script, nil, c)
		outcome = slices.Concat(result.Messages, c.rows)
		if refusal, ok := errors.AsType[*syntax.Error](err); ok && refusal.Code != syntax.CodeSQL {
			err = errors.Join(err, start.Undo())
		} else {
			err = errors.Join(err, start.Keep())
		}
	}
	if err != nil {
		outcome = append(outcome, describe(err))
	}
	return outcome, err
}

func describe(err error) string {
	switch e, ok := errors.AsType[*syntax.Error](err); {
	case !ok:
		return err.Error()
	case e.Code == syntax.CodeSQL:
		return fmt.Sprint("error ", e.Number)
	default:
		return string(e.Code)
	}
}

func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.sql")
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var text string
		for n, line := range strings.Split(string(content), "\n") {
			want, isEnd := strings.CutPrefix(line, "=> ")
			if !isEnd {
				text += line + "\n"
				continue
			}
			t.Run(fmt.Sprintf("%s:%d", filepath.Base(path), n+1), func(t *testing.T) { runCase(t, text, want) })
			text = ""
		}
	}
}

func runCase(t *testing.T, text, want string) {
	c := connect(t, never)
	var outcomes []string
	var errs error
	for script := range strings.SplitSeq(text, "\nNEXT\n") {
		outcome, err := c.run(script)
		outcomes = append(outcomes, outcome...)
		errs = errors.Join(errs, err)
	}
	if got := strings.Join(outcomes, " | "); got != want {
		t.Errorf("got  %s\nwant %s\n%v", got, want, errs)
	}
}

func integer(name string, n int64, direction batch.Direction) batch.Parameter {
	return batch.Parameter{Name: name, Type: scalar.Of(scalar.Int), Value: typebridge.IntegerCell(n), Direction: direction}
}

func TestParameters(t *testing.T) {
	const add = "CREATE PROC add_to @a int, @b int OUTPUT AS SET @b += @a RETURN 7"
	c := connect(t, never)
	if _, err := c.run(add); err != nil {
		t.Fatal(err)
	}
	parse := func(text string) *batch.Script {
		script, err := batch.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		return script
	}
	for _, test := range []struct {
		names, text, want string
	}{
		{",,", "EXEC ? = add_to ?, ? OUTPUT", "[7 2 5]"},
		{",,", "SET ? = 10\nGO\nSELECT ? = ? * 2", "[10 6 3]"},
		{"r,@a,B", "EXEC @R = add_to @b = @b OUTPUT, @a = @a", "[7 2 5]"},
		{",,", "", "[7 2 5]"},
		{"r,a,b", "", "[7 2 5]"},
		{"r,a,b", "PRINT ?", "error 0"},
		{"r,a,b", "DECLARE @a int", "error 134"},
	} {
		var parameters []batch.Parameter
		for i, name := range strings.Split(test.names, ",") {
			direction := [...]batch.Direction{batch.ReturnValue, batch.Input, batch.Output}[i]
			parameters = append(parameters, integer(name, int64(i+1), direction))
		}
		script := batch.Calling(syntax.ObjectName{Name: "add_to"}, parameters)
		if test.text != "" {
			script = parse(test.text)
		}
		_, err := c.Run(script, parameters, nil)
		var values []int64
		for _, p := range parameters {
			values = append(values, p.Value.Integer())
		}
		got := fmt.Sprint(values)
		if err != nil {
			got = describe(err)
		}
		if got != test.want {
			t.Errorf("%v gives %s", test, got)
		}
	}
}

func TestScriptRunsAgainWithOtherTypes(t *testing.T) {
	c := connect(t, never)
	script, err := batch.Parse("SELECT ? + '1'")
	if err != nil {
		t.Fatal(err)
	}
	text := batch.Parameter{Type: scalar.String(scalar.VarChar, 5), Value: typebridge.TextCell("2")}
	for _, p := range []batch.Parameter{integer("", 2, batch.Input), text, integer("", 5, batch.Input)} {
		if _, err := c.Run(script, []batch.Parameter{p}, c); err != nil {
			t.Fatal(err)
		}
	}
	if got := strings.Join(c.rows, " "); got != `(3) ("21") (6)` {
		t.Errorf("the runs give %s", got)
	}
}

func TestInterruptEndsLoop(t *testing.T) {
	const loop = "DECLARE @n int = 0 WHILE 1 = 1 SET @n += 1"
	stop := errors.New("stop")
	asked := 0
	interrupted := func() error {
		asked++
		if asked > 100 {
			return stop
		}
		return nil
	}
	if _, err := connect(t, interrupted).run(loop); !errors.Is(err, stop) {
		t.Errorf("the interrupted loop gives %v", err)
	}
}

func TestErrorInProcedureSaysWhere(t *testing.T) {
	_, err := connect(t, never).run("CREATE PROC p AS\nPRINT 1 / 0\nGO\nEXEC p")
	e, ok := errors.AsType[*syntax.Error](err)
	if !ok || e.Pos.Line != 4 || !strings.Contains(e.Message, "p, at line 2") {
		t.Errorf("the error is %v", err)
	}
}

func TestSchemaGoesOn(t *testing.T) {
	script, err := syntax.ParseSchema(`CREATE TABLE t (n int NOT NULL)
INSERT t VALUES (NULL)
INSERT t VALUES (1)
IF 1 = 1 BEGIN INSERT t VALUES (2) EXEC absent END
GO
CREATE PROC p AS PRINT FORMAT(1, 'N')
GO
CREATE FUNCTION f() RETURNS int AS BEGIN RETURN 1 END
GO
INSERT t VALUES (3)`)
	if err != nil {
		t.Fatal(err)
	}
	c := connect(t, never)
	var got []string
	err = c.RunSchema(script, func(stmt syntax.Stmt, err error) error {
		got = append(got, fmt.Sprint(stmt.Position().Line, " ", describe(err)))
		return nil
	})
	for _, text := range []string{"SELECT n FROM t", "EXEC p"} {
		outcome, _ := c.run(text)
		got = append(got, outcome...)
	}
	const want = "2 error 515, 4 input, 8 unsupported, (1), (3), unsupported"
	if err != nil || strings.Join(got, ", ") != want {
		t.Errorf("got %q, %v", got, err)
	}
}
