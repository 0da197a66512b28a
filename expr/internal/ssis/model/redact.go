package model

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Hidden stands in the place of a password.
const Hidden = "***"

type secretPatterns struct{ passwordKey, urlPassword, connectionString *regexp.Regexp }

var secretForms = sync.OnceValue(func() secretPatterns {
	const (
		// A key follows a separator or a quote. After a space it would be SQL, as in WHERE Password = 'x'.
		start    = `(?:^|[;?&"'])\s*`
		password = `(?:[\w:.]+ ){0,2}?(?:[\w:]*password|pwd|accountkey|sharedaccesskey|client_?secret|sig)`
		location = `(?:data source|server|provider|driver|dsn|smtpserver|initial catalog)`
		pair     = `[\w .()-]+=(?:"[^"]*"|\{[^}]*\}|[^;"'\r\n]*)`
	)
	return secretPatterns{
		passwordKey:      regexp.MustCompile(`(?i)` + start + `(` + password + `)\s*=`),
		urlPassword:      regexp.MustCompile(`(://[^\s/:@]*:)[^\s/]+@`),
		connectionString: regexp.MustCompile(`(?i)\b` + location + `=[^;"'\r\n]*(?:;\s*` + pair + `)+;?`),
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

// RedactConnections is Redact, and also hides each connection string whole.
func RedactConnections(text string) string {
	text = Redact(text)
	if !strings.Contains(text, "=") || !strings.Contains(text, ";") {
		return text
	}
	return secretForms().connectionString.ReplaceAllLiteralString(text, "(connection string)")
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
