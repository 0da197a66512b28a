package catalog

import (
	"math"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// survey is what the cells of a column of the user's were seen to hold.
type survey struct{ integer, wideInteger, real, text, blob bool }

func (s *survey) add(c scalar.Cell) {
	switch c.Class() {
	case typebridge.Integer:
		s.integer = true
		s.wideInteger = s.wideInteger || c.Integer() < math.MinInt32 || c.Integer() > math.MaxInt32
	case typebridge.Real:
		s.real = true
	case typebridge.Text:
		s.text = true
	case typebridge.Blob:
		s.blob = true
	case typebridge.Null:
	}
}

// userType returns the type for a column of the user's. A declared type means what it does in SQL Server, except
// where SQLite's users mean something wider by it. saved is the type that a destination has saved, if any.
func userType(declared string, seen survey, saved scalar.Type) scalar.Type {
	switch strings.ToUpper(strings.Join(strings.Fields(declared), " ")) {
	case "INT", "INTEGER":
		if seen.wideInteger || saved.Kind == scalar.BigInt {
			return scalar.Of(scalar.BigInt)
		}
		return scalar.Of(scalar.Int)
	case "REAL", "DOUBLE", "NUMERIC", "DECIMAL":
		return scalar.Of(scalar.Float)
	case "TEXT", "CLOB", "CHAR", "VARCHAR", "NCHAR", "NVARCHAR":
		return scalar.String(scalar.NVarChar, scalar.Max)
	case "BLOB", "BINARY", "VARBINARY":
		return scalar.String(scalar.VarBinary, scalar.Max)
	case "BOOLEAN", "BOOL":
		return scalar.Of(scalar.Bit)
	case "TIMESTAMP":
		return scalar.Of(scalar.DateTime)
	case "UUID", "GUID":
		return scalar.Of(scalar.GUID)
	}
	if name, err := syntax.ParseType(declared); err == nil {
		if t, err := query.TypeOf(name, 1); err == nil {
			return t
		}
	}
	return seen.fitting(saved)
}

// fitting returns the type for a column that declares none.
func (s survey) fitting(saved scalar.Type) scalar.Type {
	switch {
	case s == survey{} && saved.Kind != scalar.Null:
		return saved
	case s.text || s == survey{} || saved.Kind.IsText():
		return scalar.String(scalar.NVarChar, scalar.Max)
	case s.blob:
		return scalar.String(scalar.VarBinary, scalar.Max)
	case s.real || saved.Kind.IsNumber() && !saved.Kind.IsInteger() && saved.Kind != scalar.Bit:
		return scalar.Of(scalar.Float)
	}
	return userType("INT", s, saved)
}
