package syntax

import (
	"encoding/hex"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken      tokenKind = iota // the end of the text
	goToken                        // a line that says GO; its text is the count after that
	wordToken                      // a name without quotes, or a keyword that is not reserved
	reservedToken                  // a reserved keyword
	quotedToken                    // a name in brackets or double quotes
	variableToken                  // @name or @@name
	literalToken
	symbolToken
	badToken // what cannot be scanned; its text says what that is
)

type token struct {
	pos     Pos
	offset  int
	kind    tokenKind
	literal LiteralKind
	text    string // without quotes
	key     string // a word in upper case, or a symbol; empty for any other token
}

func (t token) isName() bool { return t.kind == wordToken || t.kind == quotedToken }

func (t token) isString() bool {
	return t.kind == literalToken && (t.literal == StringLiteral || t.literal == UnicodeLiteral)
}

func (t token) endsBatch() bool { return t.kind == endToken || t.kind == goToken }

// scanner cuts a text into tokens. A copy of it goes on by itself, which is how the parser looks ahead.
type scanner struct {
	text      string
	offset    int
	pos       Pos   // of text[offset]
	tokenLine int32 // on which the last token ended
	batches   bool  // whether GO separates batches
}

func newScanner(text string, batches bool) scanner {
	return scanner{text: strings.TrimPrefix(text, "\uFEFF"), pos: Pos{Line: 1, Column: 1}, batches: batches}
}

func (s *scanner) rest() string { return s.text[s.offset:] }

// skip moves past n bytes. CRLF, LF and CR each end a line.
func (s *scanner) skip(n int) {
	for end := s.offset + n; s.offset < end; s.offset++ {
		switch c := s.text[s.offset]; {
		case c == '\n', c == '\r' && !strings.HasPrefix(s.rest(), "\r\n"):
			s.pos = Pos{Line: s.pos.Line + 1, Column: 1}
		case utf8.RuneStart(c):
			s.pos.Column++
		}
	}
}

func (s *scanner) next() token {
	s.skip(blankLength(s.rest()))
	t, length := scanToken(s.rest())
	t.pos = s.pos
	t.offset = s.offset
	s.skip(length)
	if t.key == "GO" && s.batches && t.pos.Line > s.tokenLine {
		line := s.rest()[:lineLength(s.rest())]
		count, _, _ := strings.Cut(line, "--")
		if count := strings.TrimSpace(count); digitsLength(count) == len(count) {
			t = token{pos: t.pos, offset: t.offset, kind: goToken, text: count}
			s.skip(len(line))
		}
	}
	s.tokenLine = s.pos.Line
	return t
}

func lineLength(text string) int {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return end
	}
	return len(text)
}

// blankLength measures the spaces and the whole comments at the start of text.
func blankLength(text string) int {
	n := 0
	for n < len(text) {
		r, size := utf8.DecodeRuneInString(text[n:])
		switch {
		case r == '-' && strings.HasPrefix(text[n:], "--"):
			size = lineLength(text[n:])
		case r == '/' && strings.HasPrefix(text[n:], "/*"):
			size = commentLength(text[n:])
		case r == 0, r > ' ' && !unicode.IsSpace(r):
			size = 0
		}
		if size == 0 {
			break
		}
		n += size
	}
	return n
}

// commentLength measures the comment at the start of text, in which others nest. It is 0 if that never ends.
func commentLength(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "/*":
			depth++
			i++
		case "*/":
			depth--
			i++
			if depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// scanToken returns the token at the start of text, and its length.
func scanToken(text string) (token, int) {
	if text == "" {
		return token{kind: endToken}, 0
	}
	r, size := utf8.DecodeRuneInString(text)
	after := text[size:]
	switch {
	case r == '\'':
		return scanString(text, 0, StringLiteral)
	case r == 'N' && strings.HasPrefix(after, "'"):
		return scanString(text, 1, UnicodeLiteral)
	case r == '[':
		return scanQuotedName(text, "]")
	case r == '"':
		return scanQuotedName(text, `"`)
	case r == '0' && (strings.HasPrefix(after, "x") || strings.HasPrefix(after, "X")):
		return scanBinary(text)
	case decimalLength(text) > 0:
		return scanNumber(text)
	case r == '$' && decimalLength(after) > 0:
		n := decimalLength(after)
		return token{kind: literalToken, literal: MoneyLiteral, text: after[:n]}, size + n
	case r == '@':
		n := size + wordLength(after)
		return token{kind: variableToken, text: text[:n]}, n
	case r == '_', r == '#', r == '$', unicode.IsLetter(r):
		n := size + wordLength(after)
		return wordOf(text[:n]), n
	case strings.HasPrefix(text, "/*"):
		return token{kind: badToken, text: "a comment that never ends"}, len(text)
	case strings.ContainsRune("+-*/%&|^", r) && strings.HasPrefix(after, "="):
		size++
	}
	return token{kind: symbolToken, text: text[:size], key: text[:size]}, size
}

func wordLength(text string) int {
	for i, r := range text {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) && !strings.ContainsRune("_@#$", r) {
			return i
		}
	}
	return len(text)
}

func wordOf(text string) token {
	t := token{kind: wordToken, text: text, key: strings.Map(upperASCII, text)}
	if isReserved(t.key) {
		t.kind = reservedToken
	}
	return t
}

// upperASCII leaves other letters alone, since the upper case of some is a letter of a keyword.
func upperASCII(r rune) rune {
	if 'a' <= r && r <= 'z' {
		return r - 'a' + 'A'
	}
	return r
}

// cutQuoted reads from the opening quote at the start of text to the closing one, which stands for itself if doubled.
func cutQuoted(text, closing string) (content string, length int, ok bool) {
	for length = 1; ; length++ {
		i := strings.Index(text[length:], closing)
		if i < 0 {
			return "", len(text), false
		}
		length += i + 1
		if !strings.HasPrefix(text[length:], closing) {
			return strings.ReplaceAll(text[1:length-1], closing+closing, closing), length, true
		}
	}
}

func scanString(text string, prefix int, kind LiteralKind) (token, int) {
	content, n, ok := cutQuoted(text[prefix:], "'")
	if !ok {
		return token{kind: badToken, text: "a string that never ends"}, len(text)
	}
	if strings.Contains(content, `\`) {
		// A backslash at the end of a line joins it to the next.
		content = strings.ReplaceAll(strings.ReplaceAll(content, "\\\r\n", "\\\n"), "\\\n", "")
	}
	return token{kind: literalToken, literal: kind, text: content}, prefix + n
}

func scanQuotedName(text, closing string) (token, int) {
	content, n, ok := cutQuoted(text, closing)
	if !ok {
		return token{kind: badToken, text: "a quoted name that never ends"}, n
	}
	return token{kind: quotedToken, text: content}, n
}

func scanBinary(text string) (token, int) {
	n := len(text) - len(strings.TrimLeft(text[len("0x"):], "0123456789abcdefABCDEF"))
	digits := text[len("0x"):n]
	if len(digits)%2 == 1 {
		digits = "0" + digits
	}
	bytes, _ := hex.DecodeString(digits) // they are all digits, in pairs
	return token{kind: literalToken, literal: BinaryLiteral, text: string(bytes)}, n
}

func digitsLength(text string) int {
	n := 0
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}

// decimalLength measures the digits at the start of text, with a point before, among or after them.
func decimalLength(text string) int {
	n := digitsLength(text)
	if !strings.HasPrefix(text[n:], ".") {
		return n
	}
	fraction := digitsLength(text[n+1:])
	if n+fraction == 0 {
		return 0
	}
	return n + 1 + fraction
}

func scanNumber(text string) (token, int) {
	n := decimalLength(text)
	kind := IntegerLiteral
	if strings.Contains(text[:n], ".") {
		kind = DecimalLiteral
	}
	if n < len(text) && (text[n] == 'e' || text[n] == 'E') {
		kind = FloatLiteral
		n++
		if n < len(text) && (text[n] == '+' || text[n] == '-') {
			n++
		}
		exponent := digitsLength(text[n:])
		if exponent == 0 {
			return token{kind: badToken, text: "an exponent without digits"}, n
		}
		n += exponent
	}
	return token{kind: literalToken, literal: kind, text: text[:n]}, n
}
