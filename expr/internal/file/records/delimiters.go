package records

import "strings"

// delimiters are the two strings that may end a cell. Either may be "", which matches nowhere.
type delimiters struct {
	cell, row string
	isLast    bool // whether the cell is in the last column
}

// match returns the size of delimiter if it stands at that offset, or else 0.
func (s *scanner) match(delimiter string, at int) int {
	mark, endsLine := strings.CutSuffix(delimiter, LineEnd)
	rest, found := strings.CutPrefix(s.text[at:], mark)
	switch {
	case !found:
		return 0
	case !endsLine, rest == "":
		return len(mark)
	case strings.HasPrefix(rest, "\r\n"):
		return len(mark) + 2
	case rest[0] == '\n' || rest[0] == '\r':
		return len(mark) + 1
	}
	return 0
}

// find returns the first offset of delimiter in text[from:to], or -1.
func (s *scanner) find(delimiter string, from, to int) int {
	mark := strings.TrimSuffix(delimiter, LineEnd)
	for delimiter != "" {
		var i int
		if mark == "" {
			i = strings.IndexAny(s.text[from:to], "\r\n")
		} else {
			i = strings.Index(s.text[from:to], mark)
		}
		if i < 0 {
			break
		}
		if s.match(delimiter, from+i) > 0 {
			return from + i
		}
		from += i + 1
	}
	return -1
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

// skipSpaces returns the offset after the spaces and tabs at at, if the layout allows them around qualifiers.
func (s *scanner) skipSpaces(ends delimiters, at int) int {
	for s.LooseQualifiers && at < len(s.text) && (s.text[at] == ' ' || s.text[at] == '\t') && !s.isDelimiter(ends, at) {
		at++
	}
	return at
}
