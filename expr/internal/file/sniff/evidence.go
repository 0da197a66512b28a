package sniff

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

const (
	firmVotes    = 20
	mostExamples = 300
)

// votes counts cells by their reading.
type votes [neutral]int

// leader returns the style that has more votes, or neutral.
func (v votes) leader() reading {
	switch {
	case v[firstStyle] > v[secondStyle]:
		return firstStyle
	case v[firstStyle] < v[secondStyle]:
		return secondStyle
	}
	return neutral
}

// winner returns the style that is safe to follow, neutral without votes for any, or else ambiguous.
// A cell of the other style then fails, which is no misreading.
func (v votes) winner() reading {
	if majority, minority := v.sides(); minority > 0 && majority <= 3*minority {
		return ambiguous
	}
	return v.leader()
}

func (v votes) sides() (majority, minority int) {
	return max(v[firstStyle], v[secondStyle]), min(v[firstStyle], v[secondStyle])
}

func (v votes) isEmpty() bool { return v == votes{} }

// isFirm reports whether there is no need to count on.
func (v votes) isFirm() bool {
	majority, minority := v.sides()
	return majority >= firmVotes && majority >= 10*minority
}

// agree returns the style that both findings allow, or ambiguous.
func agree(a, b reading) reading {
	switch {
	case a == neutral:
		return b
	case b == neutral || a == b:
		return a
	}
	return ambiguous
}

// tally is what the cells of one shape show in one column.
type tally struct {
	votes
	padding padding
	line    int // of the first ambiguous cell
	cell    string
}

// evidence is what a file shows of one topic.
type evidence struct {
	topic    Topic
	columns  []int
	tallies  [][shapes]tally // for each of the columns
	total    votes
	examples []string // the first cells that not every locale reads
	locales  [neutral + 1]*locale.Locale
}

func (e *evidence) count(f *Findings, batch *records.Batch) {
	for row := range batch.Len() {
		isSound := batch.Fault(row) == records.NoFault || batch.Fault(row) == records.TooFewCells && f.hints.Pad
		for i, column := range e.columns {
			if f.isLocal(batch.IsQualified(row, column)) {
				e.countCell(i, f.hints.Years.expand(e.topic, batch.Cell(row, column)), batch.Line(row), isSound)
			}
		}
	}
}

// countCell counts a cell of the i-th column. If its record is not sound, it may really be another column's.
func (e *evidence) countCell(i int, cell string, line int, isSound bool) {
	if len(e.examples) < mostExamples && strings.Trim(cell, digits+" -:") != "" {
		e.examples = append(e.examples, strings.Clone(cell))
	}
	y := &e.tallies[i][e.topic.shapeOf(cell)]
	if y.isFirm() && (e.topic == Numbers || y.votes[ambiguous] > 0) { // dates of two shapes may yet conflict
		return
	}
	r := e.topic.judge(cell)
	if r == neutral || r != ambiguous && !isSound {
		return
	}
	if r == ambiguous && y.votes[ambiguous] == 0 {
		y.line = line
		y.cell = strings.Clone(cell)
	}
	if e.topic == Dates {
		y.padding.note(cell)
	}
	y.votes[r]++
	e.total[r]++
}

// isFirm reports whether further records could not outvote any so far.
func (e *evidence) isFirm() bool {
	for i := range e.tallies {
		for _, y := range e.tallies[i] {
			if !y.isEmpty() && !y.isFirm() {
				return false
			}
		}
	}
	return true
}

// styleOf returns the style of the i-th column, and the tally of any ambiguous cells that this is a guess for.
func (e *evidence) styleOf(i int) (style reading, undecided *tally) {
	style = neutral
	var own votes
	for s := range shapes {
		y := &e.tallies[i][s]
		own[firstStyle] += y.votes[firstStyle]
		own[secondStyle] += y.votes[secondStyle]
		if y.votes[ambiguous] == 0 {
			continue
		}
		style = agree(style, e.settle(y, s))
		if style == ambiguous {
			return e.total.leader(), y
		}
	}
	for _, v := range [...]votes{own, e.total} {
		if style == neutral {
			style = v.leader()
		}
	}
	return style, nil
}

// settle returns the style of the ambiguous cells of y, or ambiguous. Their own column decides. If that shows
// nothing, the columns that are written in the same way do, provided that they all agree.
func (e *evidence) settle(y *tally, s shape) reading {
	style := y.winner()
	if style != neutral {
		return style
	}
	for i := range e.tallies {
		if other := &e.tallies[i][s]; !y.padding.differs(other.padding) {
			style = agree(style, other.winner())
		}
	}
	if style == neutral {
		return ambiguous
	}
	return style
}

// bestLocale returns the locale that reads most of the examples, among those of a style, or among all for neutral.
func (e *evidence) bestLocale(style reading) *locale.Locale {
	if e.locales[style] != nil {
		return e.locales[style]
	}
	most := -1
	for s, ids := range styles[e.topic] {
		for _, id := range ids {
			if style != neutral && style != reading(s) || most == len(e.examples) {
				break
			}
			l := locale.Find(id)
			n := countFunc(e.examples, func(cell string) bool {
				_, ok := e.topic.read(l, cell)
				return ok
			})
			if n > most {
				e.locales[style] = l
				most = n
			}
		}
	}
	return e.locales[style]
}
