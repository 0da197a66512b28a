// Package explain draws the trace of one evaluation as a tree.
package explain

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// The widths at which a column's text is cut, or stops being aligned.
const (
	textWidth    = 44
	alignedWidth = 56
)

// line is the subexpression, its type, its value and its notes.
type line [4]string

type drawing struct {
	expression string
	trace      eval.Trace
	lines      []line
	room       int // bytes left before the limit
}

// Draw returns one line for each subexpression, or false if that would take more than maxSize bytes.
func Draw(expression string, root *check.Node, trace eval.Trace, maxSize int) (string, bool) {
	d := drawing{expression: expression, trace: trace, room: maxSize}
	d.add(root, "", "", "not evaluated")
	if d.room < 0 {
		return "", false
	}
	for n, step := range trace {
		if step.Err != nil && step.Err.Code == diag.Truncation && n != root && !trace[root].Failed {
			d.lines[0][3] = "<- only if the truncation below is ignored"
		}
	}
	var widths [3]int
	for _, l := range d.lines {
		for i := range widths {
			widths[i] = min(max(widths[i], utf8.RuneCountInString(l[i])), alignedWidth)
		}
	}
	rows := make([]string, len(d.lines))
	for row, l := range d.lines {
		for i, width := range widths {
			l[i] += strings.Repeat(" ", max(width-utf8.RuneCountInString(l[i]), 0))
		}
		rows[row] = strings.TrimRight(strings.Join(l[:], "  "), " ")
	}
	text := strings.Join(rows, "\n")
	return text, len(text) <= maxSize
}

// add draws n after branch, and its operands below it after indent. skipped stands for the value if the row did not reach n.
func (d *drawing) add(n *check.Node, branch, indent, skipped string) {
	// An implicit conversion has no text of its own, so it is a note on the line of what it converts.
	var conversions []string
	for ; n.Form == check.Implicit || n.Form == check.Infer; n = n.Args[0] {
		conversions = append(conversions, d.conversionNote(n))
	}
	slices.Reverse(conversions)
	step, reached := d.trace[n]
	notes := slices.Concat(d.notes(n, step, reached), d.floatNotes(n), conversions)
	l := line{branch + d.text(n), n.Type.String(), value(n, step, reached, skipped), strings.Join(notes, "; ")}
	d.lines = append(d.lines, l)
	d.room -= len(l[0]) + len(l[1]) + len(l[2]) + len(l[3])

	for i, arg := range n.Args {
		if d.room < 0 {
			return
		}
		skipped := skipped
		if _, taken := d.trace[arg]; reached && n.Form == check.Conditional && !taken && !d.trace[n.Args[0]].Failed {
			skipped = "not taken"
		}
		if i == 0 && n.Form == check.Call && n.Func.TakesDatePart() {
			continue // it was read when compiling
		}
		if i < len(n.Args)-1 {
			d.add(arg, indent+"├─ ", indent+"│  ", skipped)
		} else {
			d.add(arg, indent+"└─ ", indent+"   ", skipped)
		}
	}
}

func (d *drawing) text(n *check.Node) string {
	if n.Form == check.Carry {
		return "(the terms above)"
	}
	return phrase.Fit(d.expression[n.Span.Start:n.Span.End], textWidth)
}

func value(n *check.Node, step eval.Step, reached bool, skipped string) string {
	switch {
	case !reached:
		return skipped
	case step.Failed:
		return "error"
	}
	return n.Type.Show(step.Value)
}

func (d *drawing) notes(n *check.Node, step eval.Step, reached bool) []string {
	switch {
	case step.Err != nil:
		return []string{errorNote(step.Err)}
	case reached && d.nullBeginsAt(n):
		return []string{"<- NULL begins here"}
	case n.Form == check.Cast && couldTruncate(n.Args[0].Type, n.Type):
		return []string{"could truncate"}
	}
	return nil
}

func errorNote(err *diag.Error) string { return "<- " + string(err.Code) + ": " + err.Message }

func (d *drawing) conversionNote(n *check.Node) string {
	note := "implicit cast to " + n.Type.String()
	if n.Form == check.Infer {
		note = "read as " + n.Type.String()
	}
	if err := d.trace[n].Err; err != nil {
		return note + " " + errorNote(err)
	}
	if d.nullBeginsAt(n) {
		return note + " <- NULL begins here"
	}
	return note
}

func (d *drawing) nullBeginsAt(n *check.Node) bool {
	isNull := func(n *check.Node) bool { return d.trace[n].Value.IsNull() }
	return isNull(n) && !d.trace[n].Failed && n.Form != check.Carry && !slices.ContainsFunc(n.Args, isNull)
}

// couldTruncate reports whether a cast is too short, or of too small a code page, for some value of its operand's type.
func couldTruncate(from, to dt.Type) bool {
	return to.CodePage != 0 && from.Kind.HoldsText() && from.CodePage != to.CodePage || from.CanBeLongerThan(to)
}
