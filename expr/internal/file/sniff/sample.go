package sniff

import (
	"errors"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

const (
	sampleSize  = 128 << 10 // is how much of a file is looked at to find its layout
	fewestLines = 10        // are looked at even if they are longer than that
	mostRows    = 1000      // bounds the rows of a sample that are looked at
)

// sample is a part of a file as text, in whole lines.
type sample struct {
	text    string
	skipped int  // lines above the text
	whole   bool // whether the file ends with it
}

// takeSample decodes the lines after those that the user skips.
func (f *Findings) takeSample() (sample, error) {
	var s sample
	if f.hints.Skip != nil {
		s.skipped = *f.hints.Skip
	}
	err := s.read(f.open, f.Layout.CodePage, f.hints)
	if bad, _ := errors.AsType[*records.Error](err); bad != nil && bad.Problem == records.BadBytes {
		f.Questions = append(f.Questions, Explain(bad))
		// In a code page that has every byte, the layout can still be reported.
		unreadable := !records.IsUTF16(f.Layout.CodePage) && s.read(f.open, latin1, f.hints) != nil
		if !unreadable && !records.IsBlank(s.text) {
			err = nil
		}
	}
	if err != nil {
		return s, err
	}
	if err := f.refuseNoText(s); err != nil {
		return s, err
	}
	f.judgeCharacters(s)
	return s, nil
}

// refuseNoText returns the error for a sample that cannot hold a table.
func (f *Findings) refuseNoText(s sample) error {
	switch blank := records.IsBlank(s.text); {
	case isBinary(s.text) && f.hints.CodePage == 0:
		return remark("Save the data as CSV, or name its encoding if it is text", "the file is binary, not text")
	case blank && !s.whole:
		return remark("Give skip to pass over them", "the file starts with over %d blank lines", records.CountLines(s.text))
	case blank && s.skipped > 0:
		return remark("Give a lower skip", "the file has nothing after the lines that skip=%d passes over", s.skipped)
	case blank && f.hints.Footer > 0:
		return remark("Give a lower footer", "the file has nothing above the lines that footer=%d leaves out", f.hints.Footer)
	case records.IsBlank(strings.Trim(s.text, commonDelimiters+" \r\n")) && s.whole && s.skipped == 0:
		return remark("Export it again", "the file is empty")
	}
	return nil
}

func (s *sample) read(open Opener, codePage int, hints Hints) error {
	const mostBytes = 4 << 20
	file, err := open()
	if err != nil {
		return err
	}
	defer file.Close()
	layout := records.Layout{
		CodePage:      codePage,
		Columns:       records.Delimited(1, "", records.LineEnd),
		Skip:          s.skipped,
		SkipDelimiter: records.LineEnd,
	}
	wantedLines := fewestLines
	switch {
	case hints.Widths != nil: // such a file may be one endless line
		layout.Columns = []records.Column{{Width: 1}}
		wantedLines = 0
	case hints.Terminator != "" && !endsLine(hints.Terminator):
		layout.Columns[0].Delimiter = hints.Terminator
		layout.SkipDelimiter = hints.Terminator
	}
	reader, err := records.NewReader(file, layout, sampleSize/8)
	var text strings.Builder
	var batch records.Batch
	lines := 0
	for err == nil && text.Len() < mostBytes && (text.Len() < sampleSize || lines < wantedLines) {
		err = reader.Read(&batch)
		for i := range batch.Len() {
			text.WriteString(batch.Raw(i))
			if !records.IsBlank(batch.Raw(i)) {
				lines++
			}
		}
	}
	s.text = text.String()
	s.whole = errors.Is(err, io.EOF)
	if s.whole {
		return nil
	}
	return err
}

// shortened returns as much of s as it is worth trying every dialect on, without what a query tool says at its end.
func (s sample) shortened() sample {
	const usualSize, largestSize = 32 << 10, 256 << 10
	end := 0
	for lines := 0; end < len(s.text) && (end < usualSize || lines < fewestLines); lines++ {
		i := strings.IndexAny(s.text[end:], "\r\n")
		if i < 0 {
			i = len(s.text) - end - 1
		}
		end += i + 1
		if strings.HasPrefix(s.text[end-1:], "\r\n") { // half of it would look like a second kind of line end
			end++
		}
	}
	text := strings.ToValidUTF8(s.text[:min(end, largestSize)], "")
	for {
		rest := strings.TrimRight(text, "\r\n")
		lastLine := strings.LastIndexAny(rest, "\r\n") + 1
		if lastLine == 0 || !isToolMessage(rest[lastLine:]) {
			return sample{text: text, skipped: s.skipped, whole: s.whole && end == len(s.text)}
		}
		text = rest[:lastLine]
	}
}

// lineOf returns the line on which an offset of the text lies.
func (s sample) lineOf(at int) int { return s.skipped + 1 + records.CountLines(s.text[:at]) }

// lastLine returns the last line that has any character, if only its line end.
func (s sample) lastLine() int {
	if strings.HasSuffix(s.text, "\n") || strings.HasSuffix(s.text, "\r") {
		return s.lineOf(len(s.text)) - 1
	}
	return s.lineOf(len(s.text))
}

// split returns the first rows of s that are not blank, each with all its cells.
func (s sample) split(layout records.Layout) ([]row, *records.Error) {
	layout.CodePage = codepage.UTF8
	layout.SplitSurplus = true
	layout.Blanks = records.SkipBlank
	layout.Skip = 0
	reader, err := records.NewReader(strings.NewReader(s.text), layout, sampleSize/8)
	var rows []row
	for err == nil && len(rows) < mostRows {
		var batch records.Batch
		err = reader.Read(&batch)
		for i := range min(batch.Len(), mostRows-len(rows)) {
			rows = append(rows, rowOf(&batch, i, s.skipped))
		}
	}
	endsWithLine := layout.Columns[len(layout.Columns)-1].Delimiter == records.LineEnd
	if !s.whole && !endsWithLine && len(rows) > 1 && len(rows) < mostRows {
		rows = rows[:len(rows)-1] // the sample may end inside it
	}
	broken, _ := errors.AsType[*records.Error](err)
	if broken != nil && s.skipped > 0 { // empty lines stand in for the skipped ones, so that the message has the right line
		_, broken = sample{text: strings.Repeat("\n", s.skipped) + s.text}.split(layout)
	}
	return rows, broken
}
