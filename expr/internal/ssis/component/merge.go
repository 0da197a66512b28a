package component

// merge interleaves two sorted inputs. On a tie, the rows of the second come first.
type merge struct {
	queues
	out *Output
}

func newMerge(c *Context) (Component, error) {
	out := c.Main()
	var mappings [2]mapping
	for side := range mappings {
		m, err := c.mapInput(side, out)
		if err != nil {
			return nil, err
		}
		mappings[side] = m
	}
	keys := byPosition(out.schema.own, func(column *Column) int { return column.SortKey })
	inputs, err := newQueues(c, len(keys), mappings)
	if err != nil {
		return nil, err
	}
	return &merge{inputs, out}, nil
}

func (m *merge) Give() (bool, error) {
	from := m.left
	if m.left.peek().compare(m.right.peek()) >= 0 {
		from = m.right
	}
	if !from.peek().exists() {
		return false, nil
	}
	from.restore(from.pop())
	m.out.send()
	return true, nil
}
