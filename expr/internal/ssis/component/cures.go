package component

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

const (
	cureByCorrecting  = "Correct the value"
	cureByRedirecting = cureByCorrecting + ", or have the component redirect such rows"
)

// forColumn replaces the cure of a failed conversion, which is meant for the author of an expression.
func forColumn(err *diag.Error) *diag.Error {
	switch err.Code {
	case diag.Truncation:
		err.Cure = cureByCorrecting + ", or give the column a type that holds it"
	case diag.Overflow:
		err.Cure = cureByCorrecting + ", or give the column a wider type"
	case diag.Conversion:
		err.Cure = cureByRedirecting
	}
	return err
}

// forParsedColumn is forColumn for text in a Flat File Source or a Data Conversion, which have the property FastParse.
func forParsedColumn(err *diag.Error, text string, to *Column) *diag.Error {
	const (
		longestWStr = 4000
		longestStr  = 8000
	)
	forColumn(err)
	switch kind := to.Type.Kind; {
	case err.Code == diag.Truncation && kind == dt.WStr && wstr.Len(text) > longestWStr:
		err.Cure = "Give the column the type DT_NTEXT, as no DT_WSTR holds more than 4000 characters"
	case err.Code == diag.Truncation && kind == dt.Str && wstr.Len(text) > longestStr:
		err.Cure = "Give the column the type DT_TEXT or DT_NTEXT, as no DT_STR holds more than 8000 characters"
	case kind.IsDate() && !to.Flag("FastParse") && isCompactDate(strings.TrimSpace(text)):
		err.Cure = "Turn on Fast Parse for the column, which reads a date without separators"
	}
	return err
}

func isCompactDate(text string) bool {
	_, ok := appendISO(nil, text, true)
	return ok && countDigits(text) == len("yyyymmdd")
}
