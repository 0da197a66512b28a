package command

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// drafts are files that get their names only when they are whole, so that an interrupt leaves nothing behind.
// An interrupt may discard them while the command is still at work.
type drafts struct {
	mutex     sync.Mutex
	paths     []string
	discarded bool
}

var (
	errDiscarded = errors.New("the command has ended")
	errExists    = errors.New("it exists, and --save never replaces a file")
)

// create makes an empty draft in the folder of its target.
func (d *drafts) create(target string) (path string, err error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.discarded {
		return "", errDiscarded
	}
	folder, _ := filepath.Split(target) // filepath.Dir would resolve .. without regard to links
	path = folder + ".ssis-" + rand.Text()[:10]
	if err := createEmpty(path); err != nil {
		return "", fileError("write", target, err)
	}
	d.paths = append(d.paths, path)
	return path, nil
}

func createEmpty(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	return file.Close()
}

// publish gives a draft its name, by os.Rename or renameToNew.
func (d *drafts) publish(path, target string, rename func(from, to string) error) error {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.discarded {
		return errDiscarded
	}
	if err := rename(path, target); err != nil {
		return fileError("write", target, err)
	}
	return nil
}

// renameToNew claims the name first, so it does not replace even a file that was made a moment ago.
func renameToNew(from, to string) error {
	err := createEmpty(to)
	if errors.Is(err, fs.ErrExist) {
		return errExists
	}
	if err != nil {
		return err
	}
	if err := os.Rename(from, to); err != nil {
		return errors.Join(err, os.Remove(to))
	}
	return nil
}

// discard removes the drafts that were not published.
func (d *drafts) discard() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.discarded = true
	for _, path := range d.paths {
		os.Remove(path)
	}
}
