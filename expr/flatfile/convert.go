package flatfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Converter gives cells their declared types, for one goroutine at a time. The zero Converter is ready to use.
type Converter struct {
	arena dt.Arena
	date  []byte // with its year in full
}

// Value returns a cell as its column's type, read by the strict rules for a declared input in the locale of
// the file. A missing cell is NULL, and a cell of an undeclared column is its text.
//
// A cell that does not fit is returned as its text, together with an *expr.Error that says why. Do not
// read that text as the type again: in another locale it might fit, with the wrong value.
func (c *Converter) Value(b *Batch, row, column int) (expr.Value, error) {
	cell, present := b.Cell(row, column)
	reader := &b.reading.columns[column]
	if !present {
		return expr.Value{}, nil
	}
	if reader.convert == nil {
		return expr.Text(cell), nil
	}
	c.arena.SetLimits(dt.MaxValueSize, dt.MaxRowMemory)
	c.arena.Reset()
	var value dt.Value
	var err *diag.Error
	if reader.isDirect {
		value, err = reader.convert(&c.arena, dt.BytesValue(cell))
	} else {
		value, err = c.convertPrepared(b, row, column, cell)
	}
	if err != nil && reader.verdict != nil {
		if l := reader.verdict.LocaleFor(cell); l != nil {
			value, err = reader.in(l)(&c.arena, dt.BytesValue(cell))
		}
	}
	switch family := reader.tag.Family; {
	case err != nil:
		return expr.Text(cell), misfit(err, reader.name, cell, b.file.hints.Years)
	case value.IsNull():
		return expr.Value{}, nil
	case family == variant.Text:
		value = dt.BytesValue(cell)
	case family == variant.GUID, family == variant.Bytes:
		value = value.Clone() // out of the arena
	}
	return expr.Value(variant.New(value, reader.tag)), nil
}

// Spelled returns a cell that is a date of its column's type, written just as the String of its Value would be.
// Most are, and a caller who wants that text can then spare itself the conversion.
func (b *Batch) Spelled(row, column int) (text string, ok bool) {
	cell, present := b.Cell(row, column)
	return cell, present && b.reading.columns[column].to.IsSpelling(cell)
}

// convertPrepared converts a cell of a sheet, or of a column whose years may have two digits.
func (c *Converter) convertPrepared(b *Batch, row, column int, cell string) (dt.Value, *diag.Error) {
	reader := &b.reading.columns[column]
	if reader.convertSaved != nil && !b.records.IsQualified(row, column) {
		if reader.to.Kind.IsExact() {
			cell = sniff.AsShown(cell)
		}
		return reader.convertSaved(&c.arena, dt.BytesValue(cell))
	}
	if reader.to.Kind.IsDate() {
		if date, ok := b.file.hints.Years.Expand(c.date[:0], cell); ok {
			c.date = date
			cell = string(date)
		}
	}
	return reader.convert(&c.arena, dt.BytesValue(cell))
}

// misfit words why a cell is not of its type, with the option that would cure it.
func misfit(d *diag.Error, name, cell string, years sniff.Years) error {
	e := &expr.Error{
		Code:       expr.Code(d.Code),
		Message:    d.Message,
		Cure:       d.Cure,
		Input:      name,
		Value:      phrase.Quote(cell),
		SSISName:   d.Number.Name,
		SSISNumber: d.Number.Value,
	}
	switch hasShortYear := strings.Contains(e.Message, "year of two digits"); {
	case sniff.IsMissingWord(cell):
		e.Cure = "Correct the value, or give null=" + sniff.Literal(strings.Trim(cell, " ")) + " if it stands for NULL"
	case hasShortYear && years.Cutoff == 0:
		e.Cure = "Write the year in full, or give the last year that two digits can mean, as in year_cutoff=2049"
	case hasShortYear:
		e.Cure = "Give the file's locale, which says whether the year comes first, as in locale=2057"
	case strings.Contains(e.Cure, "LocaleID") && years.Locale != nil:
		e.Cure = "Correct the value"
	case strings.Contains(e.Cure, "LocaleID"):
		e.Cure = "Correct the value, or give the file's locale, as in locale=1031"
	}
	return e
}

// reading is how the cells of each column are converted. It never changes, so batches can share it.
type reading struct {
	columns  []columnReader
	verdicts []sniff.Verdict
}

type columnReader struct {
	name string
	to   dt.Type
	tag  *variant.Tag

	convert      convert.Func // nil for an undeclared column
	convertSaved convert.Func // for the numbers and dates of a sheet, which have no locale
	isDirect     bool         // whether convert takes every cell as it is
	verdict      *sniff.Verdict
}

func (r *columnReader) in(l *locale.Locale) convert.Func {
	return convert.Read(dt.Of(dt.WStr), r.to, l)
}

func topicOf(t expr.Type) (sniff.Topic, bool) {
	switch kind := variant.Type(t).Reveal().Kind; {
	case kind.IsNumber():
		return sniff.Numbers, true
	case kind.IsTemporal():
		return sniff.Dates, true
	}
	return 0, false
}

// firstReading uses the given locale, or else what the start of the file shows.
func (f *File) firstReading(given *locale.Locale) (*reading, error) {
	for i, column := range f.columns {
		if topic, ok := topicOf(column.Type); ok {
			f.topics[topic] = append(f.topics[topic], i)
		}
	}
	if given != nil || len(f.topics[sniff.Numbers])+len(f.topics[sniff.Dates]) == 0 {
		return f.prepare(f.topics.In(cmp.Or(given, locale.Default())))
	}
	return f.survey(false)
}

// readingFor returns r, unless the batch has something that r has not weighed. The whole file then decides.
func (f *File) readingFor(batch *records.Batch, r *reading) (*reading, error) {
	if !slices.ContainsFunc(r.verdicts, func(v sniff.Verdict) bool { return v.Outdated(batch) }) {
		return r, nil
	}
	if thorough := f.thorough.Load(); thorough != nil {
		return thorough, nil
	}
	thorough, err := f.survey(true)
	f.thorough.Store(thorough)
	return thorough, err
}

func (f *File) survey(thorough bool) (*reading, error) {
	verdicts, err := f.findings.Survey(f.topics, thorough)
	if err != nil {
		return nil, err
	}
	return f.prepare(verdicts)
}

// prepare makes the conversions that follow from the verdicts.
func (f *File) prepare(verdicts []sniff.Verdict) (*reading, error) {
	r := &reading{make([]columnReader, len(f.columns)), verdicts}
	for i, verdict := range verdicts {
		if verdict.Question != nil {
			return nil, verdict.Question
		}
		r.columns[verdict.Column].verdict = &verdicts[i]
	}
	for i, column := range f.columns {
		reader := &r.columns[i]
		reader.to = variant.Type(column.Type).Reveal()
		if reader.to.Kind == dt.Null {
			continue
		}
		l := locale.Default()
		if reader.verdict != nil {
			l = reader.verdict.Locale
		}
		reader.name = column.Name
		reader.tag = variant.NewTag(reader.to)
		reader.convert = reader.in(l)
		if f.input.sheet != nil {
			reader.convertSaved = reader.in(locale.Default())
		}
		reader.isDirect = f.input.sheet == nil && (f.hints.Years.Cutoff == 0 || !reader.to.Kind.IsDate())
	}
	return r, nil
}
