package records

import "strings"

// The letters that stand for control characters after an Escape, and those characters.
const (
	escapedLetters  = "nrt0"
	escapedControls = "\n\r\t\x00"
)

// escapeAt returns the size of an escape that starts at that offset, and the text that it stands for.
// The size is 0 if there is none: before any other text, the Escape is data.
func (s *scanner) escapeAt(ends delimiters, at int) (size int, meaning string) {
	if !strings.HasPrefix(s.text[at:], s.Escape) {
		return 0, ""
	}
	at += len(s.Escape)
	for _, mark := range [...]string{s.Escape, s.Qualifier, ends.cell, ends.row} {
		if n := s.match(mark, at); n > 0 {
			return len(s.Escape) + n, s.text[at : at+n]
		}
	}
	if s.EscapesLetters && at < len(s.text) {
		if i := strings.IndexByte(escapedLetters, s.text[at]); i >= 0 {
			return len(s.Escape) + 1, escapedControls[i : i+1]
		}
	}
	return 0, ""
}

// seekEscaped is seek for a layout with an Escape. It reports whether it passed any escape.
func (s *scanner) seekEscaped(ends delimiters) (escaped bool) {
	for s.at < len(s.text) && !s.isDelimiter(ends, s.at) {
		size, _ := s.escapeAt(ends, s.at)
		escaped = escaped || size > 0
		s.at += max(size, 1)
	}
	return escaped
}

// findClosingEscaped is findClosing for a layout with an Escape.
func (s *scanner) findClosingEscaped(ends delimiters, start int) (end int, isPlain bool) {
	isPlain = true
	for at := start; at < len(s.text); {
		size, _ := s.specialAt(ends, at)
		if size == 0 && strings.HasPrefix(s.text[at:], s.Qualifier) {
			return at, isPlain
		}
		isPlain = isPlain && size == 0
		at += max(size, 1)
	}
	return -1, false
}

// specialAt is escapeAt within qualifiers, where a doubled qualifier is an escape too.
func (s *scanner) specialAt(ends delimiters, at int) (size int, meaning string) {
	rest, isQualifier := strings.CutPrefix(s.text[at:], s.Qualifier)
	if isQualifier && strings.HasPrefix(rest, s.Qualifier) {
		return 2 * len(s.Qualifier), s.Qualifier
	}
	return s.escapeAt(ends, at)
}

// unescape adds what a cell stands for to b's text. A cell with an escape is as literal as one in
// qualifiers, so it counts as qualified.
func (s *scanner) unescape(b *Batch, ends delimiters, from, to int, inQualifiers bool) span {
	start := len(b.text)
	for at := from; at < to; {
		size, meaning := s.escapeAt(ends, at)
		if inQualifiers {
			size, meaning = s.specialAt(ends, at)
		}
		if size == 0 {
			size = 1
			meaning = s.text[at : at+1]
		}
		b.text = append(b.text, meaning...)
		at += size
	}
	cell := between(start, len(b.text))
	cell.size |= qualified
	return cell
}
