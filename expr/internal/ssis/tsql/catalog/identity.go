package catalog

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// Counter gives the values of an identity column. As in SQL Server, a value that was given is lost by a rollback.
// The zero Counter starts at the seed.
type Counter struct {
	current  int64
	isUsed   bool // whether a row has come since the table was made or truncated
	reseeded bool
}

// Next returns the value for a new row.
func (c *Counter) Next(column *Column) (scalar.Cell, error) {
	next := column.Identity.Seed
	switch {
	case c.isUsed:
		next = c.current + column.Identity.Step
		if (next < c.current) != (column.Identity.Step < 0) {
			return scalar.Cell{}, identityOverflow(column)
		}
	case c.reseeded:
		next = c.current
	}
	cell, err := scalar.Whole(next, column.Type)
	if err != nil {
		return scalar.Cell{}, identityOverflow(column)
	}
	c.current = next
	c.isUsed = true
	return cell, nil
}

func identityOverflow(column *Column) error {
	return syntax.Refused(syntax.Pos{}, 8115, "Arithmetic overflow error converting IDENTITY to data type %s.", column.Type.Kind)
}

// Pass notes a value that a row was given explicitly. The counter goes on from it, if it is further than its own.
func (c *Counter) Pass(column *Column, value scalar.Cell) {
	n, ok := column.Type.Int64(value)
	if !ok {
		return
	}
	start := column.Identity.Seed
	if c.isUsed || c.reseeded {
		start = c.current
	}
	if n == start || (n > start) == (column.Identity.Step > 0) {
		c.current = n
		c.isUsed = true
	}
}

// Reseed is DBCC CHECKIDENT with a value. If no row has come yet, the next gets that very value.
func (c *Counter) Reseed(value int64) {
	c.current = value
	c.reseeded = true
}

// MayRepeat reports whether Next could give a value that a row has already.
func (c *Counter) MayRepeat() bool { return c.reseeded }
