package command

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
)

type validateFlags struct {
	file                        fileFlags
	rules, ruleFiles, variables []string
	now                         string
}

func (v *invocation) validateCommand() *cobra.Command {
	var f validateFlags
	c := &cobra.Command{
		Use:   "validate FILE",
		Short: "Check the rows of a CSV or a workbook against rules and types",
		Long: `Check the rows of a CSV or a workbook against rules and types.

A rule is an SSIS expression that must be true for each row. Every cell is also
checked against the type of its column. The layout and the types are found from
the file, so you need their flags only where that goes wrong.`,
		Example: `  ssis validate orders.csv --rule 'Qty > 0' --rule 'Shipped >= Ordered'
  ssis validate orders.xlsx --sheet March --rules rules.json -t Price=MONEY`,
		Args: arguments(1, 1, "one file, and each rule after --rule"),
		RunE: func(_ *cobra.Command, args []string) error { return v.validate(f, args[0]) },
	}
	flags := c.Flags()
	flags.StringArrayVarP(&f.rules, "rule", "r", nil, "an `EXPRESSION` that must be true for each row")
	flags.StringArrayVar(&f.ruleFiles, "rules", nil, "a JSON `FILE` of named rules, such as {\"positive\": \"Qty > 0\"}")
	flags.StringArrayVar(&f.variables, "var", nil, "set a variable of the rules, as `NAME=VALUE`")
	flags.StringVar(&f.now, "now", "", "the `TIME` that GETDATE() gives")
	v.output.addTo(c)
	f.file.addTo(c)
	return c
}

func (v *invocation) validate(f validateFlags, path string) error {
	rules, err := v.readRules(f)
	if err != nil {
		return err
	}
	settings, err := f.settings()
	if err != nil {
		return err
	}
	v.inputs = append(v.inputs, path)
	return v.perform(job{
		label: "Validating " + path,
		work: func(db result.Database) (result.Result, error) {
			validation, err := f.check(db, path, rules, settings)
			return validation, failureIf(err, "input", "limit") // the file is there, so it is its content that is wrong
		},
	})
}

func (v *invocation) readRules(f validateFlags) (object, error) {
	var rules object
	for _, argument := range f.ruleFiles {
		named, err := v.readObject("--rules", argument)
		if err != nil {
			return nil, err
		}
		rules = append(rules, named...)
	}
	for _, rule := range f.rules {
		if m := (member{rule, toJSON(rule)}); !slices.Contains(rules, m) {
			rules = append(rules, m)
		}
	}
	return rules, nil
}

func (f validateFlags) settings() (object, error) {
	var variables object
	for _, pair := range f.variables {
		in, err := parseInput("--var", pair)
		if err != nil {
			return nil, err
		}
		variables = append(variables, in.member())
	}
	settings := object{{"all_columns", "true"}, {"variables", variables.String()}}
	settings.setText("now", f.now)
	if locale := f.file.flags.Lookup("locale"); locale.Changed {
		settings = append(settings, member{"locale", locale.Value.String()}) // ssis_sniff refuses one that is no number
	}
	return settings, nil
}

func (f validateFlags) check(db result.Database, path string, rules, settings object) (*result.Validation, error) {
	l, err := f.file.sniff(db, path)
	if err != nil {
		return nil, err
	}
	if err := f.file.declare(l); err != nil {
		return nil, err
	}
	if err := l.create(db, "file"); err != nil {
		return nil, err
	}
	settings = append(settings, member{"types", l.ssisTypes.String()})
	const check = "CREATE TEMP TABLE failures AS SELECT * FROM ssis_validate('temp.file', ?, ?)"
	if err := execute(db, check, rules.String(), settings.String()); err != nil {
		return nil, err
	}
	validation := &result.Validation{DB: db, File: path, Columns: l.columns, Options: l.options, Warning: l.warning}
	for _, rule := range rules {
		if !slices.Contains(validation.Rules, rule.name) {
			validation.Rules = append(validation.Rules, rule.name)
		}
	}
	validation.Rows, err = countRows(db, "temp.file")
	if err != nil {
		return nil, err
	}
	return validation, validation.ReadFailures()
}
