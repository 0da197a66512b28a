package flow

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// lineColumn is the name of the text that a Flat File Destination would write for a row.
const lineColumn = "ssis_line"

// flatDestination makes the line of each row. Nothing is written anywhere.
type flatDestination struct {
	*node
	fields  []field
	escapes bool // whether a qualifier inside a value is doubled
	page    *codepage.Page
	line    *column
	buffer  []byte
	out     *output
}

// field is a column of the file.
type field struct {
	model.FlatColumn
	site
	from      *column // nil if nothing is mapped to it
	qualifier string
	toText    convert.Func // fails for text that the file cannot hold
	toColumn  convert.Func // for a column that is not text there
}

func newFlatDestination(n *node) component {
	file := n.flatFile()
	if file == nil {
		return nil
	}
	d := &flatDestination{node: n, out: n.main(), escapes: n.Flag("EscapeQualifier")}
	if !file.Unicode {
		d.page = codepage.Find(file.CodePage)
	}
	mapped := map[int]*model.Column{}
	for _, c := range mappedColumns(n.Inputs[0]) {
		mapped[n.positionInFile(c, n.Inputs[0])] = c
	}
	for i, c := range file.Columns {
		f := field{FlatColumn: c}
		if c.Qualified && c.Width == 0 {
			f.qualifier = file.Qualifier
		}
		if saved := mapped[i]; saved != nil && n.err == nil {
			d.mapField(&f, n.read(0, saved.Lineage), saved.External)
		}
		d.fields = append(d.fields, f)
	}
	d.line = n.addColumn(d.out, &model.Column{Name: lineColumn, Lineage: lineColumn, Type: dt.Of(dt.NText)})
	return d
}

func (d *flatDestination) mapField(f *field, from *column, external *model.Column) {
	// Only a fixed width limits a value. The length of a delimited column is not enforced.
	text := dt.Of(dt.WStr)
	if d.page != nil {
		text.Kind, text.CodePage = dt.Str, d.FlatFile.CodePage
	}
	if f.Width > 0 {
		text.Length = f.Width
	}
	to := &model.Column{Name: external.Name, Lineage: from.Lineage + "/" + external.Name, Type: cmp.Or(external.Type, text)}
	if !to.Type.Kind.HoldsText() {
		f.toColumn = convert.Then(d.converter(from.Type, to.Type, d.FlatFile.LocaleID), func(_ *dt.Arena, v dt.Value) (dt.Value, *diag.Error) { return v, nil })
	}
	f.from, f.toText = from, d.converter(from.Type, text, d.FlatFile.LocaleID)
	f.site = site{column: d.addColumn(d.out, to), reads: []*column{from}, numbers: byStatus(flatFileFailure, flatFileStatus)}
}

func (d *flatDestination) take(int) {
	row, line := d.run.frame.Slots, d.buffer[:0]
	for i := range d.fields {
		f, text := &d.fields[i], dt.ASCIIValue("")
		if f.from != nil {
			if row[f.column.slot] = row[f.from.slot]; f.toText != nil {
				d.convertSlot(f.column.slot, f.toText, &f.site)
			}
			if v := row[f.column.slot]; !v.IsNull() {
				text = v
				d.showAsColumn(f)
			}
		}
		line = d.appendField(line, f, text)
	}
	d.buffer, row[d.line.slot] = line, dt.WideValue(view(line))
	d.pass(d.out)
}

// showAsColumn gives a column the type that the connection has for it. SSIS only writes the text, so a value that does not fit is no failure.
func (d *flatDestination) showAsColumn(f *field) {
	if frame := &d.run.frame; f.toColumn != nil {
		v, err := f.toColumn(&frame.Arena, frame.Slots[f.from.slot])
		if frame.Slots[f.column.slot] = v; err != nil && len(d.warnings) == 0 {
			d.warn("a value is written that is not of the type which the connection has for %s: %s", quote(f.Name), err.Message)
		}
	}
}

func (d *flatDestination) appendField(line []byte, f *field, text dt.Value) []byte {
	data := text.Data()
	if d.escapes && f.qualifier != "" {
		data = strings.ReplaceAll(data, f.qualifier, f.qualifier+f.qualifier)
	}
	line = wstr.AppendEncoded(append(wstr.AppendEncoded(line, f.qualifier), data...), f.qualifier)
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

// flatFile returns the connection of a Flat File Source or Destination. If it is nil, n cannot run.
func (n *node) flatFile() *model.FlatFile {
	switch file := n.FlatFile; {
	case file == nil:
		n.refuse(newError(expr.CodeInput, "If it belongs to the project, put its .conmgr file beside the package", "its Flat File connection manager is missing"))
	case file.Err != nil:
		n.refuse(file.Err)
	case !file.Unicode && codepage.Find(file.CodePage) == nil && !records.IsUTF16(file.CodePage):
		n.refuse(unsupported("the code page %d is not supported", file.CodePage))
	case len(file.Columns) == 0:
		n.refuse(unsupported("its connection manager has no columns"))
	case totalWidth(file) > records.MaxRecordSize:
		n.refuse(newError(expr.CodeLimit, "Check the widths", "its columns are wider than the limit of %d MiB on a record", records.MaxRecordSize>>20))
	default:
		return file
	}
	return nil
}

func totalWidth(file *model.FlatFile) (width int) {
	for _, c := range file.Columns {
		width += c.Width
	}
	return width
}

// positionInFile returns which column of the connection a column of a port is mapped to.
func (n *node) positionInFile(c *model.Column, port *model.Port) int {
	name, columns := c.Name, n.FlatFile.Columns
	if c.External != nil {
		name = c.External.Name
	}
	// The external columns mirror the connection's, which may repeat a name.
	at := slices.Index(port.External, c.External)
	if at >= 0 && at < len(columns) && columns[at].Name == name {
		return at
	}
	if i := slices.IndexFunc(columns, func(c model.FlatColumn) bool { return c.Name == name }); i >= 0 {
		return i
	}
	if at < 0 || len(port.External) != len(columns) {
		n.refuse(newError(expr.CodeInput, "Open the component in the designer, and map its columns again", "its connection manager has no column %s", quote(name)))
		return 0
	}
	return at
}
