package tsql

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
)

// export returns an error of the packages below as an *expr.Error, and any other as it is.
func export(err error) error {
	if e := catalog.ErrorOf(err); e != nil {
		exported := &expr.Error{
			Code: expr.Code(e.Code), Message: strings.TrimSuffix(e.Message, "."),
			Line: int(e.Pos.Line), Column: int(e.Pos.Column),
		}
		if e.Number != 0 {
			exported.Message = fmt.Sprintf("SQL Server error %d: %s", e.Number, exported.Message)
		}
		return exported
	}
	e, ok := errors.AsType[*privatedb.Error](err)
	switch {
	case !ok:
		return err
	case e.Code.Primary() == privatedb.TooBig:
		return &expr.Error{Code: expr.CodeLimit, Message: "a value or a statement is larger than SQLite allows"}
	case e.Code.Primary() != privatedb.Generic && e.Code.Primary() != privatedb.Refused:
		return err
	case isTooComplex(e.Message):
		return &expr.Error{Code: expr.CodeUnsupported, Message: "the statement is too complex for SQLite: " + e.Message}
	}
	return &expr.Error{
		Code: expr.CodeInternal, Message: "SQLite refused a translated statement: " + e.Message,
		Cure: "This is a bug in sqlite-ssis; please report it",
	}
}

// isTooComplex reports whether a message of SQLite's is about one of its limits, which have no code of their own.
func isTooComplex(message string) bool {
	for _, words := range []string{"too many", "too large", "stack overflow", "Recursion limit", "at most", "must be between"} {
		if strings.Contains(message, words) {
			return true
		}
	}
	return false
}
