package flow

import (
	"bufio"
	"errors"
	"io"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// flatSource gives the rows of a flat file. Another goroutine reads and converts them ahead.
type flatSource struct {
	source
	*node
	cells    []cellReader
	sites    []site
	nameSlot *column // for the file's name, or nil
	out      *output

	path    string
	ahead   *readAhead
	current *parsedBatch
	row     int
	flaws   int // how many of the current batch's have been dealt with
	warned  [records.BrokenQualifier + 1]bool
}

// cellReader converts one column of a file.
type cellReader struct {
	position int
	slot     int
	empty    dt.Value
	convert  convert.Func
}

func newFlatSource(n *node) component {
	file := n.flatFile()
	if file == nil {
		return nil
	}
	s := &flatSource{node: n, out: n.main()}
	for _, c := range s.out.schema.own {
		if c.External == nil && c.Name == n.Get("FileNameColumnName") {
			s.nameSlot = c
			continue
		}
		if c.Flag("UseBinaryFormat") {
			n.refuse(unsupported("UseBinaryFormat, on the column %s, is not supported", quote(c.Name)))
		}
		cell := cellReader{n.positionInFile(c.Column, s.out.Port), c.slot, dt.NullValue(), n.converter(dt.Of(dt.WStr), c.Type, file.LocaleID)}
		if c.Flag("FastParse") {
			cell.convert = fastParse(c.Type, cell.convert)
		}
		if !n.Flag("RetainNulls") {
			cell.empty = zeroOf(c.Type)
		}
		s.cells = append(s.cells, cell)
		s.sites = append(s.sites, site{Dispositions: c.Dispositions, column: c, numbers: byStatus(flatFileFailure, flatFileStatus)})
	}
	return s
}

// zeroOf returns what an empty cell becomes without RetainNulls.
func zeroOf(t dt.Type) dt.Value {
	switch k := t.Kind; {
	case k == dt.Date:
		return dt.TimeValue(calendar.DayZero, 0)
	case k.IsDate():
		return dt.TimeValue(calendar.Midnight(1753, 1, 1), 0)
	case k == dt.GUID:
		return dt.BytesValue(string(make([]byte, 16)))
	}
	return dt.Value{}
}

func layoutOf(file *model.FlatFile) records.Layout {
	layout := records.Layout{
		CodePage: file.CodePage, Qualifier: file.Qualifier, Skip: file.HeaderRows, SkipDelimiter: file.HeaderDelimiter,
		RunOn: !file.ChecksRowEnds, WidthInBytes: true,
	}
	if file.Unicode {
		layout.CodePage = records.UTF16LE
	}
	for _, c := range file.Columns {
		layout.Columns = append(layout.Columns, records.Column{Delimiter: c.Delimiter, Width: c.Width, Qualified: c.Qualified})
	}
	return layout
}

func (s *flatSource) open() {
	var err *expr.Error
	if s.path, err = s.run.findFile(s.Component); err != nil {
		s.refuse(err)
		return
	}
	file, err := s.run.openFile(s.path)
	if err != nil {
		s.refuse(err)
		return
	}
	s.run.closers = append(s.run.closers, func() {
		if s.ahead != nil {
			s.ahead.stop()
		}
		file.Close()
	})
	content := bufio.NewReaderSize(file, sampleSize)
	sample, _ := content.Peek(sampleSize) // the reader meets any error again
	if s.checkForm(sample); s.err != nil {
		return
	}
	reader, problem := records.NewReader(content, layoutOf(s.FlatFile), s.run.bufferSize)
	if problem != nil {
		s.refuse(unsupported("its connection manager cannot be used: %v", problem))
		return
	}
	skipped := max(s.FlatFile.SkippedRows, 0)
	if s.FlatFile.HasNames {
		skipped++
	}
	s.ahead = newReadAhead(reader, s.cells, skipped, s.run.settings.Now)
}

func (s *flatSource) give() bool {
	b := s.current
	if b == nil || s.row == b.Len() {
		return s.nextBatch()
	}
	at, row := s.row, s.run.frame.Slots
	s.row++
	s.run.origin = origin{s.number, int64(b.Line(at))}
	for i, v := range b.values[at*len(s.cells):][:len(s.cells)] {
		row[s.cells[i].slot] = v
	}
	if s.nameSlot != nil {
		row[s.nameSlot.slot] = s.text(s.path)
	}
	if b.Fault(at) != records.NoFault {
		s.recordFault(b, at)
	}
	for ; s.flaws < len(b.flaws) && b.flaws[s.flaws].row == at; s.flaws++ {
		flaw := b.flaws[s.flaws]
		s.fault(&s.sites[flaw.cell], forColumn(flaw.err), s.shown(b, at, flaw.cell))
	}
	if s.fate == model.Redirect {
		for _, c := range s.errorOutput().schema.own {
			if row[c.slot] = dt.NullValue(); c.Type.Kind.HoldsText() {
				row[c.slot] = s.text(b.Raw(at))
			}
		}
	}
	s.pass(s.out)
	return true
}

func (s *flatSource) nextBatch() bool {
	b := s.ahead.next(s.current)
	s.current, s.row, s.flaws = b, b.skipped, 0
	if b.err == nil {
		return true
	}
	if problem, ok := errors.AsType[*records.Error](b.err); ok {
		s.halt(s.unreadable(problem))
	} else if !errors.Is(b.err, io.EOF) {
		s.run.abort(b.err)
	}
	return false
}

// text returns UTF-8 as a value.
func (s *flatSource) text(utf8 string) dt.Value {
	return dt.WideValue(s.run.frame.Arena.Keep(wstr.AppendEncoded(s.run.frame.Arena.Small(), utf8)))
}

func (s *flatSource) shown(b *parsedBatch, row, cell int) Cell {
	return Cell{s.sites[cell].column.Name, expr.Text(b.Cell(row, s.cells[cell].position))}
}

var delimiterNotFound = diag.Number{Value: 0xC0202055, Name: "DTS_E_COLUMNDELIMITERNOTFOUND"}

// recordFault deals with a record that does not have the connection's form. SSIS loads most of those without a word.
func (s *flatSource) recordFault(b *parsedBatch, row int) {
	switch fault := b.Fault(row); {
	case fault == records.BrokenQualifier:
		at := &site{numbers: ownNumber} // the parser fails before any disposition applies
		if cell := slices.IndexFunc(s.cells, func(c cellReader) bool { return c.position == b.BrokenColumn(row) }); cell >= 0 {
			at.column = s.sites[cell].column
		}
		s.fault(at, diag.New(diag.Conversion, delimiterNotFound, "%s", b.Describe(row)).Advise("Double each qualifier inside a value"),
			Cell{"line", expr.Text(b.Raw(row))})
	case !s.warned[fault]:
		s.warned[fault] = true
		s.warn("on line %d, and perhaps on later ones, %s", b.Line(row), b.Describe(row))
	}
}
