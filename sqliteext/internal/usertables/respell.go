package usertables

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// A table of the user's stands for one of SQL Server's, so its defaults and checks are run as T-SQL. Here are the few
// things that SQLite spells otherwise. What is still not T-SQL afterwards is refused when the table is changed.

// tokenize splits SQLite's SQL into words, numbers, quoted pieces and operators.
func tokenize(sql string) []string {
	var tokens []string
	for sql = sqltext.SkipBlank(sql); sql != ""; sql = sqltext.SkipBlank(sql) {
		size := tokenSize(sql)
		tokens = append(tokens, sql[:size])
		sql = sql[size:]
	}
	return tokens
}

func tokenSize(sql string) int {
	if _, rest, ok := sqltext.CutQuoted(sql); ok {
		return len(sql) - len(rest)
	}
	if isWordPart(rune(sql[0])) {
		size := len(sql) - len(strings.TrimLeftFunc(sql, isWordPart))
		isNumber := startsNumber(sql)
		hasSignedExponent := isNumber && strings.ContainsAny(sql[size-1:size], "eE") && strings.IndexAny(sql[size:], "+-") == 0
		if hasSignedExponent {
			return len(sql) - len(strings.TrimLeftFunc(sql[size+1:], unicode.IsDigit))
		}
		return size
	}
	for _, operator := range []string{"==", "!=", "<>", "<=", ">=", "||", "<<", ">>"} {
		if strings.HasPrefix(sql, operator) {
			return len(operator)
		}
	}
	return 1
}

func startsNumber(sql string) bool { return strings.ContainsAny(sql[:1], "0123456789.") }

func isWordPart(r rune) bool {
	return r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_$.", r)
}

func startsWith(tokens []string, words ...string) bool {
	return len(tokens) >= len(words) && slices.EqualFunc(tokens[:len(words)], words, strings.EqualFold)
}

// parenthesized returns what is in the parentheses that tokens start with.
func parenthesized(tokens []string) []string {
	depth := 0
	for i, token := range tokens {
		switch token {
		case "(":
			depth++
		case ")":
			depth--
		}
		if depth <= 0 {
			return tokens[min(1, i):i]
		}
	}
	return nil
}

func respell(tokens []string) string {
	var text strings.Builder
	for previous := "("; len(tokens) > 0; {
		word, used := respellFirst(tokens)
		if previous != "(" && word != ")" && word != "," {
			text.WriteByte(' ')
		}
		text.WriteString(word)
		previous = word
		tokens = tokens[used:]
	}
	return text.String()
}

// respellFirst returns T-SQL for some of the first tokens, and how many those are.
func respellFirst(tokens []string) (text string, used int) {
	switch first := tokens[0]; {
	case startsWith(tokens, "length", "("):
		// LEN would not count the spaces at the end.
		inner := parenthesized(tokens[1:])
		return "(LEN(CAST(" + respell(inner) + " AS nvarchar(max)) + N'.') - 1)", min(len(inner)+3, len(tokens))
	case startsWith(tokens, "datetime", "(", "'now'", ")"):
		return "CURRENT_TIMESTAMP", 4
	case startsWith(tokens, "datetime", "(", "'now'", ",", "'localtime'", ")"):
		return "CURRENT_TIMESTAMP", 6
	case startsWith(tokens, "date", "(", "'now'", ")"):
		return today, 4
	case startsWith(tokens, "ifnull", "("):
		return "COALESCE", 1
	case strings.EqualFold(first, "x") && len(tokens) > 1 && tokens[1][0] == '\'':
		return "0x" + sqltext.Unquote(tokens[1]), 2
	case first[0] == '\'' && strings.ContainsFunc(first, func(r rune) bool { return r > unicode.MaxASCII }):
		return "N" + first, 1
	case first[0] == '`':
		return sqltext.QuoteName(sqltext.Unquote(first)), 1
	}
	return respellWord(tokens[0]), 1
}

const today = "CAST(GETDATE() AS date)"

func respellWord(word string) string {
	switch strings.ToUpper(word) {
	case "==":
		return "="
	case "TRUE":
		return "1"
	case "FALSE":
		return "0"
	case "NOTNULL":
		return "IS NOT NULL"
	case "CURRENT_DATE":
		return today
	case "CURRENT_TIME":
		return "CONVERT(varchar(8), GETDATE(), 108)"
	}
	return word
}

// respellDefault is respell for a default, in which SQLite takes a name for a text.
func respellDefault(tokens []string) string {
	if len(tokens) != 1 {
		return respell(tokens)
	}
	word := tokens[0]
	isKeyword := respellWord(word) != word || startsWith(tokens, "NULL") || startsWith(tokens, "CURRENT_TIMESTAMP")
	if isKeyword || startsNumber(word) || word[0] == '\'' {
		return respell(tokens)
	}
	return respell([]string{sqltext.QuoteText(sqltext.Unquote(word))})
}
