package dtsx

import (
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// maxPairs is how many names and values fit after the expression in the 127 arguments of older SQLite.
const maxPairs = 63

func (a *audit) writeCall() {
	arguments := a.formula.Arguments()
	if len(arguments) > maxPairs {
		a.warn("there is no call, as it would have %d inputs and SQLite may allow only %d", len(arguments), maxPairs)
		return
	}
	parts := []string{sqlText(model.RedactExpression(strings.TrimSpace(a.formula.Text)))}
	for _, in := range arguments {
		value := sqlLiteral(redacted(in.Value), a.formula.Place.Locale())
		if in.Name.Kind != syntax.Variable {
			// In double quotes, SQLite would take a column that is missing for a string.
			value = sqltext.QuoteInBackticks(in.Name.Text)
		}
		parts = append(parts, sqlText(in.Declaration().String()), value)
	}
	a.Call = "ssis_eval(" + strings.Join(parts, ", ") + ")"
}

// sqlLiteral writes v so that an input of its type reads it back unchanged in that locale.
func sqlLiteral(v expr.Value, l *locale.Locale) string {
	const realDigits = 15 // what SQLite's REAL is sure to keep
	text := v.String()
	switch v.Kind() {
	case expr.KindNull:
		return "NULL"
	case expr.KindBool:
		if v.Bool() {
			return "1"
		}
		return "0"
	case expr.KindFloat:
		return strconv.FormatFloat(v.Float(), 'g', -1, 64)
	case expr.KindInt, expr.KindDecimal:
		if _, whole := v.Int(); whole || len(text) <= realDigits {
			return text
		}
		return sqlText(strings.Replace(text, ".", string(rune(l.Decimal)), 1))
	default:
		return sqlText(text)
	}
}

// sqlText quotes s. A NUL would end the statement, so it stands outside the quotes.
func sqlText(s string) string {
	return strings.ReplaceAll(sqltext.QuoteText(s), "\x00", "'||char(0)||'")
}
