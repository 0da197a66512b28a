package model

import (
	"strings"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// withNames respells a lineage expression as the designer would: [TRIM](#12) becomes TRIM(Name).
// The parser cannot do this, since #{path} belongs to the file format and not to the language.
func (in *inputColumns) withNames(source string) string {
	var b strings.Builder
	for source != "" {
		piece := source[:pieceSize(source)]
		source = source[len(piece):]
		if id, ok := lineageID(piece); ok {
			c := in.withLineage(id)
			if !in.budget.spend(len(c.label)) {
				return ""
			}
			piece = spell(c)
		} else if name := strings.Trim(piece, "[]"); piece[0] == '[' && strings.HasPrefix(source, "(") && wordSize(name) == len(name) {
			piece = name
		}
		b.WriteString(piece)
	}
	return b.String()
}

// pieceSize returns the bytes in the string, bracketed name, lineage path, word or other character that s starts with.
func pieceSize(s string) int {
	switch {
	case s[0] == '"':
		for i := 1; i < len(s); i++ {
			switch s[i] {
			case '\\':
				i++
			case '"':
				return i + 1
			}
		}
		return len(s)
	case s[0] == '[':
		inside, _, _ := strings.Cut(s, "]")
		return min(len(inside)+1, len(s))
	case strings.HasPrefix(s, "#{"):
		return pathSize(s)
	}
	return max(wordSize(s), 1)
}

// pathSize finds the end of #{path}. The names in the path may hold braces too.
func pathSize(s string) int {
	depth := 0
	bracketed := false
	for i := range len(s) {
		switch c := s[i]; {
		case c == '[', c == ']':
			bracketed = c == '['
		case c == '{' && !bracketed:
			depth++
		case c == '}' && !bracketed:
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return len(s)
}

func wordSize(s string) int {
	return len(s) - len(strings.TrimLeftFunc(s, func(r rune) bool {
		return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) || strings.ContainsRune("_@$#", r)
	}))
}

// lineageID returns the id in #12 or #{path}.
func lineageID(piece string) (string, bool) {
	if path, ok := strings.CutPrefix(piece, "#{"); ok {
		return strings.CutSuffix(path, "}")
	}
	digits, ok := strings.CutPrefix(piece, "#")
	return digits, ok && digits != "" && strings.Trim(digits, "0123456789") == ""
}

// spell writes a column's label as an expression does.
func spell(c *column) string {
	if source, ok := strings.CutSuffix(c.label, "."+c.name); ok && source != "" && c.name != "" {
		return "[" + source + "]." + spellName(c.name)
	}
	return spellName(c.label)
}

func spellName(name string) string {
	if word := strings.ToUpper(name); word == "TRUE" || word == "FALSE" || word == "NULL" || strings.HasPrefix(word, "DT_") {
		return "[" + name + "]"
	}
	return syntax.Name{Kind: syntax.Column, Text: name}.String()
}
