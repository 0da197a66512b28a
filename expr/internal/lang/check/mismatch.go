package check

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// describe shows a node with its type.
func (c *Checker) describe(n *Node) string {
	for n.Form == Implicit || n.Form == Infer {
		n = n.Args[0]
	}
	if n.Type.Kind == dt.Null {
		return c.text(n)
	}
	return fmt.Sprintf("%s (%s)", c.text(n), n.Type)
}

// mismatch reports that n is not what its role needs; example is a type that would do.
func (c *Checker) mismatch(n *Node, number diag.Number, role, need string, example dt.Type) *diag.Error {
	err := diag.New(diag.Type, number, "%s must be %s, but it is %s", role, need, c.describe(n)).At(n.Span)
	return c.adviseConversion(err, n, example)
}

// adviseConversion says how n becomes a t.
func (c *Checker) adviseConversion(err *diag.Error, n *Node, t dt.Type) *diag.Error {
	if t.Kind == dt.WStr {
		t.Length = 50
	}
	if input := undeclaredText(n); input != nil {
		return c.adviseDeclaration(err, input, t)
	}
	text := c.text(n)
	if n.Form == Input {
		err.About(text)
	}
	switch {
	case t.Kind == dt.Bool:
		return err.Advise("Compare it with something, as in x != 0")
	case n.Type.Kind == dt.Bool && t.Kind.IsNumber():
		return err.Advise("Compare a Boolean with TRUE or FALSE, or make it a number with (%s ? 1 : 0); a cast gives -1", text)
	case n.Type.Kind.IsNumber() && t.Kind.IsTemporal():
		return err.Advise("Pass Unix time as datetime(x,'unixepoch'), or cast a spreadsheet serial number with (DT_DATE)(DT_R8)x")
	case !dt.CanCast(n.Type.Kind, t.Kind):
		return err.Advise("Use a value of a type like %s", t)
	case len(n.Args) > 1 && n.Form != Call:
		text = "(" + text + ")"
	}
	return err.Advise("Cast it: (%s)%s", t, text)
}

// undeclaredText returns the undeclared input that makes n a string, or nil if n would be one anyway.
func undeclaredText(n *Node) *Node {
	switch {
	case n.Type.Kind != dt.WStr:
		return nil
	case n.Undeclared:
		return n
	case n.Form == Conditional:
		if undeclaredText(n.Args[2]) != nil {
			return undeclaredText(n.Args[1])
		}
	case n.Form == Concat && takesTypeFromArgs(n), n.Form == Call && n.Func.result.keepsType:
		return undeclaredText(n.Args[0])
	}
	return nil
}

func (c *Checker) adviseDeclaration(err *diag.Error, input *Node, t dt.Type) *diag.Error {
	name := c.text(input)
	err.About(name)
	switch {
	case !c.OverTable:
		err.Advise("Declare it by naming it '(%s) %s'", t, strings.ReplaceAll(name, "'", "''"))
	case name[0] == '@':
		err.Advise("Cast it: (%s)%s", t, name)
	default:
		err.Advise(`Declare it in the settings, as in {"types": {%q: "%s"}}`, syntax.ParseName(name).Plain(), t)
	}
	if t.Kind.IsInteger() {
		err.Cure += ", or as (DT_NUMERIC,18,4) if it can have a fraction"
	}
	return err
}

// refuse reports that the operator of n does not take its last two arguments.
func (c *Checker) refuse(n *Node, number diag.Number) *diag.Error {
	pair := n.Args[len(n.Args)-2:]
	return diag.New(diag.Type, number, "%s cannot take %s and %s", n.Op, c.describe(pair[0]), c.describe(pair[1]))
}

// operandsMismatch is refuse, with a guess at which side is the wrong one.
func (c *Checker) operandsMismatch(n *Node) *diag.Error {
	number := diag.BinaryMismatch
	if n.Form == Conditional {
		number = diag.BranchMismatch
	}
	err := c.refuse(n, number)
	odd, other := n.Args[len(n.Args)-2], n.Args[len(n.Args)-1]
	if oddness(other) > oddness(odd) {
		odd, other = other, odd
	}
	_, unquotedDate := calendar.ParsePlain(c.text(other))
	switch a, b := odd.Type.Kind, other.Type.Kind; {
	case unquotedDate:
		return err.Advise(`That is a subtraction; write the date as (DT_DBDATE)"%s"`, c.text(other))
	case n.Op == syntax.Add && a == dt.WStr && undeclaredText(odd) == nil:
		return c.adviseConversion(err, other, dt.Of(dt.WStr))
	case n.Op == syntax.Add && b == dt.WStr && undeclaredText(other) == nil:
		return c.adviseConversion(err, odd, dt.Of(dt.WStr))
	case n.Form == Arithmetic && (a.IsTemporal() || b.IsTemporal()):
		return err.Advise(`Use DATEADD("day", n, date) or DATEDIFF("day", from, to)`)
	case n.Form == Arithmetic && n.Op == syntax.BitAnd && a == dt.WStr:
		return err.Advise("Join strings with +")
	case n.Form == Arithmetic && n.Op.IsBitwise() && a == dt.Bool:
		return err.Advise("Join conditions with && or ||")
	case n.Form == Arithmetic && !b.IsNumber():
		return c.adviseConversion(err, odd, dt.Of(dt.R8))
	case a.IsTemporal() && b.IsTemporal():
		return err.Advise("A time does not meet a date; cast the date to (DT_DBTIME)")
	}
	return c.adviseConversion(err, odd, suggestion(other.Type))
}

// oddness is higher for the operand that more likely has the wrong type.
func oddness(n *Node) int {
	switch {
	case undeclaredText(n) != nil:
		return 4
	case n.Undeclared && n.Type.Kind != dt.Null:
		return 3
	case n.Type.Kind == dt.WStr:
		return 2
	case !n.Type.Kind.IsNumber():
		return 1
	}
	return 0
}

// suggestion returns a type like t that is roomy enough to recommend.
func suggestion(t dt.Type) dt.Type {
	if t.Kind == dt.Numeric && t.Precision < 18 {
		t.Precision = 18
		t.Scale = max(t.Scale, 4)
	}
	return t
}

func (c *Checker) sameCodePage(a, b *Node, number diag.Number) *diag.Error {
	if a.Type.CodePage == b.Type.CodePage {
		return nil
	}
	return diag.New(diag.Type, number, "%s and %s have different code pages", c.describe(a), c.describe(b)).
		Advise("Cast both to DT_NTEXT")
}
