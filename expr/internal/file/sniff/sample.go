package sniff

import (
	"errors"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// sampleSize is how much of a file is looked at to find its layout.
const sampleSize = 128 << 10

// sample is the start of a file as text, in whole lines.
type sample struct {
	text    string
	skipped int  // lines above the text
	whole   bool // whether the file ends with it
}

// takeSample decodes the lines after those that the user skips.
func (f *Findings) takeSample(hints Hints) (sample, error) {
	var s sample
	if hints.Skip != nil {
		s.skipped = *hints.Skip
	}
	err := s.read(f.open, f.Layout.CodePage, hints.Widths)
	if bad, _ := errors.AsType[*records.Error](err); bad != nil && bad.Problem == records.BadBytes {
		f.Doubts, err = append(f.Doubts, Explain(bad)), nil
		if !records.IsUTF16(f.Layout.CodePage) && s.read(f.open, latin1, hints.Widths) != nil || records.IsBlank(s.text) {
			err = bad
		}
	}
	switch {
	case err != nil:
		return s, err
	case isBinary(s.text) && hints.CodePage == 0:
		return s, doubt("Save the data as CSV, or name its encoding if it is text", "the file is binary, not text")
	case records.IsBlank(s.text) && !s.whole:
		return s, doubt("Give skip to pass over them", "the file starts with over %d blank lines", records.CountLines(s.text))
	case records.IsBlank(s.text) && s.skipped > 0:
		return s, doubt("Give a lower skip", "the file has nothing after the lines that skip=%d passes over", s.skipped)
	case records.IsBlank(strings.Trim(s.text, commonDelimiters+" \r\n")) && s.whole && s.skipped == 0:
		return s, doubt("Export it again", "the file is empty")
	case hasManyNULs(s.text) && hints.CodePage == 0:
		f.OnlyASCII = false
		f.Doubts = append(f.Doubts, doubt("If it is text, name its encoding, as in encoding='UTF-8'. The NULs then stay in the cells",
			"the file has many NUL characters, the first on line %d", s.skipped+1+records.CountLines(s.text[:strings.IndexByte(s.text, 0)])))
	}
	return s, nil
}

func (s *sample) read(open Opener, codePage int, widths []int) error {
	file, err := open()
	if err != nil {
		return err
	}
	defer file.Close()
	layout := records.Layout{CodePage: codePage, Columns: records.Delimited(1, "", records.LineEnd), Skip: s.skipped, SkipDelimiter: records.LineEnd}
	if widths != nil { // such a file may be one endless line
		layout.Columns = []records.Column{{Width: 1}}
	}
	reader, err := records.NewReader(file, layout, sampleSize/8)
	var text strings.Builder
	var batch records.Batch
	const fewestLines, mostBytes = 10, 4 << 20
	for lines := 0; err == nil && text.Len() < mostBytes && (text.Len() < sampleSize || lines < fewestLines && widths == nil); {
		err = reader.Read(&batch)
		for i := range batch.Len() {
			if text.WriteString(batch.Raw(i)); !records.IsBlank(batch.Raw(i)) {
				lines++
			}
		}
	}
	if s.text, s.whole = text.String(), errors.Is(err, io.EOF); s.whole {
		return nil
	}
	return err
}

// row is a record of a sample.
type row struct {
	line, nextLine int
	raw            string // without its line end
	cells          []cell
	broken         bool
}

type cell struct {
	text      string
	qualified bool
}

// mostRows bounds the rows of a sample that are looked at.
const mostRows = 1000

// split returns the first rows of s that are not blank, each with all its cells.
func (s sample) split(layout records.Layout) ([]row, *records.Error) {
	layout.CodePage, layout.SplitSurplus, layout.Blanks = codepage.UTF8, true, records.SkipBlank
	// Empty lines stand in for the skipped ones, so that every line keeps its number.
	layout.Skip, layout.SkipDelimiter = s.skipped, "\n"
	reader, err := records.NewReader(strings.NewReader(strings.Repeat("\n", s.skipped)+s.text), layout, sampleSize/8)
	var rows []row
	var batch records.Batch
	for err == nil && len(rows) < mostRows {
		err = reader.Read(&batch)
		for i := range min(batch.Len(), mostRows-len(rows)) {
			rows = append(rows, copyRow(&batch, i))
		}
	}
	failure, _ := errors.AsType[*records.Error](err)
	return rows, failure
}

func copyRow(batch *records.Batch, i int) row {
	r := row{line: batch.Line(i), broken: batch.Fault(i) == records.BrokenQualifier}
	r.raw = strings.Clone(strings.TrimRight(batch.Raw(i), "\r\n"))
	r.nextLine = r.line + records.CountLines(r.raw) + 1
	r.cells = make([]cell, min(batch.Count(i), records.MaxColumns+1))
	for column := range r.cells {
		r.cells[column] = cell{strings.Clone(batch.Cell(i, column)), batch.IsQualified(i, column)}
	}
	return r
}
