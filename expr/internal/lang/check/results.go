package check

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"

// result is the rule for the type of a function's result.
type result struct {
	description string
	of          func(args []*Node) dt.Type
	keepsType   bool // whether it is the first argument's kind
}

func always(k dt.Kind) result {
	return result{description: k.String(), of: func([]*Node) dt.Type { return dt.Of(k) }}
}

func stringOf(length func(first dt.Type, args []*Node) dt.Type) result {
	return result{description: dt.WStr.String(), of: func(args []*Node) dt.Type { return length(args[0].Type, args) }}
}

var (
	sameType = result{"the number's type", func(args []*Node) dt.Type { return args[0].Type }, true}

	replacedType = result{"the value's type", func(args []*Node) dt.Type {
		t := args[0].Type
		if t.Kind == dt.WStr {
			return computedString(2*t.Length+2, t)
		}
		return t
	}, true}

	sameString = stringOf(func(t dt.Type, _ []*Node) dt.Type { return computedString(t.Length, t) })

	hexString = stringOf(func(t dt.Type, _ []*Node) dt.Type { return dt.ComputedString(2 * t.Kind.Size()) })

	repeatedString = stringOf(func(t dt.Type, args []*Node) dt.Type {
		if times, ok := literalCount(args[1]); ok {
			return computedString(t.Length*min(times, dt.MaxComputedLength), t)
		}
		return dt.ComputedString(dt.MaxComputedLength)
	})

	partOfString = stringOf(func(t dt.Type, args []*Node) dt.Type {
		if count, ok := literalCount(args[len(args)-1]); ok {
			return dt.ComputedString(count)
		}
		if start, ok := literalCount(args[1]); ok && start > 0 {
			return computedString(max(t.Length-(start-1), 0), t)
		}
		return computedString(t.Length, t)
	})
)

func literalCount(n *Node) (int, bool) {
	return int(n.Value.Count()), n.Form == Constant && !n.Value.IsNull() && n.Value.Count() >= 0
}
