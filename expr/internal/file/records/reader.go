package records

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// defaultBufferSize is small enough for a batch to stay in a core's cache.
const defaultBufferSize = 128 << 10

// Reader reads one file from its start to its end, for one goroutine at a time.
type Reader struct {
	layout  Layout
	decoder decoder
	scanner scanner
	quick   *quickScanner // nil if the layout is not of the common kind
	size    int

	rest      []byte // the start of the record that the last batch had no room for
	restASCII bool
	line      int // on which the next record starts
	toSkip    int
	err       error
}

// NewReader returns a Reader for a file, and reads nothing yet. A batch holds the records of about bufferSize
// bytes, or of defaultBufferSize for 0. The size never changes what is read. An error is an *Error.
func NewReader(file io.Reader, layout Layout, bufferSize int) (*Reader, error) {
	if err := layout.check(); err != nil {
		return nil, newError(BadLayout, 0, "%v", err)
	}
	page := codepage.Find(layout.CodePage)
	if page == nil && !IsUTF16(layout.CodePage) {
		return nil, newError(BadLayout, 0, "code page %d is not supported", layout.CodePage)
	}
	layout.Columns = slices.Clone(layout.Columns)
	layout.SkipDelimiter = cmp.Or(layout.SkipDelimiter, layout.last().Delimiter)
	r := &Reader{
		layout:  layout,
		decoder: decoder{file: file, codePage: layout.CodePage, page: page},
		size:    cmp.Or(max(bufferSize, 0), defaultBufferSize),
		line:    1,
		toSkip:  layout.Skip,
	}
	r.scanner = newScanner(&r.layout, &r.decoder)
	r.quick = newQuickScanner(&r.layout)
	return r, nil
}

// Read replaces the records of b with the next ones. It gives either at least one record and nil, or none
// and an error: io.EOF at the end, or else an *Error, which comes after all the records before it.
// Further calls return the same error. Once b has grown to size, Read allocates nothing.
func (r *Reader) Read(b *Batch) error {
	b.reset(&r.layout, r.size)
	b.text = append(b.text, r.rest...)
	b.ascii = r.restASCII || len(r.rest) == 0
	for r.err == nil {
		// Doubling keeps a long record from being scanned more than twice over.
		more := max(r.size, min(len(b.text), MaxRecordSize-len(b.text)))
		var ascii bool
		b.text, ascii = r.decoder.fill(b.text, more)
		b.ascii = b.ascii && ascii
		filled := len(b.text)
		rest := b.text[r.split(b):filled]
		if b.Len() > 0 || r.err != nil {
			r.rest = append(r.rest[:0], rest...)
			r.restASCII = b.ascii || wstr.IsASCII(view(rest))
		}
		if b.Len() > 0 {
			return nil
		}
		b.text = append(b.text[:0], rest...)
	}
	return r.err
}

// Recode lets Read go on after BadBytes, with the rest of the file in another code page that is not UTF-16.
func (r *Reader) Recode(page int) {
	if d := &r.decoder; d.problem == BadBytes && d.cause == nil {
		d.codePage = page
		d.page = codepage.Find(page)
		d.problem = 0
		r.err = nil
	}
}

// Mark returns the code page of the file's byte-order mark, or 0 if it has none. It is known after the first Read.
// A mark that contradicts the Layout is BadBytes, except that UTF-8's is dropped in every code page but UTF-16.
func (r *Reader) Mark() int { return r.decoder.mark }

// split adds the whole records of b's text to b, and returns where they end.
func (r *Reader) split(b *Batch) (at int) {
	s := &r.scanner
	s.text = view(b.text)
	hasEscapes := s.Escape != "" && strings.Contains(s.text, s.Escape)
	quick := r.quick != nil && !hasEscapes && r.quick.index(s.text)
	for at < len(s.text) {
		if quick && r.toSkip <= 0 {
			at, r.line = r.quick.scan(b, s.text, at, r.line)
			if at == len(s.text) {
				break
			}
		}
		if !r.next(b, at) {
			break
		}
		at = s.at
	}
	if r.err == nil && r.decoder.hasEnded() {
		r.err = io.EOF
		if d := &r.decoder; d.problem != 0 {
			line := r.line + countLines(s.text, at, len(s.text))
			r.err = &Error{d.problem, line, fmt.Sprintf("line %d %s", line, d.clause), d.cause}
		}
	}
	return at
}

// next reads or skips the row that starts at start, and reports whether the text has all of it.
func (r *Reader) next(b *Batch, start int) bool {
	s := &r.scanner
	first := len(b.cells)
	var found record
	if r.toSkip > 0 && r.layout.SkipDelimiter != "" {
		s.skipRow(start)
	} else {
		found = s.record(b, start)
	}
	if !r.isWhole(start) {
		b.cells = b.cells[:first]
		return false
	}
	switch {
	case r.toSkip > 0:
		r.toSkip--
		b.cells = b.cells[:first]
	case r.layout.Blanks == SkipEmpty && found.empty, r.layout.Blanks == SkipBlank && s.blank:
		b.cells = b.cells[:first]
	default:
		found.line = r.line
		b.records = append(b.records, found)
	}
	r.line += countLines(s.text, start, s.at)
	return true
}

// isWhole reports whether more text could not change the row just scanned. It sets the error if the row is one.
func (r *Reader) isWhole(start int) bool {
	s := &r.scanner
	open := s.unclosed >= 0
	switch tooLong := s.seen-start > MaxRecordSize; {
	case open && (tooLong || r.decoder.atEOF()):
		line := r.line + countLines(s.text, start, s.unclosed)
		r.err = newError(Unclosed, line, "line %d opens a cell with %s, which never closes", line, r.layout.Qualifier)
		if tooLong {
			r.err = newError(TooLong, line,
				"line %d opens a cell with %s, which does not close within the limit of %d MiB on a record",
				line, r.layout.Qualifier, MaxRecordSize>>20)
		}
		return false
	case tooLong:
		r.err = newError(TooLong, r.line, "the record on line %d is over the limit of %d MiB", r.line, MaxRecordSize>>20)
		return false
	case r.decoder.hasEnded():
		return s.ended || r.decoder.atEOF()
	}
	return s.seen+s.lookahead <= len(s.text)
}

// CountLines counts the line ends of text as Batch.Line does.
func CountLines(text string) int { return countLines(text, 0, len(text)) }

// countLines counts the line ends of text[from:to]. A CRLF counts where its LF is.
func countLines(text string, from, to int) int {
	lines := strings.Count(text[from:to], "\n")
	for {
		i := strings.IndexByte(text[from:to], '\r')
		if i < 0 {
			return lines
		}
		from += i + 1
		if !strings.HasPrefix(text[from:], "\n") {
			lines++
		}
	}
}
