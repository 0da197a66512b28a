package sniff

import (
	"errors"
	"io"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Columns lists, for each topic, the columns that hold it.
type Columns [Topics][]int

// In returns the verdicts that all the columns are written in l.
func (c Columns) In(l *locale.Locale) (verdicts []Verdict) {
	for t := range Topics {
		for _, column := range c[t] {
			verdicts = append(verdicts, Verdict{Column: column, Locale: l, topic: t})
		}
	}
	return verdicts
}

// Verdict is how a column writes its topic.
type Verdict struct {
	Column int
	Locale *locale.Locale
	// Doubt is set if some cell has two readings, and the file does not decide between them.
	Doubt *Doubt

	topic Topic
	open  [shapes]bool // the shapes that Locale may not be right for, as the survey ended early
}

// Survey reads records until it is clear how each column writes what it has shown so far, or if thorough
// to the end. Verdict.Outdated tells when later records need a thorough survey.
func (f *Findings) Survey(columns Columns, thorough bool) ([]Verdict, error) {
	reader, err := f.NewReader()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	var all [Topics]evidence
	for t := range Topics {
		all[t] = evidence{topic: t, columns: columns[t], tallies: make([][shapes]tally, len(columns[t]))}
	}
	var batch records.Batch
	for done := false; !done && err == nil; {
		err = reader.Read(&batch)
		all[Numbers].count(&batch)
		all[Dates].count(&batch)
		done = !thorough && all[Numbers].isFirm() && all[Dates].isFirm()
	}
	if err != nil && !errors.Is(err, io.EOF) && !isInContent(err) {
		return nil, err
	}
	var verdicts []Verdict
	for t := range Topics {
		for i := range columns[t] {
			v := f.verdict(&all[t], i, err == nil)
			if v.Doubt != nil && isInContent(err) {
				return nil, err // what follows might have decided it
			}
			verdicts = append(verdicts, v)
		}
	}
	return verdicts, nil
}

// isInContent reports whether err is one that every pass over the file meets at the same place.
func isInContent(err error) bool {
	failure, _ := errors.AsType[*records.Error](err)
	d, _ := errors.AsType[*Doubt](err)
	return d != nil || failure != nil && failure.Problem != records.Unreadable
}

func (f *Findings) verdict(e *evidence, i int, unfinished bool) Verdict {
	v := Verdict{Column: e.columns[i], topic: e.topic}
	style, undecided := e.styleOf(i)
	v.Locale = e.bestLocale(style)
	if undecided != nil {
		v.Doubt = doubt(e.topic.cure(), "line %d has %s in the column %s, and the file does not show %s",
			undecided.line, phrase.Quote(undecided.cell), phrase.Shorten(f.Names[v.Column]), e.topic.question())
	}
	for s := range e.topic.shapes() {
		v.open[s] = unfinished && (e.tallies[i][s].isEmpty() || e.tallies[i][s].leader() != style)
	}
	return v
}

// Outdated reports whether the batch has a cell that depends on the locale, in a shape that v did not weigh.
func (v *Verdict) Outdated(batch *records.Batch) bool {
	if v.open == [shapes]bool{} {
		return false
	}
	for row := range batch.Len() {
		if cell := batch.Cell(row, v.Column); !v.topic.isPlain(cell) && v.open[v.topic.shapeOf(cell)] && v.topic.judge(cell) != neutral {
			return true
		}
	}
	return false
}
