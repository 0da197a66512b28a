package sniff

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// tailSize is how much of the end of a file is looked at. It is even, for UTF-16.
const tailSize = 16 << 10

// readTail returns up to size of the last bytes of a file, and their offset. A file that cannot seek is read through.
func readTail(open Opener, size int) (tail []byte, offset int64, err error) {
	file, err := open()
	if err != nil {
		return nil, 0, err
	}
	defer file.Close()
	if seeker, ok := file.(io.Seeker); ok {
		if length, err := seeker.Seek(0, io.SeekEnd); err == nil {
			offset, err = seeker.Seek(max(length-int64(size), 0), io.SeekStart)
			if err != nil {
				return nil, 0, err
			}
		}
	}
	tail = make([]byte, 0, 2*size)
	for err == nil {
		if len(tail) == cap(tail) {
			tail = tail[:copy(tail, tail[size:])]
			offset += int64(size)
		}
		var n int
		n, err = file.Read(tail[len(tail):cap(tail)])
		tail = tail[:len(tail)+n]
	}
	if !errors.Is(err, io.EOF) {
		return nil, 0, err
	}
	surplus := max(len(tail)-size, 0)
	return tail[surplus:], offset + int64(surplus), nil
}

// lineStarts returns the offsets in raw at which a line starts after a line end. The end of raw is none.
func lineStarts(raw []byte, codePage int) (starts []int) {
	cr, lf := []byte("\r"), []byte("\n")
	switch codePage {
	case records.UTF16LE:
		cr, lf = []byte("\r\x00"), []byte("\n\x00")
	case records.UTF16BE:
		cr, lf = []byte("\x00\r"), []byte("\x00\n")
	}
	for next := len(lf); next < len(raw); next += len(lf) {
		if raw[next-1] > '\r' {
			continue
		}
		unit := raw[next-len(lf) : next]
		if bytes.Equal(unit, lf) || bytes.Equal(unit, cr) && !bytes.HasPrefix(raw[next:], lf) {
			starts = append(starts, next)
		}
	}
	return starts
}

// lastRows returns some rows that end the file, and its last line as they count lines. It may find none.
func (f *Findings) lastRows() (rows []row, lastLine int) {
	tail := f.hints.Tail
	if tail == nil || f.hints.Footer > 0 {
		tail, _, _ = readTail(f.open, tailSize) // a pass will meet any error too
	}
	starts := lineStarts(tail, f.Layout.CodePage)
	if len(starts) == 0 {
		return nil, 0
	}
	var s sample
	if s.read(openerOf(tail[starts[0]:]), f.Layout.CodePage, Hints{}) != nil {
		return nil, 0
	}
	// Blank rows may fill the end. The first line that is split may lie inside a qualified cell, which breaks rows.
	starts = append([]int{0}, lineStarts([]byte(s.text), 0)...)
	content := len(bytes.TrimRight([]byte(s.text), f.Delimiter+" \"\r\n\x1A"))
	end, _ := slices.BinarySearch(starts, content)
	for _, start := range starts[max(end-2*longestFooter, 0):end] {
		part := sample{text: s.text[start:], whole: true}
		rows, err := part.split(f.Layout)
		if err == nil && !slices.ContainsFunc(rows, row.isBroken) && len(rows) > 1 && rows[0].width() >= len(f.Names) {
			return rows, part.lastLine()
		}
	}
	return nil, 0
}

// cutFooter makes the file end above the lines that the user leaves out.
func (f *Findings) cutFooter() error {
	lines := f.hints.Footer
	for size := tailSize; lines > 0; size *= 8 {
		tail, offset, err := readTail(f.open, size)
		if err != nil {
			return err
		}
		switch starts := lineStarts(tail, f.Layout.CodePage); {
		case len(starts) >= lines:
			f.open = cutAt(f.open, offset+int64(starts[len(starts)-lines]))
			return nil
		case offset == 0:
			f.open = openerOf(nil)
			return nil
		case size >= records.MaxRecordSize:
			return remark("Give a lower footer", "the last %d lines have over %d MiB", lines, records.MaxRecordSize>>20)
		}
	}
	return nil
}

// cutAt returns an Opener of the first bytes of a file.
func cutAt(open Opener, size int64) Opener {
	return func() (io.ReadCloser, error) {
		file, err := open()
		if err != nil {
			return nil, err
		}
		return &cutFile{ReadCloser: file, size: size}, nil
	}
}

type cutFile struct {
	io.ReadCloser
	size, at int64
}

func (c *cutFile) Read(p []byte) (int, error) {
	if c.at >= c.size {
		// Only at its real end can a file tell that it was damaged or changed.
		if _, err := io.Copy(io.Discard, c.ReadCloser); err != nil {
			return 0, err
		}
		return 0, io.EOF
	}
	n, err := c.ReadCloser.Read(p[:min(int64(len(p)), c.size-c.at)])
	c.at += int64(n)
	return n, err
}

func (c *cutFile) Seek(offset int64, whence int) (int64, error) {
	seeker, ok := c.ReadCloser.(io.Seeker)
	if !ok {
		return 0, errors.ErrUnsupported
	}
	if whence == io.SeekEnd {
		offset += c.size
		whence = io.SeekStart
	}
	at, err := seeker.Seek(offset, whence)
	if err == nil {
		c.at = at
	}
	return at, err
}
