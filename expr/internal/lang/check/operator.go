package check

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

func (c *Checker) unary(x *syntax.Unary) (*Node, *diag.Error) {
	operand, err := c.operand(x.X)
	if err != nil {
		return nil, err
	}
	switch k := operand.Type.Kind; {
	case x.Op == syntax.Not:
		operand, err = c.boolean(operand, diag.UnaryUnsupported, "the operand of !")
	case x.Op == syntax.Sub && k.IsUnsigned():
		err = c.mismatch(operand, diag.UnaryUnsupported, "the operand of -", "a signed number", dt.Of(dt.I8))
	case x.Op == syntax.Sub && !k.IsNumber() && k != dt.Null:
		err = c.mismatch(operand, diag.UnaryUnsupported, "the operand of -", "a number", dt.Of(dt.R8))
	case x.Op == syntax.Complement && !k.IsInteger() && k != dt.Null:
		err = c.mismatch(operand, diag.UnaryUnsupported, "the operand of ~", "an integer", dt.Of(dt.I4))
	}
	if err != nil {
		return nil, err
	}
	return &Node{Form: Unary, Type: operand.Type, Span: x.Span(), At: x.Span(), Op: x.Op, Args: []*Node{operand}}, nil
}

// boolean returns n as a Boolean, which its role needs it to be.
func (c *Checker) boolean(n *Node, number diag.Number, role string) (*Node, *diag.Error) {
	n = adapted(n, dt.Of(dt.Bool))
	if n.Type.Kind != dt.Bool {
		return nil, c.mismatch(n, number, role, "a Boolean", dt.Of(dt.Bool))
	}
	return n, nil
}

// binary completes n, which has its operator and two operands.
func (c *Checker) binary(n *Node) (err *diag.Error) {
	switch {
	case n.Op == syntax.And || n.Op == syntax.Or:
		n.Form = Logic
		n.Type = dt.Of(dt.Bool)
		isString := func(arg *Node) bool { return arg.Type.Kind == dt.WStr && !arg.Undeclared }
		if n.Op == syntax.Or && slices.ContainsFunc(n.Args, isString) {
			return c.refuse(n, diag.BinaryUnsupported).Advise(`|| means "or"; join strings with +`)
		}
		for i := 0; i < len(n.Args) && err == nil; i++ {
			n.Args[i], err = c.boolean(n.Args[i], diag.BinaryUnsupported, "an operand of "+string(n.Op))
		}
		return err
	case n.Op.IsComparison():
		return c.compare(n)
	}
	return c.arithmetic(n)
}

func (c *Checker) arithmetic(n *Node) *diag.Error {
	n.Form = Arithmetic
	adaptNulls(n)
	a, b := n.Args[0].Type, n.Args[1].Type
	switch {
	case a.Kind == dt.Null && b.Kind == dt.Null:
		return nil
	case n.Op == syntax.Add && a.Kind == dt.WStr && b.Kind == dt.WStr:
		n.Form = Concat
		n.Type = computedString(a.Length+b.Length, a, b)
		return nil
	case n.Op == syntax.Add && a.Kind == b.Kind && a.Kind.IsBLOB():
		n.Form = Concat
		n.Type = a
		return c.sameCodePage(n.Args[0], n.Args[1], diag.BinaryCodePage)
	case !a.Kind.IsNumber() || !b.Kind.IsNumber():
		return c.operandsMismatch(n)
	case (n.Op == syntax.Mod || n.Op.IsBitwise()) && (!a.Kind.IsInteger() || !b.Kind.IsInteger()):
		return c.refuse(n, diag.BinaryUnsupported).Advise("It takes only integers; cast with (DT_I8)")
	case n.Op.IsBitwise() && a.Kind.IsSigned() != b.Kind.IsSigned():
		return c.refuse(n, diag.SignMismatch).Advise("Cast one, so that both are signed or both unsigned")
	}
	rule := dt.SumType
	switch n.Op {
	case syntax.Mul:
		rule = dt.ProductType
	case syntax.Div:
		rule = dt.QuotientType
	}
	var err *diag.Error
	n.Type, err = c.promote(n, n.Args, rule)
	return err
}

// promote converts two numbers to the kind in which they meet, and returns the type of their result.
// In DT_NUMERIC each keeps its own scale, and rule gives the result.
func (c *Checker) promote(n *Node, pair []*Node, rule func(a, b dt.Type) dt.Type) (dt.Type, *diag.Error) {
	a, b := pair[0].Type, pair[1].Type
	kind, ok := dt.Promote(a.Kind, b.Kind)
	if !ok {
		return a, c.refuse(n, diag.SignMismatch).
			Advise("No type holds both; cast one to (DT_NUMERIC,20,0), or to the other's type")
	}
	if kind == dt.Numeric {
		pair[0] = converted(Implicit, pair[0], a.AsNumeric())
		pair[1] = converted(Implicit, pair[1], b.AsNumeric())
		return rule(a, b), nil
	}
	return convertBoth(pair, dt.Of(kind)), nil
}

func convertBoth(pair []*Node, t dt.Type) dt.Type {
	pair[0] = converted(Implicit, pair[0], t)
	pair[1] = converted(Implicit, pair[1], t)
	return t
}

// computedString returns DT_WSTR of that length, or of open length if any of the types it comes from has.
func computedString(length int, from ...dt.Type) dt.Type {
	for _, t := range from {
		if t.Length == dt.Open {
			return dt.Of(dt.WStr)
		}
	}
	return dt.ComputedString(length)
}

func (c *Checker) compare(n *Node) (err *diag.Error) {
	n.Form = Compare
	n.Type = dt.Of(dt.Bool)
	for i, side := range n.Args {
		n.Args[i] = forComparison(side, n.Args[1-i].Type)
	}
	a, b := n.Args[0].Type, n.Args[1].Type
	switch {
	case a.Kind == dt.Null && b.Kind == dt.Null:
	case a.Kind.IsNumber() && b.Kind.IsNumber():
		_, err = c.promote(n, n.Args, dt.UnionType)
	case sameTemporalGroup(a.Kind, b.Kind):
		convertBoth(n.Args, dt.CommonTemporal(a, b))
	case a.Kind != b.Kind:
		err = c.operandsMismatch(n)
	case a.Kind == dt.WStr:
	case !n.Op.IsEquality():
		err = c.refuse(n, diag.BinaryUnsupported).Advise("That type has no order; it takes only == and !=")
	default:
		err = c.sameCodePage(n.Args[0], n.Args[1], diag.BinaryCodePage)
	}
	return err
}

// forComparison prepares one side of a comparison for the type of the other.
// Text that stands for a date keeps all its digits, whatever the other side has.
func forComparison(n *Node, other dt.Type) *Node {
	if other.Kind.IsTemporal() && n.Type.Kind == dt.WStr {
		if other.Kind.IsTime() {
			other = dt.Finest(dt.DBTime2)
		} else {
			other = dt.Finest(max(min(other.Kind, dt.DBTimestampOffset), dt.DBTimestamp2))
		}
		if n.Form == Constant && !n.Value.IsNull() {
			return converted(Implicit, n, other)
		}
	}
	return adapted(n, other)
}

func sameTemporalGroup(a, b dt.Kind) bool {
	return a.IsDate() && b.IsDate() || a.IsTime() && b.IsTime()
}

func (c *Checker) conditional(x *syntax.Conditional) (*Node, *diag.Error) {
	n := &Node{Form: Conditional, Span: x.Span(), At: x.Span(), Op: "? :", Args: make([]*Node, 3)}
	var err *diag.Error
	n.Args[0], err = c.operand(x.If)
	if err != nil {
		return nil, err
	}
	n.Args[0], err = c.boolean(n.Args[0], diag.ConditionType, "the condition of ? :")
	if err != nil {
		return nil, err
	}
	branches := n.Args[1:]
	for i, branch := range [...]syntax.Expr{x.Then, x.Else} {
		branches[i], err = c.operatorOperand(branch, diag.BranchStr)
		if err != nil {
			return nil, err
		}
	}
	adaptPair(branches)
	switch a, b := branches[0].Type, branches[1].Type; {
	case a.Kind.IsNumber() && b.Kind.IsNumber():
		n.Type, err = c.promote(n, branches, dt.UnionType)
		convertBoth(branches, n.Type)
	case sameTemporalGroup(a.Kind, b.Kind):
		n.Type = convertBoth(branches, dt.CommonTemporal(a, b))
	case a.Kind != b.Kind:
		err = c.operandsMismatch(n)
	case a.Kind == dt.WStr:
		n.Type = computedString(max(a.Length, b.Length), a, b)
	default:
		n.Type = a
		err = c.sameCodePage(branches[0], branches[1], diag.BranchCodePage)
		if a.Length != dt.Open && (b.Length > a.Length || b.Length == dt.Open) {
			n.Type = b
		}
	}
	if err != nil {
		return nil, err.At(x.Then.Span().To(x.Else.Span()))
	}
	return n, nil
}
