package syntax

import (
	"errors"
	"fmt"
	"strings"
)

// Pos is where something starts in a text. Lines and columns count from 1, columns in characters.
// The zero Pos is no position.
type Pos struct{ Line, Column int32 }

// Position returns p. Every node embeds its Pos, and so is a Node.
func (p Pos) Position() Pos { return p }

func (p Pos) String() string { return fmt.Sprintf("line %d, column %d", p.Line, p.Column) }

// Code is the class of an Error, as a run shows it.
type Code string

// The codes. Only CodeSQL is an error that SQL Server would raise, so only it can be caught by TRY.
const (
	CodeUnsupported Code = "unsupported" // outside the subset
	CodeSQL         Code = "sql"         // SQL Server would refuse it too
	CodeInput       Code = "input"       // it needs a table or a procedure that the run was not given
	CodeLimit       Code = "limit"       // too large, too deep or endless
)

// Error is the one error type of the T-SQL layer.
type Error struct {
	Code    Code
	Number  int    // SQL Server's number for a CodeSQL error, or 0 if it is not known
	Message string // for CodeSQL, what ERROR_MESSAGE() gives
	Object  string // for CodeInput, the name of what is missing
	Pos     Pos
}

func (e *Error) Error() string {
	var details []string
	if e.Number != 0 {
		details = append(details, fmt.Sprintf("SQL Server error %d", e.Number))
	}
	if e.Pos != (Pos{}) {
		details = append(details, e.Pos.String())
	}
	if details == nil {
		return e.Message
	}
	return strings.TrimSuffix(e.Message, ".") + " (" + strings.Join(details, " at ") + ")"
}

// Unsupported returns the error for a construct outside the subset. The format names only the construct, as in "PIVOT".
func Unsupported(at Pos, format string, args ...any) *Error {
	return &Error{Code: CodeUnsupported, Pos: at, Message: fmt.Sprintf(format, args...) + " is not supported"}
}

// Refused returns the error that SQL Server would raise.
func Refused(at Pos, number int, format string, args ...any) *Error {
	return &Error{Code: CodeSQL, Pos: at, Number: number, Message: fmt.Sprintf(format, args...)}
}

// Missing returns the error for an object that the run was not given. Its kind is a word such as "table".
func Missing(at Pos, kind, name string) *Error {
	return &Error{Code: CodeInput, Pos: at, Object: name, Message: fmt.Sprintf("the %s %s is not known", kind, name)}
}

// Limit returns the error for what is too large, too deep or endless.
func Limit(at Pos, format string, args ...any) *Error {
	return &Error{Code: CodeLimit, Pos: at, Message: fmt.Sprintf(format, args...)}
}

// At returns err with a position, if it is an Error that has none. Any other err, and nil, is returned as it is.
func At(at Pos, err error) error {
	e, ok := errors.AsType[*Error](err)
	if !ok || e.Pos != (Pos{}) {
		return err
	}
	placed := *e
	placed.Pos = at
	return &placed
}
