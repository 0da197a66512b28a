package records

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// quickScanner splits the plain records of the common layout: a delimiter and a qualifier of one byte
// each, and a record to a line. It first lists the bytes that can matter, eight at a step, and then
// looks only at those. Any record that is out of the ordinary it leaves to the scanner.
type quickScanner struct {
	columns   int
	delimiter byte
	qualifier byte // absent if there is none
	crlf, lf  bool // which line ends are row delimiters
	cr        bool
	offsets   []uint32 // of each delimiter, qualifier and byte up to CR; the last is a line end
	next      int      // the first of offsets that was not yet passed
}

const (
	absent       = 0xFF    // is in no UTF-8
	largestIndex = 4 << 20 // a longer text is nearly all one record, and not worth the memory of a list
	blockSize    = 64
	eachByte     = 0x0101010101010101
)

// newQuickScanner returns nil if the layout is not of the common kind.
func newQuickScanner(l *Layout) *quickScanner {
	row := l.last().Delimiter
	q := &quickScanner{
		columns:   len(l.Columns),
		delimiter: absent,
		qualifier: absent,
		crlf:      row == LineEnd || row == "\r\n",
		lf:        row == LineEnd || row == "\n",
		cr:        row == LineEnd || row == "\r",
	}
	if !q.crlf && !q.lf && !q.cr || l.Spaced || !hasPlainColumns(l) {
		return nil
	}
	first := l.Columns[0]
	if q.columns > 1 {
		q.delimiter = first.Delimiter[0]
	}
	if first.Qualified && l.Qualifier != "" {
		q.qualifier = l.Qualifier[0]
		if !isPlainMark(l.Qualifier) || q.qualifier == q.delimiter {
			return nil
		}
	}
	return q
}

// hasPlainColumns reports whether all the columns are written alike, with a delimiter of one byte.
func hasPlainColumns(l *Layout) bool {
	first := l.Columns[0]
	for i, c := range l.Columns {
		if c.Width != 0 || c.Qualified != first.Qualified && l.Qualifier != "" {
			return false
		}
		if i < len(l.Columns)-1 && (c.Delimiter != first.Delimiter || !isPlainMark(c.Delimiter)) {
			return false
		}
	}
	return true
}

func isPlainMark(s string) bool { return len(s) == 1 && s[0] < utf8.RuneSelf && s != "\r" && s != "\n" }

// index lists the offsets that matter in the whole lines of text, and reports whether there are any.
func (q *quickScanner) index(text string) bool {
	if len(text) > largestIndex {
		return false
	}
	text = strings.TrimSuffix(text, "\r") // an LF may follow
	rest := unsafe.Slice(unsafe.StringData(text), strings.LastIndexAny(text, "\r\n")+1)
	// An absent byte becomes DEL, and like a tab that is listed in vain.
	delimiter := eachByte * uint64(q.delimiter&0x7F)
	qualifier := eachByte * uint64(q.qualifier&0x7F)
	offsets := q.offsets[:0]
	for base := uint32(0); len(rest) > 0; base += blockSize {
		var found uint64
		if len(rest) >= blockSize {
			found = matchBlock((*[blockSize]byte)(rest), delimiter, qualifier)
			rest = rest[blockSize:]
		} else {
			var padded [blockSize]byte
			size := copy(padded[:], rest)
			found = matchBlock(&padded, delimiter, qualifier) & (1<<size - 1)
			rest = nil
		}
		from := len(offsets)
		count := bits.OnesCount64(found)
		offsets = slices.Grow(offsets, count)[:from+count]
		fresh := offsets[from:]
		for i := range fresh {
			fresh[i] = base + lowestBit(found)
			found &= found - 1
		}
	}
	q.offsets = offsets
	q.next = 0
	return len(offsets) > 0
}

// lowestBit is bits.TrailingZeros64, whose instruction takes several times as long on AMD's processors.
func lowestBit(word uint64) uint32 { return uint32(bits.OnesCount64((word - 1) &^ word)) }

// matchBlock returns a bit for each byte that is one of the two repeated bytes, or a control character up to CR.
func matchBlock(block *[blockSize]byte, a, b uint64) uint64 {
	return matchWord(block[0:], a, b) | matchWord(block[8:], a, b)<<8 |
		matchWord(block[16:], a, b)<<16 | matchWord(block[24:], a, b)<<24 |
		matchWord(block[32:], a, b)<<32 | matchWord(block[40:], a, b)<<40 |
		matchWord(block[48:], a, b)<<48 | matchWord(block[56:], a, b)<<56
}

func matchWord(bytes []byte, a, b uint64) uint64 {
	const lowBits, gather = 0x7F * eachByte, 0x0002040810204081
	word := binary.LittleEndian.Uint64(bytes)
	// Each sum carries into a byte's top bit unless that byte matches.
	low := word & lowBits
	other := ((low^a)+lowBits)&((low^b)+lowBits)&(low+(0x7F-'\r')*eachByte) | word
	return ^(other | lowBits) * gather >> 56
}

// scan adds records to b from the offset at until one is not plain, and returns that one's offset and line.
func (q *quickScanner) scan(b *Batch, text string, at, line int) (nextAt, nextLine int) {
	for q.next < len(q.offsets) && int(q.offsets[q.next]) < at {
		q.next++
	}
	for q.next < len(q.offsets) {
		first := len(b.cells)
		b.cells = slices.Grow(b.cells, q.columns)
		cells := b.cells[first : first+q.columns]
		passed := q.splitLine(text, q.offsets[q.next:], cells, uint32(at))
		if passed == 0 || q.isBlankLine(text, at, cells) {
			break
		}
		end := int(q.offsets[q.next+passed-1]) + 1
		switch c := text[end-1]; {
		case c == '\r' && strings.HasPrefix(text[end:], "\n"):
			if !q.crlf {
				return at, line
			}
			end++
			passed++
		case c == '\n' && q.lf, c == '\r' && q.cr:
		default:
			return at, line
		}
		b.cells = b.cells[:first+q.columns]
		b.records = append(b.records, record{
			line:  line,
			start: uint32(at),
			end:   uint32(end),
			first: uint32(first),
			kept:  uint32(q.columns),
			count: uint32(q.columns),
		})
		at = end
		line++
		q.next += passed
	}
	return at, line
}

// splitLine fills cells from the line at start. It returns how many offsets that took, of which the last is
// the one after the last cell, or 0 if the line is short or has a qualifier that is not simply around a cell.
func (q *quickScanner) splitLine(text string, offsets []uint32, cells []span, start uint32) (passed int) {
	delimiter, qualifier := q.delimiter, q.qualifier
	after := delimiter
	for i := range cells {
		if after != delimiter {
			return 0
		}
		end := offsets[passed]
		passed++
		cells[i] = span{start, end - start}
		after = text[end]
		if after == qualifier {
			closing := offsets[passed]
			passed++
			for text[closing] == delimiter {
				closing = offsets[passed]
				passed++
			}
			if end != start || text[closing] != qualifier || offsets[passed] != closing+1 {
				return 0
			}
			cells[i] = span{start + 1, (closing - start - 1) | qualified}
			end = closing + 1
			after = text[end]
			passed++
		}
		start = end + 1
	}
	return passed
}

// isBlankLine reports whether the cells of the line at start hold only white space.
func (q *quickScanner) isBlankLine(text string, start int, cells []span) bool {
	if c := text[start]; c > ' ' && c != q.delimiter && cells[0].size&qualified == 0 {
		return false
	}
	for _, cell := range cells {
		if !cell.isBlankIn(text) {
			return false
		}
	}
	return true
}
