package format

import (
	"iter"
	"math"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

// outline is what a person is shown of a result, apart from how it looks. Its text is not yet escaped.
type outline struct {
	limits
	verdict  result.Verdict
	sections []section
	isCut    bool // whether --all would show more
}

type section struct {
	title   string
	entries []entry
	rows    *rows
}

// entry is a line with what belongs below it.
type entry struct {
	mark     mark
	name     string
	facts    string
	notes    []note
	rows     *rows
	children []entry
}

type note struct {
	style terminal.Style
	text  string
}

// rows is a table, which may be streamed.
type rows struct {
	header     []string
	showHeader bool // in text, where most tables explain themselves
	cells      iter.Seq2[[]string, error]
	isWhole    bool  // whether its cells are never cut
	left       int64 // how many are not shown
}

// mark shows a status by its shape as well as by its colour.
type mark struct {
	symbol string
	style  terminal.Style
}

var (
	good     = mark{"✓", terminal.Green}
	bad      = mark{"✗", terminal.Red}
	doubtful = mark{"!", terminal.Yellow}
	unknown  = mark{"?", terminal.Yellow}
	idle     = mark{"-", terminal.Faint}
	elided   = mark{"…", terminal.Faint}
)

func markOf(outcome result.Outcome) mark {
	return map[result.Outcome]mark{result.Passed: good, result.Failed: bad, result.Incomplete: unknown}[outcome]
}

// limits say how much of each thing an outline shows.
type limits struct {
	entries int // side by side in a tree or a list
	causes  int
	rows    int // of a cause, and notes of an entry
	folds   bool
}

const unlimited = math.MaxInt

// screenfuls are the limits to try, until an outline fits.
var screenfuls = []limits{
	{entries: 30, causes: 10, rows: 10},
	{entries: 30, causes: 8, rows: 3},
	{entries: 8, causes: 6, rows: 3, folds: true},
	{entries: 5, causes: 4, rows: 2, folds: true},
	{entries: 3, causes: 3, rows: 1, folds: true},
}

func (l limits) showsAll() bool { return l.rows == unlimited }

func outlineOf(r result.Result, l limits, options Options) *outline {
	if options.All {
		l = limits{entries: unlimited, causes: unlimited, rows: unlimited}
	}
	o := &outline{limits: l, verdict: r.Verdict()}
	switch r := r.(type) {
	case *result.Run:
		o.addRun(r, options.Trace)
	case *result.Validation:
		o.addValidation(r)
	case *result.Audit:
		o.addAudit(r)
	case *result.Comparison:
		o.addComparison(r)
	}
	return o
}

func (o *outline) add(title string, entries []entry) {
	if len(entries) > 0 {
		o.sections = append(o.sections, section{title: title, entries: entries})
	}
}

// cut keeps the first entries, and adds one that counts the others. That one never stands for a single entry.
func (o *outline) cut(entries []entry, limit int, noun string) []entry {
	if len(entries)-1 <= limit {
		return entries
	}
	return append(entries[:limit:limit], o.more(len(entries)-limit, noun))
}

func (o *outline) more(count int, noun string) entry {
	o.isCut = true
	return entry{mark: elided, name: result.Count(count, "more "+noun)}
}

// shortPath leaves only the last folder and the name of a long path, unless nothing is to be cut.
func (o *outline) shortPath(path string) string {
	const longest = 44
	folder := strings.TrimRight(strings.TrimSuffix(path, result.BaseName(path)), `/\`)
	at := strings.LastIndexAny(folder, `/\`)
	if o.showsAll() || len(path) <= longest || at <= len(`C:\`) {
		return path
	}
	return "…" + path[at:]
}

// sample returns a table of the first items, or streams all of them if nothing is to be cut.
func sample[T any](o *outline, first []T, all iter.Seq2[T, error], count int64, cells func(T) []string) *rows {
	if o.showsAll() && count > int64(len(first)) {
		return &rows{cells: streamed(all, cells)}
	}
	first = first[:min(len(first), o.rows)]
	left := count - int64(len(first))
	o.isCut = o.isCut || left > 0
	return &rows{cells: listed(first, cells), left: left}
}

func listed[T any](items []T, cells func(T) []string) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		for _, item := range items {
			if !yield(cells(item), nil) {
				return
			}
		}
	}
}

func streamed[T any](items iter.Seq2[T, error], cells func(T) []string) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		for item, err := range items {
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(cells(item), nil) {
				return
			}
		}
	}
}
