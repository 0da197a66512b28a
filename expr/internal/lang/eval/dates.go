package eval

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

func getDate(*check.Node, []operand) Op {
	return func(f *Frame) dt.Value {
		local, _ := f.Clock.Read()
		return dt.TimeValue(local, 0)
	}
}

func getUTCDate(*check.Node, []operand) Op {
	return func(f *Frame) dt.Value {
		_, utc := f.Clock.Read()
		return dt.TimeValue(utc, 0)
	}
}

func year(_ *check.Node, args []operand) Op {
	return strict1(args[0], func(_ *Frame, d dt.Value) dt.Value {
		y, _, _ := calendar.Date(d.Ticks())
		return dt.IntValue(int64(y))
	})
}

func month(_ *check.Node, args []operand) Op {
	return strict1(args[0], func(_ *Frame, d dt.Value) dt.Value {
		_, m, _ := calendar.Date(d.Ticks())
		return dt.IntValue(int64(m))
	})
}

func day(_ *check.Node, args []operand) Op {
	return strict1(args[0], func(_ *Frame, d dt.Value) dt.Value {
		_, _, n := calendar.Date(d.Ticks())
		return dt.IntValue(int64(n))
	})
}

// The checker has read the first argument of the next three into the node's Part.

func datePart(n *check.Node, args []operand) Op {
	part := n.Part
	return strict1(args[1], func(_ *Frame, d dt.Value) dt.Value { return dt.IntValue(int64(part.Of(d.Ticks()))) })
}

func dateAdd(n *check.Node, args []operand) Op {
	part := n.Part
	return strict2(args[1], args[2], func(f *Frame, count, d dt.Value) dt.Value {
		if moment, inRange := part.Add(d.Ticks(), count.Count()); inRange {
			return dt.TimeValue(moment, 0)
		}
		return resultOverflowed(f, n, "Dates run from the year 1 to 9999; guard the call with ? : for such rows")
	})
}

func dateDiff(n *check.Node, args []operand) Op {
	part := n.Part
	return strict2(args[1], args[2], func(f *Frame, from, to dt.Value) dt.Value {
		if count := part.Between(from.Ticks(), to.Ticks()); count == int64(int32(count)) {
			return dt.IntValue(count)
		}
		return resultOverflowed(f, n, "Count a larger part")
	})
}
