package syntax

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// testCase is the lines of a file in testdata before one that starts with an arrow, which has their outcome.
type testCase struct{ where, text, want string }

func readCases(t testing.TB, pattern string) []testCase {
	paths, _ := filepath.Glob(filepath.Join("testdata", pattern))
	var cases []testCase
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var lines []string
		for i, line := range strings.Split(string(content), "\n") {
			want, isOutcome := strings.CutPrefix(line, "  => ")
			switch {
			case isOutcome:
				cases = append(cases, testCase{fmt.Sprintf("%s:%d", path, i), strings.Join(lines, "\n"), want})
				lines = nil
			case lines != nil || line != "" && !strings.HasPrefix(line, "--"):
				lines = append(lines, line)
			}
		}
	}
	if cases == nil {
		t.Fatal("no cases")
	}
	return cases
}

// spell writes a tree, without positions and fields that are empty.
func spell(node any) string {
	switch n := node.(type) {
	case *Literal:
		kinds := [...]string{"NULL%s", "%s", "%s", "%s", "$%s", "'%s'", "N'%s'", "0x%x"}
		return fmt.Sprintf(kinds[n.Kind], n.Text)
	case *Variable:
		return n.Name
	case *Parameter:
		return fmt.Sprint("?", n.Index)
	case *ColumnRef:
		return strings.TrimPrefix(n.Table.String()+"."+n.Name, ".")
	case *Binary:
		return "(" + spell(n.X) + " " + n.Op + " " + spell(n.Y) + ")"
	case *Comparison:
		return "(" + spell(n.X) + " " + n.Op + " " + spell(n.Y) + ")"
	case *Error:
		return outcomeOf(n)
	case Ident:
		return n.Name
	case ObjectName:
		return n.String()
	}
	return spellValue(reflect.ValueOf(node))
}

func spellValue(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Pointer:
		return spell(v.Elem().Interface())
	case reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, spell(v.Index(i).Interface()))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case reflect.Struct:
		for field, value := range v.Fields() {
			switch {
			case field.Name == "Pos", value.IsZero():
			case value.Kind() == reflect.Bool:
				parts = append(parts, field.Name)
			default:
				parts = append(parts, field.Name+"="+spell(value.Interface()))
			}
		}
		return v.Type().Name() + "{" + strings.Join(parts, " ") + "}"
	}
	return fmt.Sprint(v)
}

func outcomeOf(e *Error) string {
	if e.Code == CodeSQL {
		return fmt.Sprintf("error %d at %d:%d", e.Number, e.Pos.Line, e.Pos.Column)
	}
	message := strings.TrimPrefix(e.Message, "the SQL is wrong or not supported: ")
	return fmt.Sprintf("%s at %d:%d: %s", e.Code, e.Pos.Line, e.Pos.Column, strings.TrimSuffix(message, " is not supported"))
}

// outcome spells each statement of a script with show, or else its error.
func outcome(script *Script, err error, show func(Stmt) string) string {
	if e, ok := errors.AsType[*Error](err); ok {
		return outcomeOf(e)
	}
	var batches []string
	for _, batch := range script.Batches {
		var stmts []string
		for _, s := range batch.Stmts {
			stmts = append(stmts, show(s))
		}
		for _, v := range batch.Undeclared {
			stmts = append(stmts, "undeclared "+v.Name)
		}
		batches = append(batches, strings.Join(stmts, "; "))
	}
	return strings.Join(batches, " GO ")
}

// kindOf names a statement, and says of an Unparsed what it would have made.
func kindOf(s Stmt) string {
	unparsed, ok := s.(*Unparsed)
	if !ok {
		return reflect.TypeOf(s).Elem().Name()
	}
	var objects []string
	for _, object := range unparsed.Objects {
		objects = append(objects, fmt.Sprint(object.Kind, " ", object.Name))
	}
	return "Unparsed(" + strings.Join(objects, ", ") + ")"
}

func TestCases(t *testing.T) {
	trees := func(text string) string {
		script, err := Parse(text)
		return outcome(script, err, func(s Stmt) string { return spell(s) })
	}
	kinds := func(parse func(string) (*Script, error)) func(string) string {
		return func(text string) string {
			script, err := parse(text)
			return outcome(script, err, kindOf)
		}
	}
	for file, run := range map[string]func(string) string{
		"trees.sql":      trees,
		"refusals.sql":   trees,
		"statements.sql": kinds(Parse),
		"schemas.sql":    kinds(ParseSchema),
	} {
		for _, c := range readCases(t, file) {
			if got := run(c.text); got != c.want {
				t.Errorf("%s: %s\n got %s\nwant %s", c.where, c.text, got, c.want)
			}
		}
	}
}

func TestParseName(t *testing.T) {
	for text, want := range map[string]string{
		"Orders":             "Orders",
		` [my db]."a""b".c `: `my db.a"b.c`,
		"tempdb..#work":      "tempdb..#work",
		"[Sheet1$]":          "Sheet1$",
		"Order":              "",
		"a b":                "",
		"a.":                 "",
		"a.b.c.d":            "",
		"":                   "",
	} {
		if name, err := ParseName(text); name.String() != want || (err == nil) != (want != "") {
			t.Errorf("%q: got %q and %v, want %q", text, name, err, want)
		}
	}
}

func TestPositionsCountCharactersAndEveryLineEnd(t *testing.T) {
	_, err := Parse("\uFEFFPRINT 1\r\nPRINT 2 -- a\rPRINT 3\nPRINT 'éé' )")
	if want := "(line 4, column 12)"; err == nil || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestLimits(t *testing.T) {
	const n = MaxDepth + 1
	for _, text := range []string{
		"PRINT '" + strings.Repeat("x", MaxStatementSize) + "'",
		"PRINT " + strings.Repeat("(", n) + "1" + strings.Repeat(")", n),
		"PRINT " + strings.Repeat("- ", n) + "1",
		"PRINT 1" + strings.Repeat(" + 1", n),
		"IF " + strings.Repeat("NOT ", n) + "1 = 1 PRINT 1",
		"SELECT 1 FROM " + strings.Repeat("(", n),
		"SELECT 1 FROM t" + strings.Repeat(" JOIN t", n),
		strings.Repeat("BEGIN ", n),
		strings.Repeat("(", n),
	} {
		for _, parse := range []func(string) (*Script, error){Parse, ParseSchema} {
			_, err := parse(text)
			if e, ok := errors.AsType[*Error](err); !ok || e.Code != CodeLimit {
				t.Errorf("%.40s: got %v, want a limit", text, err)
			}
		}
	}
}

func TestTheSizeLimitIsOfOneStatement(t *testing.T) {
	const statements = 17
	script, err := Parse(strings.Repeat("PRINT '"+strings.Repeat("x", 1<<20)+"'\n", statements))
	if err != nil || len(script.Batches[0].Stmts) != statements {
		t.Errorf("got %v", err)
	}
}

func BenchmarkInserts(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		text := strings.Repeat("INSERT [dbo].[t] ([a], [b], [c]) VALUES (1, N'x', CAST(N'2030-01-01' AS Date))\n", n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := ParseSchema(text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
