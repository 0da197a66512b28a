package check

import (
	"fmt"
	"math"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

func (c *Checker) cast(x *syntax.Cast) (*Node, *diag.Error) {
	to, err := c.typeOf(&x.To, false)
	if err != nil {
		return nil, err
	}
	operand, err := c.check(x.X)
	if err != nil {
		return nil, err
	}
	if err := c.checkCast(operand, to); err != nil {
		return nil, err.At(x.Span())
	}
	n := converted(Cast, operand, to)
	n.Span, n.At = x.Span(), x.Span()
	return n, nil
}

func (c *Checker) checkCast(n *Node, to dt.Type) *diag.Error {
	from := n.Type
	if from.Kind == dt.Text && to.CodePage != 0 && to.CodePage != from.CodePage {
		return diag.New(diag.Type, diag.CastCodePageMismatch,
			"cannot cast %s (%s) to %s: the code pages differ", c.text(n), from, to).
			Advise("Cast it to DT_NTEXT first")
	}
	if dt.CanCast(from.Kind, to.Kind) {
		return nil
	}
	err := diag.New(diag.Type, diag.IllegalCast, "cannot cast %s (%s) to %s", c.text(n), from, to)
	switch {
	case from.Kind == dt.Text:
		return err.Advise("Cast it to (DT_STR,n,%d) first", from.CodePage)
	case from.Kind == dt.Image:
		return err.Advise("Cast it to DT_BYTES, DT_TEXT or DT_NTEXT first")
	case from.Kind.IsNumber() && to.Kind.IsTemporal():
		return err.Advise("For days since 1899-12-30, cast it with (DT_DATE)(DT_R8) first")
	case from.Kind.IsTemporal() && to.Kind.IsNumber():
		return err.Advise("For days since 1899-12-30, cast it with (DT_R8)(DT_DATE) first; for a part of it, use DATEPART")
	}
	return err.Advise("Cast it to (DT_WSTR,n) first")
}

// Declared returns the type in the declaration of an input, where a length may be left out.
func (c *Checker) Declared(name *syntax.TypeName) (dt.Type, *diag.Error) { return c.typeOf(name, true) }

func (c *Checker) typeOf(name *syntax.TypeName, declaration bool) (dt.Type, *diag.Error) {
	t := dt.Of(name.Kind)
	parameters := name.Kind.Parameters()
	if declaration && len(name.Parameters) < len(parameters) && parameters[0] == dt.Length {
		parameters = parameters[1:]
		if t.Kind == dt.Str && len(name.Parameters) == 0 {
			t.CodePage = codepage.Western
			parameters = nil
		}
	}
	if len(parameters) != len(name.Parameters) {
		return t, diag.New(diag.Type, diag.CastParameter, "%s takes %s, not %d", t.Kind,
			count(len(t.Kind.Parameters()), "parameter"), len(name.Parameters)).
			Advise("%s", spelling(t.Kind)).At(name.Span())
	}
	for i, parameter := range parameters {
		n, err := c.operand(name.Parameters[i])
		if err != nil {
			return t, err
		}
		v, known := c.constant(n)
		if !known || !n.Type.Kind.IsInteger() {
			return t, diag.New(diag.Type, diag.CastParameter,
				"the %s of %s must be an integer that is known when compiling", parameter, t.Kind).
				Advise("%s", spelling(t.Kind)).At(n.Span)
		}
		if err := checkParameter(t, parameter, v.Count()); err != nil {
			return t, err.At(n.Span)
		}
		*t.Parameter(parameter) = int(v.Count())
	}
	return t, nil
}

func checkParameter(t dt.Type, parameter dt.Parameter, n int64) *diag.Error {
	low := 0
	high := calendar.MaxScale
	number := diag.CastScale
	switch {
	case parameter == dt.CodePage:
		if n > math.MaxUint16 || codepage.Find(int(n)) == nil {
			return diag.New(diag.Type, diag.CastCodePage, "%d is not a supported code page", n).
				Advise("%s, where Western Europe is %d and UTF-8 is %d", spelling(t.Kind), codepage.Western, codepage.UTF8)
		}
		return nil
	case parameter == dt.Length:
		high = math.MaxInt32
		number = diag.CastLength
	case parameter == dt.Precision:
		low = 1
		high = dec.MaxDigits
		number = diag.CastPrecision
	case t.Kind == dt.Numeric:
		high = t.Precision
	case t.Kind == dt.Decimal:
		high = dt.MaxDecimalScale
	}
	if n < int64(low) || n > int64(high) {
		return diag.New(diag.Type, number, "%s cannot have the %s %d", t.Kind, parameter, n).
			Advise("Use one from %d to %d", low, high)
	}
	return nil
}

// spelling shows how a cast to k is written.
func spelling(k dt.Kind) string {
	parts := []string{k.String()}
	for _, parameter := range k.Parameters() {
		parts = append(parts, string(parameter))
	}
	return "Write (" + strings.Join(parts, ", ") + ")"
}

func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
