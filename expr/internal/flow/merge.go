package flow

// merge interleaves two sorted inputs. On a tie, the rows of the second come first.
type merge struct {
	queues
	out *output
}

func newMerge(n *node) component {
	out := n.main()
	keys := len(byPosition(out.schema.own, func(c *column) int { return c.SortKey }))
	return &merge{newQueues(n, keys, [2]mapping{n.mapInput(0, out), n.mapInput(1, out)}), out}
}

func (m *merge) give() bool {
	from, next := m.left, m.left.peek()
	if right := m.right.peek(); right.exists() && (!next.exists() || right.key <= next.key) {
		from, next = m.right, right
	}
	if !next.exists() {
		return false
	}
	from.restore(next.record)
	from.pop(next)
	m.out.send()
	return true
}
