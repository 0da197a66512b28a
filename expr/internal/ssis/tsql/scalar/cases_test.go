//go:build cgo

package scalar_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/privatetest"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// database is a private database with a Library.
type database struct {
	privatedb.Conn
	*scalar.Library
}

func open(t *testing.T) database {
	conn := privatetest.Open(t)
	now := calendar.Midnight(2031, 7, 5) + 7*calendar.Minute + 8127*calendar.Millisecond
	library, err := scalar.NewLibrary(conn, func() (local, utc int64) { return now, now - 2*calendar.Hour })
	if err != nil {
		t.Fatal(err)
	}
	return database{conn, library}
}

// cells returns all that a query gives.
func (d database) cells(sql string) (all []scalar.Cell, err error) {
	stmt, err := d.Prepare(sql)
	if err != nil {
		return nil, fmt.Errorf("%w in %s", err, sql)
	}
	defer stmt.Close()
	if err := stmt.Query(nil); err != nil {
		return nil, err
	}
	for {
		cells, err := stmt.Next(100)
		if len(cells) == 0 {
			return all, err
		}
		for _, c := range cells {
			all = append(all, scalar.Clone(c))
		}
	}
}

// Each case runs twice: with constants that are folded in Go, and with the same values coming from SQLite.
func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	d := open(t)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for n, line := range strings.Split(string(content), "\n") {
			if line == "" || line[0] == '#' {
				continue
			}
			text, want, _ := strings.Cut(line, " => ")
			for _, opaque := range []bool{false, true} {
				b := builder{database: d, opaque: opaque}
				if got := b.outcome(text); got != want && !strings.HasPrefix(got, want+" : ") {
					t.Errorf("%s:%d: %s\ngives %s (opaque: %v, error: %v)", path, n+1, line, got, opaque, b.err)
					break
				}
			}
		}
	}
}

// builder makes an Expr of a tree, and keeps the first error.
type builder struct {
	database
	opaque bool // hide constants from the Library
	err    error
}

func (b *builder) outcome(text string) string {
	text, isCondition := strings.CutPrefix(text, "if ")
	var e scalar.Expr
	if isCondition {
		e = b.condition(text)
	} else if tree, err := syntax.ParseExpr(text); err != nil {
		b.err = err
	} else {
		e = b.build(tree)
	}
	var cells []scalar.Cell
	if b.err == nil {
		cells, b.err = b.cells("SELECT " + e.SQL())
	}
	switch refusal, ok := errors.AsType[*syntax.Error](b.err); {
	case ok && refusal.Code == syntax.CodeSQL:
		return fmt.Sprint("error ", refusal.Number)
	case ok:
		return string(refusal.Code)
	case b.err != nil:
		return b.err.Error()
	case isCondition && cells[0].Class() != typebridge.Null:
		return fmt.Sprint(cells[0].Integer() != 0)
	}
	return spell(e.Type, cells[0]) + " : " + e.Type.String()
}

func spell(t scalar.Type, c scalar.Cell) string {
	if t.Kind.IsText() && c.Class() != typebridge.Null {
		return "'" + t.Value(c).String() + "'"
	}
	return t.Value(c).String()
}

func (b *builder) note(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *builder) keep(e scalar.Expr, err error) scalar.Expr {
	b.note(err)
	return e
}

func (b *builder) condition(text string) scalar.Expr {
	tree, err := syntax.ParseCond(text)
	var sql string
	switch tree := tree.(type) {
	case *syntax.Like:
		sql, err = b.Like(b.build(tree.X), b.build(tree.Pattern), b.optional(tree.Escape))
	case *syntax.Comparison:
		var sides []string
		sides, err = b.Comparable(b.build(tree.X), b.build(tree.Y))
		sql = strings.Join(sides, tree.Op)
	}
	return b.keep(scalar.Raw(sql, scalar.Of(scalar.Bit)), err)
}

func (b *builder) optional(tree syntax.Expr) *scalar.Expr {
	if tree == nil {
		return nil
	}
	return new(b.build(tree))
}

func (b *builder) build(tree syntax.Expr) scalar.Expr {
	switch tree := tree.(type) {
	case *syntax.Literal:
		e := b.literal(tree)
		if b.opaque && e.Type.Kind != scalar.Int { // the value of an int can count for a type
			return scalar.Raw(e.SQL(), e.Type)
		}
		return e
	case *syntax.ColumnRef:
		return scalar.TextLiteral(tree.Name, false)
	case *syntax.Unary:
		return b.keep(b.Unary(tree.Op, b.build(tree.X)))
	case *syntax.Binary:
		return b.keep(b.Binary(tree.Op, b.build(tree.X), b.build(tree.Y)))
	case *syntax.Cast:
		args := tree.Type.Args
		if tree.Type.Max {
			args = []int{scalar.Max}
		}
		to, err := scalar.Declared(tree.Type.Name, args, 30)
		b.note(err)
		folded := builder{database: b.database}
		return b.keep(b.Cast(b.build(tree.X), to, folded.optional(tree.Style), tree.Try))
	case *syntax.Call:
		var args []scalar.Expr
		for _, arg := range tree.Args {
			args = append(args, b.build(arg))
		}
		return b.keep(b.Call(tree.Name, args))
	}
	return b.keep(scalar.Expr{}, fmt.Errorf("the test cannot build a %T", tree))
}

func (b *builder) literal(l *syntax.Literal) scalar.Expr {
	switch l.Kind {
	case syntax.NullLiteral:
		return scalar.NullLiteral()
	case syntax.StringLiteral, syntax.UnicodeLiteral:
		return scalar.TextLiteral(l.Text, l.Kind == syntax.UnicodeLiteral)
	case syntax.MoneyLiteral:
		return b.keep(scalar.NumberLiteral("$" + l.Text))
	case syntax.BinaryLiteral:
		return b.keep(scalar.NumberLiteral(fmt.Sprintf("0x%x", l.Text)))
	}
	return b.keep(scalar.NumberLiteral(l.Text))
}
