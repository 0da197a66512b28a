package sniff

import (
	"errors"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/flat"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/locale"
)

// Columns lists, for each topic, the columns that hold it.
type Columns [Topics][]int

// Verdict is how a file writes one topic.
type Verdict struct {
	Locale *locale.Locale
	// Open says that only the start of the file was read, and that nothing in it depends on the locale.
	Open bool
	// Doubt is set if some cell has two readings, and the file does not decide between them.
	Doubt *Doubt
}

// tally is the evidence on one topic.
type tally struct {
	votes    [neutral]int
	line     int // of the first ambiguous cell
	column   int
	cell     string
	examples []string // the first cells that not every locale reads
}

const (
	firmVotes    = 20
	mostExamples = 300
)

// Survey reads records until it is clear how the file writes each topic, if need be to the end. Unless
// thorough, it leaves a topic Open if the first records do not touch it; Matters then tells when later ones do.
func (f *Findings) Survey(columns Columns, thorough bool) (verdicts [Topics]Verdict, err error) {
	reader, err := f.NewReader()
	if err != nil {
		return verdicts, err
	}
	defer reader.Close()
	var tallies [Topics]tally
	var batch flat.Batch
	for done := false; !done; {
		if err = reader.Read(&batch); err != nil {
			break
		}
		done = true
		for t := range Topics {
			if !tallies[t].isFirm() {
				tallies[t].count(t, &batch, columns[t])
			}
			verdicts[t].Open = !thorough && len(columns[t]) > 0 && tallies[t].votes == [neutral]int{}
			done = done && (len(columns[t]) == 0 || verdicts[t].Open || tallies[t].isFirm())
		}
	}
	for t := range Topics {
		verdicts[t].Locale = tallies[t].bestLocale(t)
		if !tallies[t].isDecided() {
			verdicts[t].Doubt = doubt(t.cure(), "line %d has %s in the column %s, and the file does not show %s",
				tallies[t].line, diag.Quote(tallies[t].cell), diag.Shorten(f.Names[tallies[t].column]), t.question())
			if err != nil && !errors.Is(err, io.EOF) {
				return verdicts, err // what follows might have decided it
			}
		}
	}
	return verdicts, nil // any other error comes in its turn when the records are read
}

// Matters reports whether the value of some cell of those columns depends on the style of the topic.
func Matters(t Topic, batch *flat.Batch, columns []int) bool {
	for _, column := range columns {
		for row := range batch.Len() {
			if cell := batch.Cell(row, column); !t.isPlain(cell) && t.judge(cell) != neutral {
				return true
			}
		}
	}
	return false
}

func (y *tally) count(t Topic, batch *flat.Batch, columns []int) {
	for row := range batch.Len() {
		for _, column := range columns {
			cell := batch.Cell(row, column)
			if len(y.examples) < mostExamples && strings.Trim(cell, digits+" -:") != "" {
				y.examples = append(y.examples, strings.Clone(cell))
			}
			switch r := t.judge(cell); {
			case r == neutral:
			case r == ambiguous && y.votes[ambiguous] == 0:
				y.line, y.column, y.cell = batch.Line(row), column, strings.Clone(cell)
				fallthrough
			case r == ambiguous || batch.Fault(row) == flat.NoFault: // else the cell may be another column's
				y.votes[r]++
			}
		}
	}
}

func (y *tally) sides() (majority, minority int) {
	return max(y.votes[firstStyle], y.votes[secondStyle]), min(y.votes[firstStyle], y.votes[secondStyle])
}

// isFirm reports whether there is no need to read on.
func (y *tally) isFirm() bool {
	majority, minority := y.sides()
	return majority >= firmVotes && majority >= 10*minority
}

// isDecided reports whether the majority is safe to follow. A cell of the other style then fails, which is no misreading.
func (y *tally) isDecided() bool {
	majority, minority := y.sides()
	return y.votes[ambiguous] == 0 || majority > 3*minority
}

// bestLocale returns the locale of the leading style that reads most of the examples.
func (y *tally) bestLocale(t Topic) (best *locale.Locale) {
	most := -1
	for style, ids := range styles[t] {
		if y.votes[style] < y.votes[1-style] {
			continue
		}
		for _, id := range ids {
			l := locale.Find(id)
			if n := countFunc(y.examples, func(cell string) bool { _, ok := t.read(l, cell); return ok }); n > most {
				best, most = l, n
			}
			if most == len(y.examples) {
				return best
			}
		}
	}
	return best
}
