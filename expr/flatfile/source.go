package flatfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/sniff"
)

// source opens one file again and again, and sees to it that the file stays the same.
type source struct {
	files fs.FS
	path  string

	// The first opening, which comes before any concurrent use, sets these.
	opened   bool
	size     int64
	modified time.Time
}

func (s *source) open() (io.ReadCloser, error) {
	file, err := s.files.Open(s.path)
	if err != nil {
		return nil, err
	}
	if err := s.check(file); err != nil {
		file.Close()
		return nil, err
	}
	return watchedFile{file, s}, nil
}

var errChanged = errors.New("the file has changed since its layout was found")

func (s *source) check(file fs.File) error {
	info, err := file.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return &sniff.Doubt{Message: "this is a folder, not a file", Cure: "Name a file in it"}
	case !s.opened:
		s.opened, s.size, s.modified = true, info.Size(), info.ModTime()
	case info.Size() != s.size || !info.ModTime().Equal(s.modified):
		return errChanged
	}
	return nil
}

// watchedFile fails at its end if it was changed while it was read.
type watchedFile struct {
	fs.File
	source *source
}

func (w watchedFile) Read(p []byte) (int, error) {
	n, err := w.File.Read(p)
	if errors.Is(err, io.EOF) {
		if changed := w.source.check(w.File); changed != nil {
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

// explain turns an error of the packages below into an *expr.Error.
func (s *source) explain(err error) error {
	code := expr.CodeInput
	d, _ := errors.AsType[*sniff.Doubt](err)
	if failure, ok := errors.AsType[*records.Error](err); ok {
		if d = sniff.Explain(failure); failure.Problem == records.TooLong {
			code = expr.CodeLimit
		}
	}
	switch {
	case errors.Is(err, errChanged):
		return s.fail(code, "Drop the table and create it again, once the file is complete", "%v", errChanged)
	case d != nil:
		return s.fail(code, d.Cure, "%s", d.Message)
	case errors.Is(err, fs.ErrNotExist):
		return s.fail(code, "Check the path, and the folder that a relative one starts from", "there is no such file")
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return s.fail(code, "Check the path, and that you may read the file", "the file cannot be read: %v", err)
}

func (s *source) fail(code expr.Code, cure, format string, args ...any) error {
	return &expr.Error{Code: code, Message: s.path + ": " + fmt.Sprintf(format, args...), Cure: cure}
}

func usage(cure, format string, args ...any) error {
	return &expr.Error{Code: expr.CodeUsage, Message: fmt.Sprintf(format, args...), Cure: cure}
}
