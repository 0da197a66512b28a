// Package syntax turns the text of an expression into a tree.
package syntax

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

// Expr is a node of the tree.
type Expr interface{ Span() diag.Span }

// extent is the part of the text that a node was read from.
type extent struct{ span diag.Span }

func (p extent) Span() diag.Span { return p.span }

type (
	// Literal is a number, a string or a Boolean.
	Literal struct {
		extent
		Type  dt.Type
		Value dt.Value
	}

	// Reference is a column or a variable.
	Reference struct {
		extent
		Name Name
	}

	// Paren is an expression in parentheses.
	Paren struct {
		extent
		X Expr
	}

	// Unary is -X, !X or ~X.
	Unary struct {
		extent
		Op Op
		X  Expr
	}

	// Chain is a series of binary operators of one precedence, which group to the left.
	// It is flat so that a long series does not make a deep tree.
	Chain struct {
		extent
		First Expr
		Links []Link
	}

	// Conditional is If ? Then : Else.
	Conditional struct {
		extent
		If, Then, Else Expr
	}

	// Cast is (To)X.
	Cast struct {
		extent
		To TypeName
		X  Expr
	}

	// Null is NULL(Of).
	Null struct {
		extent
		Of TypeName
	}

	// Call is a function with its arguments.
	Call struct {
		extent
		Name     string
		NameSpan diag.Span
		Args     []Expr
	}
)

// Link is an operator of a Chain with its right operand.
type Link struct {
	Op     Op
	OpSpan diag.Span
	X      Expr
}

// TypeName is a type as it is written, as in DT_STR,10,1252.
type TypeName struct {
	extent
	Kind       dt.Kind
	Parameters []Expr
}

// Unparen returns x without the parentheses around it.
func Unparen(x Expr) Expr {
	for {
		paren, ok := x.(*Paren)
		if !ok {
			return x
		}
		x = paren.X
	}
}

// Op is an operator or a punctuation mark, spelled as in the expression.
type Op string

// The operators. Sub is also the unary minus.
const (
	Mul          Op = "*"
	Div          Op = "/"
	Mod          Op = "%"
	Add          Op = "+"
	Sub          Op = "-"
	Less         Op = "<"
	Greater      Op = ">"
	LessEqual    Op = "<="
	GreaterEqual Op = ">="
	Equal        Op = "=="
	NotEqual     Op = "!="
	BitAnd       Op = "&"
	BitXor       Op = "^"
	BitOr        Op = "|"
	And          Op = "&&"
	Or           Op = "||"
	Not          Op = "!"
	Complement   Op = "~"
)

// precedence is higher for binary operators that bind tighter, and 0 for anything else.
func (op Op) precedence() int {
	switch op {
	case Or:
		return 1
	case And:
		return 2
	case BitOr:
		return 3
	case BitXor:
		return 4
	case BitAnd:
		return 5
	case Equal, NotEqual:
		return 6
	case Less, Greater, LessEqual, GreaterEqual:
		return 7
	case Add, Sub:
		return 8
	case Mul, Div, Mod:
		return 9
	default:
		return 0
	}
}

// IsEquality reports whether op is == or !=.
func (op Op) IsEquality() bool { return op == Equal || op == NotEqual }

// IsComparison reports whether op tests equality or order.
func (op Op) IsComparison() bool { return op.IsEquality() || op.precedence() == Less.precedence() }

// IsBitwise reports whether op is &, ^ or |.
func (op Op) IsBitwise() bool { return op == BitAnd || op == BitXor || op == BitOr }
