package ispac

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func archiveOf(t *testing.T, names ...string) *fstest.MapFile {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, name := range names {
		file, err := archive.Create(name)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := file.Write([]byte("in " + name)); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return &fstest.MapFile{Data: content.Bytes()}
}

func TestAnArchiveIsAFolder(t *testing.T) {
	files := Within(fstest.MapFS{
		"bin/Sales.ispac":     archiveOf(t, "Load%20orders.dtsx", "Project.params", "@Project.manifest"),
		"broken.ispac":        {Data: []byte("text")},
		"folder.ispac/a.dtsx": {Data: []byte("plain")},
	})
	packages, err := files.Packages("bin/Sales.ispac")
	if want := []string{"bin/Sales.ispac/Load orders.dtsx"}; err != nil || !slices.Equal(packages, want) {
		t.Errorf("got %q and %v, want %q", packages, err, want)
	}
	for name, want := range map[string]string{
		"bin/Sales.ispac/load ORDERS.dtsx": "in Load%20orders.dtsx",
		"bin/Sales.ispac/Other.dtsx":       "does not exist",
		"broken.ispac/a.dtsx":              "is not a zip archive",
		"folder.ispac/a.dtsx":              "plain",
	} {
		content, err := fs.ReadFile(files, name)
		if err != nil {
			content = []byte(err.Error())
		}
		if !strings.Contains(string(content), want) {
			t.Errorf("%s gives %q, want %q", name, content, want)
		}
	}
}
