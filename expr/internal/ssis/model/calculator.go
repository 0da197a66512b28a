package model

import (
	"bytes"
	"errors"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

const localeSetting = "@[System::LocaleID]"

// calculator evaluates and converts the values of one package, with one reading of the clock.
type calculator struct {
	evaluator   expr.Evaluator
	conversions map[conversion]*expr.Program
	budget      *budget
}

// conversion is an expression over one input, x, and the declaration of that input.
type conversion struct{ source, declaration string }

func newCalculator(b *budget) *calculator {
	return &calculator{conversions: map[conversion]*expr.Program{}, budget: b}
}

// eval returns a result that outlives the next evaluation.
func (c *calculator) eval(p *expr.Program, args []expr.Value) (expr.Value, *expr.Error) {
	v, err := c.evaluator.Eval(p, args)
	if err != nil {
		return expr.Value{}, fault(err)
	}
	c.budget.spend(len(v.Bytes()))
	switch v.Kind() {
	case expr.KindText:
		return expr.Text(string(v.Bytes())), nil
	case expr.KindBytes:
		return expr.Bytes(bytes.Clone(v.Bytes())), nil
	case expr.KindGUID:
		return expr.GUID(v.GUID()), nil
	default:
		return v, nil
	}
}

func (c *calculator) convert(how conversion, v expr.Value, localeID int) (expr.Value, *expr.Error) {
	p := c.conversions[how]
	if p == nil {
		var err error
		if p, err = expr.Compile(how.source, how.declaration, localeSetting); err != nil {
			return expr.Value{}, fault(err)
		}
		c.conversions[how] = p
	}
	return c.eval(p, []expr.Value{v, expr.Int(int64(usableLocale(localeID).ID))})
}

// cast converts the result of an expression to the type of the variable that takes it.
func (c *calculator) cast(v expr.Value, to expr.Type, localeID int) (expr.Value, *expr.Error) {
	spelling := to.String()
	switch _, bounded := to.Length(); {
	case v.IsNull(), v.Kind() == expr.KindText && to.Kind() == expr.KindText:
		return v, nil
	case to.Kind() == expr.KindText && !bounded:
		spelling += ",4000" // a cast needs a length, where a variable has none
	}
	return c.convert(conversion{"(" + spelling + ")x", declared(v.Type())}, v, localeID)
}

// read converts the text that a package saved for a value. SSIS writes it in en-US whatever the
// package's locale, so that is only the second guess, for files that something else wrote.
func (c *calculator) read(text string, to expr.Type, localeID int) (expr.Value, bool) {
	saved := expr.Text(text)
	if !c.budget.spend(len(text)) || to.Kind() == expr.KindText {
		return saved, true
	}
	how := conversion{"x", declared(to)}
	if to.Kind() == expr.KindTime { // day zero is saved as a time alone, which only a cast takes for a date
		how = conversion{"(" + to.String() + ")x", declared(saved.Type())}
	}
	v, err := c.convert(how, saved, locale.DefaultID)
	if err != nil {
		v, _ = c.convert(how, saved, localeID)
	}
	return v, !v.IsNull()
}

func declared(t expr.Type) string { return expr.Input{Name: "x", Type: t}.String() }

// usableLocale returns the locale with that id, or en-US in place of one that is not supported.
func usableLocale(id int) *locale.Locale {
	if l := locale.Find(int64(id)); l != nil {
		return l
	}
	return locale.Default()
}

// fault returns an error of package expr as what it always is.
func fault(err error) *expr.Error {
	e, _ := errors.AsType[*expr.Error](err)
	return e
}
