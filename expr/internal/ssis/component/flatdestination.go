package component

import (
	"cmp"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// lineColumn is the name of the text that a Flat File Destination writes for a row.
const lineColumn = "ssis_line"

// flatDestination makes the line of each row, and in a run that writes files it writes them.
type flatDestination struct {
	*Context
	file    *model.FlatFile
	fields  []field
	toText  []assignment   // these fail for text that the file cannot hold
	escapes bool           // whether a qualifier inside a value is doubled
	page    *codepage.Page // nil for UTF-16
	line    *Column
	buffer  []byte
	writer  *textWriter // or nil
	out     *Output

	hasWarned bool
}

// field is a column of the file.
type field struct {
	model.FlatColumn
	qualifier string
	from, to  *Column      // nil if nothing is mapped to it
	isTyped   bool         // whether the connection has another type than text for it
	toType    convert.Func // to that type
}

func newFlatDestination(c *Context) (Component, error) {
	file := c.Saved.FlatFile
	if err := checkFlatFile(file); err != nil {
		return nil, err
	}
	d := &flatDestination{Context: c, file: file, out: c.Main(), escapes: c.Saved.Flag("EscapeQualifier")}
	d.page = codepage.Find(codePageOf(file))
	mapped := make([]*model.Column, len(file.Columns))
	for _, saved := range mappedColumns(c.Saved.Inputs[0]) {
		at, err := positionInFile(file, saved, c.Saved.Inputs[0])
		if err != nil {
			return nil, err
		}
		mapped[at] = saved
	}
	for i, column := range file.Columns {
		f := field{FlatColumn: column}
		if column.Qualified && column.Width == 0 {
			f.qualifier = file.Qualifier
		}
		if mapped[i] != nil {
			if err := d.mapField(&f, mapped[i]); err != nil {
				return nil, err
			}
		}
		d.fields = append(d.fields, f)
	}
	d.line = c.addColumn(d.out, &model.Column{Name: lineColumn, Lineage: lineColumn, Type: dt.Of(dt.NText)})
	d.line.IsLine = true
	return d, nil
}

func (d *flatDestination) mapField(f *field, saved *model.Column) error {
	from, err := d.read(0, saved.Lineage)
	if err != nil {
		return err
	}
	// Only a fixed width limits a value. The length of a delimited column is not enforced.
	text := dt.Of(dt.WStr)
	if d.page != nil {
		text.Kind = dt.Str
		text.CodePage = d.file.CodePage
	}
	if f.Width > 0 {
		text.Length = f.Width
	}
	behind := cmp.Or(saved.External, saved)
	f.from = from
	f.to = d.addColumn(d.out,
		&model.Column{Name: behind.Name, Lineage: from.Lineage + "/" + behind.Name, Type: cmp.Or(behind.Type, text)})
	f.isTyped = !f.to.Type.Kind.HoldsText()
	if f.isTyped {
		f.toType = d.converter(from.Type, f.to.Type, d.file.LocaleID)
	}
	d.toText = append(d.toText, assignment{
		failurePoint: failurePoint{column: f.to, reads: []*Column{from}, numbers: byStatus(flatFileFailure, flatFileStatus)},
		from:         from.slot,
		to:           f.to.slot,
		convert:      d.converter(from.Type, text, d.file.LocaleID),
	})
	return nil
}

// Open writes what comes before the rows: the component's header, and in a file that is new or empty the column names.
func (d *flatDestination) Open() error {
	if d.Env.FileWriter == nil {
		return nil
	}
	codePage := codePageOf(d.file)
	w, isEmpty, err := d.Env.FileWriter.Create(d.Saved, codePage, d.Saved.Flag("Overwrite"))
	if err != nil {
		return err
	}
	d.writer = newTextWriter(w, codePage)
	var start []byte
	if isEmpty && d.file.Unicode {
		start = append(start, "\uFEFF"...)
	}
	start = wstr.AppendEncoded(start, d.Saved.Get("Header"))
	if isEmpty && d.file.HasNames {
		for i := range d.fields {
			start = d.appendField(start, &d.fields[i], d.fields[i].heading())
		}
	}
	return d.writer.write(view(start))
}

func (f *field) heading() dt.Value {
	name := dt.WideValue(string(wstr.AppendEncoded(nil, f.Name)))
	if f.Width > 0 && name.Units() > f.Width {
		return name.Slice(0, f.Width)
	}
	return name
}

func (d *flatDestination) Close() {}

func (d *flatDestination) Take(int) error {
	var row outcome
	d.assign(&row, d.toText)
	if row.failed() {
		return d.divert(&row)
	}
	line := d.buffer[:0]
	for i := range d.fields {
		f := &d.fields[i]
		text := dt.ASCIIValue("")
		if f.to != nil && !d.Row.Slots[f.to.slot].IsNull() {
			text = d.Row.Slots[f.to.slot]
			if f.isTyped {
				d.showAsType(f)
			}
		}
		line = d.appendField(line, f, text)
	}
	d.buffer = line
	d.Row.Slots[d.line.slot] = dt.WideValue(view(line))
	d.out.send()
	if d.writer == nil {
		return nil
	}
	return d.writer.write(view(line))
}

// showAsType gives a column the type that the connection has for it.
// SSIS only writes the text, so a value that does not fit is no failure.
func (d *flatDestination) showAsType(f *field) {
	v := d.Row.Slots[f.from.slot]
	if f.toType == nil {
		d.Row.Slots[f.to.slot] = v
		return
	}
	v, err := f.toType(&d.Row.Arena, v)
	d.Row.Slots[f.to.slot] = v
	if err != nil && !d.hasWarned {
		d.hasWarned = true
		d.Warn("a value is written that is not of the type which the connection has for %s: %s", quote(f.Name), err.Message)
	}
}

func (d *flatDestination) appendField(line []byte, f *field, text dt.Value) []byte {
	data := text.Data()
	if d.escapes && f.qualifier != "" {
		data = strings.ReplaceAll(data, f.qualifier, f.qualifier+f.qualifier)
	}
	line = wstr.AppendEncoded(line, f.qualifier)
	line = append(line, data...)
	line = wstr.AppendEncoded(line, f.qualifier)
	if f.Width > 0 {
		size := text.Units()
		if d.page != nil {
			size, _ = convert.EncodedSize(text, d.page)
		}
		for ; size < f.Width; size++ {
			line = append(line, ' ')
		}
	}
	return wstr.AppendEncoded(line, f.Delimiter)
}
