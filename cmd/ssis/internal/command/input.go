package command

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
)

// input is a NAME=VALUE of the command line, as a pair of arguments for ssis_eval.
type input struct {
	name    string // with any declaration
	value   result.Value
	guessed string // the NAME=VALUE, if it was taken for a number or a Boolean only by its look
}

// plainNumber has no leading zero, since 007 is a code.
var plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)

// The most digits that a REAL keeps, and that a DT_NUMERIC has.
const realDigits, numericDigits = 15, 38

// parseInput gives a value the type that it looks to have, as a shell passes only text.
// A fraction is an exact decimal, as it would be inside the expression.
func parseInput(taker, pair string) (input, error) {
	name, text, err := cutPair(taker, pair)
	if err != nil {
		return input{}, err
	}
	in := input{name: name, value: result.Value{Class: result.Text, Text: text}}
	switch {
	case len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"':
		in.value.Text = text[1 : len(text)-1]
	case text == "NULL":
		in.value = result.Value{}
	case strings.HasPrefix(strings.TrimSpace(name), "("), strings.HasSuffix(name, "()"): // declared, or the clock
	case strings.EqualFold(text, "true"), strings.EqualFold(text, "false"):
		in.name = "(DT_BOOL) " + name
		in.guessed = pair
	case plainNumber.MatchString(text):
		in.takeAsNumber()
		in.guessed = pair
	}
	return in, nil
}

func (in *input) takeAsNumber() {
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(in.value.Text, "-"), ".")
	digits := len(whole) + len(fraction)
	if digits > numericDigits {
		return
	}
	if _, err := strconv.ParseInt(in.value.Text, 10, 64); err == nil {
		in.value.Class = result.Numeric
		return
	}
	in.name = "(DT_NUMERIC," + strconv.Itoa(digits) + "," + strconv.Itoa(len(fraction)) + ") " + in.name
	if digits <= realDigits { // unlike text, a number means the same in every locale
		in.value.Class = result.Numeric
	}
}

// argument returns the value for database/sql.
func (in input) argument() any {
	switch in.value.Class {
	case result.Null:
		return nil
	case result.Numeric:
		if n, err := strconv.ParseInt(in.value.Text, 10, 64); err == nil {
			return n
		}
		f, _ := strconv.ParseFloat(in.value.Text, 64) // it matches plainNumber
		return f
	}
	return in.value.Text
}

// member returns the input as one of the setting variables.
func (in input) member() member {
	switch in.value.Class {
	case result.Null:
		return member{in.name, "null"}
	case result.Numeric:
		return member{in.name, in.value.Text}
	}
	return member{in.name, toJSON(in.value.Text)}
}
