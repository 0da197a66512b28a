package check

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// An undeclared input has the type of its value, but SQLite has no Booleans, dates or GUIDs,
// and its NULL has no type. This file lets the context of such an input decide.

// adapted returns n as want if n's type is open to that, and otherwise as it is.
func adapted(n *Node, want dt.Type) *Node {
	k := n.Type.Kind
	notInSQLite := k == dt.I8 && want.Kind == dt.Bool || k == dt.WStr && (want.Kind.IsTemporal() || want.Kind == dt.GUID)
	switch {
	case k == dt.Null && want.Kind == dt.Bool && (n.Form == Arithmetic || n.Form == Unary):
		// No value could make it a Boolean.
	case k == dt.Null:
		return n.retyped(nullType(want), n.Args...)
	case n.Undeclared && notInSQLite:
		return converted(Infer, n, want)
	case n.Form == Conditional && notInSQLite:
		if a, b := adapted(n.Args[1], want), adapted(n.Args[2], want); a.Type == want && b.Type == want {
			return n.retyped(want, n.Args[0], a, b)
		}
	case n.replacesUntyped && (k == dt.WStr && want.Kind.IsNumber() || k.IsNumber() && want.Kind == dt.WStr):
		// The rows that are not NULL would cast the replacement to the type wanted here.
		n = n.retyped(nullType(want), n.Args[0], converted(Implicit, n.Args[1], nullType(want)))
		n.overruled = true
	}
	return n
}

func (n *Node) retyped(t dt.Type, args ...*Node) *Node {
	changed := *n
	changed.Type = t
	changed.Args = args
	return &changed
}

// adaptPair lets each of two alternatives take its type from the other.
func adaptPair(pair []*Node) {
	for i, n := range pair {
		other := pair[1-i]
		n.likeNull = n.Undeclared && !other.Undeclared && other.Form != Infer && nullType(other.Type) == n.Type
		pair[i] = adapted(n, other.Type)
		n.likeNull = n.likeNull || pair[i].Form == Infer
	}
}

// adaptNulls lets a NULL operand of arithmetic take its type from the other operand.
func adaptNulls(n *Node) {
	for i, operand := range n.Args {
		if operand.Type.Kind != dt.Null && !operand.replacesUntyped {
			continue
		}
		other := n.Args[1-i].Type
		if other.Kind.IsUnsigned() && other.Kind != dt.UI8 && !n.Op.IsBitwise() {
			other = dt.Of(dt.I8)
		}
		if other.Kind.IsNumber() || n.Op == syntax.Add && other.Kind != dt.Bool {
			n.Args[i] = adapted(operand, other)
		}
	}
}

// nullType returns the type of a NULL beside a t: that of the rows which are not NULL, where that can be told.
func nullType(t dt.Type) dt.Type {
	switch {
	case t.Kind.IsSigned():
		return dt.Of(dt.I8)
	case t.Kind == dt.WStr, t.Kind == dt.Bytes:
		return dt.Of(t.Kind)
	}
	return t
}

// NullSensitive calls mark for each undeclared input that a tree cannot take as NULL, because
// a tree checked with that NULL might give another result. For every other input one tree serves
// both kinds of row, which spares a compilation for each combination of NULLs.
//
// A NULL makes everything above it NULL, whatever the types, up to the first ? : or REPLACENULL.
// There its type can reach the other alternative.
func NullSensitive(root *Node, mark func(slot int)) {
	// In these rare trees the type of one NULL can decide whether another part is legal.
	always := false
	root.Walk(func(n *Node) { always = always || n.Type.Kind == dt.UI8 || n.overruled })

	var visit func(n *Node, typeMatters bool)
	visit = func(n *Node, typeMatters bool) {
		if n.Form == Input && n.Undeclared && (always || typeMatters && !n.likeNull) {
			mark(n.Slot)
		}
		passesOn := typeMatters && takesTypeFromArgs(n)
		for i, arg := range n.Args {
			alternative := n.Form == Conditional && i > 0 || n.Form == Call && n.Func.Name == "REPLACENULL"
			visit(arg, alternative || passesOn)
		}
	}
	visit(root, false)
}

func takesTypeFromArgs(n *Node) bool {
	switch n.Form {
	case Implicit, Infer, Arithmetic, Sequence:
		return true
	case Unary:
		return n.Op != syntax.Not
	case Call:
		return n.Func.result.keepsType
	case Concat:
		for _, arg := range n.Args {
			if !arg.Undeclared && arg.Form != Concat {
				return false
			}
		}
		return true
	default:
		return false
	}
}
