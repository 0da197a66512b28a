package workbook

import (
	"bytes"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// maxRowSize is the limit on the text that the cells of one row hold themselves, in bytes.
const maxRowSize = 64 << 20

// Rows goes through those rows of an area that have a value in it. It needs no closing.
type Rows struct {
	book    *Book
	area    Area
	sheet   *scanner     // which also holds the first error
	depth   int          // of the element that holds the rows
	strings *stringTable // opened at the first cell that needs it
	ended   bool

	number int
	cells  []Cell
	size   int    // the bytes that the row's cells hold
	value  []byte // the saved value of the current cell

	merged      int
	firstMerged string
}

// Rows starts to read an area.
func (b *Book) Rows(area Area) (*Rows, error) {
	found, ok := b.sheetNamed(area.Sheet)
	if !ok {
		return nil, b.unknownName(area.Sheet)
	}
	s, err := b.archive.scan(found.part, maxSheetSize)
	if err != nil {
		return nil, err
	}
	for s.next() {
		if s.is("sheetData") {
			return &Rows{book: b, area: area, sheet: s, depth: s.depth}, nil
		}
	}
	s.fail(damaged("the sheet %s lacks its list of rows", phrase.Quote(found.name)))
	return nil, s.err
}

// Next moves to the next row. It is false at the end, and after an error.
func (r *Rows) Next() bool {
	for !r.ended && r.sheet.child(r.depth) {
		if !r.sheet.is("row") {
			continue
		}
		r.readRow()
		if r.sheet.err != nil || r.area.Bottom != 0 && r.number > r.area.Bottom {
			r.ended = true
		} else if len(r.cells) > 0 {
			return true
		}
	}
	if !r.ended {
		r.ended = true
		r.readEnd()
	}
	return false
}

// Number returns the number of the current row in its sheet, from 1.
func (r *Rows) Number() int { return r.number }

// Cells returns the cells of the current row from left to right, without the empty ones.
// The slice lasts until the next call of Next, and the strings in it for ever.
func (r *Rows) Cells() []Cell { return r.cells }

// Err returns the error that ended the rows, if any.
func (r *Rows) Err() error { return r.sheet.err }

// Merged returns the number of merged areas in the sheet, and the first of them, such as A1:C1. The value of
// each is in its first cell. A sheet lists them after its rows, so they are known only once all of those are read.
func (r *Rows) Merged() (count int, first string) { return r.merged, r.firstMerged }

// readEnd reads what follows the rows. That also checks that the parts have come whole.
func (r *Rows) readEnd() {
	for r.sheet.next() {
		if !r.sheet.is("mergeCell") {
			continue
		}
		if r.merged == 0 {
			r.firstMerged = r.sheet.textAttribute("ref")
		}
		r.merged++
	}
	if r.strings != nil && r.sheet.err == nil {
		r.strings.part.drain()
		r.sheet.err = r.strings.part.err
	}
}

// readRow reads the current element. A row or a cell that does not say where it is follows the one before.
func (r *Rows) readRow() {
	s := r.sheet
	previous := r.number
	r.number++
	if stated := s.attribute("r"); stated != nil {
		r.number, _ = parseIndex(stated)
	}
	r.cells = r.cells[:0]
	r.size = 0
	column := 0
	for s.child(r.depth + 1) {
		if !s.is("c") {
			continue
		}
		tag := parseCellTag(s.attributes)
		if tag.column == 0 {
			tag.column = column + 1
		}
		if column == 0 && tag.row != 0 {
			r.number = tag.row
		}
		if tag.column <= column || tag.column > maxColumns || tag.row != 0 && tag.row != r.number {
			s.fail(damaged("the cells of row %d are out of order", r.number))
		}
		column = tag.column
		if r.area.holds(r.number, column) {
			r.readCell(tag)
		}
	}
	if r.number <= previous {
		s.fail(damaged("the rows after row %d are out of order", previous))
	}
}

// cellType is how the value of a cell is saved.
type cellType uint8

const (
	savedNumber cellType = iota
	savedShared          // as the number of a shared string
	savedText
	savedBool
	savedError
	savedISO
	savedUnknown
)

// cellTag is the attributes of a cell.
type cellTag struct {
	row, column int // both 0 if they are not stated; the column is -1 if it cannot be read
	style       int
	saved       cellType
}

func parseCellTag(attributes []byte) cellTag {
	var tag cellTag
	for name, value, rest := cutAttribute(attributes); len(name) > 0; name, value, rest = cutAttribute(rest) {
		switch string(name) {
		case "r":
			var ok bool
			tag.row, tag.column, ok = parseReference(value)
			if !ok {
				tag.column = -1
			}
		case "s":
			tag.style, _ = parseIndex(value)
		case "t":
			tag.saved = parseCellType(value)
		}
	}
	return tag
}

func parseCellType(name []byte) cellType {
	switch string(name) {
	case "n", "":
		return savedNumber
	case "s":
		return savedShared
	case "str", "inlineStr":
		return savedText
	case "b":
		return savedBool
	case "e":
		return savedError
	case "d":
		return savedISO
	}
	return savedUnknown
}

// readCell reads the current element, and adds it to the row unless it is empty.
func (r *Rows) readCell(tag cellTag) {
	s := r.sheet
	var hasFormula, hasValue bool
	for s.child(r.depth + 2) {
		switch string(s.name) {
		case "f":
			hasFormula = true
		case "v":
			r.value = s.appendString(r.value[:0])
			if tag.saved != savedText {
				r.value = bytes.TrimSpace(r.value)
			}
			hasValue = len(r.value) > 0 || tag.saved == savedText
		case "is":
			r.value = s.appendRichText(r.value[:0])
			tag.saved = savedText
			hasValue = true
		}
	}
	if s.err != nil || !hasValue && !hasFormula {
		return
	}
	cell := Cell{Kind: Unsaved}
	if hasValue {
		cell, s.err = r.decode(tag)
		r.size += len(r.value)
	}
	if r.size > maxRowSize {
		s.fail(limitError("row %d is longer than the limit of %d MB", r.number, maxRowSize>>20))
	}
	cell.Column = tag.column
	r.cells = append(r.cells, cell)
}

// decode returns what the saved value of the current cell means.
func (r *Rows) decode(tag cellTag) (Cell, error) {
	var f format
	if tag.style < len(r.book.formats) {
		f = r.book.formats[tag.style]
	}
	switch tag.saved {
	case savedNumber:
		if cell, ok := numberCell(r.value, f, r.book.from1904); ok {
			return cell, nil
		}
	case savedShared:
		if index, ok := parseIndex(r.value); ok {
			text, err := r.sharedString(index)
			return Cell{Kind: Text, Text: text}, err
		}
	case savedText:
		return Cell{Kind: Text, Text: string(r.value)}, nil
	case savedBool:
		switch string(r.value) {
		case "1", "true":
			return Cell{Kind: Bool, Number: 1}, nil
		case "0", "false":
			return Cell{Kind: Bool}, nil
		}
	case savedError:
		return Cell{Kind: Error, Text: string(r.value)}, nil
	case savedISO:
		return isoCell(string(r.value), f), nil
	}
	return Cell{}, damaged("the cell %s holds %s, which is not of the type that it states",
		Reference(r.number, tag.column), phrase.Quote(string(r.value)))
}

func (r *Rows) sharedString(index int) (text string, err error) {
	if r.strings == nil {
		r.strings, err = r.book.openStrings()
		if err != nil {
			return "", err
		}
	}
	return r.strings.get(index)
}
