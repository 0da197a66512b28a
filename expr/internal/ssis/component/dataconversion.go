package component

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

// newDataConversion returns a component that casts columns into new ones.
func newDataConversion(c *Context) (Component, error) {
	f := &filler{Context: c, out: c.Main()}
	for _, to := range f.out.schema.own {
		from, err := c.readNamedBy(to, "SourceInputColumnLineageID")
		if err != nil {
			return nil, err
		}
		step := c.assignment(from, to, to.Dispositions, byStatus(conversionFailure, conversionStatus))
		if from.Type.Kind.HoldsText() {
			step.advise = func(err *diag.Error, text dt.Value) *diag.Error { return forParsedColumn(err, text.Data(), to) }
			if to.Flag("FastParse") {
				step.convert = fastParse(to.Type, step.convert)
			}
		}
		f.assignments = append(f.assignments, step)
	}
	return f, nil
}
