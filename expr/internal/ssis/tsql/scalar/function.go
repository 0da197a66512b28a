package scalar

import (
	"strings"
	"sync"
)

// builtin is a scalar function: how many arguments it takes, and how it makes an expression of them.
type builtin struct {
	least, most int
	bind        func(*binding) Expr
}

const mostArguments = 254

var builtins = sync.OnceValue(func() map[string]builtin {
	return map[string]builtin{
		"COALESCE": {2, mostLeaves, bindCoalesce},
		"ISNULL":   {2, 2, bindIsNull},
		"NULLIF":   {2, 2, bindNullIf},

		"CURRENT_TIMESTAMP": {0, 0, bindNow(DateTime, false)},
		"GETDATE":           {0, 0, bindNow(DateTime, false)},
		"GETUTCDATE":        {0, 0, bindNow(DateTime, true)},
		"SYSDATETIME":       {0, 0, bindNow(DateTime2, false)},
		"DATEADD":           {3, 3, bindDateAdd},
		"DATEDIFF":          {3, 3, bindDateDiff},
		"DATEFROMPARTS":     {3, 3, bindDateFromParts},
		"DATENAME":          {2, 2, bindDateName},
		"DATEPART":          {2, 2, bindDatePart},
		"DAY":               {1, 1, bindOnePart},
		"EOMONTH":           {1, 2, bindEndOfMonth},
		"MONTH":             {1, 1, bindOnePart},
		"YEAR":              {1, 1, bindOnePart},

		"CHAR":      {1, 1, bindChar},
		"CHARINDEX": {2, 3, bindCharIndex},
		"CONCAT":    {2, mostArguments, bindConcat},
		"LEFT":      {2, 2, bindEnd(left, 537)},
		"LEN":       {1, 1, bindLen},
		"LOWER":     {1, 1, bindCase(toLower)},
		"LTRIM":     {1, 1, bindTrim(skipSpaces)},
		"REPLACE":   {3, 3, bindReplace},
		"REVERSE":   {1, 1, bindReverse},
		"RIGHT":     {2, 2, bindEnd(right, 536)},
		"RTRIM":     {1, 1, bindTrim(trimPadding)},
		"STUFF":     {4, 4, bindStuff},
		"SUBSTRING": {3, 3, bindSubstring},
		"TRIM":      {1, 1, bindTrim(trimSpaces)},
		"UPPER":     {1, 1, bindCase(toUpper)},

		"ABS":   {1, 1, bindAbs},
		"ROUND": {2, 3, bindRound},
		"NEWID": {0, 0, bindNewID},
	}
})

// IsFunction reports whether Call takes that name without a Define.
func IsFunction(name string) bool {
	_, found := builtins()[strings.ToUpper(name)]
	return found
}

// Function is a function that depends on the state of a session or a database, such as OBJECT_ID or @@ROWCOUNT.
// Its result must not change during a statement.
type Function struct {
	Parameters []Type
	Optional   int // how many of the last parameters may be left out
	Result     Type
	// Call also gets arguments that are NULL. It must not keep their memory.
	Call func(args []Cell) (Cell, error)
}

// Define adds a function, or replaces one that was defined before.
func (l *Library) Define(name string, f Function) { l.defined[strings.ToUpper(name)] = f }

func bindDefined(b *binding) Expr {
	l, name := b.Library, b.name
	for i := range b.args {
		b.as(i, l.defined[name].Parameters[i])
	}
	b.varies = eachStatement
	b.seesNulls = true
	return b.gives(l.defined[name].Result, func(_ *Scratch, args []Cell) (Cell, error) { return l.defined[name].Call(args) })
}

// Call applies the scalar function of that name, in any case.
func (l *Library) Call(name string, args []Expr) (Expr, error) {
	name = strings.ToUpper(name)
	f, found := builtins()[name]
	if defined, isDefined := l.defined[name]; isDefined {
		f = builtin{len(defined.Parameters) - defined.Optional, len(defined.Parameters), bindDefined}
	} else if !found {
		return Expr{}, unsupported("the function %s", name)
	}
	switch n := len(args); {
	case n > f.most && f.most == mostLeaves:
		return Expr{}, unsupported("%s with more than %d arguments", name, f.most)
	case n != f.least && f.least == f.most:
		return Expr{}, refuse(174, "%s takes %d argument(s), not %d", name, f.least, n)
	case n < f.least || n > f.most:
		return Expr{}, refuse(189, "%s takes %d to %d arguments, not %d", name, f.least, f.most, n)
	}
	b := binding{Library: l, name: name, args: append([]Expr(nil), args...)}
	result := f.bind(&b)
	if b.err != nil {
		return Expr{}, b.err
	}
	return result, nil
}

// binding is a call of a function while its arguments are checked and converted. It keeps the first error,
// after which its results mean nothing.
type binding struct {
	*Library
	name      string
	args      []Expr
	variant   string // what else tells this operation from others of its name and types
	varies    variation
	seesNulls bool
	err       error
}

func (b *binding) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// gives returns the expression that computes a result from the arguments, as they now are.
func (b *binding) gives(result Type, compute func(s *Scratch, args []Cell) (Cell, error)) Expr {
	if b.err != nil {
		return Expr{}
	}
	op := operation{name: b.name + b.variant, result: result, varies: b.varies, seesNulls: b.seesNulls, compute: compute}
	return b.apply(op, b.args...)
}

// as converts an argument implicitly.
func (b *binding) as(i int, t Type) Type {
	converted, err := b.Coerce(b.args[i], t)
	b.fail(err)
	b.args[i] = converted
	return t
}

// reject fails the call because of the type of an argument.
func (b *binding) reject(i int) { b.fail(invalidArgument(b.name, i, b.args[i].Type)) }

// text makes an argument text, and returns its type.
func (b *binding) text(i int) Type {
	switch t := b.args[i].Type; {
	case t.Kind.IsLOB():
		b.reject(i)
		return t
	case t.Kind.IsText():
		return t
	default:
		return b.as(i, String(VarChar, textLength(t)))
	}
}

// textLength returns the length that SQL Server allows for a value of type t when it needs it as text.
func textLength(t Type) int {
	switch k := t.Kind; {
	case k.IsBinary():
		return t.Length
	case k == Null, k == Bit:
		return 1
	case k.IsInteger():
		return [...]int{4, 6, 12, 24}[k-TinyInt]
	case k == Decimal:
		return 41
	case k.isFloat():
		return 23
	}
	return 40
}

// count makes an argument that must be a number an integer of kind k. A fraction is cut.
func (b *binding) count(i int, k Kind) {
	if from := b.args[i].Type.Kind; from != Null && !from.IsNumber() {
		b.reject(i)
	}
	b.as(i, Of(k))
}
