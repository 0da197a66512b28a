package workbook

import (
	"bytes"
	"compress/flate"
	"io"
	"strings"
)

const (
	pageLength = 1024    // the strings in a page
	plainSize  = 1 << 20 // the bytes of the first pages, which are never packed
	stringEnd  = "\xFF"  // which no UTF-8 holds
)

// stringTable is the shared strings of a workbook, to which its cells refer by number.
//
// They can be most of a workbook, and any cell may refer to any of them, so none can be forgotten. But they are
// saved in the order of their first use. So the table reads them only as far as they are asked for, and packs each
// page that it leaves behind. A page that is asked for again stays unpacked, so that no order of cells is slow.
type stringTable struct {
	part  *scanner
	depth int  // of the element that holds the strings
	ended bool // whether the last page has been read
	pages []page

	text   []byte // the strings of the last page, each followed by stringEnd
	size   int    // the bytes of all pages, unpacked
	packer *flate.Writer
	packed bytes.Buffer
}

// page has one of its two fields set.
type page struct {
	strings []string
	packed  []byte
}

func (b *Book) openStrings() (*stringTable, error) {
	if b.sharedStrings == "" {
		return nil, damaged("it lacks its table of strings")
	}
	part, err := b.archive.scan(b.sharedStrings, maxStringsSize)
	if err != nil {
		return nil, err
	}
	t := &stringTable{part: part}
	t.ended = !part.next()
	t.depth = part.depth
	return t, part.err
}

func (t *stringTable) get(index int) (string, error) {
	number, offset := index/pageLength, index%pageLength
	for number >= len(t.pages) && !t.ended {
		if err := t.readPage(); err != nil {
			return "", err
		}
	}
	if number < len(t.pages) {
		p := &t.pages[number]
		if err := p.unpack(); err != nil {
			return "", err
		}
		if offset < len(p.strings) {
			return p.strings[offset], nil
		}
	}
	return "", damaged("a cell refers to string %d, which it does not have", index)
}

func (t *stringTable) readPage() error {
	if t.size > plainSize {
		if err := t.packLastPage(); err != nil {
			return err
		}
	}
	t.text = t.text[:0]
	var one []byte
	for count := 0; count < pageLength && !t.ended; {
		t.ended = !t.part.child(t.depth)
		if !t.ended && t.part.is("si") {
			one = t.part.appendRichText(one[:0])
			t.text = append(append(t.text, one...), stringEnd...)
			count++
		}
	}
	t.size += len(t.text)
	t.pages = append(t.pages, page{strings: splitPage(t.text)})
	return t.part.err
}

func (t *stringTable) packLastPage() (err error) {
	if t.packer == nil {
		t.packer, err = flate.NewWriter(nil, flate.BestSpeed)
		if err != nil {
			return err
		}
	}
	t.packed.Reset()
	t.packer.Reset(&t.packed)
	if _, err := t.packer.Write(t.text); err != nil {
		return err
	}
	if err := t.packer.Close(); err != nil {
		return err
	}
	t.pages[len(t.pages)-1] = page{packed: bytes.Clone(t.packed.Bytes())}
	return nil
}

func (p *page) unpack() error {
	if p.packed == nil {
		return nil
	}
	text, err := io.ReadAll(flate.NewReader(bytes.NewReader(p.packed)))
	*p = page{strings: splitPage(text)}
	return err
}

func splitPage(text []byte) []string {
	pieces := strings.Split(string(text), stringEnd)
	return pieces[:len(pieces)-1]
}
