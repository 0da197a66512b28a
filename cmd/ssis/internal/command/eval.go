package command

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/format"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
)

type evalFlags struct {
	file, now string
	locale    int
	explain   bool
}

// evalFormats are text and JSON.
func evalFormats() []format.Format { return format.All()[:2] }

func (v *invocation) evalCommand() *cobra.Command {
	var f evalFlags
	c := &cobra.Command{
		Use:   "eval EXPRESSION [NAME=VALUE ...]",
		Short: "Print the value of an expression",
		Long: `Print the value of an expression.

Each column or variable follows as NAME=VALUE. A value that looks like a number,
true, false or NULL is one. Anything else is text, and so is a value in double
quotes. A cast before the name gives the type exactly.

If the expression has single quotes, save it in a file for -f, or paste it
after "ssis eval -f -" and end it with Ctrl-D.`,
		Example: `  ssis eval 'Qty * Price' Qty=3 Price=19.99
  ssis eval 'LEFT(Zip, 2)' '(DT_WSTR,5) Zip=90210'
  ssis eval -f query.txt '@[User::Day]=2024-03-04' --explain`,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(c *cobra.Command, args []string) error { return v.eval(c, f, args) },
	}
	flags := c.Flags()
	flags.StringVarP(&f.file, "file", "f", "", "read the expression from `FILE`, or from the standard input for -")
	flags.BoolVar(&f.explain, "explain", false, "show the type and the value of each part")
	flags.IntVar(&f.locale, "locale", 0, "the `ID` of the locale, such as 1031 (default 1033)")
	flags.StringVar(&f.now, "now", "", "the `TIME` that GETDATE() gives")
	v.output.addFormat(c, evalFormats())
	return c
}

// protector hides a leading minus from the parser of flags. No real argument can hold it.
const protector = "\x00"

// negation matches an argument with one minus, unless it is -h, -f or -fFILE.
var negation = regexp.MustCompile(`^-([^-fh]|[fh].*[^\w./\\=-])`)

// protectExpression lets an expression start with a minus, as in: ssis eval '-Qty * 2'.
func protectExpression(args []string) []string {
	protected := append([]string{}, args...) // for nil, cobra would take the arguments of the process
	for i := 1; i < len(args) && args[0] == "eval"; i++ {
		isValue := slices.Contains([]string{"-f", "--file", "--locale", "--now", "--format"}, args[i-1])
		if !isValue && negation.MatchString(args[i]) {
			protected[i] = protector + args[i]
		}
	}
	return protected
}

func (v *invocation) eval(c *cobra.Command, f evalFlags, args []string) error {
	chosen, err := v.output.chooseFormat(evalFormats(), "")
	if err != nil {
		return err
	}
	for i := range args {
		args[i] = strings.TrimPrefix(args[i], protector)
	}
	var expression string
	switch {
	case f.file != "":
		expression, err = v.readText(f.file)
		if err != nil {
			return err
		}
		expression = strings.TrimRight(expression, "\r\n")
	case len(args) == 0:
		return withHelp(c, errors.New("eval takes an expression, or -f with its file"))
	default:
		expression = args[0]
		args = args[1:]
	}
	inputs, err := f.inputs(args)
	if err != nil {
		return err
	}
	db, err := openDatabase(v.ctx, "")
	if err != nil {
		return err
	}
	defer db.Close()

	e := &result.Evaluation{Expression: expression}
	err = evaluate(db, e, inputs, f.explain)
	failed := asSQLError(err)
	if failed != nil {
		failed.message = cureForEval(failed, inputs)
		if failed.code == "usage" {
			return failed
		}
		e.Code = failed.code
		e.Message = failed.message
	} else if err != nil {
		return err
	}
	if err := chosen.Write(v.Out, e, format.Options{}); err != nil || failed == nil {
		return err
	}
	return failure{failed}
}

// namespaced matches a variable without its @, such as User::Rate, as --var takes it.
var namespaced = regexp.MustCompile(`^(\(.*\) *)?\[?(\$?\w+::[^\]]*)\]?$`)

func (f evalFlags) inputs(pairs []string) ([]input, error) {
	if f.locale != 0 {
		pairs = append(pairs, fmt.Sprint("@[System::LocaleID]=", f.locale))
	}
	if f.now != "" {
		pairs = append(pairs, "GETDATE()="+f.now)
	}
	var inputs []input
	for _, pair := range pairs {
		in, err := parseInput("after the expression, eval", pair)
		if err != nil {
			return nil, fmt.Errorf("%w. Put the whole expression in single quotes, or in a file for -f", err)
		}
		in.name = namespaced.ReplaceAllString(in.name, "$1@[$2]")
		inputs = append(inputs, in)
	}
	return inputs, nil
}

// evaluate fills in as much as it can: an expression that fails on its values still has a type and a tree.
func evaluate(db result.Database, e *result.Evaluation, inputs []input, explain bool) error {
	args := []any{e.Expression}
	for _, in := range inputs {
		args = append(args, in.name, in.argument())
	}
	call := func(function string) (result.Value, error) {
		row, err := queryRow(db, "SELECT "+function+"(?"+strings.Repeat(", ?", len(args)-1)+")", args...)
		if err != nil {
			return result.Value{}, err
		}
		return row[0], nil
	}
	t, err := call("ssis_type")
	if err != nil {
		return err
	}
	e.Type = t.Text
	if explain {
		tree, err := call("ssis_explain")
		if err != nil {
			return err
		}
		e.Tree = tree.Text
	}
	e.Value, err = call("ssis_text")
	return err
}

var (
	correctedCall = regexp.MustCompile(`(?s)(Write|write) ssis_\w+\(.*\)`)
	missingInput  = regexp.MustCompile(`^there is no input (.*?) \(line \d`)
)

// cureForEval words the cures that differ between a command line and a call in SQL.
func cureForEval(e *sqlError, inputs []input) string {
	if call := correctedCall.FindStringSubmatch(e.message); call != nil {
		cure := call[1] + " each input once, as NAME=VALUE"
		if missing := missingInput.FindStringSubmatch(e.message); missing != nil {
			cure = call[1] + " its value after the expression, as in " + result.QuoteForShell(missing[1]+"=5")
		}
		return strings.Replace(e.message, call[0], cure, 1)
	}
	for _, in := range inputs {
		if e.code == "type" && in.guessed != "" && strings.Contains(e.message, " = "+in.value.Text) {
			return e.message + ". If the value is text, write " + result.QuoteForShell("(DT_WSTR)"+in.guessed)
		}
	}
	return e.message
}
