package component

// multicast sends each row to every output.
type multicast struct{ outputs []*Output }

func newMulticast(c *Context) (Component, error) { return &multicast{c.dataOutputs()}, nil }

func (m *multicast) Take(int) error {
	for _, o := range m.outputs {
		o.send()
	}
	return nil
}
