package syntax

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// This file knows what people bring from SQL, C#, web pages and package files, and its SSIS spelling.

const (
	pastedFromXML = "It was pasted from a package's XML: write "
	noComments    = "SSIS expressions have no comments"
	placeholder   = "this is a placeholder of the designer"
)

var foreignMarks = [...]struct {
	mark          string
	number        diag.Number
	message, cure string
}{
	{"&quot;", diag.InvalidToken, "&quot; is an XML escape", pastedFromXML + `"`},
	{"&amp;", diag.InvalidToken, "&amp; is an XML escape", pastedFromXML + "&"},
	{"&lt;", diag.InvalidToken, "&lt; is an XML escape", pastedFromXML + "<"},
	{"&gt;", diag.InvalidToken, "&gt; is an XML escape", pastedFromXML + ">"},
	{"&#x", diag.InvalidToken, "this is an XML escape", pastedFromXML + "the character itself"},
	{"<>", diag.InvalidToken, "<> is not an SSIS operator", "Write !="},
	{"===", diag.InvalidToken, "=== is not an SSIS operator", "Write =="},
	{"=<", diag.InvalidToken, "=< is not an SSIS operator", "Write <="},
	{"=>", diag.InvalidToken, "=> is not an SSIS operator", "Write >="},
	{"??", diag.InvalidToken, "?? is not an SSIS operator", "Write REPLACENULL(a, b)"},
	{":=", diag.SingleEqual, "only tasks and loops assign", "Write == to compare, or keep the right side alone"},
	{"//", diag.InvalidToken, noComments, "Remove it"},
	{"/*", diag.InvalidToken, noComments, "Remove it"},
	{"<<", diag.Placeholder, placeholder, "Replace it with a value"},
	{"«", diag.Placeholder, placeholder, "Replace it with a value"},
}

// foreignMark refuses a series of marks that would otherwise be scanned as something else.
func foreignMark(s string) (size int, err *diag.Error) {
	for _, m := range foreignMarks {
		if strings.HasPrefix(s, m.mark) {
			return len(m.mark), &diag.Error{Code: diag.Syntax, Number: m.number, Message: m.message, Cure: m.cure}
		}
	}
	return 0, nil
}

// refuseAssignment fails if the text starts as that of an Expression Task or a For Loop does.
func (p *parser) refuseAssignment() {
	variable := p.text[p.token.span.Start:p.token.span.End]
	rest := strings.TrimLeft(p.text[p.token.span.End:], spaces)
	value, assigns := strings.CutPrefix(strings.TrimPrefix(rest, ":"), "=")
	if p.token.kind != variableToken || !assigns || strings.IndexAny(value, "=<>") == 0 {
		return
	}
	sign := rest[:len(rest)-len(value)]
	p.fail(spanAt(len(p.text)-len(rest), len(sign)),
		diag.New(diag.Syntax, diag.SingleEqual,
			"this is an assignment to %s, and only tasks and loops assign", phrase.Shorten(variable)).
			Advise("Remove %s %s to get the value that would be assigned; to compare, write ==", phrase.Shorten(variable), sign))
}

// foreignCharacter refuses a character that starts no token.
func foreignCharacter(s string) (size int, err *diag.Error) {
	r, size := utf8.DecodeRuneInString(s)
	invalid := func(format string) *diag.Error { return diag.New(diag.Syntax, diag.InvalidToken, format, r) }
	switch {
	case r == '\'':
		text, _, _ := strings.Cut(s[1:], "'")
		err = diag.New(diag.Syntax, diag.SingleQuote, "strings take double quotes, not single quotes").
			Advise("Write %s", phrase.Quote(text))
	case r == '=':
		err = diag.New(diag.Syntax, diag.SingleEqual, "a single = does not compare").
			Advise("Write ==, and <=, >= and != without a space")
	case unicode.Is(unicode.Quotation_Mark, r):
		err = invalid("%c is a curly quote, as web pages and word processors make").Advise(`Type a straight " in its place`)
	case r == '\u00A0', r == '\u202F':
		err = invalid("this is a no-break space (%U), as pasted from a web page").Advise("Type a plain space in its place")
	case !unicode.IsPrint(r):
		err = invalid("this is an invisible character (%U)").Advise("Delete it, or type a plain space in its place")
	case unicode.Is(unicode.Dash, r):
		err = invalid("%c is a dash, not a minus sign").Advise("Type - in its place")
	case r == '\\':
		err = invalid("a backslash (%c) can only stand inside a string").
			Advise(`Put the path in quotes and double each backslash, as in "C:\\Data"`)
	case r == '$':
		err = invalid("a name cannot start with %c").Advise("Write a parameter as @[$Project::Name]")
	default:
		err = invalid("%c is not part of the language").Advise("Remove it; a column with it in its name needs [brackets]")
	}
	return size, err
}

func unclosedString(s string) *diag.Error {
	err := diag.New(diag.Syntax, diag.UnfinishedToken, "this string is never closed")
	switch {
	case strings.Contains(s, `\"`):
		return err.Advise(`\" is a quote inside the string; double a backslash that ends a path, as in "C:\\Data\\"`)
	case strings.ContainsAny(s, "“”"):
		return err.Advise(`It ends with a curly quote; type a straight " in its place`)
	}
	return err.Advise(`Add the closing "`)
}

func unknownEscape(s string) *diag.Error {
	r, _ := utf8.DecodeRuneInString(s[1:])
	if r == 'x' {
		return diag.New(diag.Syntax, diag.HexEscape, `\x needs four hexadecimal digits`).
			Advise(`Write it like \x00A0, or double the backslash if it is part of a path`)
	}
	return diag.New(diag.Syntax, diag.Escape, `\%s is not an escape`, phrase.Shorten(string(r))).
		Advise(`Double each backslash, as in "C:\\Data"`)
}

var typeGuesses = map[string]string{
	"INT": "DT_I4", "INTEGER": "DT_I4", "BIGINT": "DT_I8", "FLOAT": "DT_R8", "DOUBLE": "DT_R8", "MONEY": "DT_CY",
	"STRING": "DT_WSTR", "VARCHAR": "DT_STR", "NVARCHAR": "DT_WSTR", "DATETIME": "DT_DBTIMESTAMP", "TIME": "DT_DBTIME",
}

func unknownType(name string) *diag.Error {
	err := diag.New(diag.Type, diag.UnsupportedType, "%s is not a type", phrase.Quote(name))
	guess := typeGuesses[strings.TrimPrefix(strings.ToUpper(name), "DT_")]
	if nearest := cmp.Or(guess, phrase.Nearest(name, dt.KindNames())); nearest != "" {
		return err.Advise("Did you mean %s?", nearest)
	}
	return err.Advise("Common types are DT_I4, DT_R8, DT_BOOL, DT_DBTIMESTAMP, (DT_WSTR,50) and (DT_NUMERIC,10,2)")
}

// SQLWord returns the SSIS spelling of a keyword of SQL, or "".
func SQLWord(word string) string {
	switch strings.ToUpper(word) {
	case "AND":
		return "Write &&"
	case "OR":
		return "Write ||"
	case "NOT":
		return "Write !(x)"
	case "IS":
		return "Write ISNULL(x) or !ISNULL(x)"
	case "IN":
		return "Write x == 1 || x == 2"
	case "BETWEEN":
		return "Write x >= low && x <= high"
	case "LIKE":
		return `Write FINDSTRING(x, "text", 1) > 0`
	case "AS", "CAST", "CONVERT", "TRY_CAST", "TRY_CONVERT":
		return "Put the type before the value, as in (DT_I4)x or (DT_WSTR,50)x"
	case "CASE", "WHEN", "THEN", "ELSE", "IF", "IIF":
		return "Write condition ? a : b"
	}
	return ""
}

// unexpected fails at the current token, which should have been what is wanted.
func (p *parser) unexpected(wanted string) {
	for _, t := range [...]token{p.previous, p.token} {
		if cure := SQLWord(t.text); t.kind == wordToken && cure != "" {
			p.fail(t.span, diag.New(diag.Syntax, diag.None, "%s is SQL, not SSIS", strings.ToUpper(t.text)).
				Advise("%s", cure))
		}
	}
	found := "the end"
	if p.token.kind != endToken {
		found = phrase.Shorten(p.text[p.token.span.Start:p.token.span.End])
	}
	err := diag.New(diag.Syntax, diag.None, "expected %s, found %s", wanted, found)
	switch {
	case strings.HasPrefix(p.text[p.token.span.Start:], "::"):
		err.Advise("A variable needs @ and brackets, as in @[User::Name]")
	case p.previous.kind == wordToken && p.token.kind == wordToken:
		err.Advise("A name with a space needs brackets, as in [%s %s]", phrase.Shorten(p.previous.text), found)
	case wanted == "a value":
		err.Advise("Add the missing operand")
	case p.token.kind > markToken && p.previous.op() == ")":
		err.Advise("Put an operator before it, or if the parentheses are a cast, write its type like (DT_I4)")
	case p.token.kind > markToken:
		err.Advise("Put an operator or a comma before it; + joins strings")
	case wanted == `":"`:
		err.Advise("A conditional needs both branches: condition ? a : b")
	default:
		err.Advise("Check the parentheses and commas")
	}
	p.fail(p.token.span, err)
}
