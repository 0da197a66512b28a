package component

// newCopyColumn returns a component that copies columns into new ones.
func newCopyColumn(c *Context) (Component, error) {
	f := &filler{Context: c, out: c.Main()}
	for _, to := range f.out.schema.own {
		from, err := c.readNamedBy(to, "copyColumnId")
		if err != nil {
			return nil, err
		}
		f.assignments = append(f.assignments, c.copying(from, to))
	}
	return f, nil
}
