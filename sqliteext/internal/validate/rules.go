package validate

import (
	"errors"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/settings"
)

const rulesCure = `Pass one expression, or a JSON object like {"positive": "Qty > 0"} as json_object and json_group_object make`

type rule struct {
	name, text string
	inputs     []expr.Input // that it refers to
	isImplied  bool         // by all_columns, so that it has no name for the user

	program   *expr.Program
	arguments int    // how many names it was compiled with
	reads     []read // those that it uses
}

// read is where a rule gets the value of one of its names.
type read struct {
	*offer
	argument int
}

// parseRules reads one expression, which is its own name, or a JSON object of them.
func parseRules(text string) ([]*rule, error) {
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return []*rule{{name: text, text: text}}, nil
	}
	if problem := settings.NotUTF8(text); problem != "" {
		return nil, &expr.Error{Code: expr.CodeSyntax, Message: "in the rules, " + problem, Cure: "Save them as UTF-8"}
	}
	members, ok := settings.Members(text)
	if !ok {
		return nil, host.Usage(rulesCure, "the rules are not one valid JSON object")
	}
	rules := make([]*rule, len(members))
	for i, m := range members {
		expression, isText := m.Text()
		if !isText {
			return nil, host.Usage(rulesCure, "the rule %s is not text", sqltext.QuoteName(phrase.Shorten(m.Name)))
		}
		rules[i] = &rule{name: m.Name, text: expression}
	}
	return rules, nil
}

// parse finds what the rule refers to.
func (r *rule) parse() (err error) {
	r.inputs, err = expr.Inputs(r.text)
	return r.blame(err)
}

// compile gives the rule only the names that it may mean, or a rule for each of many columns would take quadratic time.
// A good error needs them all.
func (r *rule) compile(o *offers) error {
	if r.compileWith(o.meantBy(r.inputs)) == nil {
		return nil
	}
	return r.blame(r.compileWith(o.all))
}

func (r *rule) compileWith(offered []*offer) error {
	names := make([]string, len(offered))
	for i, o := range offered {
		names[i] = o.String()
	}
	program, err := expr.CompileRule(r.text, names...)
	if err != nil {
		return err
	}
	r.program = program
	r.arguments = len(names)
	for _, argument := range r.program.Uses() {
		r.reads = append(r.reads, read{offered[argument], argument})
	}
	return nil
}

// typeRules returns a rule for each typed column that no rule reads. Reading the column is all that it does.
func typeRules(rules []*rule, o *offers) ([]*rule, error) {
	isRead := map[*offer]bool{}
	for _, r := range rules {
		for _, in := range r.reads {
			isRead[in.offer] = true
		}
	}
	var implied []*rule
	for _, column := range o.all {
		if column.column == none || column.Type == (expr.Type{}) || isRead[column] || column.isSetting() {
			continue
		}
		// Not every name of a column can be written in an expression, so the rule has one of its own.
		r := &rule{name: column.Name, text: "ISNULL(" + impliedName + ") || TRUE", isImplied: true}
		standIn := &offer{Input: expr.Input{Name: impliedName, Kind: expr.Column, Type: column.Type}}
		if err := r.compileWith(append(o.meantBy(nil), standIn)); err != nil {
			return nil, r.blame(err)
		}
		for i := range r.reads {
			if r.reads[i].offer == standIn {
				r.reads[i].offer = column
			}
		}
		implied = append(implied, r)
	}
	return implied, nil
}

const impliedName = "cell"

// blame names the rule in an error that stops the query.
func (r *rule) blame(err error) error {
	return within("rule "+sqltext.QuoteName(phrase.Shorten(strings.Join(strings.Fields(r.name), " "))), err)
}

// within says where an error is, if it is one of ours.
func within(where string, err error) error {
	if e, ok := errors.AsType[*expr.Error](err); ok {
		return e.Within(where)
	}
	return err
}
