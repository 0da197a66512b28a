package component

import "slices"

// bufferRows is the default size of one of SSIS's buffers.
const bufferRows = 10_000

// distributor shares rows out among its outputs. SSIS deals whole buffers, and so do we.
type distributor struct {
	outputs []*Output
	taken   int64
}

func newDistributor(c *Context) (Component, error) {
	outputs := slices.DeleteFunc(c.dataOutputs(), func(o *Output) bool { return !o.LeadsOn })
	if len(outputs) == 0 {
		outputs = c.dataOutputs()
	}
	return &distributor{outputs: outputs}, nil
}

func (d *distributor) Take(int) error {
	buffer := d.taken / bufferRows
	d.taken++
	d.outputs[buffer%int64(len(d.outputs))].send()
	return nil
}
