package component

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
)

// numbering returns the error that SSIS would log for a failure, and the ErrorCode of its row in an error output.
type numbering func(err *diag.Error) (logged diag.Number, errorCode uint32)

// The numbers that several components log.
var (
	flatFileFailure   = diag.Number{Value: 0xC02020A1, Name: "DTS_E_FAILEDCOLUMNDATACONVERSIONSTATUS"}
	conversionFailure = diag.Number{Value: 0xC02020C5, Name: "DTS_E_DATACONVERSIONFAILED"}
	inducedFailure    = diag.Number{Value: 0xC0209029, Name: "DTS_E_INDUCEDTRANSFORMFAILUREONERROR"}
	databaseFailure   = diag.Number{Value: 0xC0202009, Name: "DTS_E_OLEDBERROR"}
)

// Each component that converts values has a row of ErrorCodes. These are the first, for a value that cannot be converted.
const (
	tableSourceStatus = 0xC0209072
	destinationStatus = 0xC0209077
	conversionStatus  = 0xC020907F
	flatFileStatus    = 0xC0209084

	toTruncationStatus = 1
	toOverflowStatus   = 3
)

// byStatus is the numbering of a component that converts values.
func byStatus(logged diag.Number, cannotConvert uint32) numbering {
	return func(err *diag.Error) (diag.Number, uint32) {
		switch err.Code {
		case diag.Truncation:
			return logged, cannotConvert + toTruncationStatus
		case diag.Overflow:
			return logged, cannotConvert + toOverflowStatus
		}
		return logged, cannotConvert
	}
}

// ownNumber is the numbering of a failure that is logged with the code that its row gets.
func ownNumber(err *diag.Error) (diag.Number, uint32) { return err.Number, err.Number.Value }

// databaseNumbers is the numbering of a row that the database refuses.
func databaseNumbers(err *diag.Error) (diag.Number, uint32) {
	const (
		integrityViolation = 0xC020907D
		commandFailed      = 0xC0209071
	)
	switch expr.Code(err.Code) {
	case expr.CodeConstraint:
		return databaseFailure, integrityViolation
	case expr.CodeSQL:
		return databaseFailure, commandFailed
	}
	return byStatus(inducedFailure, destinationStatus)(err)
}

// expressionNumbers picks from the codes that the evaluator has for error outputs.
func expressionNumbers(err *diag.Error) (diag.Number, uint32) {
	const (
		castFailed     = 0xC0049014
		divisionByZero = 0xC0049030
		overflow       = 0xC0049033
		truncation     = 0xC0049064
		functionFailed = 0xC0049067
	)
	switch {
	case err.Code == diag.Code(expr.CodeNullCondition):
		return err.Number, err.Number.Value + 1
	case err.Code == diag.DivisionByZero:
		return err.Number, divisionByZero
	case err.Code == diag.Truncation:
		return err.Number, truncation
	case err.Code == diag.Argument, err.Number == diag.FunctionOverflow:
		return err.Number, functionFailed
	case err.Code == diag.Overflow && err.Number != diag.ConversionOverflow:
		return err.Number, overflow
	}
	return err.Number, castFailed
}
