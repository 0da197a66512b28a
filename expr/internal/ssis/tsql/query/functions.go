package query

import (
	"errors"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// The functions that raise an error where SQLite would go on.
const (
	onlyFunction  = "tsql_only"  // the value of a subquery, of which SQLite would take the first row
	topFunction   = "tsql_top"   // the count of TOP, which SQLite would take for no limit if it is negative
	aloneFunction = "tsql_alone" // a value that is right only if its query has one row
)

// Register gives conn the functions that translated queries call.
func Register(conn privatedb.Conn) error {
	conn.AllowFunctions("count", "row_number", "rank", "dense_rank")
	newOnly := func() privatedb.Accumulator { return new(only) }
	return errors.Join(
		conn.AddAggregate(privatedb.Aggregate{Name: onlyFunction, Arguments: 1, New: newOnly}),
		conn.AddScalar(privatedb.Scalar{Name: topFunction, Arguments: 1, Call: checkTop}),
		conn.AddScalar(privatedb.Scalar{Name: aloneFunction, Arguments: 2, Call: checkAlone}),
	)
}

// only is the value of a query that may have at most one row.
type only struct {
	value scalar.Cell
	seen  bool
}

func (o *only) Add(args []scalar.Cell) error {
	if o.seen {
		return syntax.Refused(syntax.Pos{}, 512, "Subquery returned more than 1 value. This is not permitted when the "+
			"subquery follows =, !=, <, <= , >, >= or when the subquery is used as an expression.")
	}
	o.value = scalar.Clone(args[0])
	o.seen = true
	return nil
}

func (o *only) Result() (scalar.Cell, error) { return o.value, nil }

func checkTop(args []scalar.Cell) (scalar.Cell, error) {
	switch count := args[0]; {
	case count.Class() != typebridge.Integer:
		return scalar.Cell{}, syntax.Refused(syntax.Pos{}, 1014, "A TOP or FETCH clause contains an invalid value.")
	case count.Integer() < 0:
		return scalar.Cell{}, syntax.Refused(syntax.Pos{}, 127, "A TOP N or FETCH rowcount value may not be negative.")
	default:
		return count, nil
	}
}

// checkAlone takes the count of rows, and the value.
func checkAlone(args []scalar.Cell) (scalar.Cell, error) {
	if args[0].Integer() > 1 {
		return scalar.Cell{}, syntax.Unsupported(syntax.Pos{}, "building up a variable over the rows of a SELECT")
	}
	return args[1], nil
}
