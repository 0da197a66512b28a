package sniff

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Suggestion is the types and the options that suit a file, but that no reader should assume unasked.
type Suggestion struct {
	Types      []dt.Type // one for each column, which is zero for plain text
	Null       string    // or "" for none
	Pad        bool
	Footer     int
	YearCutoff int
}

// Suggest gives each column a type that nearly all of its cells fit, and that keeps all the digits of those.
// Columns whose reading depends on a locale that the file does not show stay TEXT. It may add warnings.
func (f *Findings) Suggest() Suggestion {
	s := Suggestion{Null: f.findNull(), Pad: f.lacksEmptyCells(), Footer: f.footer}
	verdicts, err := f.findLocales(f.findTopics(&s))
	var measures []*measure
	var warned [Topics]bool
	for _, v := range verdicts {
		if v.Question != nil && !warned[v.topic] {
			f.Warnings = append(f.Warnings, v.Question)
			warned[v.topic] = true
		}
		if v.borrowed != nil && !warned[v.topic] && strings.Contains(v.borrowed.cell, ".") && f.mixesStyles(v) {
			f.warn("Declare the column TEXT if it is written in another way",
				"line %d has %s in the column %s, and only other columns show what its point means",
				v.borrowed.line, phrase.Quote(v.borrowed.cell), phrase.Shorten(f.Names[v.Column]))
			warned[v.topic] = true
		}
		dependsOnLocale := func(c cell) bool {
			return f.isLocal(c.qualified) && v.topic.judge(f.hints.Years.expand(v.topic, c.text)) != neutral
		}
		if (err != nil || v.Question != nil) && slices.ContainsFunc(columnOf(f.rows, v.Column), dependsOnLocale) {
			continue
		}
		measures = append(measures, &measure{Verdict: v, namesCodes: namesCodes(f.Names[v.Column])})
	}
	f.measureRecords(measures, &s)
	for _, m := range measures {
		s.Types[m.Column] = m.suggestedType()
	}
	f.warnOfSuggestion(s)
	return s
}

// mixesStyles reports whether the file seems to be from a country with a decimal comma. Some columns of such files,
// like coordinates, often have a decimal point all the same.
func (f *Findings) mixesStyles(v Verdict) bool {
	return v.style == secondStyle || f.Delimiter == ";"
}

// findLocales returns verdicts even with an error. They then hold only for what every locale reads alike.
func (f *Findings) findLocales(columns Columns) ([]Verdict, error) {
	if given := f.hints.Years.Locale; given != nil {
		return columns.In(given), nil
	}
	verdicts, err := f.Survey(columns, false)
	if err != nil {
		return columns.In(locale.Default()), err
	}
	return verdicts, nil
}

// isLocal reports whether a cell is written in the locale of its file.
func (f *Findings) isLocal(qualified bool) bool { return qualified || !f.hints.IsSheet }

// findTopics returns the columns that hold numbers and dates, and gives the others their types.
func (f *Findings) findTopics(s *Suggestion) (columns Columns) {
	short := Years{cmp.Or(f.hints.Years.Cutoff, usualCutoff), f.hints.Years.Locale}
	sound := without(f.rows, f.hasShiftedCells)
	if len(sound) == 0 {
		sound = f.rows
	}
	for i := range f.Names {
		cells := without(columnOf(sound, i), func(c cell) bool { return strings.Trim(c.text, " ") == s.Null })
		s.Types = append(s.Types, otherType(cells))
		switch {
		case nearlyAll(cells, Numbers.isReadable):
			columns[Numbers] = append(columns[Numbers], i)
		case nearlyAll(cells, Dates.isReadable):
			columns[Dates] = append(columns[Dates], i)
		case nearlyAll(cells, func(text string) bool { return Dates.isReadable(short.expand(Dates, text)) }):
			columns[Dates] = append(columns[Dates], i)
			if f.hints.Years.Cutoff == 0 {
				f.hints.Years = short
				s.YearCutoff = short.Cutoff
			}
		}
	}
	return columns
}

// hasShiftedCells reports whether the cells of r may be in the wrong columns.
func (f *Findings) hasShiftedCells(r row) bool {
	return r.broken || r.width() > len(f.Names)+f.Layout.Trailing
}

// findNull returns the word that most often stands for NULL, or "". A word such as NA counts only if no column
// of text has it, where it could be a name.
func (f *Findings) findNull() string {
	if f.hints.Null != nil {
		return *f.hints.Null
	}
	var words, inText []string
	for i := range f.Names {
		cells := columnOf(f.rows, i)
		var found []string
		for _, c := range cells {
			if IsMissingWord(c.text) && f.isLocal(c.qualified) {
				found = append(found, strings.Trim(c.text, " "))
			}
		}
		if len(found) > 0 && !profileColumn(cells).holdsValues() {
			inText = append(inText, found...)
		}
		words = append(words, found...)
	}
	slices.Sort(inText)
	inText = slices.Compact(inText)
	if nulls := without(words, func(word string) bool { return !isNullWord(word) }); len(nulls) > 0 {
		return mostFrequent(nulls)
	}
	return mostFrequent(without(words, func(word string) bool { return slices.Contains(inText, word) }))
}

// lacksEmptyCells reports whether the records leave off their last cells just where those are empty.
func (f *Findings) lacksEmptyCells() bool {
	width := len(f.Names)
	short := countFunc(f.rows, func(r row) bool { return r.width() < width })
	isConsistent := func(r row) bool {
		return !r.broken && r.width() <= width+f.Layout.Trailing && (r.width() != width || r.cells[width-1].isFilled())
	}
	return short > 1 && 10*short >= len(f.rows) && all(f.rows, isConsistent)
}

// measureRecords reads the whole file for the sizes of numbers and dates.
func (f *Findings) measureRecords(measures []*measure, s *Suggestion) {
	const enoughBytes = 4 << 20
	reader, err := f.NewReader(0)
	if err != nil {
		return
	}
	defer reader.Close()
	var batch records.Batch
	for size := 0; err == nil && (size < enoughBytes || len(measures) > 0); {
		for _, m := range measures {
			m.isSettled = size >= enoughBytes && m.suggestedType().Kind != dt.R8
		}
		err = reader.Read(&batch)
		for row := range batch.Len() {
			size += len(batch.Raw(row))
			if f.Asides.Fault(batch.Raw(row)) == "" && batch.Fault(row) <= records.TooFewCells {
				f.measureRecord(measures, &batch, row, s)
			}
		}
	}
	late, _ := errors.AsType[*Remark](err)
	if broken, ok := errors.AsType[*records.Error](err); ok {
		late = Explain(broken)
	}
	isLate := func(r *Remark) bool { return r.Message == late.Message }
	if late != nil && len(f.Questions) == 0 && !slices.ContainsFunc(f.Warnings, isLate) {
		f.Warnings = append(f.Warnings, late)
	}
	if reader.warning != nil {
		f.Warnings = append(f.Warnings, reader.warning)
	}
}

func (f *Findings) measureRecord(measures []*measure, batch *records.Batch, row int, s *Suggestion) {
	for _, m := range measures {
		text := strings.Trim(batch.Cell(row, m.Column), " ")
		if s.Null == "" && f.hints.Null == nil && isNullWord(text) {
			s.Null = strings.Clone(text)
		}
		if records.IsBlank(text) || text == s.Null || m.isSettled && !m.couldLoseDigits(text) {
			continue
		}
		l := m.Locale
		if !f.isLocal(batch.IsQualified(row, m.Column)) {
			l = locale.Default()
			text = AsShown(text)
		}
		m.add(f.hints.Years.expand(m.topic, text), l)
	}
}

func (f *Findings) warnOfSuggestion(s Suggestion) {
	if s.Null != "" && f.hints.Null == nil {
		f.warn("Leave out the option null if it is text", "the statement reads %s as NULL", phrase.Quote(s.Null))
	}
	if s.Pad && !f.hints.Pad {
		f.warn("Leave out pad if such records are broken", "the statement takes missing last cells for empty ones")
	}
	if s.YearCutoff != 0 {
		f.warn("Change year_cutoff if they can be later, or give the locale if the year comes first",
			"some years have two digits, which the statement reads as up to %d", s.YearCutoff)
	}
}

func nearlyAll(cells []cell, fits func(string) bool) bool {
	misfits := 0
	for _, c := range cells {
		if !fits(c.text) {
			misfits++
		}
		if !areFew(misfits, len(cells)) {
			return false
		}
	}
	return len(cells) > 0
}

// areFew reports whether a column keeps its type despite its misfits: one in ten, or one beside three that fit.
func areFew(misfits, cells int) bool { return 10*misfits <= cells || misfits == 1 && cells > 3 }
