package eval

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

// builder returns the Op of a call. The checker has given its arguments the declared types.
type builder func(n *check.Node, args []operand) Op

// builders has an entry for each function that check.Functions declares.
var builders = map[string]builder{
	"ABS":     abs,
	"CEILING": toWhole(dec.Ceiling),
	"FLOOR":   toWhole(dec.Floor),
	"ROUND":   round,
	"SIGN":    sign,
	"EXP":     exp,
	"LN":      ln,
	"LOG":     log10,
	"POWER":   power,
	"SQRT":    sqrt,
	"SQUARE":  square,

	"CODEPOINT":  codePoint,
	"FINDSTRING": findString,
	"HEX":        hex,
	"LEFT":       left,
	"LEN":        length,
	"LOWER":      changeCase('A', ToLower),
	"LTRIM":      trim(true, false),
	"REPLACE":    replace,
	"REPLICATE":  replicate,
	"REVERSE":    reverse,
	"RIGHT":      right,
	"RTRIM":      trim(false, true),
	"SUBSTRING":  substring,
	"TOKEN":      token,
	"TOKENCOUNT": tokenCount,
	"TRIM":       trim(true, true),
	"UPPER":      changeCase('a', ToUpper),

	"DATEADD":    dateAdd,
	"DATEDIFF":   dateDiff,
	"DATEPART":   datePart,
	"DAY":        dateField(dayField),
	"GETDATE":    getDate,
	"GETUTCDATE": getUTCDate,
	"MONTH":      dateField(monthField),
	"YEAR":       dateField(yearField),

	"ISNULL":      isNull,
	"REPLACENULL": replaceNull,
}

func call(n *check.Node, args []operand) Op { return builders[n.Func.Name](n, args) }

// badArgument fails a call whose argument i has the value v, which is not as it must be.
func badArgument(f *Frame, n *check.Node, i int, v dt.Value, number diag.Number, must string) dt.Value {
	if f.Arena.Terse {
		return f.Fail(n, f.Arena.Unworded(diag.Argument))
	}
	return f.Fail(n, diag.New(diag.Argument, number, "the %s of %s must be %s, but it is %s",
		n.Func.Parameters[i].Name, n.Func.Name, must, n.Args[i].Type.Show(v)).
		Advise("Guard the call with ? : for such rows"))
}

func resultOverflowed(f *Frame, n *check.Node, cure string) dt.Value {
	if f.Arena.Terse {
		return f.Fail(n, f.Arena.Unworded(diag.Overflow))
	}
	return f.Fail(n, diag.New(diag.Overflow, diag.FunctionOverflow, "the result of %s does not fit %s", n.Func.Name, n.Type).
		Advise("%s", cure))
}
