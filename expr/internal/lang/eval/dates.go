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

// The fields of a date, as splitDate has them.
const (
	yearField = iota
	monthField
	dayField
)

// splitDate is the last date that was taken apart, as YEAR, MONTH and DAY mostly ask about the same one.
type splitDate struct {
	ticks  int64
	fields [3]int // all zero before the first
}

//go:noinline
func dateField(field int) builder {
	return func(_ *check.Node, args []operand) Op {
		x := args[0]
		return func(f *Frame) dt.Value {
			d := x.get(f)
			if d.IsNull() {
				return d
			}
			last := &f.lastDate
			if last.ticks != d.Ticks() || last.fields[dayField] == 0 {
				last.ticks = d.Ticks()
				last.fields[yearField], last.fields[monthField], last.fields[dayField] = calendar.Date(last.ticks)
			}
			return dt.IntValue(int64(last.fields[field]))
		}
	}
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
