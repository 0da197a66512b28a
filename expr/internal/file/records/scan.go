package records

import (
	"strings"
	"unicode/utf8"
)

// scanner splits one record of any layout. It takes the end of its text for the end of the file, and
// leaves it to the Reader to judge from seen whether more text could have changed the result.
type scanner struct {
	*Layout
	decoder      *decoder
	rowDelimiter string
	surplus      string    // the delimiter that marks a surplus cell in the last column, if any does
	stops        [256]bool // the first bytes of all delimiters
	lookahead    int       // how far past an offset the scanner may look to decide what is there
	text         string
	progress
}

// progress is the state of one row.
type progress struct {
	at       int
	seen     int  // the furthest offset that was examined
	unclosed int  // the offset of a qualifier that does not close in the text, or -1
	cellEnd  int  // where the delimiter after the last cell starts
	ended    bool // whether the row reached its delimiter, or its full width if it has none
	blank    bool
}

func newScanner(l *Layout, d *decoder) scanner {
	s := scanner{Layout: l, decoder: d, rowDelimiter: l.last().Delimiter}
	if n := len(l.Columns); n > 1 && l.Columns[n-2].Width == 0 {
		s.surplus = l.Columns[n-2].Delimiter
	}
	s.lookahead = max(len("\r\n"), 2*len(l.Qualifier), len(l.SkipDelimiter)+1)
	for _, c := range l.Columns {
		if c.Delimiter == LineEnd {
			s.stops['\r'], s.stops['\n'] = true, true
		} else if c.Delimiter != "" {
			s.stops[c.Delimiter[0]] = true
		}
		s.lookahead = max(s.lookahead, len(c.Delimiter)+1) // a LineEnd may be two bytes
	}
	s.lookahead += len(l.Escape)
	return s
}

// skipRow passes a leading row.
func (s *scanner) skipRow(start int) {
	s.progress = progress{at: len(s.text), unclosed: -1}
	if at := s.find(s.SkipDelimiter, start, len(s.text)); at >= 0 {
		s.at = at + s.match(s.SkipDelimiter, at)
		s.ended = true
	}
	s.seen = s.at
}

// record scans the row at start, and adds its cells to b.
func (s *scanner) record(b *Batch, start int) record {
	s.progress = progress{at: start, unclosed: -1, blank: true}
	r := record{start: uint32(start), first: uint32(len(b.cells))}
	r.empty = s.match(s.rowDelimiter, start) > 0
	last := len(s.Columns) - 1
	room := last // the cell that takes the rest
	if s.SplitSurplus {
		room = max(last, MaxColumns)
	}
	var restStart int
	var lastCell span
	onlyTrailing := true
	for i, more := 0, true; more; i++ {
		if i == room {
			restStart = s.at
		}
		var cell span
		cell, more = s.cell(b, &r, min(i, last))
		s.blank = s.blank && (i > 0 || more || cell.size&qualified == 0) && cell.isBlankIn(s.text)
		r.count++
		if i <= last {
			lastCell = cell
		} else {
			onlyTrailing = onlyTrailing && i <= last+s.Trailing && cell.size&^qualified == 0
		}
		if i <= room {
			b.cells = append(b.cells, cell)
		} else {
			b.cells[len(b.cells)-1] = between(restStart, s.cellEnd)
		}
	}
	if onlyTrailing && int(r.count) > len(s.Columns) {
		b.cells = append(b.cells[:int(r.first)+last], lastCell)
		r.count = uint32(len(s.Columns))
	}
	s.seen = max(s.seen, s.at)
	r.end = uint32(s.at)
	r.kept = uint32(len(b.cells)) - r.first
	switch count := int(r.count); {
	case s.rowDelimiter == "" && !s.ended:
		r.fault = max(r.fault, CutShort)
	case count < len(s.Columns):
		r.fault = max(r.fault, TooFewCells)
	case count > len(s.Columns):
		r.fault = max(r.fault, TooManyCells)
	}
	r.empty = r.empty && r.count == 1 && s.cellEnd == start
	return r
}

// cell scans a cell of column i with the delimiter after it, and reports whether the row goes on.
func (s *scanner) cell(b *Batch, r *record, i int) (cell span, more bool) {
	column := s.Columns[i]
	isLast := i == len(s.Columns)-1
	ends := delimiters{cell: column.Delimiter, row: s.rowDelimiter, isLast: isLast}
	if isLast {
		ends.cell = s.surplus
	} else if s.RunOn && (r.count > 0 || !r.empty || s.Blanks == KeepAll) { // an empty row that is left out must not run on
		ends.row = ""
	}
	if column.Width > 0 {
		return s.fixedCell(r, column.Width, ends)
	}
	if s.Spaced && r.count > 0 && strings.HasPrefix(s.text[s.at:], " ") && !s.isDelimiter(ends, s.at) {
		s.at++
	}
	start := s.at
	open := s.skipSpaces(ends, start)
	if column.Qualified && s.Qualifier != "" && strings.HasPrefix(s.text[open:], s.Qualifier) {
		if cell, closed := s.qualifiedCell(b, open, ends); closed {
			return cell, s.passDelimiter(ends)
		}
		if r.fault != BrokenQualifier {
			r.fault = BrokenQualifier
			r.broken = r.count
		}
	}
	if s.Escape != "" && s.seekEscaped(ends) {
		return s.unescape(b, ends, start, s.at, false), s.passDelimiter(ends)
	}
	s.seek(ends)
	cell = between(start, s.at)
	return cell, s.passDelimiter(ends)
}

// qualifiedCell scans to the delimiter after a cell that opens at open. If the cell does not close
// properly, it moves to the offset from which to go on as if it had no qualifiers.
func (s *scanner) qualifiedCell(b *Batch, open int, ends delimiters) (cell span, closed bool) {
	size := len(s.Qualifier)
	start := open + size
	end, isPlain := s.findClosing(ends, start)
	if end < 0 {
		s.at = len(s.text)
		s.unclosed = open
		return span{}, false
	}
	s.at = s.skipSpaces(ends, end+size)
	s.seen = max(s.seen, s.at)
	if s.at < len(s.text) && !s.isDelimiter(ends, s.at) {
		if s.find(s.rowDelimiter, start, end) >= 0 {
			s.at = start
		}
		return span{}, false
	}
	switch {
	case isPlain:
		cell = between(start, end)
	case s.Escape == "":
		cell = b.undouble(s.text[start:end], s.Qualifier)
	default:
		cell = s.unescape(b, ends, start, end, true)
	}
	cell.size |= qualified
	return cell, true
}

// findClosing returns the offset of the qualifier that closes a cell, or -1, and whether the cell is as it is written.
func (s *scanner) findClosing(ends delimiters, start int) (end int, isPlain bool) {
	if s.Escape != "" {
		return s.findClosingEscaped(ends, start)
	}
	size := len(s.Qualifier)
	isPlain = true
	for end = start; ; end += 2 * size {
		i := strings.Index(s.text[end:], s.Qualifier)
		if i < 0 {
			return -1, false
		}
		end += i
		if !strings.HasPrefix(s.text[end+size:], s.Qualifier) {
			return end, isPlain
		}
		isPlain = false
	}
}

// undouble adds content to b's text with each doubled qualifier made single.
func (b *Batch) undouble(content, qualifier string) span {
	start := len(b.text)
	for {
		i := strings.Index(content, qualifier)
		if i < 0 {
			b.text = append(b.text, content...)
			return between(start, len(b.text))
		}
		b.text = append(b.text, content[:i+len(qualifier)]...)
		content = content[i+2*len(qualifier):]
	}
}

// fixedCell scans width characters, or fewer if the row ends first.
func (s *scanner) fixedCell(r *record, width int, ends delimiters) (cell span, more bool) {
	ends.cell = ""
	start := s.at
	for width > 0 && s.at < len(s.text) && !s.isDelimiter(ends, s.at) {
		c, size := utf8.DecodeRuneInString(s.text[s.at:])
		s.at += size
		width--
		if s.WidthInBytes && size > 1 {
			width -= s.decoder.width(c) - 1
		}
	}
	full := s.at
	if ends.isLast && ends.row != "" {
		s.seek(ends)
		if s.at > full {
			r.fault = max(r.fault, TooManyCells)
		}
	}
	cell = between(start, s.at)
	s.cellEnd = s.at
	switch {
	case ends.isLast && ends.row == "":
		s.ended = width <= 0
		return cell, false
	case !ends.isLast && width <= 0:
		// A ragged column may be empty, but a fixed one is then missing.
		nextIsRagged := s.Columns[r.count+1].Width == 0
		if nextIsRagged || s.at < len(s.text) && !s.isDelimiter(ends, s.at) {
			return cell, true
		}
	}
	return cell, s.passDelimiter(ends)
}

// isBlankIn reports whether the cell has only white space. One that lies beyond text had a doubled qualifier
// or an escape.
func (c span) isBlankIn(text string) bool {
	end := int(c.start + c.size&^qualified)
	return end <= len(text) && IsBlank(text[c.start:end])
}

// IsBlank reports whether s has only spaces and control characters.
func IsBlank(s string) bool {
	for i := range len(s) {
		if s[i] > ' ' {
			return false
		}
	}
	return true
}
