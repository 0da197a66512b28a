package flow

// multicast sends each row to every output. With its one output, that is also all that a Row Count does to rows.
type multicast struct{ outputs []*output }

func newMulticast(n *node) component { return &multicast{n.dataOutputs()} }

func (m *multicast) take(int) {
	for _, o := range m.outputs {
		o.send()
	}
}
