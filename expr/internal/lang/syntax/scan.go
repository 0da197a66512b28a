package syntax

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

const spaces = " \t\r\n\v\f"

type tokenKind uint8

const (
	endToken       tokenKind = iota
	markToken                // an operator or a punctuation mark
	wordToken                // Name
	bracketedToken           // [Any Text]
	variableToken            // @Name, @[Any Text]
	lineageToken             // #147
	numberToken
	stringToken
)

type token struct {
	kind tokenKind
	text string // without brackets, @, # or quotes
	span diag.Span
}

// op returns the mark that t is, or "".
func (t token) op() Op {
	if t.kind != markToken {
		return ""
	}
	return Op(t.text)
}

// scanner yields one token at a time. After the first error it yields only the end, so the parser unwinds by itself.
type scanner struct {
	text            string
	token, previous token
	err             *diag.Error
}

func (s *scanner) fail(span diag.Span, err *diag.Error) {
	if s.err == nil {
		s.err = err.At(span)
	}
	s.token = token{span: diag.Span{Start: len(s.text), End: len(s.text)}}
}

func spanAt(start, size int) diag.Span { return diag.Span{Start: start, End: start + size} }

// advance moves to the next token and returns the one it leaves.
func (s *scanner) advance() token {
	s.previous = s.token
	rest := strings.TrimLeft(s.text[s.token.span.End:], spaces)
	start := len(s.text) - len(rest)
	kind, text, size, err := scanToken(rest)
	s.token = token{kind, text, spanAt(start, size)}
	if err != nil {
		s.fail(s.token.span, err)
	}
	return s.previous
}

// scanToken reads the token that s starts with. With an error, size covers the wrong text.
func scanToken(s string) (kind tokenKind, text string, size int, err *diag.Error) {
	if s == "" {
		return endToken, "", 0, nil
	}
	switch c := s[0]; {
	case c == '"':
		text, size, err = scanString(s)
		return stringToken, text, size, err
	case c == '[':
		text, size, err = scanBracketed(s)
		return bracketedToken, text, size, err
	case c == '@':
		text, size, err = scanVariable(s[1:])
		return variableToken, text, size + 1, err
	case c == '#' && countDigits(s[1:]) > 0:
		size = 1 + countDigits(s[1:])
		return lineageToken, strings.TrimLeft(s[1:size-1], "0") + s[size-1:size], size, nil
	case countDigits(s) > 0, c == '.' && countDigits(s[1:]) > 0:
		size = numberSize(s)
		return numberToken, s[:size], size, nil
	}
	size = identifierSize(s)
	if size > 0 {
		return wordToken, s[:size], size, nil
	}
	size, err = foreignMark(s)
	if err != nil {
		return endToken, "", size, err
	}
	for _, op := range [...]Op{And, Or, Equal, NotEqual, LessEqual, GreaterEqual} {
		if strings.HasPrefix(s, string(op)) {
			return markToken, s[:2], 2, nil
		}
	}
	if strings.IndexByte("*/%+-<>&^|!~?:(),.", s[0]) >= 0 {
		return markToken, s[:1], 1, nil
	}
	size, err = foreignCharacter(s)
	return endToken, "", size, err
}

// scanString finds the end of a string literal, and leaves its escapes for stringLiteral.
func scanString(s string) (text string, size int, err *diag.Error) {
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '"':
			return s[1:i], i + 1, nil
		}
	}
	return "", 1, unclosedString(s)
}

func scanBracketed(s string) (text string, size int, err *diag.Error) {
	end := strings.IndexByte(s, ']')
	switch {
	case end < 0:
		return "", 1, diag.New(diag.Syntax, diag.UnfinishedToken, "this [ is never closed").Advise("Add ] after the name")
	case end == 1:
		return "", 2, diag.New(diag.Syntax, diag.InvalidToken, "the brackets hold no name").
			Advise("Write the name between them")
	}
	return s[1:end], end + 1, nil
}

// scanVariable reads what follows an @.
func scanVariable(s string) (text string, size int, err *diag.Error) {
	size = identifierSize(s)
	switch {
	case strings.HasPrefix(s, "["):
		return scanBracketed(s)
	case strings.HasPrefix(s, `"`):
		return "", 1, diag.New(diag.Syntax, diag.InvalidToken, `SSIS has no @"..." strings`).
			Advise(`Drop the @ and double each backslash, as in "C:\\Data"`)
	case size == 0:
		return "", 0, diag.New(diag.Syntax, diag.InvalidToken, "a variable's name must follow @").
			Advise("Write @Name, @[User::Name] or @[$Project::Name]")
	case strings.HasPrefix(s[size:], "::"):
		size += 2 + identifierSize(s[size+2:])
		return "", size, diag.New(diag.Syntax, diag.InvalidToken, "a variable with a namespace needs brackets").
			Advise("Write @[%s]", phrase.Shorten(s[:size]))
	}
	return s[:size], size, nil
}

func countDigits(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }

// numberSize takes every letter and digit that touches the number, so that 12abc is one wrong token.
func numberSize(s string) int {
	size := countDigits(s)
	if strings.HasPrefix(s[size:], ".") {
		size += 1 + countDigits(s[size+1:])
	}
	if rest := s[size:]; len(rest) > 1 && rest[0]|0x20 == 'e' && (rest[1] == '+' || rest[1] == '-') {
		size += 2 + countDigits(rest[2:])
	}
	return size + identifierSize(s[size:])
}
