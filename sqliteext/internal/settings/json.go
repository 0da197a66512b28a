package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// Member is a member of a JSON object.
type Member struct {
	Name  string
	Value json.RawMessage
}

// Text returns the value, and whether it is a string.
func (m Member) Text() (text string, ok bool) {
	ok = m.Value[0] == '"' && json.Unmarshal(m.Value, &text) == nil
	return text, ok
}

// Members reads one JSON object, or returns false. A map would lose the order, and a repeated name.
func Members(text string) (members []Member, ok bool) {
	decoder := json.NewDecoder(strings.NewReader(text))
	if start, _ := decoder.Token(); start != json.Delim('{') {
		return nil, false
	}
	for decoder.More() {
		var m Member
		name, _ := decoder.Token()
		m.Name, ok = name.(string)
		if !ok || decoder.Decode(&m.Value) != nil {
			return nil, false
		}
		members = append(members, m)
	}
	_, err := decoder.Token()
	_, after := decoder.Token()
	return members, err == nil && errors.Is(after, io.EOF)
}

// Decode returns a copy of an argument that may be the content of a file, as any byte-order mark says to read it.
func Decode(data string) string {
	if strings.HasPrefix(data, "\xFF\xFE") || strings.HasPrefix(data, "\xFE\xFF") {
		if text, err := unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().String(data); err == nil {
			return text
		}
	}
	return strings.Clone(strings.TrimPrefix(data, "\uFEFF"))
}

// NotUTF8 describes the first byte of text that is not UTF-8, or returns "". Reading JSON would replace it without a word.
func NotUTF8(text string) string {
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD") {
			const shown = 20
			before := strings.ToValidUTF8(text[max(i-shown, strings.LastIndexByte(text[:i], '\n')+1):i], "")
			return fmt.Sprintf("the byte %02X after %s on line %d is not UTF-8", text[i], sqltext.QuoteText(before), 1+strings.Count(text[:i], "\n"))
		}
	}
	return ""
}
