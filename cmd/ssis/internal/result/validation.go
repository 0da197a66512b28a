package result

import (
	"iter"
	"slices"
)

// Validation is the result of ssis_validate over a file. Its rows are in the table failures.
type Validation struct {
	DB      Database
	File    string
	Columns []Column
	Options []string // of ssis_file, as in delimiter=';'
	Warning string   // of ssis_sniff
	Rules   []string // their names
	Rows    int64    // of the file

	BadRows int64
	Causes  []*Cause // in the order of their first rows
}

// Column is a column of a file, with the SQL type that it was checked against.
type Column struct {
	Name, Type string
	Guessed    bool // whether the type comes from ssis_sniff, and not from the user
}

// ReadFailures fills in BadRows and Causes.
func (v *Validation) ReadFailures() error {
	type key struct{ rule, column, outcome, code string }
	causes := map[key]*Cause{}
	lastRow := int64(-1)
	for row, err := range v.DB.Rows(`SELECT ` + failureColumns + `, ` + failureCause + ` FROM failures`) {
		if err != nil {
			return err
		}
		k := key{row[3].Text, row[4].Text, row[5].Text, row[6].Text}
		c := causes[k]
		if c == nil {
			c = &Cause{Rule: k.rule, Column: k.column, Action: k.outcome, Code: k.code}
			c.all = v.failuresOf(c)
			causes[k] = c
			v.Causes = append(v.Causes, c)
		}
		c.add(v.rejectOf(row))
		if row.Int(0) != lastRow { // the failures of a row come together
			lastRow = row.Int(0)
			v.BadRows++
		}
	}
	return nil
}

const (
	failureColumns = `row, message, inputs`
	// A failure without a rule is of a whole record, or of the one cell that is its input.
	failureCause = `coalesce(rule, ''),
		coalesce(iif(rule IS NULL AND code <> 'input', (SELECT key FROM json_each(inputs)), NULL), ''),
		outcome, coalesce(code, '')`
)

func (v *Validation) rejectOf(row Row) Reject {
	return Reject{File: v.File, Row: row.Int(0), Message: row[1].Text, Inputs: Object(row[2].Text)}
}

func (v *Validation) failuresOf(c *Cause) iter.Seq2[Reject, error] {
	const text = `SELECT ` + failureColumns + ` FROM failures WHERE (` + failureCause + `) = (?, ?, ?, ?)`
	return query(v.DB, v.rejectOf, text, c.Rule, c.Column, c.Action, c.Code)
}

// Title implements Result.
func (v *Validation) Title() string { return "ssis validate " + v.File }

// Verdict implements Result.
func (v *Validation) Verdict() Verdict {
	name := BaseName(v.File)
	switch {
	case v.Rows == 0:
		return Verdict{Outcome: Failed, Headline: name + " has no rows."}
	case v.BadRows > 0:
		counts := Number(v.BadRows) + " of " + Count(v.Rows, "row")
		return Verdict{Outcome: Failed, Headline: counts + " in " + name + agree(v.BadRows, " fails.", " fail.")}
	}
	verdict := Verdict{Outcome: Passed, Headline: "All " + Count(v.Rows, "row") + " of " + name + " pass."}
	if v.Rows == 1 {
		verdict.Headline = "The only row of " + name + " passes."
	}
	if len(v.Rules) == 0 && !slices.ContainsFunc(v.Columns, func(c Column) bool { return !c.Guessed }) {
		verdict.note("No rule or type was given, so only the records and the guessed types were checked.")
	}
	return verdict
}
