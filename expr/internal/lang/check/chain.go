package check

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// segmentLength is how many operators of a chain nest before a Sequence takes over.
// It keeps the tree shallow, so that no later stage recurses in step with the chain's length.
const segmentLength = 16

// mostUnshared is how many operators have nodes of their own. After that, links that are written alike share theirs,
// which keeps the largest expressions within the memory of a row. No tree of that size is ever traced.
const mostUnshared = 50_000

// mostKept bounds the tables of what may be shared.
const mostKept = 1 << 14

// repeat is all that decides what a link of a chain becomes.
type repeat struct {
	text  string // the operator and its right operand
	left  dt.Type
	joins bool // whether the left operand is a Concat, which takes in the right one
}

// sharedLink is a segment that starts from the Carry, or an operand of a Concat.
type sharedLink struct {
	node   *Node
	result dt.Type
}

// chainer builds the tree of one chain.
type chainer struct {
	*Checker
	left     *Node
	segments []*Node
	shifts   []int32 // see Node.Shifts
}

func (c *Checker) chain(x *syntax.Chain) (*Node, *diag.Error) {
	first, err := c.operatorOperand(x.First, diag.BinaryStr)
	if err != nil {
		return nil, err
	}
	b := chainer{Checker: c, left: first}
	for i := range x.Links {
		link := &x.Links[i]
		span := x.Span().To(link.X.Span())
		c.links++
		if c.links > mostUnshared && i > 0 && len(x.Links) > 2 && b.hasSeen(link) {
			err = b.share(link, span)
		} else {
			err = b.add(link, span, i > 0)
			if err == nil && (i+1)%segmentLength == 0 && i+1 < len(x.Links) && !b.left.isFlat() {
				b.endSegment()
			}
		}
		if err != nil {
			return nil, err
		}
	}
	if b.segments == nil {
		return b.left, nil
	}
	n := &Node{Form: Sequence, Type: b.left.Type, Span: x.Span(), Args: append(b.segments, b.left)}
	if b.shifts != nil {
		n.Shifts = new(b.shifts)
	}
	return n, nil
}

func (n *Node) isFlat() bool { return n.Form == Logic || n.Form == Concat }

// add applies a link to what is left of it. If that is the chain's own Logic or Concat, the operand joins it.
func (b *chainer) add(link *syntax.Link, span diag.Span, ownLeft bool) *diag.Error {
	right, err := b.operatorOperand(link.X, diag.BinaryStr)
	if err != nil {
		return err
	}
	n := &Node{Span: span, At: link.OpSpan, Op: link.Op, Args: []*Node{b.left, right}}
	if err := b.binary(n); err != nil {
		return err.At(link.OpSpan)
	}
	if b.links > mostUnshared {
		n.Args[0], n.Args[1] = b.sharedLeaf(n.Args[0]), b.sharedLeaf(n.Args[1])
	}
	if ownLeft && n.isFlat() && b.left.Form == n.Form {
		n.Args = append(b.left.Args, n.Args[1]) //nolint:gocritic // n takes the place of left
	}
	b.left = n
	return nil
}

// sharedLeaf returns an equal input or constant that came before, if n is one.
// Nothing asks for its span once its operator is checked.
func (c *Checker) sharedLeaf(n *Node) *Node {
	if n.Form != Input && n.Form != Constant {
		return n
	}
	text := c.Text[n.Span.Start:n.Span.End]
	if known := c.leaves[text]; known != nil && known.Type == n.Type {
		return known
	}
	if c.leaves == nil || len(c.leaves) >= mostKept {
		c.leaves = map[string]*Node{}
	}
	c.leaves[text] = n
	return n
}

func (b *chainer) endSegment() {
	b.segments = append(b.segments, b.left)
	b.left = &Node{Form: Carry, Type: b.left.Type, Span: b.left.Span}
}

func (b *chainer) repeatOf(link *syntax.Link) repeat {
	return repeat{b.Text[link.OpSpan.Start:link.X.Span().End], b.left.Type, b.left.Form == Concat}
}

// hasSeen reports whether a link like this one came lately, and notes it if not.
func (b *chainer) hasSeen(link *syntax.Link) bool {
	key := b.repeatOf(link)
	if _, seen := b.shared[key]; seen {
		return true
	}
	if b.shared == nil || len(b.shared) >= mostKept {
		b.shared = map[repeat]sharedLink{}
	}
	b.shared[key] = sharedLink{}
	return false
}

// share is add for a link that repeats. It gets a segment of its own, so that the same nodes serve wherever it stands.
func (b *chainer) share(link *syntax.Link, span diag.Span) *diag.Error {
	if b.left.Form != Carry && b.left.Form != Concat { // a Concat in segments would copy its text again and again
		b.endSegment()
	}
	key := b.repeatOf(link)
	known := b.shared[key]
	switch {
	case known.node == nil:
		return b.addFirst(key, link, span)
	case key.joins:
		b.left.Args = append(b.left.Args, known.node)
		b.left.At = link.OpSpan
	default:
		b.shifts = append(b.shifts, make([]int32, len(b.segments)-len(b.shifts))...)
		b.segments = append(b.segments, known.node)
		b.shifts = append(b.shifts, int32(link.OpSpan.Start-known.node.At.Start))
	}
	// No other node refers to left yet.
	b.left.Type = known.result
	b.left.Span = span
	return nil
}

func (b *chainer) addFirst(key repeat, link *syntax.Link, span diag.Span) *diag.Error {
	if err := b.add(link, span, true); err != nil {
		return err
	}
	n := b.left
	if n.Form != Concat {
		b.endSegment()
		b.shared[key] = sharedLink{n, n.Type}
	} else if last := n.Args[len(n.Args)-1]; key.joins && last.isPlain() {
		b.shared[key] = sharedLink{last, n.Type}
	}
	return nil
}

// isPlain reports whether an operand of a Concat cannot fail, so that its span is never shown.
func (n *Node) isPlain() bool {
	return n.Form == Input || n.Form == Constant || n.Form == Implicit && n.Args[0].Form == Input
}
