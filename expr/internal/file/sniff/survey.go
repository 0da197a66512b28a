package sniff

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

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
	// Question is set if some cell has two readings, and the file does not decide between them.
	Question *Remark
	// borrowed is a cell with two readings that only other columns decide.
	borrowed *tally

	topic         Topic
	open          [shapes]bool // the shapes that Locale may not be right for, as the survey ended early
	years         Years
	onlyQualified bool // whether the other cells are not written in Locale
	// signless says that Locale was chosen from numbers without a currency sign, among those of the style.
	signless bool
	style    reading
}

// LocaleFor returns a locale that reads a number with a currency sign which came too late to be weighed, or nil.
// It gives the number the value that the column's style does.
func (v *Verdict) LocaleFor(cell string) *locale.Locale {
	if !v.signless || !hasCurrencySign(cell) {
		return nil
	}
	for style, ids := range styles[Numbers] {
		if v.style != reading(style) && (v.style != neutral || Numbers.judge(cell) != neutral) {
			continue
		}
		for _, id := range ids {
			if _, ok := Numbers.read(locale.Find(id), cell); ok {
				return locale.Find(id)
			}
		}
	}
	return nil
}

func hasCurrencySign(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
}

// Survey reads records until it is clear how each column writes what it has shown so far, or if thorough
// to the end. Verdict.Outdated tells when later records need a thorough survey.
func (f *Findings) Survey(columns Columns, thorough bool) ([]Verdict, error) {
	reader, err := f.NewReader(0)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	var found [Topics]evidence
	for t := range Topics {
		found[t] = evidence{topic: t, columns: columns[t], tallies: make([][shapes]tally, len(columns[t]))}
	}
	var batch records.Batch
	for done := false; !done && err == nil; {
		err = reader.Read(&batch)
		found[Numbers].count(f, &batch)
		found[Dates].count(f, &batch)
		done = !thorough && found[Numbers].isFirm() && found[Dates].isFirm()
	}
	if err != nil && !errors.Is(err, io.EOF) && !isInContent(err) {
		return nil, err
	}
	var verdicts []Verdict
	for t := range Topics {
		for i := range columns[t] {
			v := f.verdict(&found[t], i, err == nil)
			if v.Question != nil && isInContent(err) {
				return nil, err // what follows might have decided it
			}
			verdicts = append(verdicts, v)
		}
	}
	return verdicts, nil
}

// isInContent reports whether err is one that every pass over the file meets at the same record.
func isInContent(err error) bool {
	broken, _ := errors.AsType[*records.Error](err)
	question, _ := errors.AsType[*Remark](err)
	return question != nil || broken != nil && broken.Problem != records.Unreadable
}

func (f *Findings) verdict(e *evidence, i int, unfinished bool) Verdict {
	style, undecided := e.styleOf(i)
	v := Verdict{
		Column:        e.columns[i],
		Locale:        e.bestLocale(style),
		topic:         e.topic,
		years:         f.hints.Years,
		onlyQualified: f.hints.IsSheet,
		signless:      e.topic == Numbers && !slices.ContainsFunc(e.examples, hasCurrencySign),
		style:         style,
	}
	if undecided != nil {
		v.Question = remark(e.topic.cure(), "line %d has %s in the column %s, and the file does not show %s",
			undecided.line, phrase.Quote(undecided.cell), phrase.Shorten(f.Names[v.Column]), e.topic.question())
	}
	if y := &e.tallies[i][unseparated]; undecided == nil && e.topic == Numbers && y.votes[ambiguous] > 0 && y.leader() == neutral {
		v.borrowed = y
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
		cell := batch.Cell(row, v.Column)
		if v.years.Cutoff != 0 {
			cell = v.years.expand(v.topic, cell)
		}
		if v.topic.isPlain(cell) || v.onlyQualified && !batch.IsQualified(row, v.Column) {
			continue
		}
		if v.open[v.topic.shapeOf(cell)] && v.topic.judge(cell) != neutral {
			return true
		}
	}
	return false
}
