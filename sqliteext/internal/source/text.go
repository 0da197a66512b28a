package source

import (
	"strings"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// name is that of a table or a view. Without a schema, SQLite looks in each.
type name struct{ schema, table string }

func (n name) String() string {
	if n.schema == "" {
		return n.table
	}
	return n.schema + "." + n.table
}

func (n name) quoted() string {
	if n.schema == "" {
		return sqltext.QuoteName(n.table)
	}
	return sqltext.QuoteName(n.schema) + "." + sqltext.QuoteName(n.table)
}

// splitName reads table or schema.table, with either part in any of SQL's quotes.
func splitName(text string) name {
	first, rest := cutName(strings.TrimSpace(text))
	if rest == "" {
		return name{table: first}
	}
	rest, dotted := strings.CutPrefix(rest, ".")
	if !dotted {
		return name{table: text}
	}
	if second, after := cutName(rest); after == "" {
		return name{first, second}
	}
	return name{first, rest} // a bare name with more dots in it
}

func cutName(s string) (part, rest string) {
	if part, rest, quoted := sqltext.CutQuoted(s); quoted {
		return part, rest
	}
	if dot := strings.IndexByte(s, '.'); dot >= 0 {
		return s[:dot], s[dot:]
	}
	return s, ""
}

// startsQuery reports whether text, after any comments, starts as a query does.
func startsQuery(text string) bool {
	for text = sqltext.SkipBlank(text); strings.HasPrefix(text, "("); {
		text = sqltext.SkipBlank(text[1:])
	}
	rest := strings.TrimLeftFunc(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	word := strings.ToUpper(text[:len(text)-len(rest)])
	return word == "SELECT" || word == "WITH" || word == "VALUES"
}

// withoutEnding returns a query without the semicolons and comments after it.
func withoutEnding(query string) string {
	end := 0
	for rest := sqltext.SkipBlank(query); rest != ""; rest = sqltext.SkipBlank(rest) {
		first := rest[0]
		_, after, quoted := sqltext.CutQuoted(rest)
		switch {
		case quoted:
			rest = after
		case first == '[':
			return query // it never closes, as SQLite will say
		default:
			rest = rest[1:]
		}
		if first != ';' {
			end = len(query) - len(rest)
		}
	}
	return query[:end]
}

// restoreRepeatedNames undoes SQLite's renaming of a subquery's repeated names, so that nobody takes the wrong column unawares.
// A second "id" becomes "id:1", and a second "10:30" becomes "10:1". If that could also have been a "10:45", it is returned.
func restoreRepeatedNames(columns []host.Column, query string) (maybeRepeated []string) {
	earlier := map[string][]string{} // by stem
	seen := map[string]bool{}
	for i, c := range columns {
		stem, numbered := strings.CutSuffix(strings.TrimRight(c.Name, "0123456789"), ":")
		if !numbered {
			stem = c.Name
		}
		key := strings.ToLower(stem)
		madeUp := numbered && len(earlier[key]) > 0 && !strings.Contains(query, c.Name)
		switch {
		case madeUp && seen[key]:
			columns[i].Name = stem
		case madeUp && c.Name == stem+":1":
			columns[i].Name = earlier[key][0]
			maybeRepeated = append(maybeRepeated, earlier[key][1:]...)
		default:
			earlier[key] = append(earlier[key], c.Name)
			seen[strings.ToLower(c.Name)] = true
		}
	}
	return maybeRepeated
}
