package batch

import (
	"errors"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// codeOf returns the code of an error of this layer, and "" for any other.
func codeOf(err error) syntax.Code {
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		return e.Code
	}
	return ""
}

// refusal returns err if it is one that SQL Server would raise, and else nil.
func refusal(err error) *syntax.Error {
	if e, ok := errors.AsType[*syntax.Error](err); ok && e.Code == syntax.CodeSQL {
		return e
	}
	return nil
}

// reach is how much an error ends when no CATCH takes it.
type reach uint8

const (
	endsNothing     reach = iota // RAISERROR, which even XACT_ABORT lets pass
	endsStatement                // the batch goes on, and its task fails at the end
	endsScope                    // found when compiling, so that no TRY of its own procedure or batch takes it
	endsBatch                    // THROW
	endsTransaction              // the batch too
)

const invalidObject = 208

// reachOf returns the reach of an error by its number.
func reachOf(number int) reach {
	switch number {
	case 220, 232, 242, 517, 535, 8115, 8134, // arithmetic
		506, 512, 536, 537, 2786, // arguments and subqueries
		515, 544, 545, 547, 2601, 2627, 8152, // rows that a table does not take
		201, 266, 8143, 8144, 8145, 8162, // calls
		3902, 3903, 6401, // transactions
		1088, 1505, 1913, 2501, 3701, 3705, 3726, 3729, 4701, 4712, 7997, 8106, 8107, 15151: // objects
		return endsStatement
	case 102, 107, 137, 207, invalidObject, 209, 239, 1011, 1013, 1038, 1087, 4104, 8154, 8155, 8156, // names
		109, 110, 116, 120, 121, 205, 213, 263, 264, 8158, 8159, 10709, // lists of columns
		131, 206, 257, 306, 402, 421, 529, 1060, 4127, 4151, 8116, 8117, 8133, // types
		125, 155, 174, 189, 1023, 1046, 4108, 4109, 4112, 4114, 5309, 10752, 10753, 10759, // calls of functions
		108, 130, 144, 145, 147, 157, 158, 164, 408, 1008, 1015, 1033, 8120, 8121, 8124, 8127, // grouping and ordering
		259, 271, 4403, 4405, 4406, 8101, 8102: // what cannot be changed
		return endsScope
	}
	return endsTransaction
}

// serverMessage returns what ERROR_MESSAGE() gives. Where SQL Server's words for an error never vary, those are
// given in place of ours, which name the value too.
func serverMessage(e *syntax.Error) string {
	switch e.Number {
	case 241:
		return "Conversion failed when converting date and/or time from character string."
	case 295:
		return "Conversion failed when converting character string to smalldatetime data type."
	case 8152:
		return "String or binary data would be truncated."
	case 8169:
		return "Conversion failed when converting from a character string to uniqueidentifier."
	}
	return e.Message
}

// unwinding is an error that was raised, on its way to a CATCH or to the end of what it reaches.
// It does not unwrap, so it is not raised again.
type unwinding struct {
	raised *syntax.Error
	reach  reach
	frame  *frame // where it was raised
	caught bool   // a CATCH is waiting for it
}

func (u *unwinding) Error() string { return u.raised.Error() }

// raise does what SQL Server does about one of its errors. Any other error is returned as it is.
func (x *execution) raise(f *frame, err error) error {
	if e := refusal(err); e != nil {
		return x.raiseAs(f, e, reachOf(e.Number))
	}
	return err
}

func (x *execution) raiseAs(f *frame, err error, r reach) error {
	e := refusal(err)
	if e == nil {
		return err
	}
	x.rowCount = 0
	u := &unwinding{raised: e, reach: r, frame: f, caught: x.tries > 0}
	if r == endsScope {
		u.caught = f.outerTries > 0
	}
	if u.caught {
		if x.transaction.count > 0 && (x.abortsAll || r == endsTransaction) {
			x.transaction.doomed = true
		}
		return u
	}
	x.fail(e)
	if !f.returned {
		f.status = statusAfterError
	}
	if x.abortsAll && r != endsNothing {
		u.reach = endsTransaction
	}
	switch u.reach {
	case endsNothing, endsStatement:
		return nil
	case endsTransaction:
		if err := x.rollback(); err != nil {
			return err
		}
	}
	return u
}

// fail notes an error that reaches the caller.
func (x *execution) fail(e *syntax.Error) {
	if x.failure == nil {
		x.failure = e
	}
}

func (x *execution) try(f *frame, stmt *syntax.Try) (flow, error) {
	x.rowCount = 0
	x.tries++
	next, err := x.statements(f, stmt.Body)
	x.tries--
	if u, ok := errors.AsType[*unwinding](err); ok && u.caught && (u.reach != endsScope || u.frame != f) {
		x.caught = append(x.caught, u.raised)
		next, err = x.statements(f, stmt.Catch)
		x.caught = x.caught[:len(x.caught)-1]
	}
	x.rowCount = 0
	return next, err
}

// userError is the number of RAISERROR with a text, and the first that THROW takes.
const userError = 50000

func (x *execution) throw(f *frame, stmt *syntax.Throw) error {
	if stmt.Number == nil {
		return x.raiseAs(f, x.caught[len(x.caught)-1], endsBatch)
	}
	number, err := x.valueAs(f, stmt.Number, scalar.Of(scalar.Int))
	if err != nil {
		return err
	}
	message, err := x.valueAs(f, stmt.Message, scalar.String(scalar.NVarChar, 2048))
	if err != nil {
		return err
	}
	if _, err := x.valueAs(f, stmt.State, scalar.Of(scalar.TinyInt)); err != nil {
		return err
	}
	e := syntax.Refused(stmt.Pos, int(number.Integer()), "%s", textOf(message))
	if isNull(number) || e.Number < userError {
		e = syntax.Refused(stmt.Pos, 35100, "the number of THROW must be at least %d", userError)
	}
	return x.raiseAs(f, e, endsBatch)
}

func (x *execution) raiseError(f *frame, stmt *syntax.RaiseError) error {
	const informs, worst = 10, 18 // a greater severity is for administrators, and from 20 ends the connection
	severity, err := x.valueAs(f, stmt.Severity, scalar.Of(scalar.Int))
	if err != nil {
		return err
	}
	if _, err := x.valueAs(f, stmt.State, scalar.Of(scalar.Int)); err != nil {
		return err
	}
	values := make([]value, 1+len(stmt.Args))
	for i, e := range append([]syntax.Expr{stmt.Message}, stmt.Args...) {
		values[i], err = x.evaluate(f, e)
		if err != nil {
			return err
		}
	}
	switch {
	case !values[0].typ.Kind.IsText():
		return syntax.Unsupported(stmt.Pos, "RAISERROR with the number of a message")
	case !isNull(severity) && severity.Integer() > worst:
		return syntax.Unsupported(stmt.Pos, "RAISERROR with a severity over %d", worst)
	}
	message, err := format(textOf(values[0].cell), values[1:])
	if err != nil {
		return err
	}
	if isNull(severity) || severity.Integer() <= informs {
		x.inform(message)
		return nil
	}
	return x.raiseAs(f, syntax.Refused(stmt.Pos, userError, "%s", message), endsNothing)
}
