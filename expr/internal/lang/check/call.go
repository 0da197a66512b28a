package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

func (c *Checker) call(x *syntax.Call) (*Node, *diag.Error) {
	i := slices.IndexFunc(Functions, func(f Function) bool { return strings.EqualFold(f.Name, x.Name) })
	if i < 0 {
		return nil, unknownFunction(x.Name).At(x.NameSpan)
	}
	f := &Functions[i]
	if len(x.Args) != len(f.Parameters) {
		return nil, wrongArgumentCount(f, len(x.Args)).At(x.Span())
	}
	n := &Node{Form: Call, Span: x.Span(), At: x.Span(), Func: f, Args: make([]*Node, len(x.Args))}
	var err *diag.Error
	for i, parameter := range f.Parameters {
		if parameter.takes == datePart {
			n.Args[i], n.Part, err = c.datePart(x.Args[i])
		} else {
			n.Args[i], err = c.operand(x.Args[i])
			if err == nil {
				n.Args[i], err = c.argument(n.Args[i], f, parameter)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	if f.TakesDatePart() {
		allowTimes(n)
	} else if f.Name == "REPLACENULL" {
		err = c.replacement(n)
	}
	n.Type = f.result.of(n.Args)
	return n, err
}

// argument returns n as the parameter takes it.
func (c *Checker) argument(n *Node, f *Function, p Parameter) (*Node, *diag.Error) {
	var fits bool
	var example dt.Type
	switch p.takes {
	case number, float:
		example = dt.Of(dt.R8)
		fits = n.Type.Kind.IsNumber() || n.Type.Kind == dt.Null
		if fits && p.takes == float {
			n = converted(Implicit, adapted(n, example), example)
		}
	case integer:
		example = dt.Of(dt.I4)
		n = adapted(n, example)
		fits = n.Type.Kind.IsInteger()
	case text, textOrBLOB:
		example = dt.Of(dt.WStr)
		n = adapted(n, example)
		fits = n.Type.Kind == dt.WStr || p.takes == textOrBLOB && (n.Type.Kind.IsBLOB() || n.Type.Kind == dt.Bytes)
	case date:
		example = dt.Of(dt.DBTimestamp)
		n, fits = asDate(n)
	default:
		fits = true
	}
	if !fits {
		role := fmt.Sprintf("the argument %s of %s", p.Name, f.Name)
		return nil, c.mismatch(n, diag.ParameterMismatch, role, string(p.takes), example)
	}
	return n, nil
}

func asDate(n *Node) (*Node, bool) {
	n = adapted(n, dt.Finest(dt.DBTimestamp2))
	switch k := n.Type.Kind; {
	case k.IsTime():
		n = converted(Implicit, n, dt.Finest(dt.DBTimestamp2))
	case k == dt.WStr:
		n = converted(Implicit, n, dt.Of(dt.DBTimestamp))
	}
	return n, n.Type.Kind.IsDate()
}

// allowTimes lets undeclared text be a time alone where the part is one of time, and spares
// a time the clock where its date cannot change the result.
func allowTimes(n *Node) {
	isTime := func(n *Node) bool { return n.Form == Implicit && n.NeedsToday }
	dates := n.Args[1:]
	dateless := len(dates) == 1 && n.Part.OfTime() || len(dates) == 2 && isTime(dates[0]) && isTime(dates[1])
	for _, date := range dates {
		if date.Form == Infer && n.Part.OfTime() {
			date.TakesTime = true
			date.NeedsToday = !dateless
		} else if dateless && isTime(date) {
			date.NeedsToday = false
		}
	}
}

func (c *Checker) datePart(x syntax.Expr) (*Node, calendar.Part, *diag.Error) {
	if reference, ok := x.(*syntax.Reference); ok && reference.Name.Kind == syntax.Column {
		if _, known := calendar.PartNamed(reference.Name.Text); known {
			return nil, 0, diag.New(diag.Syntax, diag.DatePartNotConstant, "a date part needs double quotes").
				Advise("Write %q", reference.Name.Text).At(x.Span())
		}
	}
	n, err := c.operand(x)
	if err != nil {
		return nil, 0, err
	}
	v, known := c.constant(n)
	if !known || n.Type.Kind != dt.WStr {
		return nil, 0, diag.New(diag.Type, diag.DatePartNotConstant, "a date part must be a string that is known when compiling").
			Advise(`Write it out, as in "day"`).At(n.Span)
	}
	part, known := calendar.PartNamed(v.Data())
	if known {
		return n, part, nil
	}
	err = diag.New(diag.Type, diag.UnknownDatePart, "%s is not a date part", n.Type.Show(v)).At(n.Span)
	if nearest := phrase.Nearest(wstr.UTF8(v.Data()), calendar.PartNames()); nearest != "" {
		return nil, 0, err.Advise("Did you mean %q?", nearest)
	}
	return nil, 0, err.Advise("Use one of %s", strings.Join(calendar.PartNames(), ", "))
}

// replacement casts the second argument of REPLACENULL to the type of the first.
func (c *Checker) replacement(n *Node) *diag.Error {
	for _, arg := range n.Args {
		if arg.Type.Kind.IsBLOB() {
			return diag.New(diag.Type, diag.ParameterMismatch, "REPLACENULL does not take %s", c.describe(arg)).
				Advise("Write ISNULL(a) ? b : a").At(arg.Span)
		}
	}
	n.replacesUntyped = n.Args[0].Type.Kind == dt.Null
	adaptPair(n.Args)
	to := n.Args[0].Type
	if err := c.checkCast(n.Args[1], to); err != nil {
		return err.At(n.Args[1].Span)
	}
	if to.Kind == dt.WStr {
		to.Length = dt.Open
		if n.Args[1].Type.Kind == dt.WStr {
			return nil // a length describes the result, and never cuts it
		}
	}
	n.Args[1] = converted(Implicit, n.Args[1], to)
	return nil
}

func unknownFunction(name string) *diag.Error {
	err := diag.New(diag.Name, diag.UnknownFunction, "there is no function %s", phrase.Shorten(name))
	if cure := syntax.SQLWord(name); cure != "" {
		return err.Advise("%s", cure)
	}
	if _, isType := dt.KindNamed(name); isType {
		return err.Advise("A cast goes before its value, as in (%s)x", strings.ToUpper(name))
	}
	if spelling := sqlFunctions[strings.ToUpper(name)]; spelling != "" {
		return err.Advise("Write %s", spelling)
	}
	names := make([]string, len(Functions))
	for i, f := range Functions {
		names[i] = f.Name
	}
	if nearest := phrase.Nearest(name, names); nearest != "" {
		return err.Advise("Did you mean %s?", nearest)
	}
	return err.Advise("SELECT * FROM ssis_functions lists them")
}

// sqlFunctions has the SSIS spelling of functions that people know from SQL.
var sqlFunctions = map[string]string{
	"CHARINDEX": "FINDSTRING(text, search, 1)",
	"INSTR":     "FINDSTRING(text, search, 1)",
	"COALESCE":  "REPLACENULL(a, b)",
	"IFNULL":    "REPLACENULL(a, b)",
	"NVL":       "REPLACENULL(a, b)",
	"NULLIF":    "a == b ? NULL(type) : a",
	"CONCAT":    "a + b",
	"LENGTH":    "LEN(text)",
	"SUBSTR":    "SUBSTRING(text, start, length)",
	"NOW":       "GETDATE()",
	"ISNUMERIC": "the cast itself, and find the rows that it rejects with ssis_error",
	"ISDATE":    "the cast itself, and find the rows that it rejects with ssis_error",
}

func wrongArgumentCount(f *Function, given int) *diag.Error {
	err := diag.New(diag.Type, diag.ArgumentCount, "%s takes %s, not %d", f.Name, count(len(f.Parameters), "argument"), given)
	if f.Name == "ISNULL" && given == 2 {
		return err.Advise("It only tests; T-SQL's ISNULL(a, b) is REPLACENULL(a, b) in SSIS")
	}
	return err.Advise("Write %s", f.Signature())
}
