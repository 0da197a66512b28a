package check

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

// Function declares a function: the checker, ssis_functions and the docs all read it.
type Function struct {
	Name        string
	Parameters  []Parameter
	result      result
	Description string
	Example     string
}

// Parameter is a named argument of a function.
type Parameter struct {
	Name  string
	takes class
}

// class is the types that a parameter takes, in the words of an error message.
type class string

const (
	anything   class = "any value"
	number     class = "a number"
	float      class = "numeric" // and converted to DT_R8
	integer    class = "an integer"
	text       class = "a string"
	textOrBLOB class = "a string or a BLOB"
	date       class = "a date"
	datePart   class = "a date part"
)

// Signature shows how f is called.
func (f *Function) Signature() string {
	names := make([]string, len(f.Parameters))
	for i, p := range f.Parameters {
		names[i] = p.Name
	}
	return f.Name + "(" + strings.Join(names, ", ") + ")"
}

// TakesDatePart reports whether f's first argument is a date part.
func (f *Function) TakesDatePart() bool {
	return len(f.Parameters) > 0 && f.Parameters[0].takes == datePart
}

// Returns describes the type of f's result.
func (f *Function) Returns() string { return f.result.description }

var (
	oneNumber = []Parameter{{"number", number}}
	oneFloat  = []Parameter{{"number", float}}
	oneText   = []Parameter{{"text", text}}
	oneDate   = []Parameter{{"date", date}}
	textCount = []Parameter{{"text", text}, {"count", integer}}
)

// Functions lists every function of the language, by topic.
var Functions = []Function{
	{"ABS", oneNumber, sameType, "The number without its sign.", `ABS(-1.25)`},
	{"CEILING", oneNumber, sameType, "The smallest whole number that is not less. The scale stays.", `CEILING(12.25)`},
	{"FLOOR", oneNumber, sameType, "The largest whole number that is not greater. The scale stays.", `FLOOR(-12.25)`},
	{"ROUND", []Parameter{{"number", number}, {"places", integer}}, sameType,
		"The number rounded to places, where a decimal's tie goes away from zero and a float's to even. Negative places are an error.",
		`ROUND(12.345, 2)`},
	{"SIGN", oneNumber, always(dt.I4), "-1, 0 or 1, as the number is negative, zero or positive.", `SIGN(-7.5)`},
	{"EXP", oneFloat, always(dt.R8), "e to the power of the number.", `EXP(0)`},
	{"LN", oneFloat, always(dt.R8), "The natural logarithm. Zero or less is an error.", `LN(1)`},
	{"LOG", oneFloat, always(dt.R8), "The logarithm to base 10. Zero or less is an error.", `LOG(1000)`},
	{"POWER", []Parameter{{"number", float}, {"power", float}}, always(dt.R8),
		"The number raised to the power. A result that is not a real number is an error.", `POWER(2, 10)`},
	{"SQRT", oneFloat, always(dt.R8), "The square root. A negative number is an error.", `SQRT(81)`},
	{"SQUARE", oneFloat, always(dt.R8), "The number times itself.", `SQUARE(1.5)`},

	{"CODEPOINT", oneText, always(dt.UI2), "The first UTF-16 unit, or NULL for an empty string.", `CODEPOINT("Apple")`},
	{"FINDSTRING", []Parameter{{"text", text}, {"search", text}, {"occurrence", integer}}, always(dt.I4),
		"The position, from 1, of that occurrence of search, or 0. Case counts, and occurrences may overlap.",
		`FINDSTRING("a-b-c", "-", 2)`},
	{"HEX", []Parameter{{"integer", integer}}, hexString,
		"The integer in upper-case hexadecimal; a negative one in two's complement.", `HEX(255)`},
	{"LEFT", textCount, partOfString, "The first count characters. A negative count is an error.", `LEFT("invoice", 3)`},
	{"LEN", []Parameter{{"text", textOrBLOB}}, always(dt.I4),
		"The length in UTF-16 units, trailing spaces included; for a BLOB, in bytes.", `LEN("box ")`},
	{"LOWER", oneText, sameString, "The text in lower case, character for character.", `LOWER("ÉCLAIR")`},
	{"LTRIM", oneText, sameString, "The text without leading spaces (U+0020 only).", `LTRIM("  pen")`},
	{"REPLACE", []Parameter{{"text", text}, {"search", text}, {"replacement", text}}, sameString,
		"The text with every search replaced. Case counts, and an empty search changes nothing.",
		`REPLACE("1-2-3", "-", "/")`},
	{"REPLICATE", textCount, repeatedString, "The text repeated count times. A negative count is an error.", `REPLICATE("0", 4)`},
	{"REVERSE", oneText, sameString, "The text backwards.", `REVERSE("stock")`},
	{"RIGHT", textCount, partOfString, "The last count characters. A negative count is an error.", `RIGHT("00" + "7", 2)`},
	{"RTRIM", oneText, sameString, "The text without trailing spaces (U+0020 only).", `RTRIM("pen  ")`},
	{"SUBSTRING", []Parameter{{"text", text}, {"start", integer}, {"length", integer}}, partOfString,
		"Up to length characters from position start. A start below 1 or a negative length is an error.",
		`SUBSTRING("20190304", 5, 2)`},
	{"TOKEN", []Parameter{{"text", text}, {"delimiters", text}, {"occurrence", integer}}, sameString,
		"That piece of the text, or an empty string. Each character of delimiters splits, and empty pieces are skipped.",
		`TOKEN("red;;blue", ";", 2)`},
	{"TOKENCOUNT", []Parameter{{"text", text}, {"delimiters", text}}, always(dt.I4),
		"The number of pieces that TOKEN finds. An empty text counts 1.", `TOKENCOUNT("a b,c", " ,")`},
	{"TRIM", oneText, sameString, "The text without leading and trailing spaces (U+0020 only).", `TRIM(" pen ")`},
	{"UPPER", oneText, sameString, "The text in upper case, character for character.", `UPPER("straße")`},

	{"DATEADD", []Parameter{{"part", datePart}, {"count", integer}, {"date", date}}, always(dt.DBTimestamp),
		"The date moved by count parts, clamped to the end of a shorter month and rounded to 1/300 s.",
		`DATEADD("month", 1, "2024-01-31")`},
	{"DATEDIFF", []Parameter{{"part", datePart}, {"from", date}, {"to", date}}, always(dt.I4),
		"The number of boundaries of the part that lie between the dates.", `DATEDIFF("year", "2023-12-31", "2024-01-01")`},
	{"DATEPART", []Parameter{{"part", datePart}, {"date", date}}, always(dt.I4),
		"That part of the date, after rounding to 1/300 s. Sunday is weekday 1.", `DATEPART("weekday", "2024-03-04")`},
	{"DAY", oneDate, always(dt.I4), "The day of the month.", `DAY("2024-03-04")`},
	{"GETDATE", nil, always(dt.DBTimestamp), "The local date and time, in whole milliseconds.", `YEAR(GETDATE()) > 2000`},
	{"GETUTCDATE", nil, always(dt.DBTimestamp), "The date and time in UTC, in whole milliseconds.", `YEAR(GETUTCDATE()) > 2000`},
	{"MONTH", oneDate, always(dt.I4), "The month, from 1 to 12.", `MONTH("2024-03-04")`},
	{"YEAR", oneDate, always(dt.I4), "The year.", `YEAR("2024-03-04")`},

	{"ISNULL", []Parameter{{"value", anything}}, always(dt.Bool), "Whether the value is NULL.", `ISNULL("")`},
	{"NULL", []Parameter{{"type", anything}}, result{description: "that type"}, // the parser reads it, as its argument is no value
		"A NULL of the type, which is written as in a cast.", `ISNULL(NULL(DT_WSTR, 10))`},
	{"REPLACENULL", []Parameter{{"value", anything}, {"replacement", anything}}, replacedType,
		"The value, or if that is NULL the replacement, cast to the value's type.", `REPLACENULL(NULL(DT_I4), "7")`},
}
