package workbook

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding/unicode"
)

const (
	bufferSize = 64 << 10
	// maxTokenSize is the limit on one tag or text. Excel's own limit on a cell is 32,767 characters.
	maxTokenSize = 4 << 20
)

// scanner goes through the tags of an XML part. Unlike encoding/xml, it allocates nothing for them.
// It drops the prefixes of namespaces, so that all spellings of a workbook read alike.
//
// After the first error it finds no more tags and no more text, so callers check err once, at their end.
type scanner struct {
	in  *bufio.Reader
	err error

	// The current tag. Its bytes last until the next call of next or appendText.
	name       []byte
	attributes []byte
	closing    bool // as in </a>
	empty      bool // as in <a/>

	depth    int    // the number of open elements, with that of the current tag
	inTag    bool   // whether the < of the next tag has been read
	overflow []byte // a token that does not lie in one piece in the buffer
}

func newScanner(part io.Reader) *scanner {
	s := &scanner{in: bufio.NewReaderSize(part, bufferSize)}
	mark, err := s.in.Peek(2)
	if err != nil {
		s.fail(err)
	}
	if string(mark) == "\xFF\xFE" || string(mark) == "\xFE\xFF" {
		decoder := unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder()
		s.in = bufio.NewReaderSize(decoder.Reader(s.in), bufferSize)
	}
	return s
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = explain(err)
	}
}

// is reports whether the current tag opens an element of that name.
func (s *scanner) is(name string) bool { return !s.closing && string(s.name) == name }

// next moves to the next tag. It is false at the end of the part, and after an error.
func (s *scanner) next() bool {
	if s.empty || s.closing {
		s.depth--
		s.empty = false
		s.closing = false
	}
	for s.err == nil {
		if !s.inTag && !s.skipText() {
			return false
		}
		s.inTag = false
		tag := s.readThrough('>')
		switch {
		case s.err != nil:
		case tag[0] == '!' || tag[0] == '?':
			s.finishMarkup(tag)
		default:
			s.setTag(tag)
			return s.err == nil
		}
	}
	return false
}

// child moves to the next opening tag directly inside the element at depth. It is false once that has ended.
func (s *scanner) child(depth int) bool {
	if s.depth == depth && s.empty {
		return false
	}
	for s.next() {
		if s.closing && s.depth == depth {
			return false
		}
		if !s.closing && s.depth == depth+1 {
			return true
		}
	}
	return false
}

// skipText reads through the next <, and reports whether there is one.
func (s *scanner) skipText() bool {
	for {
		_, err := s.in.ReadSlice('<')
		switch {
		case err == nil:
			return true
		case errors.Is(err, bufio.ErrBufferFull):
		case errors.Is(err, io.EOF) && s.depth == 0:
			return false
		default:
			s.fail(err)
			return false
		}
	}
}

// readThrough returns the bytes up to and with the next delimiter.
func (s *scanner) readThrough(delimiter byte) []byte {
	token, err := s.in.ReadSlice(delimiter)
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		return s.extend(token, delimiter)
	case err != nil:
		s.fail(err)
	}
	return token
}

// extend returns a token with what follows it, through the next delimiter.
func (s *scanner) extend(token []byte, delimiter byte) []byte {
	if len(s.overflow) == 0 || &token[0] != &s.overflow[0] {
		s.overflow = append(s.overflow[:0], token...)
	}
	for s.fits(s.overflow) {
		more, err := s.in.ReadSlice(delimiter)
		s.overflow = append(s.overflow, more...)
		if err == nil {
			break
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			s.fail(err)
		}
	}
	return s.overflow
}

// fits reports whether the scan may go on with a token of this size.
func (s *scanner) fits(token []byte) bool {
	if len(token) > maxTokenSize {
		s.fail(limitError("a cell or a tag of the workbook is longer than the limit of %d MB", maxTokenSize>>20))
	}
	return s.err == nil
}

// finishMarkup reads the rest of a comment, an instruction or a CDATA section, and returns the text of the last.
func (s *scanner) finishMarkup(start []byte) []byte {
	const cdata = "![CDATA["
	var end string
	switch {
	case start[0] == '?':
		end = "?>"
	case bytes.HasPrefix(start, []byte("!--")):
		end = "-->"
	case bytes.HasPrefix(start, []byte(cdata)):
		end = "]]>"
	default:
		s.fail(damaged("its XML declares a document type"))
	}
	markup := start
	for s.err == nil && !bytes.HasSuffix(markup, []byte(end)) {
		markup = s.extend(markup, '>')
	}
	if s.err != nil || end != "]]>" {
		return nil
	}
	return markup[len(cdata) : len(markup)-len(end)]
}

// setTag makes the bytes from after a < through the first > the current tag.
func (s *scanner) setTag(tag []byte) {
	quote := openQuote(tag, 0)
	for quote != 0 && s.err == nil { // that > was in the value of an attribute
		checked := len(tag)
		tag = s.extend(tag, '>')
		quote = openQuote(tag[checked:], quote)
	}
	tag = tag[:len(tag)-1]
	s.closing = len(tag) > 0 && tag[0] == '/'
	if s.closing {
		tag = tag[1:]
	} else {
		s.depth++
		s.empty = len(tag) > 0 && tag[len(tag)-1] == '/'
	}
	if s.depth == 0 {
		s.fail(damaged("its XML closes an element that is not open"))
	}
	start, end := 0, 0
	for ; end < len(tag) && tag[end] > ' ' && tag[end] != '/'; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	s.name, s.attributes = tag[start:end], tag[end:]
}

// openQuote returns the quote that is open after text, given the one that was open before it. Zero is none.
func openQuote(text []byte, quote byte) byte {
	for _, c := range text {
		if c == quote {
			quote = 0
		} else if quote == 0 && (c == '"' || c == '\'') {
			quote = c
		}
	}
	return quote
}

// cutAttribute returns the first of some attributes, without its prefix. The name is empty if there is none.
func cutAttribute(attributes []byte) (name, value, rest []byte) {
	start, end := 0, 0
	for i, c := range attributes {
		switch {
		case c == '"' || c == '\'':
			value = attributes[i+1:]
			size := bytes.IndexByte(value, c)
			if size < 0 {
				return nil, nil, nil
			}
			return attributes[start:end], value[:size], value[size+1:]
		case c > ' ' && c != '=' && c != ':':
			if end != i {
				start = i
			}
			end = i + 1
		case c == ':' && string(attributes[start:end]) == "xmlns":
			end = i + 1 // or xmlns:r would pass for r
		}
	}
	return nil, nil, nil
}

// attribute returns a value of the current tag as it is written, or nil.
func (s *scanner) attribute(wanted string) []byte {
	for name, value, rest := cutAttribute(s.attributes); len(name) > 0; name, value, rest = cutAttribute(rest) {
		if string(name) == wanted {
			return value
		}
	}
	return nil
}

// textAttribute returns a value of the current tag with its escapes resolved, or "".
func (s *scanner) textAttribute(name string) string {
	return string(unescapeUnits(s.appendUnescaped(nil, s.attribute(name))))
}

// appendText appends the text that follows the current opening tag, up to the next tag.
func (s *scanner) appendText(dst []byte) []byte {
	for !s.empty && s.fits(dst) {
		text := s.readThrough('<')
		if s.err != nil {
			break
		}
		dst = s.appendUnescaped(dst, text[:len(text)-1])
		following, err := s.in.Peek(1)
		if err != nil {
			s.fail(err)
			break
		}
		if following[0] != '!' && following[0] != '?' {
			s.inTag = true
			break
		}
		markup := s.readThrough('>')
		if s.err == nil {
			dst = append(dst, s.finishMarkup(markup)...)
		}
	}
	return dst
}

// drain reads to the end of the part, which is where the archive's checksum is compared.
func (s *scanner) drain() {
	if _, err := io.Copy(io.Discard, s.in); err != nil {
		s.fail(err)
	}
}
