package flow

// Hindrances returns, before any file is opened, each component that could not run on any data.
func (r *Runner) Hindrances() []Skipped {
	var hindrances []Skipped
	for _, n := range r.nodes {
		if n.err != nil {
			hindrances = append(hindrances, Skipped{n.Saved, n.err})
		}
	}
	return hindrances
}
