package component

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// sampler is what Row Sampling and Percentage Sampling share.
type sampler struct {
	*Context
	random           *rand.Rand // seeded by the package alone, so that every run picks the same rows
	size             int64      // of the sample, in rows or in percent
	selected, others sampleOutput
}

// sampleOutput is an output with the copies that fill its own columns, if it has any.
type sampleOutput struct {
	*Output
	copies []assignment
}

func newSampler(c *Context) (sampler, error) {
	s := sampler{Context: c, size: int64(c.Saved.Number("SamplingValue"))}
	s.random = rand.New(rand.NewPCG(uint64(c.Saved.Number("SamplingSeed")), 0))
	outputs := c.dataOutputs()
	if len(outputs) != 2 {
		return s, unsupported("it does not have the usual two outputs")
	}
	if outputs[1].Flag("Selected") {
		slices.Reverse(outputs)
	}
	var errs [2]error
	s.selected, errs[0] = s.copyInto(outputs[0])
	s.others, errs[1] = s.copyInto(outputs[1])
	c.Warn("SSIS picks other rows for its sample; here they are the same in every run")
	return s, cmp.Or(errs[0], errs[1])
}

func (s *sampler) copyInto(o *Output) (sampleOutput, error) {
	filled := sampleOutput{Output: o}
	for _, to := range o.schema.own {
		id := cmp.Or(model.Reference(to, "InputColumnLineageId"), model.Reference(to, "InputColumnLineageID"))
		from, err := s.read(0, s.lineageOf(id))
		if err != nil {
			return filled, err
		}
		filled.copies = append(filled.copies, s.copying(from, to))
	}
	return filled, nil
}

func (s *sampler) route(isSelected bool) error {
	to := &s.others
	if isSelected {
		to = &s.selected
	}
	var row outcome
	s.assign(&row, to.copies)
	return s.pass(&row, to.Output)
}

// percentageSampling selects each row by its own chance, so the size of the sample is only near the percentage.
type percentageSampling struct{ sampler }

func newPercentageSampling(c *Context) (Component, error) {
	s, err := newSampler(c)
	return &percentageSampling{s}, err
}

func (p *percentageSampling) Take(int) error { return p.route(p.random.Int64N(100) < p.size) }

// rowSampling holds all rows, and then selects exactly as many as it is set to. They keep their order.
type rowSampling struct {
	sampler
	held heldRows
}

func newRowSampling(c *Context) (Component, error) {
	s, err := newSampler(c)
	return &rowSampling{s, newHeldRows(c, c.Inputs[0].Schema())}, err
}

func (r *rowSampling) Take(int) error {
	r.held.push()
	return nil
}

func (r *rowSampling) WaitsFor() int { return r.untilEnd() }

func (r *rowSampling) Give() (bool, error) {
	if r.held.count == 0 {
		return false, nil
	}
	isSelected := r.random.Int64N(r.held.count) < r.size
	if isSelected {
		r.size--
	}
	r.held.restore()
	return true, r.route(isSelected)
}
