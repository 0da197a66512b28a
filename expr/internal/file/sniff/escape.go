package sniff

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

const backslash = `\`

// findEscape takes backslashes for escapes if that mends records, or if the file writes NULL as MySQL does.
func (f *Findings) findEscape(s sample) {
	// MySQL's client and PostgreSQL write \n and \t, and both separate cells by tabs. Elsewhere those are paths.
	f.Layout.EscapesLetters = f.Delimiter == "\t"
	if escape := f.hints.Escape; escape != nil {
		if *escape != f.Layout.Qualifier { // which is doubled in any case
			f.Layout.Escape = *escape
		}
		return
	}
	if !strings.Contains(s.text, backslash) || strings.Contains(f.Delimiter, backslash) {
		return
	}
	f.HasBackslash = strings.Contains(s.text, `\"`) || strings.Contains(s.text, `\N`)
	plain := f.Layout
	plain.LooseQualifiers = true
	escaped := plain
	escaped.Escape = backslash
	before, rows := s.countFaults(plain)
	after, _ := s.countFaults(escaped)
	hasNull := slices.ContainsFunc(rows, func(r row) bool {
		return slices.ContainsFunc(r.cells, func(c cell) bool { return c.text == `\N` })
	})
	// A path may end in a backslash just before a delimiter, but then has others that escape nothing.
	mends := after < before && (strings.Contains(s.text, backslash+f.Layout.Qualifier) && f.Layout.Qualifier != "" ||
		f.hasOnlyEscapes(s.text))
	if mends || after == before && hasNull && f.hasOnlyEscapes(s.text) {
		f.Layout.Escape = backslash
		f.warn("Give escape='' if they are ordinary characters", `backslashes are read as escapes, as with escape='\'`)
	}
}

// countFaults counts the rows that are broken, of an unusual width, or hidden by a quote that never closes.
func (s sample) countFaults(layout records.Layout) (int, []row) {
	rows, err := s.split(layout)
	width := usual(rows, 1, row.width)
	faults := countFunc(rows, func(r row) bool { return r.broken || r.width() != width })
	if err != nil && s.whole {
		faults += 1 + s.lastLine() - err.Line
	}
	return faults, rows
}

// hasOnlyEscapes reports whether each backslash of text stands before something that MySQL escapes.
func (f *Findings) hasOnlyEscapes(text string) bool {
	escapable := "\\N0nrt\r\n\"'" + f.Delimiter
	for {
		_, rest, found := strings.Cut(text, backslash)
		if !found {
			return true
		}
		if rest == "" || !hasByte(escapable, rest[0]) {
			return false
		}
		text = rest[1:]
	}
}

// CouldEscape reports whether an escape, which the layout lacks, could mend a record that is written so.
func (f *Findings) CouldEscape(raw string) bool {
	escapes := func(mark string) bool { return mark != "" && strings.Contains(raw, backslash+mark) }
	return f.Layout.Escape == "" && (escapes(f.Layout.Qualifier) || escapes(f.Delimiter))
}
