package expr

import (
	"sync"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/bind"
)

// Program is a compiled expression. It is safe for concurrent use.
type Program struct{ bound bind.Program }

// Compile checks an expression against the names of its inputs. Names that it does not use are ignored.
//
// Types are checked here as far as they are declared. What depends on an undeclared input
// is checked when a value of a new type first comes for it, before that row is evaluated.
func Compile(text string, names ...string) (*Program, error) {
	return compile(text, names, false)
}

// CompileRule is Compile for an expression over the columns of a table. Its result must be
// Boolean, and columns may share a name as long as the rule does not use it.
func CompileRule(text string, columns ...string) (*Program, error) {
	return compile(text, columns, true)
}

func compile(text string, names []string, rule bool) (*Program, error) {
	p := new(Program)
	if err := p.bound.Compile(text, names, rule); err != nil {
		return nil, newError(text, err)
	}
	return p, nil
}

// Uses returns the positions of the names whose values p reads, in rising order. The others may be NULL.
func (p *Program) Uses() []int { return p.bound.Uses() }

// ReadsClock reports whether the expression asks for the time, and no name pins it.
func (p *Program) ReadsClock() bool { return p.bound.ReadsClock }

// Size estimates the bytes that p holds. It grows, up to a bound, as undeclared inputs bring new types.
func (p *Program) Size() int { return p.bound.Size() }

// Type returns the type of the result for these values, one for each name, without evaluating.
// Only the types of undeclared values matter.
func (p *Program) Type(args ...Value) (Type, error) {
	t, err := p.bound.Type(innerValues(args))
	if err != nil {
		return Type{}, newError(p.bound.Text, err)
	}
	return publicType(t), nil
}

var evaluators = sync.Pool{New: func() any { return new(Evaluator) }}

// Eval evaluates p with one value for each name. If the only errors are truncations,
// it returns the first of them together with the result of going on with the cut values.
func (p *Program) Eval(args ...Value) (Value, error) {
	e := evaluators.Get().(*Evaluator)
	v, err := e.Eval(p, args)
	v = Value(variant.Value(v).Clone())
	e.Now = time.Time{}
	e.runner.Release()
	evaluators.Put(e)
	return v, err
}

// Explain is Evaluator.Explain with the defaults.
func (p *Program) Explain(args ...Value) (string, error) { return new(Evaluator).Explain(p, args) }
