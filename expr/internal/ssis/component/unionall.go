package component

// unionAll passes rows on as they come. Its inputs are asked for them from the first to the last.
type unionAll struct {
	*Context
	mappings []mapping // for each input
	out      *Output
}

func newUnionAll(c *Context) (Component, error) {
	u := &unionAll{Context: c, out: c.Main(), mappings: make([]mapping, len(c.Inputs))}
	for i, in := range c.Inputs {
		if in == nil {
			continue
		}
		m, err := c.mapInput(i, u.out)
		if err != nil {
			return nil, err
		}
		u.mappings[i] = m
	}
	return u, nil
}

func (u *unionAll) Take(input int) error {
	// Branches that part and meet again and again can make any number of rows out of one.
	if err := u.Host.Err(); err != nil {
		return err
	}
	var row outcome
	u.apply(&row, &u.mappings[input])
	return u.pass(&row, u.out)
}
