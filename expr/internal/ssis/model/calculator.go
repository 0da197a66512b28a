package model

import (
	"errors"
	"fmt"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
)

// calculator evaluates and converts the values of one package, with one reading of the clock.
// What it returns outlives its next use.
type calculator struct {
	evaluator expr.Evaluator
	arena     dt.Arena
	budget    *budget
}

// newCalculator reads the clock at the first need if now is zero.
func newCalculator(b *budget, now time.Time) *calculator {
	c := &calculator{budget: b}
	c.evaluator.Now = now
	c.arena.Clock = &dt.Clock{Now: &c.evaluator.Now}
	c.arena.SetLimits(dt.MaxValueSize, dt.MaxRowMemory)
	return c
}

func (c *calculator) eval(p *expr.Program, args []expr.Value) (expr.Value, *expr.Error) {
	v, err := c.evaluator.Eval(p, args)
	if err != nil {
		return expr.Value{}, asError(err)
	}
	return c.keep(variant.Value(v)), nil
}

func (c *calculator) keep(v variant.Value) expr.Value {
	kept := expr.Value(v.Clone())
	c.budget.spend(len(kept.Bytes()))
	return kept
}

// apply runs a conversion that takes a value as it comes from outside, with its text unchecked.
func (c *calculator) apply(conversion convert.Func, v expr.Value, to dt.Type) (expr.Value, *expr.Error) {
	c.arena.Reset()
	raw := variant.Value(v).Raw()
	if conversion != nil {
		var err *diag.Error
		raw, err = conversion(&c.arena, raw)
		if err != nil {
			return expr.Value{}, &expr.Error{Code: expr.Code(err.Code), Message: err.Message}
		}
	}
	return c.keep(variant.Export(&c.arena, raw, variant.NewTag(to))), nil
}

// readAs converts by the strict rules for an input of that type.
func (c *calculator) readAs(v expr.Value, to expr.Type, localeID int) (expr.Value, *expr.Error) {
	if v.IsNull() {
		return v, nil
	}
	return c.apply(convert.Read(Inner(v.Type()), Inner(to), usableLocale(localeID)), v, Inner(to))
}

// cast converts the result of an expression to the type of the variable that takes it.
func (c *calculator) cast(v expr.Value, to expr.Type, localeID int) (expr.Value, *expr.Error) {
	if v.IsNull() || v.Kind() == expr.KindText && to.Kind() == expr.KindText {
		return v, nil
	}
	from := Inner(v.Type())
	if from.Kind.HoldsText() {
		from = dt.Of(dt.WStr)
	}
	if !dt.CanCast(from.Kind, Inner(to).Kind) {
		return expr.Value{}, &expr.Error{Code: expr.CodeType, Message: fmt.Sprintf("a %s cannot become a %s", v.Type(), to)}
	}
	l := usableLocale(localeID)
	return c.apply(convert.Then(convert.Read(from, from, l), convert.Cast(from, Inner(to), l)), v, Inner(to))
}

// read converts the text that a package saved for a value. SSIS writes it in en-US whatever the
// package's locale, so that is only the second guess, for files that something else wrote.
func (c *calculator) read(text string, to expr.Type, localeID int) (expr.Value, bool) {
	saved := expr.Text(text)
	if !c.budget.spend(len(text)) || to.Kind() == expr.KindText {
		return saved, true
	}
	conversion := c.readAs
	if to.Kind() == expr.KindTime { // day zero is saved as a time alone, which only a cast takes for a date
		conversion = c.cast
	}
	v, err := conversion(saved, to, locale.DefaultID)
	if err != nil {
		v, _ = conversion(saved, to, localeID) // NULL says that it failed
	}
	return v, !v.IsNull()
}

// usableLocale returns the locale with that id, or en-US in place of one that is not supported.
func usableLocale(id int) *locale.Locale {
	if l := locale.Find(int64(id)); l != nil {
		return l
	}
	return locale.Default()
}

// asError returns an error of package expr as what it always is.
func asError(err error) *expr.Error {
	e, _ := errors.AsType[*expr.Error](err)
	return e
}
