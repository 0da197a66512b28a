package component

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// checkFlatFile returns an error if the connection of a Flat File Source or Destination cannot be used.
func checkFlatFile(file *model.FlatFile) error {
	switch {
	case file == nil:
		return missingConnection("Flat File")
	case file.Err != nil:
		return file.Err
	case !records.IsUTF16(codePageOf(file)) && codepage.Find(file.CodePage) == nil:
		return unsupported("the code page %d is not supported", file.CodePage)
	case len(file.Columns) == 0:
		return unsupported("its connection manager has no columns")
	case totalWidth(file) > records.MaxRecordSize:
		return newError(expr.CodeLimit, "Check the widths",
			"its columns are wider than the limit of %d MiB on a record", records.MaxRecordSize>>20)
	}
	return nil
}

func codePageOf(file *model.FlatFile) int {
	if file.Unicode {
		return records.UTF16LE
	}
	return file.CodePage
}

func totalWidth(file *model.FlatFile) (width int) {
	for _, c := range file.Columns {
		width += c.Width
	}
	return width
}

func rowDelimiterOf(file *model.FlatFile) string { return file.Columns[len(file.Columns)-1].Delimiter }

func isLineEnd(delimiter string) bool {
	return delimiter == "\r\n" || delimiter == "\n" || delimiter == "\r"
}

// isRaggedRight reports whether a file has columns of fixed width, and then one that goes to the row delimiter.
func isRaggedRight(file *model.FlatFile) bool {
	return file.Columns[0].Width > 0 && file.Columns[len(file.Columns)-1].Width == 0
}

// Layout returns how SSIS reads the file of a connection. With anyLineEnds, each kind of line end counts as the connection's.
func Layout(file *model.FlatFile, anyLineEnds bool) records.Layout {
	ending := func(delimiter string) string {
		if anyLineEnds && isLineEnd(delimiter) {
			return records.LineEnd
		}
		return delimiter
	}
	layout := records.Layout{
		CodePage:      codePageOf(file),
		Qualifier:     file.Qualifier,
		Skip:          file.HeaderRows,
		SkipDelimiter: ending(file.HeaderDelimiter),
		RunOn:         !file.ChecksRowEnds || isRaggedRight(file),
		WidthInBytes:  true,
	}
	for _, c := range file.Columns {
		layout.Columns = append(layout.Columns, records.Column{Delimiter: c.Delimiter, Width: c.Width, Qualified: c.Qualified})
	}
	layout.Columns[len(layout.Columns)-1].Delimiter = ending(rowDelimiterOf(file))
	return layout
}

// positionInFile returns which column of the connection a column of a port is mapped to.
func positionInFile(file *model.FlatFile, c *model.Column, port *model.Port) (int, error) {
	name := c.Name
	if c.External != nil {
		name = c.External.Name
	}
	// The external columns mirror the connection's, which may repeat a name.
	at := slices.Index(port.External, c.External)
	if at >= 0 && at < len(file.Columns) && file.Columns[at].Name == name {
		return at, nil
	}
	if i := slices.IndexFunc(file.Columns, func(has model.FlatColumn) bool { return has.Name == name }); i >= 0 {
		return i, nil
	}
	if at < 0 || len(port.External) != len(file.Columns) {
		return 0, newError(expr.CodeInput, "Open the component in the designer, and map its columns again",
			"its connection manager has no column %s", quote(name))
	}
	return at, nil
}
