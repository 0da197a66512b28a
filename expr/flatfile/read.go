package flatfile

import (
	"errors"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
)

// Reader is one pass over the records of a File, for one goroutine at a time. Blank rows are left out.
type Reader struct {
	file    *File
	records *sniff.Reader
	reading *reading
	err     error
}

// NewReader opens the file for a pass, which Close ends. It fails if the file has changed since Open.
func (f *File) NewReader() (*Reader, error) {
	records, err := f.findings.NewReader()
	if err != nil {
		return nil, f.source.explain(err)
	}
	return &Reader{file: f, records: records, reading: f.reading}, nil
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
		b.size, b.reading, b.totals = b.records.Len(), r.reading, r.file.findings.Totals
	case errors.Is(err, io.EOF):
		r.err = io.EOF
	default:
		r.err = r.file.source.explain(err)
	}
	return r.err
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
	reading *reading
	totals  string
}

// Len returns the number of records.
func (b *Batch) Len() int { return b.size }

// Line returns the line of the file on which a record starts, counted from 1.
func (b *Batch) Line(row int) int { return b.records.Line(row) }

// Cell returns the text of a cell as UTF-8, and false if the record ends before it. Surplus cells stay in the last column.
func (b *Batch) Cell(row, column int) (string, bool) {
	return b.records.Cell(row, column), column < b.records.Count(row)
}

// Fault says that a record has the wrong number of cells or a broken quote, or is a row of totals that ends
// the file. Otherwise it is "".
func (b *Batch) Fault(row int) string {
	switch {
	case b.totals != "" && row == b.size-1 && strings.TrimRight(b.records.Raw(row), "\r\n") == b.totals:
		return "the record looks like a row of totals"
	case b.records.Fault(row) == records.NoFault:
		return ""
	}
	return b.records.Describe(row)
}
