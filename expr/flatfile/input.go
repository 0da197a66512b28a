package flatfile

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// input opens the text of one file again and again, and sees to it that the file stays the same.
// It never changes once identify has returned.
type input struct {
	files fs.FS
	path  string

	size     int64
	modified time.Time
	isPacked bool   // with gzip
	sheet    *sheet // if the file is a workbook
}

// chooser picks the area of a workbook to read.
type chooser func(*workbook.Book) (workbook.Area, error)

// identify finds what kind of file it is. It must come before any other use.
func (in *input) identify(choose chooser) error {
	file, err := in.files.Open(in.path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return &sniff.Remark{Message: "this is a folder, not a file", Cure: "Name a file in it"}
	}
	in.size = info.Size()
	in.modified = info.ModTime()
	const signatureSize = 8
	head, err := io.ReadAll(io.LimitReader(file, signatureSize))
	in.isPacked = bytes.HasPrefix(head, []byte("\x1F\x8B"))
	if err != nil || !workbook.Recognise(head) {
		return err
	}
	book, err := workbook.Open(file)
	if err != nil {
		return err
	}
	area, err := choose(book)
	if err != nil {
		return err
	}
	in.sheet, err = measureSheet(book, area)
	return err
}

// find identifies the file, and finds its layout.
func (in *input) find(options Options, choose chooser) (*sniff.Findings, error) {
	if err := in.identify(choose); err != nil {
		return nil, in.explain(err)
	}
	hints := options.hints
	switch {
	case in.sheet != nil:
		for _, key := range [...]string{"encoding", "delimiter", "qualifier", "escape", "terminator", "widths"} {
			if slices.Contains(options.given, key) {
				return nil, in.fail(expr.CodeUsage, "Leave it out", "the option %s does not apply to a workbook", key)
			}
		}
		hints = in.sheet.describe(hints)
	case options.sheet != "":
		return nil, in.fail(expr.CodeInput, "Leave out the option sheet",
			"the file is not a workbook, so it has no sheet %s", phrase.Shorten(options.sheet))
	}
	findings, err := sniff.Find(in.open, hints)
	if err != nil {
		return nil, in.explain(err)
	}
	return findings, nil
}

// open starts a pass over the text.
func (in *input) open() (io.ReadCloser, error) {
	file, err := in.files.Open(in.path)
	if err != nil {
		return nil, err
	}
	text, err := in.textOf(file)
	if err != nil {
		file.Close()
		return nil, err
	}
	return text, nil
}

func (in *input) textOf(file fs.File) (io.ReadCloser, error) {
	if err := in.check(file); err != nil {
		return nil, err
	}
	switch {
	case in.sheet != nil:
		return in.openSheet(file)
	case in.isPacked:
		unpacked, err := gzip.NewReader(watchedFile{file, in})
		return packedFile{unpacked, file}, damaged(err)
	}
	return watchedFile{file, in}, nil
}

var errChanged = errors.New("the file has changed since its layout was found")

func (in *input) check(file fs.File) error {
	info, err := file.Stat()
	if err == nil && (info.Size() != in.size || !info.ModTime().Equal(in.modified)) {
		return errChanged
	}
	return err
}

// watchedFile fails at its end if it was changed while it was read.
type watchedFile struct {
	fs.File
	input *input
}

func (w watchedFile) Read(p []byte) (int, error) {
	n, err := w.File.Read(p)
	if errors.Is(err, io.EOF) {
		if changed := w.input.check(w.File); changed != nil {
			return n, changed
		}
	}
	return n, err
}

func (w watchedFile) Seek(offset int64, whence int) (int64, error) {
	if seeker, ok := w.File.(io.Seeker); ok {
		return seeker.Seek(offset, whence)
	}
	return 0, errors.ErrUnsupported
}

// packedFile reads what a gzip file holds.
type packedFile struct {
	unpacked *gzip.Reader
	io.Closer
}

func (f packedFile) Read(p []byte) (int, error) {
	n, err := f.unpacked.Read(p)
	return n, damaged(err)
}

// damaged words an error of unpacking, and returns any other as it is.
func damaged(err error) error {
	_, isCorrupt := errors.AsType[flate.CorruptInputError](err)
	if isCorrupt || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrHeader) || errors.Is(err, gzip.ErrChecksum) {
		return &expr.Error{Code: expr.CodeInput, Message: "the gzip archive is damaged or cut short", Cure: "Copy or pack it again"}
	}
	return err
}

// explain turns an error of the packages below into an *expr.Error.
func (in *input) explain(err error) error {
	code := expr.CodeInput
	remark, _ := errors.AsType[*sniff.Remark](err)
	if broken, ok := errors.AsType[*records.Error](err); ok {
		remark = sniff.Explain(broken)
		if broken.Problem == records.TooLong {
			code = expr.CodeLimit
		}
	}
	worded, _ := errors.AsType[*expr.Error](err)
	switch {
	case errors.Is(err, errChanged):
		return in.fail(code, "Drop the table and create it again, once the file is complete", "%v", errChanged)
	case worded != nil:
		return in.fail(worded.Code, worded.Cure, "%s", worded.Message)
	case remark != nil:
		return in.fail(code, remark.Cure, "%s", remark.Message)
	case errors.Is(err, fs.ErrNotExist):
		return in.fail(code, "Check the path, and the folder that a relative one starts from", "there is no such file")
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return in.fail(code, "Check the path, and that you may read the file", "the file cannot be read: %v", err)
}

func (in *input) fail(code expr.Code, cure, format string, args ...any) error {
	return &expr.Error{Code: code, Message: in.path + ": " + fmt.Sprintf(format, args...), Cure: cure}
}

func usage(cure, format string, args ...any) error {
	return &expr.Error{Code: expr.CodeUsage, Message: fmt.Sprintf(format, args...), Cure: cure}
}
