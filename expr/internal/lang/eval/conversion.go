package eval

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

func (p *planner) conversion(n *check.Node, x operand) operand {
	from := n.Args[0].Type
	switch {
	case n.Form == check.Infer && n.Type == dt.Finest(dt.DBTimestamp2):
		return operand{compute: p.inferDate(n, x)}
	case n.Form == check.Infer && from.Kind == dt.WStr:
		return converting(n, x, convert.Interpret(n.Type, p.locale))
	case n.Form == check.Infer:
		return converting(n, x, convert.Read(from, n.Type, p.locale))
	case n.NeedsToday:
		x = operand{compute: strict1(x, onToday)}
		from = dt.Finest(dt.DBTimestamp2)
	}
	return converting(n, x, convert.Cast(from, n.Type, p.locale))
}

//go:noinline
func converting(n *check.Node, x operand, conversion convert.Func) operand {
	if conversion == nil {
		return x
	}
	return operand{compute: func(f *Frame) dt.Value {
		v := x.get(f)
		if v.IsNull() {
			return v
		}
		v, err := conversion(&f.Arena, v)
		if err != nil {
			f.Fail(n, err)
		}
		return v
	}}
}

// inferDate reads undeclared text that is compared with a date, or given to a date function.
func (p *planner) inferDate(n *check.Node, x operand) Op {
	asDate := convert.Interpret(n.Type, p.locale)
	asTime := convert.Interpret(dt.Finest(dt.DBTime2), p.locale)
	return func(f *Frame) dt.Value {
		text := x.get(f)
		if text.IsNull() {
			return text
		}
		if ticks, ok := calendar.ParsePlain(text.Data()); ok {
			return dt.TimeValue(ticks, 0)
		}
		v, err := asDate(&f.Arena, text)
		if err == nil {
			return v
		}
		switch v, notATime := asTime(&f.Arena, text); {
		case notATime != nil || !n.TakesTime:
			return f.Fail(n, err)
		case n.NeedsToday:
			return onToday(f, v)
		default:
			return dt.TimeValue(calendar.DayZero+v.Ticks(), 0)
		}
	}
}

func onToday(f *Frame, time dt.Value) dt.Value {
	now, _ := f.Clock.Read()
	return dt.TimeValue(now-now%calendar.Day+time.Ticks(), 0)
}
