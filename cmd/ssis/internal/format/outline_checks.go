package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

func (o *outline) addValidation(v *result.Validation) {
	var causes []entry
	for _, c := range v.Causes {
		causes = append(causes, o.failures(c))
	}
	o.add("Failures", o.cut(causes, o.causes, "cause"))

	layout := entry{name: v.File, facts: result.ForCommand(strings.Join(v.Options, " "))}
	var given, guessed []string
	for _, column := range v.Columns {
		if column.Guessed {
			guessed = append(guessed, column.Name+" "+column.Type)
		} else {
			given = append(given, column.Name+" "+column.Type)
		}
	}
	if len(given) > 0 {
		layout.notes = append(layout.notes, note{terminal.Faint, "Given types: " + strings.Join(given, ", ")})
	}
	if len(guessed) > 0 {
		layout.notes = append(layout.notes, note{terminal.Faint, "Guessed types: " + strings.Join(guessed, ", ")})
	}
	if v.Warning != "" {
		layout.notes = append(layout.notes, note{terminal.Yellow, "Warning: " + result.ForCommand(v.Warning)})
	}
	o.add("Read as", []entry{layout})
}

func (o *outline) failures(c *result.Cause) entry {
	e := entry{mark: bad}
	e.name, e.facts = describeFailures(c)
	o.addRejected(&e, c)
	return e
}

// describeFailures names a cause of a validation, and says how many rows have it.
func describeFailures(c *result.Cause) (name, facts string) {
	count := result.Count(c.Count, "row")
	switch {
	case c.Rule == "" && c.Column == "":
		return "Broken records", count
	case c.Rule == "":
		return "Column " + c.Column, count + " not of its type (" + c.Code + ")"
	case c.Code != "":
		return c.Rule, "an error in " + count + " (" + c.Code + ")"
	case c.Action == "null":
		return c.Rule, "NULL in " + count
	}
	return c.Rule, "false in " + count
}

func (o *outline) addAudit(a *result.Audit) {
	packages := slices.Clone(a.Packages)
	slices.SortStableFunc(packages, func(p, q *result.AuditedPackage) int { return weightOfPackage(q) - weightOfPackage(p) })
	var entries []entry
	for _, p := range packages {
		entries = append(entries, o.auditedPackage(p, len(packages) == 1))
	}
	o.add("Packages", o.cut(entries, o.entries, "package"))
}

func weightOfPackage(p *result.AuditedPackage) int {
	errors, warnings, unsupported := p.Counts()
	switch {
	case errors > 0:
		return failing
	case unsupported > 0:
		return unchecked
	case warnings > 0:
		return remarkable
	}
	return routine
}

func (o *outline) auditedPackage(p *result.AuditedPackage, isAlone bool) entry {
	e := entry{mark: good, name: p.Path}
	errors, warnings, unsupported := p.Counts()
	var facts []string
	if unsupported > 0 {
		e.mark = unknown
		facts = append(facts, result.Count(unsupported, "part")+" that cannot be run")
	}
	if warnings > 0 {
		e.mark = doubtful
		facts = append(facts, result.Count(warnings, "warning"))
	}
	if errors > 0 {
		e.mark = bad
		facts = append(facts, result.Count(errors, "error"))
	}
	slices.Reverse(facts)
	e.facts = strings.Join(facts, ", ")
	if len(p.Reads) > 0 {
		e.notes = append(e.notes, note{terminal.Faint, "Reads " + o.listUses(p.Reads)})
	}
	if len(p.Writes) > 0 {
		e.notes = append(e.notes, note{terminal.Faint, "Writes " + o.listUses(p.Writes)})
	}
	var findings []entry
	for _, wanted := range []mark{bad, doubtful, unknown} {
		for _, f := range p.Findings {
			if markOfFinding(f) == wanted {
				findings = append(findings, finding(f))
			}
		}
	}
	limit := o.rows
	if isAlone {
		limit = o.causes
	}
	e.children = o.cut(findings, limit, "finding")
	return e
}

func finding(f result.Finding) entry {
	message := note{terminal.Plain, result.ForCommand(f.Message)}
	return entry{mark: markOfFinding(f), name: placeOf(f), facts: f.Topic, notes: []note{message}}
}

func markOfFinding(f result.Finding) mark {
	switch {
	case f.IsError():
		return bad
	case f.IsUnsupported():
		return unknown
	}
	return doubtful
}

// placeOf names the task or the component of a finding, and its column or variable.
func placeOf(f result.Finding) string {
	place := strings.ReplaceAll(strings.TrimPrefix(cmp.Or(f.Path, "Package"), `Package\`), `\`, " › ")
	if f.Name == "" {
		return place
	}
	return place + " › " + f.Name
}

func (o *outline) listUses(uses []result.Use) string {
	var names []string
	for _, use := range uses {
		names = append(names, o.shortPath(use.Name))
	}
	return strings.Join(names, ", ")
}

func (o *outline) addComparison(c *result.Comparison) {
	var groups []entry
	for _, g := range c.Groups {
		groups = append(groups, o.differences(c, g))
	}
	o.add("Differences", o.cut(groups, o.causes, "kind"))
	var warnings []entry
	for _, w := range c.Warnings {
		text := note{terminal.Yellow, result.ForCommand(w.Text)}
		warnings = append(warnings, entry{mark: doubtful, name: w.File, notes: []note{text}})
	}
	o.add("Warnings", warnings)
}

func (o *outline) differences(c *result.Comparison, g *result.Group) entry {
	table := sample(o, g.First, g.All(), g.Listed, func(d result.Difference) []string {
		key := d.Key.String()
		if d.Count > 1 {
			key += " (" + result.Number(d.Count) + " times)"
		}
		if g.Column == "" {
			return []string{key}
		}
		return []string{key, d.A.String(), d.B.String()}
	})
	table.header = []string{"Row"}
	if g.Column != "" {
		table.header = []string{"Row", c.A, c.B}
		table.showHeader = true
	}
	return entry{mark: bad, name: c.Describe(g), rows: table}
}
