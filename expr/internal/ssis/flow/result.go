package flow

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

func (r *Runner) result() *Result {
	result := &Result{Assignments: r.assignments}
	for _, n := range r.nodes {

		result.Counts = append(result.Counts, n.counts()...)
		result.NoRows = cmp.Or(result.NoRows, n.noRows)
		for _, o := range n.Outputs {
			result.Dropped += o.Failed
			if !r.options.KeepGoing {
				result.Failure = cmp.Or(result.Failure, o.FirstFailure)
			}
		}
		switch {
		case n.err == nil || n.isCutOff:
		case n.err.Code == expr.CodeInput || n.err.Code == expr.CodeUnsupported:
			result.Skipped = append(result.Skipped, Skipped{n.Saved, n.err})
		default:
			result.Failure = cmp.Or(result.Failure, n.err)
		}
	}
	return result
}

func (n *node) counts() []Count {
	if o := n.ErrorOutput(); o != nil && !o.LeadsOn && o.Rows > 0 {
		n.Warn("it redirects rows to an error output from which no path leads, so they are lost")
	}
	var counts []Count
	for i, o := range n.Outputs {
		if o.IsError && !o.LeadsOn && (o.Rows == 0 || n.err != nil) {
			continue
		}
		count := Count{Flow: n.runner.flow.Place.String(), Component: n.Saved.Name, Kind: n.Saved.Title, Output: o.Name,
			Err: n.err}
		if to := n.to[i]; to != nil {
			count.LeadsTo = to.Saved.Name
		}
		if n.err == nil {
			count.Ran = true
			count.Rows, count.Failed, count.Err = o.Rows, o.Failed, o.FirstFailure
		}
		counts = append(counts, count)
	}
	counts[0].Err = cmp.Or(counts[0].Err, n.noRows)
	counts[0].Warning = strings.Join(slices.Concat(n.Saved.Warnings, n.Warnings), "; ")
	return counts
}
