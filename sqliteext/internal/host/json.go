package host

import (
	"fmt"
	"math"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// JSONMember returns a name and a value as they stand in a JSON object. A BLOB is in hexadecimal, and a long value is shortened.
func JSONMember(name string, cell typebridge.Cell) string {
	return phrase.QuoteJSON(name) + ":" + jsonValue(cell)
}

func jsonValue(cell typebridge.Cell) string {
	switch cell.Class() {
	case typebridge.Null:
		return "null"
	case typebridge.Integer:
		return cell.Value().String()
	case typebridge.Real:
		return jsonReal(cell.Real())
	default:
		return phrase.QuoteJSON(shortened(cell))
	}
}

// shortened returns the text of a TEXT or a BLOB, or the start of a long one and its size.
func shortened(cell typebridge.Cell) string {
	const longest, shown = 16 << 10, 256
	data := cell.Data()
	if len(data) <= longest {
		return cell.Value().String()
	}
	start := strings.ToValidUTF8(data[:shown], "")
	if cell.Class() == typebridge.Blob {
		start = expr.Bytes([]byte(data[:shown])).String()
	}
	return fmt.Sprintf("%s… (%d bytes)", start, len(data))
}

// jsonReal spells f so that SQLite's JSON functions read a REAL back.
func jsonReal(f float64) string {
	s := expr.Float(f).String()
	switch {
	case math.IsInf(f, 0):
		return strings.TrimPrefix(s[:1], "+") + "9e999"
	case !strings.ContainsAny(s, ".e"):
		return s + ".0"
	}
	return s
}
