package eval

import (
	"cmp"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// verdicts has a bit for each outcome of a comparison that makes an operator true.
// Looking the result up takes no branch, which matters as data is hard to predict.
type verdicts uint8

const (
	ifEqual verdicts = 1 << iota
	ifLess
	ifGreater
)

func verdictsOf(op syntax.Op) verdicts {
	switch op {
	case syntax.Less:
		return ifLess
	case syntax.LessEqual:
		return ifLess | ifEqual
	case syntax.Greater:
		return ifGreater
	case syntax.GreaterEqual:
		return ifGreater | ifEqual
	case syntax.Equal:
		return ifEqual
	default:
		return ifLess | ifGreater
	}
}

func (v verdicts) given(less, greater bool) dt.Value {
	outcome := dt.BoolValue(less).Int() | dt.BoolValue(greater).Int()<<1
	return dt.BoolValue(v>>(outcome&3)&1 != 0)
}

func (v verdicts) givenOrder(order int) dt.Value { return v.given(order < 0, order > 0) }

func (p *planner) compare(n *check.Node, x, y operand) Op {
	verdict := verdictsOf(n.Op)
	a, b := n.Args[0].Type, n.Args[1].Type
	bound, known := y.known()
	if known && x.isInput() && a.Kind.IsExact() && b.Scale <= a.Scale {
		if aligned, fits := dec.Rescale(bound.Exact(), b.Scale, a.Scale, dec.TowardZero); fits && aligned.IsInt64() {
			return compareExactInput(verdict, x.slot, int64(aligned.Lo))
		}
	}
	switch k := a.Kind; {
	case k.IsFloat() && known && x.isInput():
		return compareFloatInput(verdict, x.slot, bound.Float())
	case k.IsFloat():
		return compareFloats(verdict, x, y)
	case k.IsDecimal() || k == dt.UI8:
		return compareExact(verdict, x, a.Scale, y, b.Scale)
	case k.IsInteger() || k.IsTemporal() || k == dt.Bool:
		return compareWords(verdict, x, y)
	case n.Op.IsEquality() || k == dt.Null:
		return compareData(verdict, x, y)
	case n.Args[0].Undeclared && n.Args[1].Undeclared:
		return strict2(x, y, p.orderUndeclared(n, verdict))
	}
	collation := p.locale.Collation()
	return strict2(x, y, func(_ *Frame, a, b dt.Value) dt.Value {
		return verdict.givenOrder(collation.Compare(a.Data(), b.Data()))
	})
}

// The commonest comparisons spell out strict2, which spares them a call.

//go:noinline
func compareWords(verdict verdicts, x, y operand) Op {
	return func(f *Frame) dt.Value {
		if a, b := x.get(f), y.get(f); !a.IsNull() && !b.IsNull() {
			return verdict.given(a.Int() < b.Int(), a.Int() > b.Int())
		}
		return dt.NullValue()
	}
}

//go:noinline
func compareFloats(verdict verdicts, x, y operand) Op {
	return func(f *Frame) dt.Value {
		if a, b := x.get(f), y.get(f); !a.IsNull() && !b.IsNull() {
			return verdict.given(a.Float() < b.Float(), a.Float() > b.Float())
		}
		return dt.NullValue()
	}
}

//go:noinline
func compareData(verdict verdicts, x, y operand) Op {
	return func(f *Frame) dt.Value {
		if a, b := x.get(f), y.get(f); !a.IsNull() && !b.IsNull() {
			return verdict.given(a.Data() != b.Data(), false)
		}
		return dt.NullValue()
	}
}

// compareFloatInput and compareExactInput compare an input with a constant, as most rules do.
//
//go:noinline
func compareFloatInput(verdict verdicts, slot int, bound float64) Op {
	return func(f *Frame) dt.Value {
		if a := f.Slots[slot]; !a.IsNull() {
			return verdict.given(a.Float() < bound, a.Float() > bound)
		}
		return dt.NullValue()
	}
}

//go:noinline
func compareExactInput(verdict verdicts, slot int, bound int64) Op {
	return func(f *Frame) dt.Value {
		switch a := f.Slots[slot]; {
		case a.Exact().IsInt64():
			return verdict.given(a.Int() < bound, a.Int() > bound)
		case a.IsNull():
			return dt.NullValue()
		default: // beyond any bound
			return verdict.given(a.Exact().Hi < 0, a.Exact().Hi >= 0)
		}
	}
}

func compareExact(verdict verdicts, x operand, aScale int, y operand, bScale int) Op {
	return strict2(x, y, func(_ *Frame, a, b dt.Value) dt.Value {
		return verdict.givenOrder(dec.Compare(a.Exact(), aScale, b.Exact(), bScale))
	})
}

// orderUndeclared orders two undeclared texts, which may be numbers or dates that SQLite holds as text.
// ISO dates are ordered in time. For numbers and other dates the order of strings would be silently wrong.
func (p *planner) orderUndeclared(n *check.Node, verdict verdicts) operator {
	l := p.locale
	collation := l.Collation()
	if !l.FormatsKnown() {
		l = locale.Default() // good enough to see a number or a date, whose value is not used
	}
	return func(f *Frame, a, b dt.Value) dt.Value {
		if x, ok := calendar.ParsePlain(a.Data()); ok {
			if y, ok := calendar.ParsePlain(b.Data()); ok {
				return verdict.given(x < y, x > y)
			}
		}
		aGroups, aDigits := countDigits(a.Data())
		bGroups, bDigits := countDigits(b.Data())
		if aGroups == 0 || bGroups == 0 {
			return verdict.givenOrder(collation.Compare(a.Data(), b.Data()))
		}
		s, t := wstr.UTF8(a.Data()), wstr.UTF8(b.Data())
		if isNumber(l, s) && isNumber(l, t) {
			return f.Fail(n, misordered("numbers", "DT_R8"))
		}
		// This is a code such as AB-123. The only time with one number is like 5 PM.
		if aGroups == 1 && aDigits > 2 || bGroups == 1 && bDigits > 2 {
			return verdict.givenOrder(collation.Compare(a.Data(), b.Data()))
		}
		x, xProblem := l.ReadDate(s, locale.Strict)
		y, yProblem := l.ReadDate(t, locale.Strict)
		switch {
		case !isDate(xProblem) || !isDate(yProblem) || x.HasDate != y.HasDate:
			return verdict.givenOrder(collation.Compare(a.Data(), b.Data()))
		case x.ISO && y.ISO:
			return verdict.givenOrder(cmp.Compare(x.UTC(), y.UTC()))
		case x.HasDate:
			return f.Fail(n, misordered("dates", "DT_DBTIMESTAMP"))
		}
		return f.Fail(n, misordered("times", "DT_DBTIME"))
	}
}

// countDigits counts the digits in s, and the groups that they stand in.
func countDigits(s string) (groups, digits int) {
	for i := range len(s) {
		if s[i]-'0' <= 9 {
			digits++
			if i == 0 || s[i-1]-'0' > 9 {
				groups++
			}
		}
	}
	return groups, digits
}

func isNumber(l *locale.Locale, s string) bool {
	_, problem := l.ReadNumber(s, locale.Strict)
	return problem == locale.None || problem == locale.Separators && strings.Count(s, ".") < 2 // 04.03.2019 is none
}

func isDate(p locale.Problem) bool { return p != locale.Malformed && p != locale.NoSuchDate }

func misordered(what, declaration string) *diag.Error {
	return diag.New(diag.Conversion, diag.None,
		"both sides are text that reads as %s, which as strings would be ordered wrongly", what).
		Advise("Declare both by putting (%s) before their names, or (DT_WSTR) to order them as strings", declaration)
}
