package flatfile

import (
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
type Converter struct{ arena dt.Arena }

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
	value, err := reader.convert(&c.arena, dt.BytesValue(cell))
	switch family := reader.tag.Family; {
	case err != nil:
		return expr.Text(cell), misfit(err, reader.name, cell)
	case value.IsNull():
		return expr.Value{}, nil
	case family == variant.Text:
		value = dt.BytesValue(cell)
	case family == variant.GUID, family == variant.Bytes:
		value = value.Clone() // out of the arena
	}
	return expr.Value(variant.New(value, reader.tag)), nil
}

func misfit(d *diag.Error, name, cell string) error {
	e := &expr.Error{
		Code: expr.Code(d.Code), Message: d.Message, Cure: d.Cure, Input: name, Value: phrase.Quote(cell),
		SSISName: d.Number.Name, SSISNumber: d.Number.Value,
	}
	if strings.Contains(e.Cure, "LocaleID") {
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
	convert convert.Func // nil for an undeclared column
	tag     *variant.Tag
	name    string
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
		return f.prepare(f.topics.In(given))
	}
	return f.survey(false)
}

// readingFor returns r, unless the batch has something that r has not weighed. The whole file then decides.
func (f *File) readingFor(batch *records.Batch, r *reading) (_ *reading, err error) {
	if !slices.ContainsFunc(r.verdicts, func(v sniff.Verdict) bool { return v.Outdated(batch) }) {
		return r, nil
	}
	if r = f.thorough.Load(); r == nil {
		r, err = f.survey(true)
		f.thorough.Store(r)
	}
	return r, err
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
	locales := slices.Repeat([]*locale.Locale{locale.Default()}, len(f.columns))
	for _, verdict := range verdicts {
		if verdict.Doubt != nil {
			return nil, verdict.Doubt
		}
		locales[verdict.Column] = verdict.Locale
	}
	r := &reading{make([]columnReader, len(f.columns)), verdicts}
	for i, column := range f.columns {
		if to := variant.Type(column.Type).Reveal(); to.Kind != dt.Null {
			r.columns[i] = columnReader{convert.Read(dt.Of(dt.WStr), to, locales[i]), variant.NewTag(to), column.Name}
		}
	}
	return r, nil
}
