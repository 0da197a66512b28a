package component

import (
	"encoding/binary"
	"io"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// textWriter writes the text of values in the encoding of a file.
type textWriter struct {
	w      io.Writer
	page   *codepage.Page // nil for UTF-16
	order  binary.AppendByteOrder
	buffer []byte
}

func newTextWriter(w io.Writer, codePage int) *textWriter {
	t := &textWriter{w: w, page: codepage.Find(codePage), order: binary.LittleEndian}
	if codePage == records.UTF16BE {
		t.order = binary.BigEndian
	}
	return t
}

func (t *textWriter) write(text string) error {
	t.buffer = t.buffer[:0]
	switch {
	case t.page == nil:
		for text != "" {
			unit, size := wstr.Unit(text)
			t.buffer = t.order.AppendUint16(t.buffer, uint16(unit))
			text = text[size:]
		}
	case wstr.IsASCII(text):
		t.buffer = append(t.buffer, text...)
	default:
		t.buffer = append(t.buffer, t.page.Encode(wstr.UTF8(text))...)
	}
	_, err := t.w.Write(t.buffer)
	return err
}
