package component

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"

// rowCount passes its rows on, and has their number for its variable.
type rowCount struct {
	*Context
	out *Output
}

func newRowCount(c *Context) (Component, error) { return &rowCount{c, c.Main()}, nil }

func (r *rowCount) Take(int) error {
	r.out.send()
	return nil
}

func (r *rowCount) Assignment() external.Assignment {
	return external.Assignment{Component: r.Saved, Count: r.out.Rows}
}
