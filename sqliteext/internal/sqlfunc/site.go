package sqlfunc

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// Site is a scalar function compiled for one expression and one list of names.
// It serves every call on its connection that has those, whatever the values.
type Site struct {
	// Named is false if the values are bound by position, so that the call has no names.
	Named bool
	// Wanted has the positions, among the SQL arguments, of the values that Call needs.
	Wanted []int

	session    *Session
	function   int
	givesValue bool // whether there is a program, and the function gives its value
	program    *expr.Program
	err        error // why there is no program
	args       typebridge.Row
}

// Name returns the name of the site's function.
func (s *Site) Name() string { return Scalars[s.function].Name }

// ReadsClock reports whether the site needs the statement's time.
func (s *Site) ReadsClock() bool { return s.program != nil && s.program.ReadsClock() }

// Size estimates the bytes that s holds.
func (s *Site) Size() int {
	const overhead, perArgument = 1024, 64
	if s.program == nil {
		return overhead
	}
	return overhead + perArgument*len(s.args.Values) + s.program.Size()
}

// Bind compiles a call of Scalars[function] from its arguments. It keeps none of their memory.
// A wrong call gives a Site too, whose every Call fails.
func (session *Session) Bind(function int, args []typebridge.Cell) *Site {
	s := &Site{Named: true, session: session, function: function}
	if len(args) == 0 {
		s.err = host.Usage("Write "+s.Name()+"('Qty > 0', 'Qty', Qty)", "the expression is missing")
		return s
	}
	text := expressionText(args[0])
	names, err := s.names(text, args[1:])
	if err == nil {
		s.program, err = expr.Compile(text, names...)
	}
	if err == nil && function == pureFunction && s.program.ReadsClock() {
		s.program = nil
		err = errImpure
	}
	if err != nil {
		s.err = s.withCorrectedCall(err, text, names)
		return s
	}
	s.givesValue = function == evalFunction || function == tryFunction || function == pureFunction
	s.args = typebridge.Row{Values: make([]expr.Value, len(names)), Positions: s.program.Uses()}
	for _, position := range s.args.Positions {
		if s.Named {
			s.Wanted = append(s.Wanted, 2+2*position)
		} else {
			s.Wanted = append(s.Wanted, 1+position)
		}
	}
	return s
}

// expressionText returns a copy of an expression, which a column's affinity may have turned into a number.
func expressionText(cell typebridge.Cell) string {
	if cell.Class() == typebridge.Integer || cell.Class() == typebridge.Real {
		return cell.Value().String()
	}
	return strings.Clone(cell.Data())
}

// names returns the names of the values in args: those of the pairs, or #1 to #n for the shorthand.
func (s *Site) names(text string, args []typebridge.Cell) ([]string, error) {
	var names []string
	if strings.Contains(text, "#") {
		inputs, err := expr.Inputs(text)
		if err != nil {
			return nil, err
		}
		names = positions(inputs)
		if len(names) == len(args) {
			s.Named = false
			return names, nil
		}
		names = nil
	}
	for pair := range slices.Chunk(args, 2) {
		if len(pair) == 2 && pair[0].Class() == typebridge.Text {
			names = append(names, strings.Clone(pair[0].Data()))
			continue
		}
		return names, &expr.Error{Code: expr.CodeUsage, Message: unpaired}
	}
	return names, nil
}

const unpaired = "after the expression come pairs of a name in quotes and its value"

// positions returns #1 to #n if those are exactly the inputs.
func positions(inputs []expr.Input) []string {
	names := make([]string, len(inputs))
	for _, input := range inputs {
		n, err := strconv.Atoi(input.Name[1:])
		if input.Kind != expr.Lineage || err != nil || n < 1 || n > len(inputs) {
			return nil
		}
		names[n-1] = input.Name
	}
	return names
}

// withCorrectedCall adds the call to write to an error about missing or repeated names.
func (s *Site) withCorrectedCall(err error, text string, given []string) error {
	const shownInputs = 12
	e, ok := errors.AsType[*expr.Error](err)
	if !ok || e.Message != unpaired && (e.Input == "" || e.Code != expr.CodeName && e.Code != expr.CodeUsage) {
		return err
	}
	declared := map[string]string{}
	for _, name := range given {
		if input, err := expr.ParseInput(name); err == nil {
			declared[input.Name] = input.String()
		}
	}
	call := []string{sqltext.QuoteText(phrase.Shorten(strings.Join(strings.Fields(text), " ")))}
	inputs, _ := expr.Inputs(text)
	for _, input := range inputs[:min(len(inputs), shownInputs)] {
		name, ok := declared[input.Name]
		if !ok {
			name = input.Name
		}
		call = append(call, sqltext.QuoteText(phrase.Shorten(name)), phrase.Shorten(columnFor(input)))
	}
	if len(inputs) > shownInputs {
		call = append(call, "…")
	}
	switch {
	case e.Cure == "":
		e.Cure = "Write "
	case strings.HasSuffix(e.Cure, "?"):
		e.Cure += " If not, write "
	default:
		e.Cure += ". Otherwise write "
	}
	e.Cure += s.Name() + "(" + strings.Join(call, ", ") + ")"
	return e
}

// columnFor guesses the SQL column that holds an input.
func columnFor(input expr.Input) string {
	name := input.Name
	switch input.Kind {
	case expr.Lineage:
		return "column" + name[1:]
	case expr.Variable:
		name = strings.TrimPrefix(name[strings.LastIndexByte(name, ':')+1:], "@")
	}
	return sqltext.QuoteIfNeeded(strings.Trim(name, "[]"))
}
