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
	from := m.left
	if m.left.peek().compare(m.right.peek()) >= 0 {
		from = m.right
	}
	if !from.peek().exists() {
		return false
	}
	from.restore(from.pop())
	m.out.send()
	return true
}
