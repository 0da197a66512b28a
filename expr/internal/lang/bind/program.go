// Package bind matches the names in an expression with the arguments of a call, and chooses a plan for each row.
//
// A Program is checked once against its names. It then keeps a plan for each locale and each
// combination of types that its undeclared inputs turn out to have. A Runner takes a row through the plan that fits it.
package bind

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// Program is a compiled expression. It is safe for concurrent use.
type Program struct {
	Text       string
	ReadsClock bool // whether it asks for the time, and no name pins that

	root      syntax.Expr
	rule      bool // whether the result must be Boolean
	arguments int
	slots     []slot
	slotOf    map[syntax.Name]int
	settings  settings
	treeSize  int // estimated bytes of one tree of the expression
	plans     plans
}

const bytesPerNode = 400

// Compile prepares p. A rule must be Boolean, and may be given a name twice if it does not use it.
func (p *Program) Compile(text string, names []string, rule bool) *diag.Error {
	p.Text = text
	p.rule = rule
	p.arguments = len(names)
	arguments, err := parseArguments(names, rule)
	if err != nil {
		return err
	}
	p.settings, err = findSettings(arguments)
	if err != nil {
		return err
	}
	file, err := syntax.Parse(text)
	if err != nil {
		return err
	}
	p.root = file.Root
	m := newMatcher(arguments)
	tree, err := p.check(m.bind)
	if err != nil {
		return err
	}
	p.slots = m.slots
	p.slotOf = m.slotOf
	p.treeSize = len(text)
	tree.Walk(func(n *check.Node) {
		p.treeSize += bytesPerNode
		p.ReadsClock = p.ReadsClock || n.ReadsClock() && p.settings[localClockSetting] == absent
	})
	return nil
}

func (p *Program) check(resolve func(syntax.Name) (check.Binding, *diag.Error)) (*check.Node, *diag.Error) {
	checker := check.Checker{Text: p.Text, OverTable: p.rule, Resolve: resolve, Fold: eval.Fold}
	if p.rule {
		return checker.Condition(p.root)
	}
	return checker.Expression(p.root)
}

// checkWith checks the expression with a type for each undeclared slot; nil is NULL.
func (p *Program) checkWith(tags []*variant.Tag) (*check.Node, *diag.Error) {
	return p.check(func(name syntax.Name) (check.Binding, *diag.Error) {
		index := p.slotOf[name]
		b := check.Binding{Slot: index, Type: p.slots[index].Declared}
		b.Declared = b.Type.Kind != dt.Null
		if !b.Declared && tags[index] != nil {
			b.Type = tags[index].Type
		}
		return b, nil
	})
}

// Uses returns the positions of the arguments that p reads, in rising order.
func (p *Program) Uses() []int {
	positions := slices.Clone(p.settings[:])
	for _, s := range p.slots {
		positions = append(positions, s.position)
	}
	slices.Sort(positions)
	return slices.DeleteFunc(slices.Compact(positions), func(position int) bool { return position == absent })
}

// Size estimates the bytes that p holds.
func (p *Program) Size() int { return p.treeSize + int(p.plans.size.Load()) }

// Type returns the type of the result for these values, without evaluating.
func (p *Program) Type(args []variant.Value) (dt.Type, *diag.Error) {
	if err := p.checkCount(args); err != nil {
		return dt.Type{}, err
	}
	if p.settings[localeSetting] != absent {
		if _, err := p.settings.apply(new(Runner).reset(p, Context{}), args); err != nil {
			return dt.Type{}, err
		}
	}
	tree, err := p.checkWith(p.tagsOf(args))
	if err != nil {
		return dt.Type{}, p.typeError(err, args)
	}
	return tree.Type, nil
}

func (p *Program) checkCount(args []variant.Value) *diag.Error {
	if len(args) == p.arguments {
		return nil
	}
	return diag.New(diag.Usage, diag.None, "the program has %d names, but got %d values", p.arguments, len(args)).
		Advise("Pass one value for each name, in the same order")
}
