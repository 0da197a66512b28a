package scalar

import (
	"errors"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// refuse returns the error that SQL Server would raise, under its number.
func refuse(number int, format string, args ...any) error {
	return syntax.Refused(syntax.Pos{}, number, format, args...)
}

func isRefusal(err error) bool {
	e, ok := errors.AsType[*syntax.Error](err)
	return ok && e.Code == syntax.CodeSQL
}

func unsupported(format string, args ...any) error {
	return syntax.Unsupported(syntax.Pos{}, format, args...)
}

func unsupportedStyle(style int) error { return unsupported("the style %d of CONVERT", style) }

func tooLarge() error {
	return syntax.Limit(syntax.Pos{}, "a value is over the limit of %d MiB", dt.MaxValueSize>>20)
}

// quote returns the text of a cell as a message shows it.
func quote(text string) string {
	const enough = 128 // more than a message has room for
	return phrase.Quote(wstr.UTF8(left(text, enough)))
}

func overflow(t Type) error { return valueOverflow("the result", t) }

func valueOverflow(shown string, t Type) error {
	number := 8115
	if t.Kind == TinyInt || t.Kind == SmallInt {
		number = 220
	}
	return refuse(number, "arithmetic overflow: %s does not fit the type %s", shown, t)
}

func outOfRange(shown string, t Type) error {
	return refuse(242, "%s is out of the range of the type %s", shown, t)
}

func unreadable(number int, text string, t Type) error {
	return refuse(number, "the text %s cannot be converted to the type %s", quote(text), t)
}

func truncation(shown string, t Type) error {
	return refuse(8152, "%s would be truncated in the type %s", shown, t)
}

// notInteger and divisionByZero have SQL Server's own words, which a batch may keep from ERROR_MESSAGE().
func notInteger(text string, from, to Kind) error {
	const enough = 128
	shown := wstr.UTF8(left(text, enough))
	return refuse(245, "Conversion failed when converting the %s value '%s' to data type %s.", from, shown, to)
}

func divisionByZero() error { return refuse(8134, "Divide by zero error encountered.") }

func invalidOperand(op string, t Type) error {
	return refuse(8117, "%s does not take the type %s", op, t.Kind)
}

func incompatible(op string, x, y Type) error {
	return refuse(402, "%s does not take the types %s and %s together", op, x.Kind, y.Kind)
}

// invalidArgument counts arguments from 0.
func invalidArgument(function string, i int, t Type) error {
	return refuse(8116, "argument %d of %s cannot be of the type %s", i+1, function, t.Kind)
}
