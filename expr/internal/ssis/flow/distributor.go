package flow

import "slices"

// distributor shares rows out among its outputs. SSIS deals whole buffers, so we deal runs of a buffer's default size.
type distributor struct {
	outputs []*output
	taken   int64
}

const bufferRows = 10_000

func newDistributor(n *node) component {
	d := &distributor{outputs: slices.DeleteFunc(n.dataOutputs(), func(o *output) bool { return o.to == nil })}
	if len(d.outputs) == 0 {
		d.outputs = n.dataOutputs()
	}
	return d
}

func (d *distributor) take(int) {
	d.taken++
	d.outputs[(d.taken-1)/bufferRows%int64(len(d.outputs))].send()
}
