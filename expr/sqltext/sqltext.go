// Package sqltext writes and reads the quoted names and strings of SQL.
// It is public only because the SQL layer shares it with package expr.
package sqltext

import (
	"strings"
	"unicode"
)

// QuoteText returns s as an SQL string.
func QuoteText(s string) string { return "'" + strings.ReplaceAll(s, "'", "''") + "'" }

// QuoteName returns s as an SQL identifier. To read a column, use QuoteColumn.
func QuoteName(s string) string { return `"` + strings.ReplaceAll(s, `"`, `""`) + `"` }

// QuoteColumn returns s as an identifier that is an error if there is no such column.
// In double quotes, SQLite would then take it for a string.
func QuoteColumn(s string) string {
	if strings.Contains(s, "]") {
		return QuoteInBackticks(s)
	}
	return "[" + s + "]"
}

// QuoteInBackticks is QuoteColumn for SQL in which brackets would be mistaken for those of an expression.
func QuoteInBackticks(s string) string { return "`" + strings.ReplaceAll(s, "`", "``") + "`" }

// reservedWords are those that SQLite does not take for a column without quotes.
const reservedWords = " add all alter and as autoincrement between case check collate commit constraint" +
	" create default deferrable delete distinct drop else escape except exists foreign from group having in index" +
	" insert intersect into is isnull join limit not nothing notnull null on or order primary references returning select" +
	" set table then to transaction union unique update using values when where "

// QuoteIfNeeded is QuoteColumn for SQL that a person will read.
func QuoteIfNeeded(name string) string {
	lower := strings.ToLower(name)
	isWord := name != "" && name[0] > '9' && strings.Trim(lower, "abcdefghijklmnopqrstuvwxyz_0123456789") == ""
	if !isWord || strings.Contains(reservedWords, " "+lower+" ") {
		return QuoteColumn(name)
	}
	return name
}

// CutQuoted reads the string or the quoted name that s starts with, in any of SQL's four kinds of quotes.
func CutQuoted(s string) (content, rest string, ok bool) {
	if s == "" || !strings.ContainsAny(s[:1], "'\"`[") {
		return "", s, false
	}
	quote := strings.Replace(s[:1], "[", "]", 1)
	for i := 1; i < len(s); i++ {
		if s[i] != quote[0] {
			continue
		}
		i++
		if quote == "]" || !strings.HasPrefix(s[i:], quote) {
			return strings.ReplaceAll(s[1:i-1], quote+quote, quote), s[i:], true
		}
	}
	return "", s, false
}

// Unquote returns an argument of CREATE VIRTUAL TABLE without its quotes, or as it is if it is not one quoted piece.
func Unquote(argument string) string {
	if content, rest, ok := CutQuoted(argument); ok && rest == "" {
		return content
	}
	return argument
}

// SkipBlank returns sql without the spaces and comments at its start.
func SkipBlank(sql string) string {
	for {
		sql = strings.TrimLeftFunc(sql, unicode.IsSpace)
		switch {
		case strings.HasPrefix(sql, "--"):
			_, sql, _ = strings.Cut(sql, "\n")
		case strings.HasPrefix(sql, "/*"):
			_, sql, _ = strings.Cut(sql[2:], "*/")
		default:
			return sql
		}
	}
}
