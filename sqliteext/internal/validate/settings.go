package validate

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/settings"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// apply adds what the settings say.
func (o *offers) apply(s settings.Settings, rules []*rule) error {
	for _, pair := range s.Types {
		if err := o.declare(pair.Name, pair.Text); err != nil {
			return err
		}
	}
	if err := o.addVariables(s.Variables, rules); err != nil {
		return err
	}
	if s.Locale != 0 {
		in := expr.Input{Name: "@[System::LocaleID]", Kind: expr.Variable}
		o.add(in, none, typebridge.IntegerCell(int64(s.Locale)))
	}
	if s.Now != "" {
		o.add(expr.Input{Name: clocks[0], Kind: expr.Column}, none, typebridge.TextCell(s.Now))
	}
	return within("in the settings", o.trySettings())
}

// declare sets the type of the column with just this name, or else of those that a rule would take the name for.
func (o *offers) declare(column, spelling string) error {
	t, err := expr.ParseType(strings.Trim(spelling, "( )"))
	if err != nil {
		return within("the type of "+phrase.QuoteKey(column), err)
	}
	in, err := parseColumn(column)
	if err != nil {
		return err
	}
	positions := o.byKey[keyOf(in)]
	if len(positions) == 0 {
		var names []string
		for _, other := range o.all {
			names = append(names, other.Name)
		}
		return settings.Unknown("column", column, names)
	}
	if exact := slices.IndexFunc(positions, func(i int) bool { return o.all[i].Name == in.Name }); exact >= 0 {
		positions = positions[exact : exact+1]
	}
	for _, position := range positions {
		o.all[position].Type = t
	}
	return nil
}

func (o *offers) addVariables(variables []settings.Variable, rules []*rule) error {
	used := map[key]bool{{expr.Variable, "localeid"}: true}
	var names []string
	for _, r := range rules {
		for _, in := range r.inputs {
			if in.Kind == expr.Variable && !used[keyOf(in)] {
				used[keyOf(in)] = true
				names = append(names, strings.Trim(in.Name, "@[]"))
			}
		}
	}
	for _, v := range variables {
		in, err := parseVariable(v)
		if err != nil {
			return err
		}
		if !used[keyOf(in)] {
			return within("in the rules", settings.Unknown("variable", v.Name, names))
		}
		value, _ := new(typebridge.Encoder).Result(v.Value) // only a decimal can fail
		o.add(in, none, value)
	}
	return nil
}

// parseVariable reads a name that may have a declaration, and needs no @.
func parseVariable(v settings.Variable) (expr.Input, error) {
	in, err := expr.ParseInput(v.Name)
	if err == nil && in.Kind == expr.Column {
		in, err = expr.ParseInput(expr.Input{Name: "@" + in.Name, Type: in.Type}.String())
	}
	if in.Type == (expr.Type{}) && v.Value.Kind() == expr.KindBool {
		in.Type = v.Value.Type()
	}
	return in, err
}

// trySettings refuses a wrong locale or time even if the source has no rows.
func (o *offers) trySettings() error {
	var names []string
	var values []expr.Value
	for _, setting := range o.meantBy(nil) {
		if setting.column == none {
			names = append(names, setting.String())
			values = append(values, setting.value.Value())
		}
	}
	program, err := expr.Compile("1", names...)
	if err == nil {
		_, err = program.Eval(values...)
	}
	return err
}
