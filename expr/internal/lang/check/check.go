package check

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Binding is what a name stands for.
type Binding struct {
	Slot     int
	Type     dt.Type
	Declared bool
}

// Checker checks one expression.
type Checker struct {
	Text string
	// OverTable says that the inputs are the columns of a query, which changes how one is declared.
	OverTable bool
	// Resolve looks a name up.
	Resolve func(syntax.Name) (Binding, *diag.Error)
	// Fold evaluates a node that reads no input and no clock.
	Fold func(*Node) (dt.Value, *diag.Error)

	links  int // how many links of chains were checked
	shared map[repeat]sharedLink
	leaves map[string]*Node
}

// Expression returns the typed tree of x.
func (c *Checker) Expression(x syntax.Expr) (*Node, *diag.Error) {
	n, err := c.check(x)
	if err == nil && n.Form == Input {
		n = widened(n)
	}
	return n, err
}

// Condition is Expression for one that has to be Boolean.
func (c *Checker) Condition(x syntax.Expr) (*Node, *diag.Error) {
	n, err := c.operand(x)
	if err != nil {
		return nil, err
	}
	return c.boolean(n, diag.None, "a rule")
}

// widened turns DT_STR into DT_WSTR, which it is everywhere but in an outermost cast.
func widened(n *Node) *Node {
	if n.Type.Kind != dt.Str {
		return n
	}
	return converted(Implicit, n, dt.ComputedString(n.Type.Length))
}

func (c *Checker) operand(x syntax.Expr) (*Node, *diag.Error) {
	n, err := c.check(x)
	if err != nil {
		return nil, err
	}
	return widened(n), nil
}

// operatorOperand is operand for ? : and the binary operators, which SSIS does not let take a bare NULL(DT_STR, ...).
func (c *Checker) operatorOperand(x syntax.Expr, number diag.Number) (*Node, *diag.Error) {
	n, err := c.check(x)
	if err != nil {
		return nil, err
	}
	if n.Form == Constant && n.Type.Kind == dt.Str {
		return nil, diag.New(diag.Type, number, "NULL(DT_STR, ...) cannot be a branch or an operand").
			Advise("Write NULL(DT_WSTR,%d), or cast it: (%s)NULL(%[2]s)", n.Type.Length, n.Type).At(n.Span)
	}
	return widened(n), nil
}

func (c *Checker) check(x syntax.Expr) (*Node, *diag.Error) {
	switch x := syntax.Unparen(x).(type) {
	case *syntax.Literal:
		return &Node{Form: Constant, Type: x.Type, Span: x.Span(), Value: x.Value}, nil
	case *syntax.Null:
		t, err := c.typeOf(&x.Of, false)
		return &Node{Form: Constant, Type: t, Span: x.Span(), Value: dt.NullValue()}, err
	case *syntax.Reference:
		b, err := c.Resolve(x.Name)
		if err != nil {
			return nil, err.At(x.Span())
		}
		return &Node{Form: Input, Type: b.Type, Span: x.Span(), At: x.Span(), Slot: b.Slot, Undeclared: !b.Declared}, nil
	case *syntax.Cast:
		return c.cast(x)
	case *syntax.Unary:
		return c.unary(x)
	case *syntax.Chain:
		return c.chain(x)
	case *syntax.Conditional:
		return c.conditional(x)
	default:
		return c.call(x.(*syntax.Call))
	}
}

// constant evaluates n, and reports whether it is known when compiling.
func (c *Checker) constant(n *Node) (v dt.Value, known bool) {
	known = true
	n.Walk(func(n *Node) { known = known && n.Form != Input && !n.ReadsClock() })
	if !known {
		return v, false
	}
	v, err := c.Fold(n)
	return v, err == nil && !v.IsNull()
}

// text returns how n is written, for a message.
func (c *Checker) text(n *Node) string { return phrase.Shorten(c.Text[n.Span.Start:n.Span.End]) }
