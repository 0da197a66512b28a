package sqlfunc

import (
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

var packageColumns = []string{
	"path", "kind", "name", "expression", "inputs", "type", "stored_type", "value", "stored_value", "error", "warning", "call",
}

func openPackage(_ host.Database, args []typebridge.Cell, _ uint32) (host.Cursor, error) {
	var projectParams []byte
	if len(args) > 1 {
		if args[1].Class() == typebridge.Null {
			return nil, host.Usage("Check the path, or pass '' if the project has no parameters",
				"project_params is NULL, which is what readfile gives for a file that it cannot find")
		}
		if args[1].Data() != "" {
			projectParams = content(args[1])
		}
	}
	expressions, err := dtsx.Read(content(args[0]), projectParams)
	return host.List(expressions, packageRow), err
}

// content borrows the bytes of a file. It is nil only for NULL.
func content(cell typebridge.Cell) []byte {
	// TEXT has been decoded already, whatever it declares, and a byte-order mark says so. But a cast from a BLOB decodes nothing.
	if text := cell.Data(); cell.Class() == typebridge.Text && strings.HasPrefix(text, "<?xml") && utf8.ValidString(text) {
		return append([]byte("\uFEFF"), text...)
	}
	if cell.Class() != typebridge.Null && cell.Data() == "" {
		return []byte{}
	}
	return unsafe.Slice(unsafe.StringData(cell.Data()), len(cell.Data()))
}

func packageRow(e dtsx.Expression) []typebridge.Cell {
	var message string
	if e.Err != nil {
		message = describe(e.Err)
	}
	row := host.Texts(e.Path, string(e.Kind), e.Name, e.Source, declaredNames(e.Inputs), typeName(e.Type), typeName(e.StoredType))
	// An encoder's cell lasts only until its next use.
	row = append(row, host.CellOf(new(typebridge.Encoder), e.Value), host.CellOf(new(typebridge.Encoder), e.StoredValue))
	return append(row, host.Texts(message, e.Warning, e.Call)...)
}

func declaredNames(inputs []expr.Input) string {
	names := make([]string, len(inputs))
	for i, input := range inputs {
		names[i] = phrase.QuoteJSON(input.String())
	}
	return "[" + strings.Join(names, ",") + "]"
}

func typeName(t expr.Type) string {
	if t == (expr.Type{}) {
		return ""
	}
	return t.String()
}
