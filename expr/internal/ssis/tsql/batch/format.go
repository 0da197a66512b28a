package batch

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// longestMessage is how many characters a message of RAISERROR has at most.
const longestMessage = 2047

// format fills the message of a RAISERROR, as C's printf would.
func format(text string, args []value) (string, error) {
	var message strings.Builder
	for {
		before, rest, found := strings.Cut(text, "%")
		message.WriteString(before)
		if !found {
			break
		}
		if after, doubled := strings.CutPrefix(rest, "%"); doubled {
			message.WriteByte('%')
			text = after
			continue
		}
		var arg value
		if len(args) > 0 {
			arg = args[0]
			args = args[1:]
		}
		filled, after, err := substitute(rest, arg)
		if err != nil {
			return "", err
		}
		message.WriteString(filled)
		text = after
	}
	if characters := []rune(message.String()); len(characters) > longestMessage {
		return string(characters[:longestMessage-len("...")]) + "...", nil
	}
	return message.String(), nil
}

// substitute spells arg by the specification at the start of text, which followed a %.
func substitute(text string, arg value) (filled, rest string, err error) {
	const digits, widest = "0123456789", len("-+0#1000.1000")
	rest = strings.TrimLeft(strings.TrimLeft(text, "-+ #"), digits)
	if precision, found := strings.CutPrefix(rest, "."); found {
		rest = strings.TrimLeft(precision, digits)
	}
	layout := "%" + text[:len(text)-len(rest)]
	rest, wide := strings.CutPrefix(rest, "I64")
	if !wide && (strings.HasPrefix(rest, "l") || strings.HasPrefix(rest, "h")) {
		rest = rest[1:]
	}
	if rest == "" || !strings.ContainsAny(rest[:1], "diosuxX") || len(layout) > widest {
		return "", "", syntax.Unsupported(syntax.Pos{}, "the specification %s of RAISERROR", phrase.Quote("%"+text))
	}
	verb, rest := rest[:1], rest[1:]
	kind := arg.typ.Kind
	n := arg.cell.Integer()
	switch {
	case isNull(arg.cell):
		return "(null)", rest, nil
	case verb == "s" && kind.IsText():
		return fmt.Sprintf(layout+"s", textOf(arg.cell)), rest, nil
	case verb == "s" || !kind.IsInteger() || wide != (kind == scalar.BigInt):
		return "", "", syntax.Refused(syntax.Pos{}, 2786, "the %%%s of RAISERROR does not take the type %s", verb, kind)
	case verb == "d" || verb == "i":
		return fmt.Sprintf(layout+"d", n), rest, nil
	}
	unsigned := uint64(n)
	if !wide {
		unsigned = uint64(uint32(n))
	}
	return fmt.Sprintf(layout+strings.Replace(verb, "u", "d", 1), unsigned), rest, nil
}
