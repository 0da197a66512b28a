package component

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

var delimiterNotFound = diag.Number{Value: 0xC0202055, Name: "DTS_E_COLUMNDELIMITERNOTFOUND"}

// flatSource gives the rows of a flat file, or of several in turn.
type flatSource struct {
	source
	*Context
	format     *model.FlatFile
	cells      []cellReader
	firstSlot  int            // of the cells, whose slots follow one another
	points     []failurePoint // for each cell
	nameColumn *Column        // for the file's name, or nil
	out        *Output

	pending  []external.File // that have not been opened
	file     *fileReader     // nil between files
	provider int

	batch      *parsedBatch
	next       int // in batch
	nextMisfit int

	hasWarned   [records.BrokenQualifier + 1]bool
	checksRunOn bool // whether to look for a ragged line that has taken in the next
}

func newFlatSource(c *Context) (Component, error) {
	format := c.Saved.FlatFile
	if err := checkFlatFile(format); err != nil {
		return nil, err
	}
	s := &flatSource{Context: c, format: format, out: c.Main(), checksRunOn: isRaggedRight(format)}
	for _, column := range s.out.schema.own {
		if column.External == nil && column.Name == c.Saved.Get("FileNameColumnName") {
			s.nameColumn = column
		} else if err := s.addCell(column); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *flatSource) addCell(column *Column) error {
	if column.Flag("UseBinaryFormat") {
		return unsupported("UseBinaryFormat, on the column %s, is not supported", quote(column.Name))
	}
	position, err := positionInFile(s.format, column.Column, s.out.Port)
	if err != nil {
		return err
	}
	column.slot = s.Row.newSlot() // next to that of the cell before, so that a record is one copy
	if len(s.cells) == 0 {
		s.firstSlot = column.slot
	}
	cell := cellReader{position, dt.NullValue(), s.converter(dt.Of(dt.WStr), column.Type, s.format.LocaleID)}
	if column.Flag("FastParse") {
		cell.convert = fastParse(column.Type, cell.convert)
	}
	if !s.Saved.Flag("RetainNulls") {
		cell.empty = zeroOf(column.Type)
	}
	s.cells = append(s.cells, cell)
	s.points = append(s.points, failurePoint{
		Dispositions: column.Dispositions, column: column, numbers: byStatus(flatFileFailure, flatFileStatus),
	})
	return nil
}

// zeroOf returns what an empty cell becomes without RetainNulls.
func zeroOf(t dt.Type) dt.Value {
	const guidSize = 16
	switch k := t.Kind; {
	case k == dt.Date:
		return dt.TimeValue(calendar.DayZero, 0)
	case k.IsDate():
		return dt.TimeValue(calendar.Midnight(1753, 1, 1), 0)
	case k == dt.GUID:
		return dt.BytesValue(string(make([]byte, guidSize)))
	}
	return dt.Value{}
}

func (s *flatSource) Open() error {
	files, err := s.Env.Files.Find(s.Saved)
	if err != nil || len(files) == 0 {
		return err
	}
	s.pending = files
	return s.openNext()
}

func (s *flatSource) openNext() error {
	found := s.pending[0]
	s.pending = s.pending[1:]
	file, err := openFile(found)
	if err != nil {
		return err
	}
	s.file = file
	layout := Layout(s.format, s.Env.AnyLineEnds)
	form := fileForm{Context: s.Context, format: s.format, layout: layout, name: found.Name}
	if err := form.check(file.sample); err != nil {
		s.Close()
		return err
	}
	skipped := max(s.format.SkippedRows, 0)
	if s.format.HasNames {
		skipped++
	}
	s.provider = s.Row.addProvider(provider{s.Saved, found.Name, "line"})
	return file.start(layout, &cellParser{cells: s.cells, toSkip: skipped, now: s.Env.Now}, s.Env.BufferSize)
}

func (s *flatSource) Close() {
	if s.file != nil {
		s.file.close()
		s.file = nil
	}
}

func (s *flatSource) Give() (bool, error) {
	b := s.batch
	if b == nil || s.next == b.Len() {
		return s.nextBatch()
	}
	at := s.next
	s.next++
	s.Row.origin = origin{s.provider, int64(b.Line(at))}
	slots := s.Row.Slots
	copy(slots[s.firstSlot:], b.values[at*len(s.cells):][:len(s.cells)])
	if s.nameColumn != nil {
		slots[s.nameColumn.slot] = s.Row.text(s.file.name)
	}
	var row outcome
	if b.Fault(at) != records.NoFault {
		s.noteFault(&row, at)
	}
	if s.checksRunOn {
		s.noteRunOn(at)
	}
	for ; s.nextMisfit < len(b.misfits) && b.misfits[s.nextMisfit].row == at; s.nextMisfit++ {
		s.noteMisfit(&row, b.misfits[s.nextMisfit])
	}
	if row.redirects {
		s.fillErrorRow(b.Raw(at))
	}
	return true, s.pass(&row, s.out)
}

func (s *flatSource) nextBatch() (more bool, err error) {
	if s.file == nil {
		if len(s.pending) == 0 {
			return false, nil
		}
		return true, s.openNext()
	}
	s.batch, err = s.file.batches.Next(s.Host.Err)
	if err == nil {
		s.next = s.batch.skipped
		s.nextMisfit = 0
		return true, nil
	}
	s.batch = nil
	defer s.Close()
	return true, cmp.Or(s.file.checkUnchanged(), s.endOfFile(err))
}

// endOfFile deals with the error that has ended the reading of a file, and returns it unless the source can go on.
func (s *flatSource) endOfFile(err error) error {
	problem, ok := errors.AsType[*records.Error](err)
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case !ok:
		return external.Fatal{Err: err}
	case problem.Problem != records.Unclosed:
		return unreadable(s.file.name, problem)
	}
	// The rows before it are sound, so the rest of the file is one row that fails.
	var row outcome
	s.Row.origin = origin{s.provider, int64(problem.Line)}
	failure := diag.New(diag.Code(expr.CodeInput), delimiterNotFound, "%s, so the file is not read beyond it", problem.Message)
	s.fail(&row, &failurePoint{numbers: ownNumber}, failure.Advise("Correct the file"))
	return s.divert(&row)
}

func (s *flatSource) noteMisfit(row *outcome, m misfit) {
	at := &s.points[m.cell]
	text := s.batch.Cell(m.row, s.cells[m.cell].position)
	s.fail(row, at, forParsedColumn(m.err, text, at.column), Cell{at.column.Name, expr.Text(text)})
}

func (s *flatSource) fillErrorRow(line string) {
	for _, column := range s.ErrorOutput().schema.own {
		s.Row.Slots[column.slot] = dt.NullValue()
		if column.Type.Kind.HoldsText() {
			s.Row.Slots[column.slot] = s.Row.text(line)
		}
	}
}

// noteFault deals with a record that does not have the connection's form. SSIS loads most of those without a word.
func (s *flatSource) noteFault(row *outcome, at int) {
	b := s.batch
	switch fault := b.Fault(at); {
	case fault == records.BrokenQualifier:
		point := &failurePoint{numbers: ownNumber} // the parser fails before any disposition applies
		if cell := slices.IndexFunc(s.cells, func(c cellReader) bool { return c.position == b.BrokenColumn(at) }); cell >= 0 {
			point.column = s.points[cell].column
		}
		err := diag.New(diag.Conversion, delimiterNotFound, "%s", b.Describe(at))
		s.fail(row, point, err.Advise("Double each qualifier inside a value"), Cell{"line", expr.Text(b.Raw(at))})
	case !s.hasWarned[fault]:
		s.hasWarned[fault] = true
		s.Warn("on line %d, and perhaps on later ones, %s", b.Line(at), b.Describe(at))
	}
}

func (s *flatSource) noteRunOn(at int) {
	record := strings.TrimRight(s.batch.Raw(at), "\r\n")
	if strings.IndexByte(record, '\n') < 0 && strings.IndexByte(record, '\r') < 0 {
		return
	}
	s.checksRunOn = false
	s.Warn("line %d, and perhaps later ones, ends before its fixed columns do, so SSIS takes the next line into the same row",
		s.batch.Line(at))
}
