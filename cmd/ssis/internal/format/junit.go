package format

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitMessage `xml:"failure"`
	Skipped *junitMessage `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// junit is a report. It has a failure exactly if the verdict is one.
type junit struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []*junitSuite `xml:"testsuite"`

	outline *outline // words the details of a case
}

func writeJUnit(w io.Writer, r result.Result, _ Options) error {
	j := &junit{outline: &outline{limits: limits{entries: unlimited, causes: unlimited, rows: result.Kept}}}
	j.Name = terminal.Clean(r.Title())
	switch r := r.(type) {
	case *result.Run:
		j.addRun(r)
	case *result.Validation:
		j.addValidation(r)
	case *result.Audit:
		j.addAudit(r)
	case *result.Comparison:
		j.addComparison(r)
	}
	if verdict := r.Verdict(); j.Tests == 0 || verdict.Outcome == result.Failed && j.Failures == 0 {
		j.add(r.Title(), "Verdict", markOf(verdict.Outcome), verdict.Headline, nil)
	}
	fmt.Fprint(w, xml.Header)
	encoder := xml.NewEncoder(w)
	encoder.Indent("", "  ")
	if err := encoder.Encode(j); err != nil {
		return err
	}
	fmt.Fprintln(w)
	return nil
}

// add adds a case to the last suite, or starts another. The mark says whether it failed or was skipped.
func (j *junit) add(suite, name string, m mark, message string, details []entry) {
	suite = terminal.Clean(suite)
	if len(j.Suites) == 0 || j.Suites[len(j.Suites)-1].Name != suite {
		j.Suites = append(j.Suites, &junitSuite{junitCounts: junitCounts{Name: suite}})
	}
	c := junitCase{Class: suite, Name: terminal.Clean(name)}
	switch m {
	case bad:
		c.Failure = &junitMessage{Message: terminal.Clean(message), Text: j.describe(details)}
	case unknown, idle:
		c.Skipped = &junitMessage{Message: terminal.Clean(message)}
		c.Output = j.describe(details)
	default:
		c.Output = j.describe(details)
	}
	s := j.Suites[len(j.Suites)-1]
	s.Cases = append(s.Cases, c)
	s.count(c)
	j.count(c)
}

func (n *junitCounts) count(c junitCase) {
	n.Tests++
	if c.Failure != nil {
		n.Failures++
	}
	if c.Skipped != nil {
		n.Skipped++
	}
}

func (j *junit) describe(details []entry) string {
	var text strings.Builder
	p := &printer{w: &text, outline: j.outline}
	for _, e := range details {
		_ = p.entry(e, "", "") // only streamed rows can fail, and these limits stream none
	}
	return text.String()
}

func (j *junit) addRun(r *result.Run) {
	r.Walk(func(t *result.Task) {
		notes := j.outline.taskNotes(t)
		if t.IsContainer() && len(t.Children) > 0 && len(notes) == 0 {
			return // its tasks say it all
		}
		m := markOfTask(t)
		details := []entry{{mark: m, name: t.Name, facts: taskFacts(t), notes: notes}}
		message := wordFor(t.Status())
		explains := func(s result.Step) bool { return s.Status == t.Status() && s.Message != "" }
		if at := slices.IndexFunc(t.Notable, explains); at >= 0 {
			message = result.ForCommand(t.Notable[at].Message)
		}
		for _, cause := range t.Causes {
			details = append(details, j.outline.rejects(cause))
			if m != bad && (cause.Action == "fail" || r.Strict) {
				m = bad
				message = result.ForCommand(cause.First[0].Message)
			}
		}
		if t.NoRows > 0 {
			m = bad
		}
		j.add(t.Package, strings.TrimPrefix(t.Path, `Package\`), m, message, details)
	})
}

// addValidation has a case for each rule, and one for all that is wrong without a rule.
func (j *junit) addValidation(v *result.Validation) {
	for _, rule := range append([]string{""}, v.Rules...) {
		m := good
		var details []entry
		var facts []string
		for _, c := range v.Causes {
			if c.Rule == rule {
				m = bad
				details = append(details, j.outline.failures(c))
				facts = append(facts, details[len(details)-1].facts)
			}
		}
		if rule == "" && v.Warning != "" {
			details = append(details, entry{mark: doubtful, name: "Warning", notes: []note{{text: result.ForCommand(v.Warning)}}})
		}
		j.add(v.File, cmp.Or(rule, "Records and types"), m, strings.Join(facts, ", "), details)
	}
}

func (j *junit) addAudit(a *result.Audit) {
	for _, p := range a.Packages {
		if len(p.Findings) == 0 {
			j.add(p.Path, "Package", good, "", nil)
		}
		for _, f := range p.Findings {
			e := finding(f)
			if a.Strict && e.mark == doubtful {
				e.mark = bad
			}
			j.add(p.Path, e.name, e.mark, e.notes[0].text, []entry{e})
		}
	}
}

func (j *junit) addComparison(c *result.Comparison) {
	for _, g := range c.Groups {
		e := j.outline.differences(c, g)
		j.add(c.A+" and "+c.B, strings.TrimSpace(g.Kind+" "+g.Column), bad, e.name, []entry{e})
	}
}
