package model

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Hidden stands in the place of a password.
const Hidden = "***"

type secretPatterns struct{ passwordKey, urlPassword, sqlPassword, argument, connectionString *regexp.Regexp }

var secretForms = sync.OnceValue(func() secretPatterns {
	const (
		// A key follows a separator or a quote. After a space it would be SQL, as in WHERE Password = 'x'.
		start    = `(?:^|[;?&"'])\s*`
		password = `(?:[\w:.]+ ){0,2}?(?:[\w:]*password|pwd|accountkey|sharedaccesskey|client_?secret|sig)`
		location = `(?:data source|server|provider|driver|dsn|smtpserver|initial catalog)=|(?:data source|initial catalog) +=`
		// Only these count before a location, as any other word there may be part of a sentence.
		leading = `(?:user id|uid|database|password|pwd|integrated security|persist security info|trusted_connection)=`
		value   = `[^;"'\r\n]*`
		located = `(?:` + location + `)` + value
		leads   = `(?:` + leading + value + `;\s*)`
		option  = `[-/]+(?:(?i:[\w:-]*pass(?:word|wd|phrase)?|pwd?)|P)[ =:]+|(?:-u|--user) +[^\s:]+:`
		pair    = `[\w .()-]+=(?:"[^"]*"|\{[^}]*\}|[^;"'\r\n]*)`
	)
	return secretPatterns{
		passwordKey: regexp.MustCompile(`(?i)` + start + `(` + password + `)\s*=`),
		urlPassword: regexp.MustCompile(`(://[^\s/:@]*:)[^\s/]+@`),
		connectionString: regexp.MustCompile(
			`(?i)\b(?:` + leads + `*` + located + `(?:;\s*` + pair + `)+|` + leads + `+` + located + `);?`),
		sqlPassword: regexp.MustCompile(`(?i)((?:\b(?:WITH|BY)\s+|@rmt)PASSWORD\s*=\s*N?')(?:[^']|'')*'`),
		argument:    regexp.MustCompile(`((?:^|\s)(?:` + option + `))(?:"[^"]*"|\S+)`),
	}
})

// Redact hides the passwords of any connection string or URL in a text.
func Redact(text string) string {
	if strings.Contains(text, "://") {
		text = secretForms().urlPassword.ReplaceAllString(text, "${1}"+Hidden+"@")
	}
	if !strings.Contains(text, "=") {
		return text
	}
	var redacted strings.Builder
	for {
		match := secretForms().passwordKey.FindStringSubmatchIndex(text)
		if match == nil {
			return redacted.String() + text
		}
		key := text[match[2]:match[3]]
		redacted.WriteString(text[:match[1]])
		text = text[match[1]:]
		size := valueSize(text)
		if value := strings.TrimSpace(text[:size]); value != "" && !startsSQL(key) {
			redacted.WriteString(Hidden)
			text = text[size:]
		}
	}
}

// startsSQL reports whether a key of several words is a clause of SQL, rather than such as Database Password.
func startsSQL(key string) bool {
	first, _, _ := strings.Cut(strings.ToUpper(key), " ")
	return slices.Contains([]string{"SET", "WHERE", "AND", "OR", "SELECT", "UPDATE"}, first)
}

// SetsPassword reports whether f is the expression for a property such as a connection's Password.
func (f *Formula) SetsPassword() bool {
	return f.Role == PropertyRole && strings.HasSuffix(f.Name, "Password")
}

// RedactConnections is Redact, and also hides each connection string whole, and the password that SQL gives a login or a key.
func RedactConnections(text string) string {
	if strings.Contains(text, "=") && strings.Contains(text, "'") {
		text = secretForms().sqlPassword.ReplaceAllString(text, "${1}"+Hidden+"'")
	}
	text = Redact(text)
	if !strings.Contains(text, "=") || !strings.Contains(text, ";") {
		return text
	}
	return secretForms().connectionString.ReplaceAllLiteralString(text, "(connection string)")
}

// RedactArguments hides the passwords in the arguments of a program, such as after -P or --password.
func RedactArguments(text string) string {
	return secretForms().argument.ReplaceAllString(text, "${1}"+Hidden)
}

// NamesPassword reports whether the name of a variable says that it holds a password.
func NamesPassword(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, "password") || strings.HasSuffix(name, "pwd")
}

// RedactExpression is Redact for the text of an expression, which stays one: only its strings change.
func RedactExpression(text string) string {
	var redacted strings.Builder
	for text != "" {
		piece := text[:pieceSize(text)]
		text = text[len(piece):]
		if len(piece) > 2 && piece[0] == '"' && strings.HasSuffix(piece, `"`) {
			inside := strings.ReplaceAll(piece[1:len(piece)-1], `\"`, `'`)
			if clean := Redact(inside); clean != inside {
				piece = `"` + clean + `"`
			}
		}
		redacted.WriteString(piece)
	}
	return redacted.String()
}
