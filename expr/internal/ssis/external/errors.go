package external

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Fatal is an error that ends the run, whatever its code.
type Fatal struct{ Err error }

func (f Fatal) Error() string { return f.Err.Error() }

// Errorf returns an error with its cure, which may be "".
func Errorf(code expr.Code, cure, format string, args ...any) *expr.Error {
	return &expr.Error{Code: code, Message: fmt.Sprintf(format, args...), Cure: cure}
}

// Unreadable returns the error for a file that the system does not let us read.
func Unreadable(name string, err error) *expr.Error {
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = withPath.Err
	}
	return Errorf(expr.CodeInput, "", "the file %s cannot be read: %v", Quote(name), err)
}

// Quote shows a name as it is, backslashes too, so that it can be copied.
func Quote(name string) string {
	const width = 120
	return `"` + phrase.Fit(name, width) + `"`
}
