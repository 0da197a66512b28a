// Package result reads the rows of the SQL functions into what every format presents.
//
// A result holds a summary whose size does not grow with the data: loops are folded, and of many rows
// only the first are kept. The rest stays in the database, from which a format can stream it.
// Every string is the user's text as it is, so each format must escape it.
package result

import (
	"fmt"
	"strconv"
	"strings"
)

// Kept is how many rows a result holds of each cause and of each table.
const Kept = 20

// Result is one of *Run, *Validation, *Audit, *Comparison and *Evaluation.
type Result interface {
	// Title names the command and what it was given, as in "ssis run Load.dtsx".
	Title() string
	Verdict() Verdict
}

// Outcome is the sum of a result, which also decides the exit status.
type Outcome string

// The outcomes.
const (
	Passed     Outcome = "passed"
	Failed     Outcome = "failed"
	Incomplete Outcome = "incomplete" // nothing failed, but something was not run
)

// Verdict is what a reader should learn first.
type Verdict struct {
	Outcome  Outcome
	Headline string   // one sentence
	Reasons  []string // further sentences, the weightiest first
}

// Number writes n with its digits in threes.
func Number(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Count writes a number and its noun, as in "1 row" and "2,000 rows".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(int64(n)) + " " + noun
}

// BaseName returns the last part of a path, which may be one of Windows on any system.
func BaseName(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }

// agree returns the form of a verb that suits a count.
func agree[N int | int64](n N, singular, plural string) string {
	if n == 1 {
		return singular
	}
	return plural
}

// note adds a reason to a verdict.
func (v *Verdict) note(format string, args ...any) {
	v.Reasons = append(v.Reasons, fmt.Sprintf(format, args...))
}
