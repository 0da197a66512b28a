package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"strings"
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// The limits on what a part unpacks to, in bytes. They are checked against the size that the archive states,
// before any work is done. A part that turns out to be larger than stated is damaged.
const (
	maxSheetSize   = 4096 << 20
	maxStringsSize = 1024 << 20
	maxOutlineSize = 100 << 20 // for each other part

	// A part of more than smallPart bytes may be at most maxRatio times its packed size. Real ones stay far below that.
	smallPart = 100 << 20
	maxRatio  = 200
)

const (
	zipSignature      = "PK\x03\x04"
	compoundSignature = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" // an .xls, or an encrypted .xlsx
)

// Recognise reports whether a file that starts with head is for [Open], which reads it or says what else it is.
// Eight bytes are enough.
func Recognise(head []byte) bool {
	return bytes.HasPrefix(head, []byte(zipSignature)) || bytes.HasPrefix(head, []byte(compoundSignature))
}

// archive is the parts of a workbook.
type archive struct {
	parts map[string]*zip.File // by partKey
	size  uint64
}

// partKey evens out the ways in which programs spell the name of a part.
func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func openArchive(file fs.File) (*archive, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	content, err := randomAccess(file)
	if err != nil {
		return nil, err
	}
	content = io.NewSectionReader(content, 0, info.Size()) // a damaged archive can ask for any offset
	head := make([]byte, compoundHeaderSize)
	if _, err := content.ReadAt(head, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	switch {
	case !Recognise(head):
		return nil, inputError("Open it in Excel and save it as .xlsx, or read it as a text file", "this is not a workbook")
	case bytes.HasPrefix(head, []byte(compoundSignature)):
		return nil, refuseCompound(content, head)
	}
	reader, err := zip.NewReader(content, info.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is ever used as a path
		return nil, explain(err)
	}
	a := &archive{parts: map[string]*zip.File{}, size: uint64(info.Size())}
	for _, part := range reader.File {
		a.parts[partKey(part.Name)] = part
	}
	return a, nil
}

func (a *archive) has(name string) bool { return a.parts[partKey(name)] != nil }

// scan starts to read a part. What it returns holds nothing but memory, and so needs no closing.
func (a *archive) scan(name string, maxSize uint64) (*scanner, error) {
	const encryptedFlag = 1
	part := a.parts[partKey(name)]
	if part == nil {
		return nil, damaged("it lacks the part %s", phrase.Quote(name))
	}
	packed := min(part.CompressedSize64, a.size)
	limit := min(maxSize, max(smallPart, maxRatio*packed))
	switch {
	case part.Flags&encryptedFlag != 0:
		return nil, encrypted()
	case part.UncompressedSize64 > limit:
		return nil, limitError("the part %s of the workbook unpacks to %d MB, which is past its limit of %d MB",
			phrase.Quote(name), part.UncompressedSize64>>20, limit>>20)
	}
	content, err := part.Open()
	if err != nil {
		return nil, explain(err)
	}
	return newScanner(content), nil
}

// visit calls element at each opening tag of a small part.
func (a *archive) visit(name string, element func(*scanner)) error {
	s, err := a.scan(name, maxOutlineSize)
	if err != nil {
		return err
	}
	for s.next() {
		if !s.closing {
			element(s)
		}
	}
	return s.err
}

// The layout of a compound file's header.
const (
	compoundHeaderSize = 512
	sectorShiftAt      = 0x1E
	directorySectorAt  = 0x30
	maxSectorShift     = 12
)

// refuseCompound says what a compound file is, by the names in the first sector of its directory.
func refuseCompound(content io.ReaderAt, header []byte) error {
	shift := min(binary.LittleEndian.Uint16(header[sectorShiftAt:]), maxSectorShift)
	sector := int64(binary.LittleEndian.Uint32(header[directorySectorAt:]))
	directory := make([]byte, 1<<shift)
	if _, err := content.ReadAt(directory, (sector+1)<<shift); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	names := bytes.ReplaceAll(directory, []byte{0}, nil) // they are ASCII in UTF-16
	if bytes.Contains(names, []byte("Encrypt")) || bytes.Contains(names, []byte("DataSpaces")) {
		return encrypted()
	}
	return otherFormat("a file of Office 97 to 2003 (.xls)")
}

func randomAccess(file fs.File) (io.ReaderAt, error) {
	switch file := file.(type) {
	case io.ReaderAt:
		return file, nil
	case io.ReadSeeker:
		return &seekingReader{file: file}, nil
	}
	return nil, inputError("Unpack or copy it to a plain file", "a workbook cannot be read from a stream")
}

// seekingReader makes an io.ReaderAt of a file that can only seek.
type seekingReader struct {
	mutex sync.Mutex
	file  io.ReadSeeker
}

func (r *seekingReader) ReadAt(p []byte, offset int64) (int, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if _, err := r.file.Seek(offset, io.SeekStart); err != nil {
		return 0, err
	}
	n, err := io.ReadFull(r.file, p)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = io.EOF
	}
	return n, err
}
