package flatfile

import (
	"errors"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook"
)

// Reader is one pass over the records of a File, for one goroutine at a time. Blank rows are left out.
type Reader struct {
	file    *File
	records *sniff.Reader
	reading *reading
	passed  int // records, with those above the data
	err     error
}

// NewReader opens the file for a pass, which Close ends. It fails if the file has changed since Open.
func (f *File) NewReader() (*Reader, error) {
	// Each batch of a large file wakes the goroutines of a scan, which is dear enough to want fewer batches.
	const largeFile, largeBatch = 8 << 20, 256 << 10
	bufferSize := 0
	if f.Size() > largeFile {
		bufferSize = largeBatch
	}
	reader, err := f.findings.NewReader(bufferSize)
	if err != nil {
		return nil, f.input.explain(err)
	}
	return &Reader{file: f, records: reader, reading: f.reading, passed: f.findings.Layout.Skip}, nil
}

// Read replaces the records of b with the next ones. It gives either at least one record and nil, or none
// and an error, which is io.EOF at the end. It allocates nothing for a record.
//
// A file that is ASCII at first and Windows-1252 later is read on as that. Likewise, if a number or a date
// whose value depends on the locale first comes late, the whole file is searched for how to read it.
func (r *Reader) Read(b *Batch) error {
	b.size = 0
	if r.err != nil {
		return r.err
	}
	err := r.records.Read(&b.records)
	if err == nil {
		r.reading, err = r.file.readingFor(&b.records, r.reading)
	}
	switch {
	case err == nil:
		r.describe(b)
	case errors.Is(err, io.EOF):
		r.err = io.EOF
	default:
		r.err = r.file.input.explain(err)
	}
	return r.err
}

func (r *Reader) describe(b *Batch) {
	f := r.file
	b.size = b.records.Len()
	b.file = f
	b.reading = r.reading
	b.hasUnsaved = f.input.sheet != nil && f.input.sheet.unsaved.count > 0
	b.isLiteral = f.hints.Null == nil && !f.hints.Pad && !f.findings.NULIsEmpty && !b.hasUnsaved
	b.firstNumber = 0
	if !f.findings.HasLines() {
		b.firstNumber = r.passed + 1
	}
	r.passed += b.size
}

// Close closes the file. Batches stay valid.
func (r *Reader) Close() { r.records.Close() }

// Batch is a run of records, with the memory that holds them. The zero Batch is ready for Reader.Read.
//
// Any number of goroutines may use a Batch while the Reader fills another. Its strings and values borrow its
// memory, and last until it is next passed to Read. Rows and columns count from 0.
type Batch struct {
	records records.Batch
	size    int
	file    *File
	reading *reading

	isLiteral   bool // whether every cell stands for its text, and a missing one for NULL
	hasUnsaved  bool // whether some cell of the sheet is an unsavedCell
	firstNumber int  // of the records, if they are not on lines of their own, or else 0
}

// Len returns the number of records.
func (b *Batch) Len() int { return b.size }

// Line returns the line of the file on which a record starts, or its row in a sheet, counted from 1.
// If the records do not end in line ends, it counts records instead.
func (b *Batch) Line(row int) int {
	if b.firstNumber != 0 {
		return b.firstNumber + row
	}
	return b.records.Line(row)
}

// Cell returns the text of a cell as UTF-8, and false if it stands for NULL or the record ends before it.
// Surplus cells stay in the last column.
func (b *Batch) Cell(row, column int) (string, bool) {
	if !b.isLiteral {
		return b.interpret(row, column)
	}
	return b.records.Cell(row, column), column < b.records.Count(row)
}

func (b *Batch) interpret(row, column int) (string, bool) {
	cell := b.records.Cell(row, column)
	switch f := b.file; {
	case column >= b.records.Count(row) && !f.hints.Pad, b.isUnsaved(row, column), b.isNull(cell, row, column):
		return "", false
	case cell == "\x00" && f.findings.NULIsEmpty:
		return "", true
	}
	return cell, true
}

// isNull reports whether a cell is the word for NULL. In qualifiers it is text, if the column can hold text.
func (b *Batch) isNull(cell string, row, column int) bool {
	word := b.file.hints.Null
	if word == nil || cell != *word && (*word == "" || strings.Trim(cell, " ") != *word) {
		return false
	}
	t := b.file.columns[column].Type
	holdsText := t == expr.Type{} || t.Kind() == expr.KindText
	return !holdsText || !b.records.IsQualified(row, column) || b.file.input.sheet != nil
}

func (b *Batch) isUnsaved(row, column int) bool {
	return b.hasUnsaved && b.records.Cell(row, column) == unsavedCell && !b.records.IsQualified(row, column)
}

// Fault says that a record has the wrong number of cells, a broken quote or a formula without a value, or that it
// is no data, like a row of totals or a footnote. Otherwise it is "".
func (b *Batch) Fault(row int) string {
	if fault := b.file.findings.Asides.Fault(b.records.Raw(row)); fault != "" {
		return fault
	}
	switch fault := b.records.Fault(row); {
	case b.hasUnsaved:
		return b.describeUnsaved(row)
	case fault == records.NoFault, fault == records.TooFewCells && b.file.hints.Pad:
		return ""
	case fault == records.TooFewCells:
		return b.records.Describe(row) + ". Give pad=1 if the missing cells are empty"
	case b.file.findings.CouldEscape(b.records.Raw(row)):
		return b.records.Describe(row) + `. Give escape='\' if a backslash escapes quotes and delimiters`
	}
	return b.records.Describe(row)
}

func (b *Batch) describeUnsaved(row int) string {
	for column := range b.file.columns {
		if b.isUnsaved(row, column) {
			cell := workbook.Reference(b.Line(row), b.file.input.sheet.area.Left+column)
			return "the formula in " + cell + " has no saved value. Open the workbook in Excel and save it again"
		}
	}
	return ""
}
