package typebridge

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

const (
	maxPrecision = 38 // the digits of a decimal
	maxFraction  = 7  // the digits in the seconds of a time
)

// Declared returns the type that a column's SQL type stands for, such as DT_NUMERIC,10,2 for
// DECIMAL(10,2). It is the zero Type for TEXT, BLOB and any name that it does not know.
func Declared(sqlType string) expr.Type {
	spelling := ssisSpelling(sqlType)
	if spelling == "" {
		return expr.Type{}
	}
	t, err := expr.ParseType(spelling)
	if err != nil {
		return expr.Type{}
	}
	return t
}

// ssisSpelling returns a SQL type as a cast of SSIS would spell it, or "".
func ssisSpelling(sqlType string) string {
	name, rest, _ := strings.Cut(strings.ToUpper(sqlType), "(")
	inside, _, _ := strings.Cut(rest, ")")
	first, second, _ := strings.Cut(inside, ",")
	size, err := strconv.Atoi(strings.TrimSpace(first))
	sized := err == nil
	scale, _ := strconv.Atoi(strings.TrimSpace(second))
	fraction := maxFraction
	if sized {
		fraction = min(size, maxFraction)
	}

	switch strings.Join(strings.Fields(name), " ") {
	case "BOOLEAN", "BOOL", "BIT":
		return "DT_BOOL"
	case "TINYINT":
		return "DT_UI1" // as in SQL Server
	case "SMALLINT":
		return "DT_I2"
	case "INT", "INTEGER", "BIGINT":
		return "DT_I8"
	case "REAL", "FLOAT", "DOUBLE", "DOUBLE PRECISION":
		return "DT_R8"
	case "MONEY":
		return "DT_CY"
	case "DECIMAL", "NUMERIC":
		if !sized {
			return "DT_R8"
		}
		return fmt.Sprintf("DT_NUMERIC,%d,%d", min(size, maxPrecision), scale)
	case "CHAR", "VARCHAR", "NCHAR", "NVARCHAR":
		if sized {
			return fmt.Sprintf("DT_WSTR,%d", size)
		}
	case "DATE":
		return "DT_DBDATE"
	case "TIME":
		return fmt.Sprintf("DT_DBTIME2,%d", fraction)
	case "DATETIME", "TIMESTAMP":
		return "DT_DBTIMESTAMP"
	case "DATETIME2":
		return fmt.Sprintf("DT_DBTIMESTAMP2,%d", fraction)
	case "DATETIMEOFFSET":
		return fmt.Sprintf("DT_DBTIMESTAMPOFFSET,%d", fraction)
	case "UNIQUEIDENTIFIER", "UUID", "GUID":
		return "DT_GUID"
	}
	return ""
}

// SQLType returns the SQL type that comes nearest to t, in SQL Server's words where SQLite understands them.
// It is TEXT for the zero Type.
func SQLType(t expr.Type) string {
	name, _, _ := strings.Cut(t.String(), ",")
	switch name {
	case "DT_BOOL":
		return "BIT"
	case "DT_UI1":
		return "TINYINT"
	case "DT_I1", "DT_I2":
		return "SMALLINT"
	case "DT_UI2", "DT_I4":
		return "INT"
	case "DT_UI4", "DT_I8":
		return "BIGINT"
	case "DT_CY":
		return "MONEY"
	case "DT_UI8", "DT_DECIMAL", "DT_NUMERIC":
		return fmt.Sprintf("DECIMAL(%d,%d)", t.Precision(), t.Scale())
	case "DT_R4", "DT_R8":
		return "FLOAT"
	case "DT_DBTIME", "DT_DBTIME2":
		return fmt.Sprintf("TIME(%d)", t.Scale())
	case "DT_DBDATE":
		return "DATE"
	case "DT_DATE", "DT_FILETIME", "DT_DBTIMESTAMP":
		return "DATETIME"
	case "DT_DBTIMESTAMP2":
		return fmt.Sprintf("DATETIME2(%d)", t.Scale())
	case "DT_DBTIMESTAMPOFFSET":
		return fmt.Sprintf("DATETIMEOFFSET(%d)", t.Scale())
	case "DT_GUID":
		return "UNIQUEIDENTIFIER"
	case "DT_BYTES", "DT_IMAGE":
		return "BLOB"
	}
	if length, _ := t.Length(); length > 0 {
		return fmt.Sprintf("NVARCHAR(%d)", length)
	}
	return "TEXT"
}

// PlainSQLType is [SQLType] for a declaration that a person is to read and edit. It prefers the everyday
// names BOOLEAN, INT and REAL, and leaves out a size that goes without saying. [Declared] reads both alike.
func PlainSQLType(t expr.Type) string {
	sqlType := SQLType(t)
	switch sqlType {
	case "BIT":
		return "BOOLEAN"
	case "BIGINT":
		return "INT"
	case "FLOAT":
		return "REAL"
	}
	name, _, _ := strings.Cut(sqlType, "(")
	if t.Kind() == expr.KindTime && t.Scale() == maxFraction {
		return name
	}
	return sqlType
}

// ParseSQLType is [Declared] for a type that a person wrote, where a mistake must not leave a column unchecked.
// It also returns the type in capitals, without needless spaces. A type that says no more than that a column
// holds text gives "" and the zero Type. The result is false for an unknown name, a bad size or a constraint.
func ParseSQLType(written string) (sqlType string, t expr.Type, ok bool) {
	name, size, sized := strings.Cut(strings.ToUpper(written), "(")
	sqlType = strings.Join(strings.Fields(name), " ")
	size = strings.Join(strings.Fields(size), "")
	if sized {
		sqlType += "(" + size
	}
	switch sqlType {
	case "", "TEXT", "NTEXT", "CLOB", "CHAR", "NCHAR", "VARCHAR", "NVARCHAR", "VARCHAR(MAX)", "NVARCHAR(MAX)":
		return "", expr.Type{}, true
	}
	t = Declared(sqlType)
	if t == (expr.Type{}) || sized && !isSize(size) {
		return "", expr.Type{}, false
	}
	return sqlType, t, true
}

// isSize reports whether s is one or two numbers and a closing parenthesis.
func isSize(s string) bool {
	inside, closed := strings.CutSuffix(s, ")")
	first, second, paired := strings.Cut(inside, ",")
	return closed && isDigits(first) && (!paired || isDigits(second))
}

func isDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// NearestSQLType returns the common SQL type of which written may be a misspelling, or "".
func NearestSQLType(written string) string {
	common := []string{
		"TEXT", "INT", "INTEGER", "BIGINT", "SMALLINT", "REAL", "MONEY", "DECIMAL", "DATE", "DATETIME", "TIME", "BOOLEAN",
	}
	return phrase.Nearest(strings.ToUpper(strings.Join(strings.Fields(written), " ")), common)
}
