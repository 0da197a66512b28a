package scalar

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// The SQLite functions of a Library. The first argument of the first two is the number of a program.
const (
	stableFunction   = "tsql"
	volatileFunction = "tsql_volatile"
	floatFunction    = "tsql_float"
)

// mostLeaves keeps a call within the 100 arguments that every SQLite allows.
const mostLeaves = 96

// Library makes expressions for one private database, and runs what SQLite cannot do of them.
//
// Nested operations become one program and one flat call, such as tsql(7, a, b, 'x'). That crosses into Go
// once, and keeps clear of SQLite's parser, which overflows at about twenty nested calls.
type Library struct {
	clock   func() (local, utc int64)
	random  *rand.Rand // for NEWID; nil until the first
	defined map[string]Function

	programs []program
	numbers  map[string]int // of the programs, by their shape
	scratch  Scratch
	running  int // programs; more than one if a defined function runs a statement
}

// program computes a tree of operations from the cells of its leaves.
type program func(leaves []Cell) (Cell, error)

// NewLibrary adds its functions and collations to conn. The clock gives the run's time, in ticks.
func NewLibrary(conn privatedb.Conn, clock func() (local, utc int64)) (*Library, error) {
	l := &Library{clock: clock, defined: map[string]Function{}, numbers: map[string]int{}}
	conn.AllowFunctions("coalesce", "count", "min", "max", "sum")
	// Before 3.32, SQLite makes a call with constant arguments ahead of time, even in a CASE that guards it.
	const lazyConstants = 3_032_000
	stable := conn.Version() >= lazyConstants
	return l, errors.Join(
		conn.AddCollation(narrowCollation, compareNarrow),
		conn.AddCollation(unicodeCollation, compareUnicode),
		conn.AddScalar(privatedb.Scalar{Name: stableFunction, Arguments: -1, Deterministic: stable, Call: l.run}),
		conn.AddScalar(privatedb.Scalar{Name: volatileFunction, Arguments: -1, Call: l.run}),
		conn.AddScalar(privatedb.Scalar{Name: floatFunction, Arguments: 1, Deterministic: true, Call: floatOfBits}),
		addAggregates(conn),
	)
}

func floatOfBits(args []Cell) (Cell, error) {
	return typebridge.RealCell(math.Float64frombits(uint64(args[0].Integer()))), nil
}

func (l *Library) run(args []Cell) (Cell, error) {
	if l.running == 0 {
		l.scratch.Reset()
	}
	l.running++
	result, err := l.programs[args[0].Integer()](args[1:])
	l.running--
	return result, err
}

// operation is an operator, a conversion or a function, for arguments of known types.
type operation struct {
	// name tells it from every other operation with the same types of arguments and result.
	name      string
	result    Type
	seesNulls bool // without it, a NULL argument gives NULL
	varies    variation
	compute   func(s *Scratch, args []Cell) (Cell, error)
}

// variation says how often an operation's result may change while its arguments do not.
type variation uint8

const (
	never variation = iota
	eachStatement
	eachCall
)

func (op *operation) run(s *Scratch, args []Cell) (Cell, error) {
	if !op.seesNulls && slices.ContainsFunc(args, isNull) {
		return Cell{}, nil
	}
	return op.compute(s, args)
}

// call is an operation with its arguments. Those that are not calls themselves are its leaves.
type call struct {
	library *Library
	operation
	args     []Expr
	leaves   int
	volatile bool
	sql      string // once it was asked for
}

// apply returns the expression that runs op on at most mostLeaves arguments.
func (l *Library) apply(op operation, args ...Expr) Expr {
	if result, known := op.fold(args); known {
		return Constant(result, op.result)
	}
	c := &call{library: l, operation: op, args: slices.Clone(args), volatile: op.varies == eachCall}
	for i, arg := range args {
		if arg.call != nil && c.leaves+arg.call.leaves+len(args[i+1:]) <= mostLeaves {
			c.leaves += arg.call.leaves
			c.volatile = c.volatile || arg.call.volatile
			continue
		}
		c.args[i] = Raw(arg.SQL(), arg.Type)
		c.leaves++
	}
	return Expr{Type: op.result, call: c}
}

// fold runs op now if its arguments are constants. An error is left for when the expression is reached, if ever.
func (op *operation) fold(args []Expr) (result Cell, known bool) {
	if op.varies != never {
		return Cell{}, false
	}
	cells := make([]Cell, len(args))
	for i, arg := range args {
		cells[i], known = arg.Constant()
		if !known {
			return Cell{}, false
		}
	}
	result, err := op.run(new(Scratch), cells)
	return result, err == nil
}

func (c *call) SQL() string {
	if c.sql != "" {
		return c.sql
	}
	var shape strings.Builder
	arguments := c.flatten(&shape, make([]string, 1, 1+c.leaves))
	l := c.library
	number, found := l.numbers[shape.String()]
	if !found {
		number = len(l.programs)
		l.numbers[shape.String()] = number
		l.programs = append(l.programs, c.compile(0))
	}
	arguments[0] = strconv.Itoa(number)
	name := stableFunction
	if c.volatile {
		name = volatileFunction
	}
	c.sql = name + "(" + strings.Join(arguments, ", ") + ")"
	return c.sql
}

// flatten writes what c does to shape, and appends the SQL of its leaves.
func (c *call) flatten(shape *strings.Builder, leaves []string) []string {
	fmt.Fprintf(shape, "%s %s[", c.name, c.result)
	for _, arg := range c.args {
		shape.WriteString(arg.Type.String() + ";")
		if arg.call != nil {
			leaves = arg.call.flatten(shape, leaves)
			continue
		}
		leaves = append(leaves, arg.sql)
	}
	shape.WriteByte(']')
	return leaves
}

// compile returns the program of c, whose leaves start at first.
func (c *call) compile(first int) program {
	op := c.operation
	s := &c.library.scratch
	if !slices.ContainsFunc(c.args, func(arg Expr) bool { return arg.call != nil }) {
		end := first + c.leaves
		return func(leaves []Cell) (Cell, error) { return op.run(s, leaves[first:end]) }
	}
	parts := make([]program, len(c.args))
	for i, arg := range c.args {
		if arg.call != nil {
			parts[i] = arg.call.compile(first)
			first += arg.call.leaves
			continue
		}
		leaf := first
		parts[i] = func(leaves []Cell) (Cell, error) { return leaves[leaf], nil }
		first++
	}
	cells := make([]Cell, len(parts))
	return func(leaves []Cell) (result Cell, err error) {
		for i, part := range parts {
			cells[i], err = part(leaves)
			if err != nil {
				return Cell{}, err
			}
		}
		return op.run(s, cells)
	}
}
