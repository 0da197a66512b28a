package sniff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// dialect is one way to split a file, with how well it fits. Without a delimiter it gives one column.
type dialect struct {
	delimiter, qualifier string
	score                float64
	evenness             float64 // is 1 if every row has the same number of cells
	keyed                bool    // whether it is regular, and some column has no trace of another delimiter
	qualified            float64 // cells for each row
}

func (d dialect) isRegular() bool { return d.evenness == 1 }

func (d dialect) layout() records.Layout {
	columns := 2
	if d.delimiter == "" {
		columns = 1
	}
	return records.Layout{Columns: records.Delimited(columns, d.delimiter, records.LineEnd), Qualifier: d.qualifier, LooseQualifiers: true, Blanks: records.SkipBlank}
}

func (f *Findings) findDialect(s *sample, hints Hints) {
	given := hints.Delimiter
	if announced := s.cutAnnouncement(); given == "" {
		given = announced
	}
	start := s.shortened()
	delimiters := []string{given}
	if given == "" {
		delimiters = candidates(start.text)
		f.doubtMarkup(s.text)
	}
	var ranking []dialect
	for _, delimiter := range delimiters {
		ranking = append(ranking, start.bestDialect(delimiter, hints))
	}
	slices.SortStableFunc(ranking, func(a, b dialect) int { return cmp.Compare(b.score, a.score) })
	preferRegular(ranking)
	best := ranking[0]
	if len(ranking) > 1 {
		f.doubtDialect(best, ranking[1], start)
	}
	f.Delimiter = cmp.Or(best.delimiter, ",")
	f.Layout.Columns, f.Layout.Qualifier = best.layout().Columns, best.qualifier
	f.findPadding(start, hints)
}

// preferRegular puts a common delimiter first that splits every row alike, if the best by score clearly does not.
// That one is then likely to separate the items of a list within a cell.
func preferRegular(ranking []dialect) {
	best := ranking[0]
	i := slices.IndexFunc(ranking, func(d dialect) bool { return d.keyed && strings.Contains(commonDelimiters, d.delimiter) })
	if i > 0 && best.delimiter != "" && best.evenness < 0.9 && ranking[i].score > 0.6*best.score {
		ranking[0], ranking[i] = ranking[i], best
	}
}

// cutAnnouncement removes the line by which Excel is told the delimiter, and returns that delimiter.
func (s *sample) cutAnnouncement() string {
	end := strings.IndexAny(s.text, "\r\n")
	if end < 0 {
		return ""
	}
	line := []rune(strings.Trim(s.text[:min(end, 1000)], `"`))
	const size = len("sep=")
	if len(line) <= size || !strings.EqualFold(string(line[:size]), "sep=") || strings.Trim(string(line[size+1:]), string(line[size])+` "`) != "" {
		return ""
	}
	s.text, s.skipped = strings.TrimPrefix(strings.TrimPrefix(s.text[end:], "\r"), "\n"), s.skipped+1
	return string(line[size])
}

// shortened returns as much of s as it is worth trying every dialect on.
func (s sample) shortened() sample {
	const usualSize, largestSize, fewestLines = 32 << 10, 256 << 10, 10
	end := 0
	for lines := 0; end < len(s.text) && (end < usualSize || lines < fewestLines); lines++ {
		i := strings.IndexAny(s.text[end:], "\r\n")
		if i < 0 {
			i = len(s.text) - end - 1
		}
		end += i + 1
	}
	return sample{text: strings.ToValidUTF8(s.text[:min(end, largestSize)], ""), whole: s.whole && end == len(s.text)}
}

// bestDialect chooses the qualifier for a delimiter.
func (s sample) bestDialect(delimiter string, hints Hints) dialect {
	if hints.Qualifier != nil {
		return s.rate(dialect{delimiter: delimiter, qualifier: *hints.Qualifier}, hints.Declared)
	}
	best := s.rate(dialect{delimiter: delimiter, qualifier: `"`}, hints.Declared)
	if strings.Contains(s.text, `"`) {
		// Quotes that do not pair up are for the user to hear of, but must not hide the delimiter.
		best.score = max(best.score, 0.8*s.rate(dialect{delimiter: delimiter}, hints.Declared).score)
	}
	if strings.Contains(s.text, `\"`) { // nor must those that a backslash escapes
		unescaped := sample{text: strings.ReplaceAll(s.text, `\"`, `""`), whole: s.whole}
		best.score = max(best.score, unescaped.rate(dialect{delimiter: delimiter, qualifier: `"`}, hints.Declared).score)
	}
	for _, qualifier := range [...]string{"'", "~"} {
		if !strings.Contains(s.text, qualifier) || strings.Contains(delimiter, qualifier) {
			continue
		}
		// An apostrophe may start one cell and end another by chance.
		other := s.rate(dialect{delimiter: delimiter, qualifier: qualifier}, hints.Declared)
		if 0.97*other.score > best.score && (other.qualified > 0.5 || other.qualified > 0 && other.isRegular() && !best.isRegular()) {
			best = other
		}
	}
	return best
}

func (f *Findings) doubtDialect(best, second dialect, s sample) {
	if best.isRegular() && second.isRegular() && second.score > 0.75*best.score && !isWeak(second.delimiter) {
		f.Doubts = append(f.Doubts, doubt("Give delimiter="+Literal(best.delimiter)+" or delimiter="+Literal(second.delimiter),
			"the first lines split about as well at %s as at %s", phrase.Quote(best.delimiter), phrase.Quote(second.delimiter)))
	}
	if aligned := strings.Count(s.text, "  ") > records.CountLines(s.text)/2; best.delimiter == " " && aligned {
		f.Widths = findWidths(s.text)
		f.Doubts = append(f.Doubts, doubt("Give their widths, as in widths="+Literal(cmp.Or(WidthList(f.Widths), "10,25,8"))+", or give delimiter=' '",
			"the columns of the first lines seem to be aligned with spaces"))
	}
}

func (f *Findings) doubtMarkup(text string) {
	start := strings.ToLower(strings.Join(strings.Fields(text[:min(len(text), 100)]), ""))
	for _, m := range [...]struct{ start, kind string }{
		{"<?xml", "XML"}, {"<!doctype", "HTML"}, {"<html", "HTML"}, {"<table", "HTML"}, {`{"`, "JSON"}, {`[{"`, "JSON"},
	} {
		if strings.HasPrefix(start, m.start) {
			f.Doubts = append(f.Doubts, doubt(export+", or give a delimiter to read it all the same", "line 1 looks like %s, not like a table", m.kind))
		}
	}
}

// findPadding looks for spaces that belong to the delimiters and not to the cells.
func (f *Findings) findPadding(s sample, hints Hints) {
	strict, _ := s.split(f.Layout)
	loosened := f.Layout
	loosened.LooseQualifiers = true
	loose, _ := s.split(loosened)
	isBroken := func(r row) bool { return r.broken }
	f.Layout.LooseQualifiers = countQualified(loose) > countQualified(strict) && countFunc(loose, isBroken) <= countFunc(strict, isBroken)

	spaced, bare := 0, 0
	for _, r := range withoutComments(loose) {
		for _, c := range r.cells[1:] {
			if strings.HasPrefix(c.text, " ") && !c.qualified {
				spaced++
			} else if c.text != "" && !c.qualified {
				bare++
			}
		}
	}
	if f.Layout.Spaced = spaced > 1 && bare == 0 && hints.Delimiter == ""; f.Layout.Spaced {
		f.Layout.LooseQualifiers = true
		f.Notes = append(f.Notes, doubt("Give delimiter="+Literal(f.Delimiter)+" to keep it in the cells", "a space follows each delimiter, and is read as a part of it"))
	}
}

// Literal spells s as the value of an option.
func Literal(s string) string {
	if s == "\t" {
		return `'\t'`
	}
	return "'" + strings.ReplaceAll(s, "'", "''") + "'"
}
