package syntax

import (
	"strings"
	"unicode"
)

// NameKind is what a name refers to.
type NameKind string

// The kinds of name.
const (
	Column   NameKind = "column"
	Variable NameKind = "variable"
	Lineage  NameKind = "lineage"
)

// Name is a reference without its brackets.
type Name struct {
	Kind      NameKind
	Namespace string // of a variable, if it has one
	Text      string // for a column with a source, Source.Name
}

// String spells n as an expression does.
func (n Name) String() string {
	switch {
	case n.Kind == Lineage:
		return "#" + n.Text
	case n.Namespace != "":
		return "@[" + n.Namespace + "::" + n.Text + "]"
	}
	text := n.Text
	if text == "" || identifierSize(text) < len(text) {
		text = "[" + text + "]"
	}
	if n.Kind == Variable {
		return "@" + text
	}
	return text
}

// Plain spells n as an argument does: a column has brackets only where it would be misread without.
func (n Name) Plain() string {
	likeCastOrSetting := strings.HasPrefix(n.Text, "(") || strings.HasSuffix(n.Text, "()")
	if n.Kind == Column && !likeCastOrSetting && ParseName(strings.TrimSpace(n.Text)) == n {
		return n.Text
	}
	return n.String()
}

// IsLocaleID reports whether n is @[System::LocaleID] or @LocaleID, in any case.
func (n Name) IsLocaleID() bool {
	return n.Kind == Variable && strings.EqualFold(n.Text, "LocaleID") &&
		(n.Namespace == "" || strings.EqualFold(n.Namespace, "System"))
}

// SplitDeclaration separates the name of an argument from the type before it, if there is one.
//
//	declaration = [ "(" type ")" ] name
func SplitDeclaration(s string) (typeName string, name Name) {
	inside, open := strings.CutPrefix(strings.TrimSpace(s), "(")
	if !open || !hasTypePrefix(strings.TrimSpace(inside)) {
		return "", ParseName(s)
	}
	typeName, rest, _ := strings.Cut(inside, ")")
	return typeName, ParseName(strings.TrimSpace(rest))
}

// ParseName reads the name of an argument, where brackets are optional.
func ParseName(written string) Name {
	s := strings.TrimSpace(written)
	if strings.ContainsAny(s, "[#") {
		p := newParser(s)
		if reference, ok := p.primary().(*Reference); ok && p.err == nil && p.token.kind == endToken {
			return reference.Name
		}
	}
	if text, ok := strings.CutPrefix(s, "@"); ok {
		return variableName(text)
	}
	return Name{Kind: Column, Text: written}
}

func variableName(text string) Name {
	if namespace, name, ok := strings.Cut(text, "::"); ok {
		return Name{Variable, namespace, name}
	}
	return Name{Kind: Variable, Text: text}
}

// identifierSize returns the bytes in the identifier that s starts with, or 0.
func identifierSize(s string) int {
	for i, r := range s {
		first := r == '_' || unicode.IsLetter(r)
		if !first && (i == 0 || !unicode.IsDigit(r) && !unicode.IsMark(r) && !strings.ContainsRune("@$#", r)) {
			return i
		}
	}
	return len(s)
}
