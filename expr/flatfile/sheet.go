package flatfile

import (
	"cmp"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// unsavedCell stands for a formula without a saved value. Like every cell that is not text, it has no qualifiers.
const unsavedCell = "#UNSAVED"

// sheet is an area of a workbook. It is read as tab-separated text with a line for each row of the sheet, so that
// its titles, header and footer are found just as those of a CSV are, and a record's line is its row.
type sheet struct {
	area workbook.Area // whose Left and Right are set
	tail []byte        // the last lines of its text

	errors, unsaved, merged tally
}

// tally counts some kind of cell, and names the first.
type tally struct {
	count int
	first string
}

func (t *tally) add(row, column int) {
	if t.count == 0 {
		t.first = workbook.Reference(row, column)
	}
	t.count++
}

// sheetRow is a row that has cells.
type sheetRow struct {
	number int
	cells  []workbook.Cell
}

// measureSheet reads an area through, since what a workbook says of its size cannot be trusted.
func measureSheet(book *workbook.Book, area workbook.Area) (*sheet, error) {
	const tailRows = 64
	rows, err := book.Rows(area)
	if err != nil {
		return nil, err
	}
	s := &sheet{area: area}
	var last [tailRows]sheetRow // a ring
	var count, left, right int
	for ; rows.Next(); count++ {
		cells := rows.Cells()
		kept := &last[count%tailRows]
		*kept = sheetRow{rows.Number(), append(kept.cells[:0], cells...)}
		s.countOddCells(*kept)
		left = min(cmp.Or(left, cells[0].Column), cells[0].Column)
		right = max(right, cells[len(cells)-1].Column)
	}
	if err := rows.Err(); err != nil {
		return nil, err
	}
	if count == 0 {
		return nil, &sniff.Remark{
			Message: "there are no cells to read in the sheet " + phrase.Shorten(area.Sheet),
			Cure:    "Name another sheet or range",
		}
	}
	s.area.Left = cmp.Or(area.Left, left)
	s.area.Right = cmp.Or(area.Right, right)
	s.merged.count, s.merged.first = rows.Merged()
	previous := 0
	for i := max(count-tailRows, 0); i < count; i++ {
		r := last[i%tailRows]
		s.tail = s.appendRow(s.tail, r, cmp.Or(previous, r.number-1))
		previous = r.number
	}
	return s, nil
}

func (s *sheet) countOddCells(r sheetRow) {
	for _, c := range r.cells {
		switch c.Kind {
		case workbook.Error:
			s.errors.add(r.number, c.Column)
		case workbook.Unsaved:
			s.unsaved.add(r.number, c.Column)
		}
	}
}

// appendRow writes a line for r, after an empty one for each row since the previous.
func (s *sheet) appendRow(text []byte, r sheetRow, previous int) []byte {
	text = appendRepeated(text, '\n', r.number-previous-1)
	column := s.area.Left
	for _, c := range r.cells {
		text = appendRepeated(text, '\t', c.Column-column)
		column = c.Column
		switch c.Kind {
		case workbook.Text:
			text = appendQualified(text, c.Text)
		case workbook.Unsaved:
			text = append(text, unsavedCell...)
		default:
			text = c.Append(text)
		}
	}
	return append(appendRepeated(text, '\t', s.area.Right-column), '\n')
}

func appendRepeated(text []byte, b byte, count int) []byte {
	for range count {
		text = append(text, b)
	}
	return text
}

func appendQualified(text []byte, cell string) []byte {
	text = append(slices.Grow(text, len(cell)+2), '"')
	for i := range len(cell) {
		switch c := cell[i]; c {
		case '\n':
			text = append(text, `\n`...)
		case '\r':
			text = append(text, `\r`...)
		case '"', '\\':
			text = append(text, '\\', c)
		default:
			text = append(text, c)
		}
	}
	return append(text, '"')
}

// describe adds the layout of the sheet's text to what the user has said.
func (s *sheet) describe(hints sniff.Hints) sniff.Hints {
	hints.IsSheet = true
	hints.CodePage = codepage.UTF8
	hints.Delimiter = "\t"
	hints.Terminator = records.LineEnd
	hints.Qualifier = new(`"`)
	hints.Escape = new(`\`)
	hints.Tail = s.tail
	return hints
}

// warnings tell of the cells that do not hold what a reader of the sheet would think.
func (s *sheet) warnings() (warnings []*sniff.Remark) {
	for _, w := range []struct {
		tally
		what, cure string
	}{
		{s.errors, "cells with an error", "Each is read as its text, such as #N/A"},
		{s.unsaved, "formulas without a saved value", "Open the workbook in Excel and save it again"},
		{s.merged, "merged areas", "The value of each is only in its first cell"},
	} {
		if w.count > 0 {
			message := "the sheet has " + w.what + ": " + w.first
			if w.count > 1 {
				message += " and " + strconv.Itoa(w.count-1) + " more"
			}
			warnings = append(warnings, &sniff.Remark{Message: message, Cure: w.cure})
		}
	}
	const usualColumnLimit = 2000
	if s.area.Right-s.area.Left+1 >= usualColumnLimit {
		column := strings.TrimRight(workbook.Reference(1, s.area.Right), "1")
		warnings = append(warnings, &sniff.Remark{
			Message: "the sheet has a cell in column " + column + ", which makes more columns than SQLite usually allows",
			Cure:    "Name a range, as in sheet=" + sqltext.QuoteText(s.area.Sheet+"$A:Z"),
		})
	}
	return warnings
}

// sheetText is one pass over the text of a sheet.
type sheetText struct {
	fs.File
	input    *input
	rows     *workbook.Rows
	previous int // the number of the last row that was written
	line     []byte
	unread   []byte // of line
}

func (in *input) openSheet(file fs.File) (io.ReadCloser, error) {
	book, err := workbook.Open(file)
	if err != nil {
		return nil, err
	}
	rows, err := book.Rows(in.sheet.area)
	if err != nil {
		return nil, err
	}
	return &sheetText{File: file, input: in, rows: rows}, nil
}

func (t *sheetText) Read(p []byte) (int, error) {
	if len(t.unread) == 0 {
		if !t.rows.Next() {
			return 0, cmp.Or(t.input.check(t.File), t.rows.Err(), io.EOF)
		}
		t.line = t.input.sheet.appendRow(t.line[:0], sheetRow{t.rows.Number(), t.rows.Cells()}, t.previous)
		t.unread = t.line
		t.previous = t.rows.Number()
	}
	n := copy(p, t.unread)
	t.unread = t.unread[n:]
	return n, nil
}
