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
	name, source string
	inputs       []expr.Input // that it refers to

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
		return []*rule{{name: text, source: text}}, nil
	}
	if fault := settings.NotUTF8(text); fault != "" {
		return nil, &expr.Error{Code: expr.CodeSyntax, Message: "in the rules, " + fault, Cure: "Save them as UTF-8"}
	}
	members, ok := settings.Members(text)
	if !ok {
		return nil, host.Usage(rulesCure, "the rules are not one valid JSON object")
	}
	if len(members) == 0 {
		return nil, host.Usage(rulesCure, "there are no rules, so every row would pass")
	}
	rules := make([]*rule, len(members))
	for i, m := range members {
		source, isText := m.Text()
		if !isText {
			return nil, host.Usage(rulesCure, "the rule %s is not text", sqltext.QuoteName(phrase.Shorten(m.Name)))
		}
		rules[i] = &rule{name: m.Name, source: source}
	}
	return rules, nil
}

// parse finds what the rule refers to.
func (r *rule) parse() (err error) {
	r.inputs, err = expr.Inputs(r.source)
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

func (r *rule) compileWith(offered []*offer) (err error) {
	names := make([]string, len(offered))
	for i, o := range offered {
		names[i] = o.String()
	}
	if r.program, err = expr.CompileRule(r.source, names...); err != nil {
		return err
	}
	r.arguments = len(names)
	for _, argument := range r.program.Uses() {
		r.reads = append(r.reads, read{offered[argument], argument})
	}
	return nil
}

// blame names the rule in an error that stops the query.
func (r *rule) blame(err error) error {
	return within("rule "+sqltext.QuoteName(phrase.Shorten(strings.Join(strings.Fields(r.name), " "))), err)
}

// within says where an error is.
func within(place string, err error) error {
	if e, ok := errors.AsType[*expr.Error](err); ok {
		e.Message = place + ": " + e.Message
	}
	return err
}
