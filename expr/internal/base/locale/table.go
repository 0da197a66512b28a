// Package locale reads and writes numbers and dates, and orders strings, as Windows does for a locale id.
package locale

import (
	_ "embed" // for the tables
	"iter"
	"strconv"
	"strings"
	"sync"
)

//go:generate go run ./generate

var (
	//go:embed locales.tsv
	localesTable string
	//go:embed names.tsv
	namesTable string
)

// Locale is the conventions of one language and region, at Windows' defaults.
type Locale struct {
	ID        int
	Tag       string
	Decimal   byte   // a point if the format of numbers is not known
	group     string // empty if it is not
	groupSize int    // of the groups before the last, which has three digits
	currency  string // the accepted signs, longest first, with | between them
	date      string // the short date pattern; empty if it is not known, or not Gregorian
	time      string // the long time pattern
	am, pm    string
	names     calendarNames
}

// DefaultID is the locale where none is set: en-US.
const DefaultID = 1033

const noBreakSpace = "\u00A0"

// american is written out so that the table is not read until another locale is asked for.
var american = Locale{DefaultID, "en-US", '.', ",", 3, "$", "M/d/yyyy", "h:mm:ss tt", "AM", "PM", newNames(
	"jan|january;feb|february;mar|march;apr|april;may;jun|june;"+
		"jul|july;aug|august;sep|september;oct|october;nov|november;dec|december",
	"sun|sunday;mon|monday;tue|tuesday;wed|wednesday;thu|thursday;fri|friday;sat|saturday",
)}

var (
	readOnce sync.Once
	locales  map[int64]*Locale
)

// Default returns the locale of DefaultID.
func Default() *Locale { return &american }

// Find returns the locale with that Windows id, or nil.
func Find(id int64) *Locale {
	if id == DefaultID {
		return &american
	}
	readOnce.Do(readTables)
	return locales[id]
}

func readTables() {
	const invariantID = 127
	names := map[string]calendarNames{"": newNames("", "")}
	for row := range rows(namesTable) {
		names[row[0]] = newNames(row[1], row[2])
	}
	locales = map[int64]*Locale{
		invariantID: {invariantID, "invariant", '.', ",", 3, "¤", "MM/dd/yyyy", "HH:mm:ss", "AM", "PM", american.names},
	}
	for row := range rows(localesTable) {
		id, _ := strconv.Atoi(row[0])
		groupSize, _ := strconv.Atoi(row[4])
		locales[int64(id)] = &Locale{
			ID:        id,
			Tag:       row[1],
			Decimal:   (row[2] + ".")[0],
			group:     row[3],
			groupSize: groupSize,
			currency:  row[5],
			date:      row[6],
			time:      row[7],
			am:        row[8],
			pm:        row[9],
			names:     names[row[10]],
		}
	}
}

// rows yields the cells of each line that is no comment. Those that a line lacks are empty.
func rows(table string) iter.Seq[[11]string] {
	return func(yield func([11]string) bool) {
		for line := range strings.Lines(table) {
			var row [11]string
			copy(row[:], strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
			if line[0] != '#' && !yield(row) {
				return
			}
		}
	}
}

// FormatsKnown reports whether l's forms of numbers and of dates are both known.
// If not, the conversions whose result depends on a missing one fail. The order of strings is always known.
func (l *Locale) FormatsKnown() bool { return l.NumbersKnown() && l.DatesKnown() }

// NumbersKnown reports whether l's separators and currency sign are known.
func (l *Locale) NumbersKnown() bool { return l.group != "" }

// DatesKnown reports whether l's form of dates is known, and of the Gregorian calendar.
func (l *Locale) DatesKnown() bool { return l.date != "" }

// String names l in a message, as in "1033 (en-US)".
func (l *Locale) String() string { return strconv.Itoa(l.ID) + " (" + l.Tag + ")" }
