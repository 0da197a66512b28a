package overlay

import (
	"bytes"
	"cmp"
	"io/fs"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
)

// opener returns a function that opens c as it is now.
func (c content) opener(files fs.FS, path string) func() (fs.File, error) {
	if c.local != "" && len(c.written) == 0 {
		return func() (fs.File, error) { return inputs.OpenFile(files, c.local) }
	}
	return func() (fs.File, error) {
		data, err := c.bytes(files)
		if err != nil {
			return nil, err
		}
		return memoryFile{bytes.NewReader(data), path}, nil
	}
}

func (c content) bytes(files fs.FS) ([]byte, error) {
	if c.local == "" {
		return c.written, nil
	}
	start, err := fs.ReadFile(files, c.local)
	return append(start, c.written...), err
}

// Text returns all that a written file holds.
func (f *Files) Text(change Change) (string, error) {
	data, err := change.content.bytes(f.disk.files)
	if err != nil {
		return "", inputError("", "the file %s cannot be read: %v", quote(change.content.local), err)
	}
	return Decode(data, change.content.codePage), nil
}

// Decode returns the text of a file, as its byte-order mark says or else in a code page.
// Without either, it is UTF-8 if it can be, and else Western European.
func Decode(data []byte, codePage int) string {
	if marked, size := records.MarkOf(data); size > 0 {
		codePage = marked
		data = data[size:]
	}
	if records.IsUTF16(codePage) {
		order := unicode.LittleEndian
		if codePage == records.UTF16BE {
			order = unicode.BigEndian
		}
		text, _ := unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(data) // it replaces what it cannot read
		return string(text)
	}
	page := codepage.Find(codePage)
	if page == nil && utf8.Valid(data) {
		return string(data)
	}
	text, _ := cmp.Or(page, codepage.Find(codepage.Western)).Decode(string(data)) // so does this
	return text
}

// memoryFile is a file that the run has written. It is its own fs.FileInfo.
type memoryFile struct {
	*bytes.Reader
	name string
}

func (m memoryFile) Stat() (fs.FileInfo, error) { return m, nil }
func (m memoryFile) Name() string               { return m.name }
func (memoryFile) Close() error                 { return nil }
func (memoryFile) Mode() fs.FileMode            { return 0 }
func (memoryFile) ModTime() time.Time           { return time.Time{} }
func (memoryFile) IsDir() bool                  { return false }
func (memoryFile) Sys() any                     { return nil }
