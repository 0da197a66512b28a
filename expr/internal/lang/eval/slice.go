package eval

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

// These functions measure a string or borrow a part of it.

func length(n *check.Node, args []operand) Op {
	measure := dt.Value.Units
	switch t := n.Args[0].Type; {
	case t.Kind.IsBinary():
		measure = dt.Value.Size
	case t.Kind == dt.NText:
		measure = func(s dt.Value) int { return 2 * s.Units() }
	case t.Kind == dt.Text:
		page := codepage.Find(t.CodePage)
		measure = func(s dt.Value) int {
			size, _ := convert.EncodedSize(s, page)
			return size
		}
	}
	x := args[0]
	return func(f *Frame) dt.Value {
		s := x.get(f)
		if s.IsNull() {
			return s
		}
		return dt.IntValue(int64(measure(s)))
	}
}

func codePoint(_ *check.Node, args []operand) Op {
	return strict1(args[0], func(_ *Frame, s dt.Value) dt.Value {
		if s.Size() == 0 {
			return dt.NullValue()
		}
		unit, _ := wstr.Unit(s.Data())
		return dt.IntValue(int64(unit))
	})
}

// atMost returns a count that is not negative, or limit if that is less.
func atMost(count int64, limit int) int { return int(min(count, int64(limit))) }

func left(n *check.Node, args []operand) Op {
	return strict2(args[0], args[1], func(f *Frame, s, count dt.Value) dt.Value {
		if count.Count() < 0 {
			return badArgument(f, n, 1, count, diag.NegativeLength, "0 or more")
		}
		return s.Slice(0, atMost(count.Count(), s.Units()))
	})
}

func right(n *check.Node, args []operand) Op {
	return strict2(args[0], args[1], func(f *Frame, s, count dt.Value) dt.Value {
		if count.Count() < 0 {
			return badArgument(f, n, 1, count, diag.NegativeLength, "0 or more")
		}
		return s.Slice(s.Units()-atMost(count.Count(), s.Units()), s.Units())
	})
}

func substring(n *check.Node, args []operand) Op {
	return strict3(args[0], args[1], args[2], func(f *Frame, s, start, count dt.Value) dt.Value {
		switch {
		case start.Count() < 1:
			return badArgument(f, n, 1, start, diag.SubstringStart, "1 or more")
		case count.Count() < 0:
			return badArgument(f, n, 2, count, diag.SubstringLength, "0 or more")
		}
		from := atMost(start.Count()-1, s.Units())
		return s.Slice(from, from+atMost(count.Count(), s.Units()-from))
	})
}

//go:noinline
func trim(leading, trailing bool) builder {
	return func(_ *check.Node, args []operand) Op {
		x := args[0]
		return func(f *Frame) dt.Value {
			v := x.get(f)
			if v.IsNull() {
				return v
			}
			s := v.Data()
			start := 0
			end := v.Size()
			for leading && start < len(s) && s[start] == ' ' {
				start++
			}
			for trailing && end > start && s[end-1] == ' ' {
				end--
			}
			return dt.TextValue(s[start:end], v.Units()-(len(s)-(end-start)))
		}
	}
}
