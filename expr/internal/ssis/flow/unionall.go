package flow

// unionAll passes rows on as they come. Its inputs are asked for them from the first to the last.
type unionAll struct {
	*node
	mappings []mapping // for each input
	out      *output
}

func newUnionAll(n *node) component {
	u := &unionAll{node: n, out: n.main(), mappings: make([]mapping, len(n.inputs))}
	for i, in := range n.inputs {
		if in != nil {
			u.mappings[i] = n.mapInput(i, u.out)
		}
	}
	return u
}

func (u *unionAll) take(input int) {
	// Branches that part and meet again and again can make any number of rows out of one.
	if !u.run.stopped() {
		u.apply(&u.mappings[input])
		u.pass(u.out)
	}
}
