package flow

import (
	"context"
	"strings"
)

// Run runs the flows, and returns a Count for each output of each component and for each destination, upstream first.
// Where SSIS would stop, it drops the row and goes on. A component that cannot run is no error, but says so in its Count.
func (p *Package) Run(ctx context.Context) ([]Count, error) {
	s := &session{Package: p}
	s.resume(ctx)
	defer s.timer.Stop()
	var counts []Count
	for _, flow := range p.flows {
		r, err := s.newRun(flow, nil)
		if err != nil {
			return nil, err
		}
		if r.toEnd(); s.err != nil {
			return nil, s.err
		}
		for _, n := range r.nodes {
			counts = append(counts, n.counts()...)
		}
	}
	return counts, nil
}

func (r *run) toEnd() {
	defer r.close()
	r.start()
	for more := true; more; {
		more = r.step()
	}
}

func (n *node) counts() []Count {
	if o := n.errorOutput(); o != nil && o.to == nil && o.rows > 0 {
		n.warn("it redirects rows to an error output from which no path leads, so they are lost")
	}
	var counts []Count
	for _, o := range n.outputs {
		if o.IsError && o.to == nil && (o.rows == 0 || n.err != nil) {
			continue
		}
		count := Count{Flow: n.run.flow.Place.String(), Component: n.Name, Kind: n.Title, Output: o.Name, Err: n.err}
		if o.to != nil {
			count.LeadsTo = o.to.Name
		}
		if count.Ran = n.err == nil; count.Ran {
			count.Rows, count.Failed, count.Err = o.rows, o.failed, o.firstFailure
		}
		if counts == nil {
			count.Warning = strings.Join(n.warnings, "; ")
		}
		counts = append(counts, count)
	}
	return counts
}
