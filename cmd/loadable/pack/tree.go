package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"time"
)

// tree is the contents of files, by their paths with slashes.
type tree map[string][]byte

// modified is the time of every packed file, so that a build can be repeated byte for byte.
var modified = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

// readTree reads some files and folders of a folder.
func readTree(folder string, names ...string) (tree, error) {
	files := tree{}
	source := os.DirFS(folder)
	for _, name := range names {
		err := fs.WalkDir(source, name, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				files[path], err = fs.ReadFile(source, path)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func (t tree) names() []string { return slices.Sorted(maps.Keys(t)) }

func (t tree) under(folder string) tree {
	moved := tree{}
	for name, content := range t {
		moved[folder+"/"+name] = content
	}
	return moved
}

func modeOf(name string) fs.FileMode {
	if strings.TrimSuffix(path.Base(name), ".exe") == command {
		return 0o755
	}
	return 0o644
}

// save writes the kind of archive that the path's suffix stands for.
func (t tree) save(path string) error {
	write := t.writeZip
	if strings.HasSuffix(path, "gz") {
		write = t.writeTarGzip
	}
	var packed bytes.Buffer
	if err := write(&packed); err != nil {
		return err
	}
	return os.WriteFile(path, packed.Bytes(), 0o644)
}

func (t tree) writeZip(out io.Writer) error {
	archive := zip.NewWriter(out)
	for _, name := range t.names() {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: modified}
		header.SetMode(modeOf(name))
		file, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := file.Write(t[name]); err != nil {
			return err
		}
	}
	return archive.Close()
}

func (t tree) writeTarGzip(out io.Writer) error {
	compressed := gzip.NewWriter(out)
	archive := tar.NewWriter(compressed)
	for _, name := range t.names() {
		header := &tar.Header{Name: name, Size: int64(len(t[name])), Mode: int64(modeOf(name)), ModTime: modified}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(t[name]); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}
