// Package check gives every part of an expression its type, and spells out each implicit conversion.
package check

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// Form is what a Node does with its Args.
type Form uint8

// The forms.
const (
	Constant    Form = iota // Value
	Input                   // the input in Slot
	Cast                    // Args[0] as Type, by a cast in the text
	Implicit                // Args[0] as Type, by the rules of the language
	Infer                   // Args[0], an undeclared input, read as Type
	Unary                   // Op Args[0]
	Arithmetic              // Args[0] Op Args[1], the bitwise operators included
	Compare                 // Args[0] Op Args[1]
	Logic                   // Args joined by Op, which is && or ||
	Concat                  // Args joined
	Conditional             // Args[0] ? Args[1] : Args[2]
	Call                    // Func(Args), with Part for a date function
	Sequence                // the last of Args, each of which starts from the one before
	Carry                   // in an argument of a Sequence, the value of the one before
)

// Node is a typed subexpression.
type Node struct {
	Form Form
	Part calendar.Part
	// Undeclared marks an Input whose type comes from its value.
	Undeclared bool
	// NeedsToday marks a conversion in which a time of day takes today's date.
	NeedsToday bool
	// TakesTime marks an Infer to a date that also takes a time alone.
	TakesTime bool
	// replacesUntyped marks a REPLACENULL of a NULL that had no type of its own,
	// and overruled one that took its type from its context instead of from the replacement.
	replacesUntyped, overruled bool
	// likeNull marks an undeclared Input that has the type which a NULL would get in its place.
	likeNull bool

	Type  dt.Type
	Span  diag.Span // the whole subexpression
	At    diag.Span // where an error in it points
	Op    syntax.Op
	Args  []*Node
	Value dt.Value
	Slot  int
	Func  *Function
	// Shifts is set in a Sequence that shares Args with earlier parts of the text. For as many Args
	// as it has entries, it says how many bytes later each one stands here than its spans say.
	Shifts *[]int32
}

// Walk calls visit for n and every node below it, in the order of the text.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, arg := range n.Args {
		arg.Walk(visit)
	}
}

// ReadsClock reports whether n itself always asks for the time.
func (n *Node) ReadsClock() bool {
	if n.Form == Call {
		return len(n.Func.Parameters) == 0
	}
	return n.NeedsToday && n.Form != Infer // undeclared text seldom is a time alone
}

// converted wraps n in a conversion to t, unless it has that type.
func converted(form Form, n *Node, t dt.Type) *Node {
	if n.Type == t && form != Cast {
		return n
	}
	return &Node{
		Form: form, Type: t, Span: n.Span, At: n.Span, Args: []*Node{n},
		NeedsToday: n.Type.Kind.IsTime() && t.Kind.IsDate(),
	}
}
