package records

import "strings"

// delimiters are the two strings that may end a cell. Either may be "", which matches nowhere.
type delimiters struct {
	cell, row string
	isLast    bool // whether the cell is in the last column
}

// match returns the size of delimiter if it stands at that offset, or else 0.
func (s *scanner) match(delimiter string, at int) int {
	rest := s.text[at:]
	switch {
	case delimiter != LineEnd:
		if strings.HasPrefix(rest, delimiter) {
			return len(delimiter)
		}
	case strings.HasPrefix(rest, "\r\n"):
		return 2
	case rest != "" && (rest[0] == '\n' || rest[0] == '\r'):
		return 1
	}
	return 0
}

// find returns the first offset of delimiter in text[from:to], or -1.
func (s *scanner) find(delimiter string, from, to int) int {
	i := -1
	if delimiter == LineEnd {
		i = strings.IndexAny(s.text[from:to], "\r\n")
	} else if delimiter != "" {
		i = strings.Index(s.text[from:to], delimiter)
	}
	if i < 0 {
		return -1
	}
	return from + i
}

func (s *scanner) isDelimiter(ends delimiters, at int) bool {
	return s.stops[s.text[at]] && (s.match(ends.cell, at) > 0 || s.match(ends.row, at) > 0)
}

// seek moves to the next delimiter, or to the end of the text.
func (s *scanner) seek(ends delimiters) {
	text, at := s.text, s.at
	for at < len(text) && (!s.stops[text[at]] || !s.isDelimiter(ends, at)) {
		at++
	}
	s.at = at
}

// passDelimiter moves past the delimiter that comes next, and reports whether the row goes on after it.
// Where both match, the longer counts; if they are as long, a row ends only in its last column.
func (s *scanner) passDelimiter(ends delimiters) (more bool) {
	cell, row := s.match(ends.cell, s.at), s.match(ends.row, s.at)
	s.cellEnd = s.at
	s.at += max(cell, row)
	s.ended = row > cell || row > 0 && row == cell && ends.isLast
	return cell > 0 && !s.ended
}

// skipSpaces returns the offset after the spaces at at, if the layout allows spaces around qualifiers.
func (s *scanner) skipSpaces(ends delimiters, at int) int {
	for s.LooseQualifiers && at < len(s.text) && s.text[at] == ' ' && !s.isDelimiter(ends, at) {
		at++
	}
	return at
}
