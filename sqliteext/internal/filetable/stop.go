package filetable

import (
	"errors"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// stoppable is files whose reading can be made to fail. A search for how a file writes its dates may go through all of it.
type stoppable struct {
	fs.FS
	stopping atomic.Bool
}

func newStoppable(db host.Database) (*stoppable, error) {
	files, err := db.Files()
	return &stoppable{FS: files}, err
}

func (s *stoppable) Open(name string) (fs.File, error) {
	file, err := s.FS.Open(name)
	if err != nil {
		return nil, err
	}
	if seeker, ok := file.(io.Seeker); ok {
		return seekableFile{stoppableFile{file, s}, seeker}, nil
	}
	return stoppableFile{file, s}, nil
}

type stoppableFile struct {
	fs.File
	files *stoppable
}

type seekableFile struct {
	stoppableFile
	io.Seeker
}

var errStopped = errors.New("the reading was stopped")

func (f stoppableFile) Read(p []byte) (int, error) {
	if f.files.stopping.Load() {
		return 0, errStopped
	}
	return f.File.Read(p)
}

// stopDuring fails all reading until wait returns.
func (s *stoppable) stopDuring(wait func()) {
	s.stopping.Store(true)
	wait()
	s.stopping.Store(false)
}

// run does work that reads from s, and stops it if SQLite is interrupted.
func (s *stoppable) run(db host.Database, work func() error) error {
	var err error
	done := host.Go(work, &err)
	if _, interrupted := host.Await(db, done); interrupted != nil {
		s.stopDuring(func() { <-done })
		return interrupted
	}
	return err
}
