package sniff

import (
	"errors"
	"io"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// Reader reads the records of data. If the code page was provisional, it corrects it when the file shows better.
type Reader struct {
	open        Opener
	file        io.Closer
	records     *records.Reader
	provisional bool
	warning     *Remark // about the corrected code page
}

// NewReader starts at the first record of data. The size of a batch is as for records.NewReader.
func (f *Findings) NewReader(bufferSize int) (*Reader, error) {
	file, err := f.open()
	if err != nil {
		return nil, err
	}
	reader, err := records.NewReader(file, f.Layout, bufferSize)
	if err != nil {
		file.Close()
		return nil, err
	}
	return &Reader{open: f.open, file: file, records: reader, provisional: f.OnlyASCII}, nil
}

// Read is records.Reader.Read, but an error may also be a *Remark or that of the Opener.
func (r *Reader) Read(b *records.Batch) error {
	err := r.records.Read(b)
	if bad, _ := errors.AsType[*records.Error](err); bad == nil || bad.Problem != records.BadBytes || !r.provisional {
		return err
	}
	c, err := takeCensus(r.open)
	if err != nil {
		return err
	}
	codePage, question := c.judge()
	if question != nil {
		return question
	}
	// Without a question, the file has no UTF-8, so the records so far are the same in either code page.
	r.warning = c.warning()
	r.provisional = false
	r.records.Recode(codePage)
	return r.records.Read(b)
}

// Close closes the file.
func (r *Reader) Close() { r.file.Close() }
