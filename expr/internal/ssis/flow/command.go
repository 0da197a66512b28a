package flow

// newCommand returns an OLE DB Command, which here only passes its rows on.
func newCommand(n *node) component {
	n.warn("its SQL is not run, so no row fails here and no table changes")
	return newMulticast(n)
}
