package records

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

var marks = [...]struct {
	codePage    int
	bytes, name string
}{
	{codepage.UTF8, "\xEF\xBB\xBF", "UTF-8"},
	{UTF16LE, "\xFF\xFE", "UTF-16LE"},
	{UTF16BE, "\xFE\xFF", "UTF-16BE"},
}

const longestMark = 3

// MarkOf returns the code page whose byte-order mark a file starts with, and the mark's size, or two zeros.
func MarkOf(start []byte) (codePage, size int) {
	for _, m := range marks {
		if strings.HasPrefix(view(start), m.bytes) {
			return m.codePage, len(m.bytes)
		}
	}
	return 0, 0
}

// IsUTF16 reports whether a code page is UTF-16, in either byte order.
func IsUTF16(codePage int) bool { return codePage == UTF16LE || codePage == UTF16BE }

// decoder turns a stream of bytes into UTF-8.
type decoder struct {
	file     io.Reader
	codePage int
	page     *codepage.Page // nil for UTF-16
	mark     int
	started  bool
	pending  []byte // read but not yet decoded, such as half a character

	drained bool    // whether the file has no more bytes
	problem Problem // why there is no more text, if the file goes on
	clause  string  // the problem's message, to follow "line 7"
	cause   error
}

// fill reads about size bytes, appends their text to dst, and reports whether that is ASCII.
func (d *decoder) fill(dst []byte, size int) (out []byte, ascii bool) {
	if !d.started {
		d.readMark()
	}
	start := len(dst)
	dst = append(dst, d.pending...)
	dst = d.read(dst, size)
	fresh := dst[start:]
	if d.page != nil && wstr.IsASCII(view(fresh)) {
		d.pending = d.pending[:0]
		return dst, true
	}
	var ok bool
	if d.codePage == codepage.UTF8 { // decodes to itself, so it can stay where it lies
		var used int
		dst, used, ok = d.page.AppendDecoded(dst[:start], fresh, d.atEOF())
		d.pending = append(d.pending[:0], fresh[used:]...)
	} else {
		dst, ok = d.transcode(dst[:start], fresh)
		ascii = d.page == nil && wstr.IsASCII(view(dst[start:]))
	}
	if !ok {
		d.rejectPending()
	}
	return dst, ascii
}

func (d *decoder) hasEnded() bool { return d.drained || d.problem != 0 }

func (d *decoder) atEOF() bool { return d.drained && d.problem == 0 }

func (d *decoder) fail(problem Problem, format string, args ...any) {
	d.problem = problem
	d.clause = fmt.Sprintf(format, args...)
}

func (d *decoder) rejectPending() {
	name := EncodingName(d.codePage)
	if d.page == nil && len(d.pending) > 1 {
		d.fail(BadBytes, "has the bytes % X, which are not %s", d.pending[:2], name)
	} else {
		d.fail(BadBytes, "has the byte %02X, which is not %s", d.pending[0], name)
	}
}

// read fills the whole size if it can, so that batches do not depend on how the file hands out its bytes.
func (d *decoder) read(dst []byte, size int) []byte {
	dst = slices.Grow(dst, size)
	for end := len(dst) + size; len(dst) < end && !d.hasEnded(); {
		n, err := d.file.Read(dst[len(dst):end])
		dst = dst[:len(dst)+n]
		d.drained = err != nil
		if d.drained && !errors.Is(err, io.EOF) {
			d.cause = err
			d.fail(Unreadable, "cannot be read: %v", err)
		}
	}
	return dst
}

func (d *decoder) readMark() {
	start := d.read(nil, longestMark)
	mark, size := MarkOf(start)
	d.started = true
	d.mark = mark
	d.pending = start[size:]
	if mark != 0 && mark != d.codePage && (IsUTF16(mark) || IsUTF16(d.codePage)) {
		d.pending = nil
		d.fail(BadBytes, "starts with the byte-order mark of %s, so the file is not %s",
			EncodingName(mark), EncodingName(d.codePage))
	}
}

// transcode appends the text of src, which may lie in dst's spare capacity, and keeps what is left of it.
func (d *decoder) transcode(dst, src []byte) (out []byte, ok bool) {
	src = append(d.pending[:0], src...)
	var used int
	if d.page == nil {
		out, used, ok = appendUTF16(dst, src, d.codePage == UTF16BE, d.atEOF())
	} else {
		out, used, ok = d.page.AppendDecoded(dst, src, d.atEOF())
	}
	d.pending = src[:copy(src, src[used:])]
	return out, ok
}

func appendUTF16(dst, src []byte, bigEndian, atEOF bool) (out []byte, used int, ok bool) {
	high, low := 1, 0
	if bigEndian {
		high, low = 0, 1
	}
	unit := func(at int) rune { return rune(src[at+high])<<8 | rune(src[at+low]) }
	for ; used+2 <= len(src); used += 2 {
		r := unit(used)
		if utf16.IsSurrogate(r) {
			if used+4 > len(src) {
				break
			}
			r = utf16.DecodeRune(r, unit(used+2))
			if r == utf8.RuneError {
				return dst, used, false
			}
			used += 2
		}
		dst = utf8.AppendRune(dst, r)
	}
	return dst, used, used == len(src) || !atEOF
}

// width returns the bytes that r takes in the file, or its units if that is UTF-16.
func (d *decoder) width(r rune) int {
	if d.page == nil {
		return utf16.RuneLen(r)
	}
	return max(d.page.Width(r), 1)
}
