package sniff

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// findTotals looks for a row of sums at the end. It stays a record, as it would be loaded like any other.
func (f *Findings) findTotals(whole bool) {
	rows := f.rows
	if !whole {
		rows = f.lastRows()
	}
	if len(rows) < 2 {
		return
	}
	previous, last := rows[len(rows)-2], rows[len(rows)-1]
	label := slices.IndexFunc(last.cells, func(c cell) bool { return !records.IsBlank(c.text) })
	if label < 0 || !isTotalsLabel(last.cells[label].text) {
		return
	}
	f.Notes = append(f.Notes, doubt("If it is, leave it out by its rowid", "the last record may be a row of totals"))
	// A firm may be called Total, but its row would not be just numbers and gaps.
	sums := countFunc(last.cells, func(c cell) bool { return Numbers.isReadable(strings.Trim(c.text, " %")) })
	if sums > 0 && last.filled() == sums+1 && last.filled() < previous.filled() {
		f.Totals = last.raw
	}
}

func isTotalsLabel(text string) bool {
	labels := [...]string{"total", "totals", "grand total", "sum", "summe", "gesamt", "gesamtergebnis", "totaal", "totale", "total général", "итого", "合计", "合計"}
	return slices.Contains(labels[:], strings.ToLower(strings.Trim(text, " :")))
}

// lastRows returns the rows near the end of the file, or none if it cannot be read from there.
func (f *Findings) lastRows() []row {
	const size = 16 << 10 // is even, for UTF-16
	file, err := f.open()
	if err != nil {
		return nil
	}
	defer file.Close()
	seeker, ok := file.(io.Seeker)
	if !ok {
		return nil
	}
	length, err := seeker.Seek(0, io.SeekEnd)
	if err != nil {
		return nil
	}
	if _, err = seeker.Seek(max(length-size, 0), io.SeekStart); err != nil {
		return nil
	}
	end, err := io.ReadAll(file)
	if err != nil {
		return nil
	}
	if !records.IsUTF16(f.Layout.CodePage) { // the first character may be cut
		end = end[bytes.IndexAny(end, "\r\n")+1:]
	}
	var s sample
	if s.read(openerOf(end), f.Layout.CodePage, nil) != nil {
		return nil
	}
	// Only the last lines are split, since the first may lie inside a qualified cell.
	lines := slices.DeleteFunc(strings.FieldsFunc(s.text, isLineEnd), func(line string) bool { return records.IsBlank(strings.Trim(line, f.Delimiter)) })
	s.text = strings.Join(lines[max(len(lines)-2, 0):], "\n")
	rows, _ := s.split(f.Layout)
	return rows
}

func isLineEnd(r rune) bool { return r == '\r' || r == '\n' }
