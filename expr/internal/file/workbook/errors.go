package workbook

import (
	"archive/zip"
	"compress/flate"
	"errors"
	"fmt"
	"io"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

func inputError(cure, format string, args ...any) error {
	return &expr.Error{Code: expr.CodeInput, Message: fmt.Sprintf(format, args...), Cure: cure}
}

func limitError(format string, args ...any) error {
	return &expr.Error{
		Code:    expr.CodeLimit,
		Message: fmt.Sprintf(format, args...),
		Cure:    "Split the workbook, or save the sheet as CSV",
	}
}

func damaged(format string, args ...any) error {
	return inputError("Get the file again, or open it in Excel and save it", "the workbook is damaged: "+format, args...)
}

func otherFormat(what string) error {
	return inputError("Save it as .xlsx or as CSV", "this is %s, which cannot be read", what)
}

func notWorkbook() error {
	return inputError("Unpack it, and name a file from it", "this is a zip archive, but not an .xlsx workbook")
}

func encrypted() error {
	return inputError("Save a copy without a password", "the workbook is encrypted, so it cannot be read")
}

// explain words an error that comes of the archive's own bytes. Any other is returned as it is.
func explain(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	switch {
	case errors.Is(err, zip.ErrAlgorithm):
		return damaged("it is packed by a method that Excel does not use")
	case corrupt, errors.Is(err, zip.ErrFormat), errors.Is(err, zip.ErrChecksum):
		return damaged("its zip archive is cut off or has wrong bytes")
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return damaged("a part of it is cut off")
	}
	return err
}
