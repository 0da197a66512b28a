package sniff

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// findTable finds where the table starts among the rows, and its columns. It returns the header, or nil.
func (f *Findings) findTable(rows []row, skipped int) (header *row) {
	top := 0
	if f.hints.Skip == nil {
		top = f.findTop(rows)
		f.warnOfTitles(rows[:top])
	}
	f.Header = f.hasHeader(rows[top:])
	first := top // row of data
	var names []cell
	if f.Header {
		header = &rows[top]
		names = header.cells
		first++
		if first < len(rows) && rows[first].underlines(*header) {
			f.warn("Give header=0 to read both as records", "the dashes on line %d are read as a part of the header", rows[first].line)
			first++
		}
	}
	f.rows = rows[first:]
	if f.HasLines() {
		f.Skip = rows[top].line - 1
		f.Layout.SkipDelimiter = records.LineEnd
		f.Layout.Skip = f.Skip
		if f.Header {
			f.Layout.Skip = rows[first-1].nextLine - 1
		}
	} else {
		f.Skip = skipped + top
		f.Layout.Skip = skipped + first
	}
	if f.isDelimited() {
		names = f.allowForRowNames(names)
		f.findWidth(names)
	}
	f.Names = usableNames(names, len(f.Layout.Columns))
	f.warnOfUnnamed(names)
	return header
}

// isDelimited reports whether the records have several cells, with delimiters between them.
func (f *Findings) isDelimited() bool {
	return len(f.Layout.Columns) > 1 && f.Layout.Columns[0].Width == 0
}

// isRuler reports whether r is only a line that is drawn across the table.
func (r row) isRuler() bool {
	drawn := strings.Contains(r.raw, "---") || strings.Contains(r.raw, "===") || strings.Contains(r.raw, "___")
	return drawn && r.isAllDashes()
}

func (r row) isAllDashes() bool {
	return all(r.cells, func(c cell) bool { return strings.Trim(c.text, "-=_+|: ") == "" })
}

// underlines reports whether r is the row of dashes with which query tools underline a header.
func (r row) underlines(header row) bool {
	if !r.isAllDashes() {
		return false
	}
	asLongAsNames := r.width() == header.width()
	for i, c := range r.cells {
		asLongAsNames = asLongAsNames && strings.Count(c.text, "-") >= len(strings.TrimSpace(header.at(i).text))
	}
	return asLongAsNames || r.isRuler()
}

// allowForRowNames adds a first name to a header that lacks just that one, as R writes it above the names of rows.
// R quotes those and the header, which tells such a file from one with a stray delimiter in each record.
func (f *Findings) allowForRowNames(header []cell) []cell {
	if len(header) == 0 || len(f.rows) < 2 || !all(header, func(c cell) bool { return c.qualified }) {
		return header
	}
	seen := map[string]bool{}
	for _, r := range f.rows {
		name := r.cells[0]
		if r.width() != len(header)+1 || !name.qualified || seen[name.text] {
			return header
		}
		seen[name.text] = true
	}
	if len(columnOf(f.rows, len(header))) == 0 { // a delimiter ends each row
		return header
	}
	f.warn("Add the missing name if it is another", "the header is one cell short, so the first column is taken to have no name")
	return slices.Insert(slices.Clone(header), 0, cell{})
}

// findWidth sets the number of delimited columns. Delimiters that end every row make no column.
func (f *Findings) findWidth(header []cell) {
	written := usual(f.rows, 1, row.width)
	width := len(header)
	if !f.Header {
		width = written
	}
	written = max(written, width)
	for f.Header && !f.hints.IsSheet && width > 2 && !header[width-1].isFilled() && len(columnOf(f.rows, width-1)) == 0 {
		width--
	}
	f.Layout.Trailing = written - width
	if written > len(header) && f.Header && len(columnOf(f.rows, written-1))*2 > len(f.rows) {
		f.Layout.Trailing = len(header) - width // the rows have real surplus cells
	}
	f.Layout.Columns = records.Delimited(width, f.Delimiter, f.Terminator)
}

// warnOfUnnamed points out a column without a name, other than the first, in which tools number the rows.
func (f *Findings) warnOfUnnamed(header []cell) {
	last := len(f.Names) - 1
	if !f.Header && last > 0 && f.isDelimited() && len(columnOf(f.rows, last)) == 0 {
		f.warn("Give terminator="+Literal(f.Delimiter+records.LineEnd)+" if that is no column",
			"the first records all end with a delimiter, so the last column is empty")
	}
	for i := 1; i < min(len(header), len(f.Names)); i++ {
		if !header[i].isFilled() {
			f.warn("Give skip if that line is a title, or only groups the names below it",
				"the header on line %d has no name for column %d", f.Skip+1, i+1)
			return
		}
	}
}
